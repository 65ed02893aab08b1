"""What is taught, and to whom: areas, subjects, courses and classes."""
# ruff: noqa: DJ001  (the document tells an absent text from an empty one)

from __future__ import annotations

from django.db import models
from django.utils.translation import gettext_lazy as _

from solver.limits import MAX_NAME
from timetable.models.records import Available, Link, Ordered, OtherNames, Record


class Area(Record):
    class Meta(Record.Meta):
        default_related_name = "areas"
        verbose_name = _("area")
        verbose_name_plural = _("areas")


class Subject(Record, OtherNames):
    area = models.ForeignKey(Area, models.SET_NULL, null=True, blank=True)
    tags = models.JSONField(default=list, blank=True)
    colour = models.CharField(max_length=7, null=True, blank=True)
    room_kind = models.CharField(max_length=MAX_NAME, null=True, blank=True)

    class Meta(Record.Meta):
        default_related_name = "subjects"
        verbose_name = _("subject")
        verbose_name_plural = _("subjects")


class Course(Record):
    class Meta(Record.Meta):
        default_related_name = "courses"
        verbose_name = _("course")
        verbose_name_plural = _("courses")


class CurriculumEntry(Ordered):
    course = models.ForeignKey(Course, models.CASCADE, related_name="curriculum")
    subject = models.ForeignKey(Subject, models.CASCADE, related_name="curriculum_entries")
    semester = models.PositiveIntegerField(default=1)
    periods = models.PositiveIntegerField(default=1)
    room_kind = models.CharField(max_length=MAX_NAME, null=True, blank=True)


class Group(Record, Available, OtherNames):
    """A class, or a sub-group of one."""

    size = models.PositiveIntegerField(default=0)
    course = models.ForeignKey(Course, models.SET_NULL, null=True, blank=True)
    semester = models.PositiveIntegerField(null=True, blank=True)
    shifts = models.JSONField(default=list, blank=True)
    day_lengths = models.JSONField(default=list, blank=True)
    bells = models.ForeignKey("timetable.Bells", models.SET_NULL, null=True, blank=True)
    home_room = models.ForeignKey("timetable.Room", models.SET_NULL, null=True, blank=True)
    members = models.ManyToManyField(
        "self", through="GroupMember", through_fields=("owner", "target"), symmetrical=False, related_name="parents"
    )

    class Meta(Record.Meta):
        default_related_name = "groups"
        verbose_name = _("class")
        verbose_name_plural = _("classes")


class GroupMember(Link):
    owner = models.ForeignKey(Group, models.CASCADE, related_name="member_links")
    target = models.ForeignKey(Group, models.CASCADE, related_name="parent_links")
