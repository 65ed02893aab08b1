"""What happens on single dates: absences, and the arrangements that change a date's lessons.

These rows name a teacher, class, room or offer sheet by its id and by its name at the time, with no foreign key, so
that renaming or deleting the record leaves them as they were.
"""

from __future__ import annotations

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from solver.limits import MAX_NAME


class Diary(models.Model):
    """A term's settings for running it day by day."""

    term = models.OneToOneField("timetable.Term", models.CASCADE, related_name="diary")
    stamp = models.CharField(max_length=32, blank=True)  # changes with any absence or agreed arrangement
    needs_approval = models.BooleanField(default=True)  # of what teachers arrange themselves
    weeks = models.PositiveIntegerField(null=True, blank=True)  # that the required hours are counted for
    required = models.JSONField(default=dict, blank=True)  # {offer sheet id: its periods in the whole term}

    def __str__(self) -> str:
        return str(self.term)


class Absence(models.Model):
    """A teacher who is absent, a class that is away, or a room that is closed."""

    term = models.ForeignKey("timetable.Term", models.CASCADE, related_name="absences")
    scope = models.CharField(max_length=10)  # "teachers", "groups" or "rooms"
    key = models.BigIntegerField()
    name = models.CharField(max_length=MAX_NAME)
    first = models.DateField()
    last = models.DateField()
    periods = models.JSONField(default=list, blank=True)  # [number, name] of each, on every date; none is all day
    reason = models.CharField(max_length=MAX_NAME, blank=True)  # only coordinators read it
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["first", "pk"]
        verbose_name = _("absence")

    def __str__(self) -> str:
        return self.name


class Arrangement(models.Model):
    """A cover, swap, make-up lesson, cancellation, change of room or booking. It counts once it is agreed."""

    class State(models.TextChoices):
        ASKED = "asked", _("Waiting for the colleague")
        ACCEPTED = "accepted", _("Waiting for approval")
        AGREED = "agreed", _("Agreed")
        DECLINED = "declined", _("Declined")
        UNDONE = "undone", _("Undone")

    term = models.ForeignKey("timetable.Term", models.CASCADE, related_name="arrangements")
    kind = models.CharField(max_length=10)
    state = models.CharField(max_length=10, choices=State.choices)
    sheet = models.BigIntegerField(null=True, blank=True)  # whose coordinator decides; a booking has none
    awaited = models.JSONField(default=list, blank=True)  # the ids of the teachers who have yet to accept
    absence = models.ForeignKey(Absence, models.SET_NULL, null=True, blank=True, related_name="arrangements")
    turn = models.PositiveIntegerField(default=0)  # a date's changes are made in the order in which they were agreed
    agreed_at = models.DateTimeField(null=True, blank=True)
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("change of a day")

    def __str__(self) -> str:
        return ", ".join(dict.fromkeys(row["subject"] for step in self.steps.all() for row in step.removes + step.adds))


class Step(models.Model):
    """What an arrangement does on one date. `days.rows` writes and reads its rows, one for each period of a lesson."""

    arrangement = models.ForeignKey(Arrangement, models.CASCADE, related_name="steps")
    date = models.DateField()
    removes = models.JSONField(default=list, blank=True)
    adds = models.JSONField(default=list, blank=True)

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["arrangement", "date"], name="one_step_a_date")]

    def __str__(self) -> str:
        return str(self.date)


class DayNotice(models.Model):
    """What a teacher was told of an arrangement or an absence. That of an absence's withdrawal has neither."""

    teacher = models.ForeignKey("timetable.Teacher", models.CASCADE, related_name="day_notices")
    arrangement = models.ForeignKey(Arrangement, models.CASCADE, null=True, blank=True, related_name="notices")
    absence = models.ForeignKey(Absence, models.CASCADE, null=True, blank=True, related_name="notices")
    until = models.DateField()  # the last date that it is about
    lines = models.JSONField()  # a heading, then what changes; each as `Text.stored()`
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return str(self.lines[0]["en"])
