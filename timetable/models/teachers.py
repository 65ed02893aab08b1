"""Teachers, with what they can teach."""
# ruff: noqa: DJ001  (the document tells an absent text from an empty one)

from __future__ import annotations

from django.db import models
from django.utils.translation import gettext_lazy as _

from solver.limits import MAX_NAME
from timetable.models.courses import Area, Subject
from timetable.models.records import Available, Link, OtherNames, Record


class Teacher(Record, Available, OtherNames):
    email = models.CharField(_("e-mail"), max_length=MAX_NAME, null=True, blank=True)
    areas = models.ManyToManyField(Area, through="TeacherArea")
    subject_ranks = models.ManyToManyField(Subject, through="SubjectRank")
    min_hours = models.FloatField(_("fewest hours a week"), null=True, blank=True)
    max_hours = models.FloatField(_("most hours a week"), null=True, blank=True)
    priority = models.PositiveIntegerField(_("priority"), default=1)
    duties = models.JSONField(_("duties"), default=list, blank=True)
    shifts = models.JSONField(default=list, blank=True)
    planning_periods = models.PositiveIntegerField(null=True, blank=True)
    planning_share = models.FloatField(null=True, blank=True)
    answered_at = models.DateTimeField(null=True, editable=False)  # when availability was last given for this term

    class Meta(Record.Meta):
        default_related_name = "teachers"
        verbose_name = _("teacher")
        verbose_name_plural = _("teachers")


class TeacherArea(Link):
    owner = models.ForeignKey(Teacher, models.CASCADE, related_name="area_links")
    target = models.ForeignKey(Area, models.CASCADE, related_name="teacher_links")


class SubjectRank(Link):
    owner = models.ForeignKey(Teacher, models.CASCADE, related_name="rank_links")
    target = models.ForeignKey(Subject, models.CASCADE, related_name="rank_links")
