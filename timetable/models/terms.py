"""A term, with its week and its calendar."""
# ruff: noqa: DJ001  (the document tells an absent text from an empty one)

from __future__ import annotations

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from solver.limits import MAX_NAME, MAX_TEXT
from timetable.models.records import Ordered, Record
from timetable.models.revisions import Revisioned, Stamped


class Term(Revisioned, Stamped):
    """`revision` counts the changes to its week and calendar. `stamp` changes with any of its data."""

    name = models.CharField(max_length=MAX_NAME)
    about = models.TextField(max_length=MAX_TEXT, blank=True)
    days = models.JSONField(default=list)
    hours_per_period = models.FloatField(default=1)
    breaks = models.JSONField(default=list, blank=True)  # [day, period], closed to everyone
    has_calendar = models.BooleanField(default=False, editable=False)  # even if all its fields are empty
    starts = models.DateField(null=True, blank=True)
    ends = models.DateField(null=True, blank=True)
    time_zone = models.CharField(max_length=MAX_NAME, null=True, blank=True)
    weekdays = models.JSONField(default=list, blank=True)  # of each day, Monday 0; empty where unknown
    follows = models.JSONField(default=list, blank=True)  # {date, day}: dates with another day's timetable
    collection_open = models.BooleanField(default=False)
    left_out = models.JSONField(default=list, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ("-created_at", "-id")
        verbose_name = _("term")
        verbose_name_plural = _("terms")

    def __str__(self) -> str:
        return self.name or str(_("Unnamed term"))

    def get_absolute_url(self) -> str:
        return reverse("term_home", args=[self.pk])


class Origin(Stamped):
    """What an imported file needs to be written back. It can be large, so it is kept out of the term's row."""

    term = models.OneToOneField(Term, models.CASCADE, primary_key=True, related_name="origin")
    json = models.TextField()  # as text, because PostgreSQL's JSON forgets the order of keys

    def __str__(self) -> str:
        return str(self.term)


class Period(Ordered):
    term = models.ForeignKey(Term, models.CASCADE, related_name="periods")
    start = models.TimeField(null=True, blank=True)
    end = models.TimeField(null=True, blank=True)
    shift = models.CharField(max_length=MAX_NAME, null=True, blank=True)
    name = models.CharField(max_length=MAX_NAME, null=True, blank=True)

    def __str__(self) -> str:
        return f"{self.start:%H:%M}" if self.start else self.name or str(self.position + 1)


class Holiday(Ordered):
    term = models.ForeignKey(Term, models.CASCADE, related_name="holidays")
    date = models.DateField()
    name = models.CharField(max_length=MAX_NAME, blank=True)

    def __str__(self) -> str:
        return f"{self.date} {self.name}".strip()


class Bells(Record):
    """Another clock for the term's periods, for the classes that name it."""

    periods = models.JSONField(default=list)  # {start, end} of each

    class Meta(Record.Meta):
        default_related_name = "bells"
        verbose_name = _("bell schedule")
        verbose_name_plural = _("bell schedules")


class WeekSet(Record):
    """Some of the term's weeks, such as the A weeks or the first half."""

    starts = models.DateField(null=True, blank=True)
    ends = models.DateField(null=True, blank=True)
    every = models.PositiveIntegerField(default=1)
    first = models.PositiveIntegerField(default=0)

    class Meta(Record.Meta):
        default_related_name = "weeks"
        verbose_name = _("set of weeks")
        verbose_name_plural = _("sets of weeks")
