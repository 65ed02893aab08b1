"""A term's timetables: drafts with their edits, published versions, and what teachers were told of them."""

from __future__ import annotations

from django.conf import settings
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from solver.limits import MAX_NAME


class Timetable(models.Model):
    """A draft is read against the term's data of today; a published version against its own `document`.

    Publishing copies a draft, so a published row never changes but to be withdrawn.
    """

    term = models.ForeignKey("timetable.Term", models.CASCADE, related_name="timetables")
    name = models.CharField(_("name"), max_length=MAX_NAME)
    lessons = models.JSONField(default=list)  # rows of `solver.solution.to_rows`
    pins = models.JSONField(default=list)  # [offering, lesson] of each lesson that a new search must leave in place
    revision = models.PositiveIntegerField(default=0)
    document = models.JSONField(null=True, blank=True)
    names = models.JSONField(default=dict, blank=True)  # {"teachers": {id: its name in `document`}, "rooms": ...}
    starts_on = models.DateField(null=True, blank=True)  # only a published version has one
    withdrawn_at = models.DateTimeField(null=True, blank=True)
    run = models.ForeignKey("timetable.Run", models.SET_NULL, null=True, blank=True, related_name="timetables")
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    updated_at = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ["-pk"]
        verbose_name = _("timetable")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("timetable", args=[self.pk])

    @property
    def is_draft(self) -> bool:
        return self.starts_on is None


class Edit(models.Model):
    """One step of a draft's undo history. `before` and `after` hold only what the step changed."""

    timetable = models.ForeignKey(Timetable, models.CASCADE, related_name="edits")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, blank=True, related_name="+")
    summary = models.JSONField()  # Text.stored()
    before = models.JSONField()
    after = models.JSONField()
    undone = models.BooleanField(default=False)
    revision = models.PositiveIntegerField()  # of the draft, once this step was last made, undone or redone

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return str(self.summary["en"])


class Notice(models.Model):
    """What a publication, or its withdrawal, changed for one teacher."""

    teacher = models.ForeignKey("timetable.Teacher", models.CASCADE, related_name="notices")
    timetable = models.ForeignKey(Timetable, models.CASCADE, related_name="notices")
    withdrawal = models.BooleanField(default=False)
    starts_on = models.DateField()
    lines = models.JSONField()  # Text.stored() each
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.teacher}: {self.timetable}"
