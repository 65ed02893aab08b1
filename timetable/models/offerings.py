"""Offer sheets and their lessons."""
# ruff: noqa: DJ001  (the document tells an absent text from an empty one)

from __future__ import annotations

from django.db import models
from django.utils.translation import gettext_lazy as _

from solver.limits import MAX_NAME, MAX_TEXT
from timetable.models.courses import Course, Group, Subject
from timetable.models.records import Available, Link, Ordered, Record
from timetable.models.rooms import Room
from timetable.models.teachers import Teacher


class Offering(Record, Available):
    """An offer sheet. Its `name` is the document's `id`."""

    subject = models.ForeignKey(Subject, models.CASCADE)
    groups = models.ManyToManyField(Group, through="OfferingGroup")
    teachers = models.ManyToManyField(Teacher, through="OfferingTeacher")
    assign_teacher = models.BooleanField(default=False)
    pinned_teacher = models.ForeignKey(Teacher, models.SET_NULL, null=True, blank=True, related_name="pinned_offerings")
    size = models.PositiveIntegerField(null=True, blank=True)
    may_overflow = models.BooleanField(default=False)
    cross_shifts = models.BooleanField(default=False)
    tags = models.JSONField(default=list, blank=True)
    course = models.ForeignKey(Course, models.SET_NULL, null=True, blank=True)
    active = models.BooleanField(default=True)
    note = models.TextField(max_length=MAX_TEXT, blank=True)
    parallel = models.CharField(max_length=MAX_NAME, null=True, blank=True)
    planning = models.BooleanField(default=False)
    all_teachers = models.BooleanField(default=False)
    teacher_areas = models.JSONField(default=list, blank=True)

    class Meta(Record.Meta):
        default_related_name = "offerings"
        verbose_name = _("offer sheet")
        verbose_name_plural = _("offer sheets")


class OfferingGroup(Link):
    owner = models.ForeignKey(Offering, models.CASCADE, related_name="group_links")
    target = models.ForeignKey(Group, models.CASCADE, related_name="offering_links")


class OfferingTeacher(Link):
    owner = models.ForeignKey(Offering, models.CASCADE, related_name="teacher_links")
    target = models.ForeignKey(Teacher, models.CASCADE, related_name="offering_links")


class Lesson(Ordered):
    """Keeps its id while its sheet grows, shrinks or is reordered. The JSON fields are the document's."""

    offering = models.ForeignKey(Offering, models.CASCADE, related_name="lessons")
    length = models.PositiveIntegerField(default=1)
    room_kind = models.CharField(max_length=MAX_NAME, null=True, blank=True)
    rooms = models.JSONField(null=True, blank=True)
    room_optional = models.BooleanField(default=False)
    at = models.JSONField(null=True, blank=True)
    room = models.ForeignKey(Room, models.SET_NULL, null=True, blank=True, related_name="pinned_lessons")
    equipment = models.JSONField(default=list, blank=True)
    previous = models.JSONField(null=True, blank=True)
    ref = models.CharField(max_length=MAX_NAME, null=True, blank=True)
    weeks = models.JSONField(default=list, blank=True)
