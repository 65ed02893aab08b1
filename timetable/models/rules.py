"""A term's rules."""

from __future__ import annotations

from django.db import models
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from solver.limits import MAX_NAME, MAX_TEXT
from solver.rules import CATALOGUE
from timetable.models.records import Ordered
from timetable.models.revisions import Revisioned, Stamped


class Rule(Ordered, Revisioned, Stamped):
    """The fields of `solver.problem.Rule`. The JSON ones name records."""

    term = models.ForeignKey("timetable.Term", models.CASCADE, related_name="rules")
    kind = models.CharField(max_length=MAX_NAME)
    scope = models.CharField(max_length=20)
    targets = models.JSONField()  # "all", names, or [offer sheet, lesson] pairs
    weight = models.FloatField(null=True, blank=True)  # null: a hard rule
    params = models.JSONField(default=dict, blank=True)
    tags = models.JSONField(_("tags"), default=list, blank=True)
    lengths = models.JSONField(null=True, blank=True)
    subjects = models.JSONField(null=True, blank=True)
    together = models.BooleanField(default=False)
    growth = models.CharField(max_length=20, default="linear")
    active = models.BooleanField(_("active"), default=True)
    note = models.TextField(_("note"), max_length=MAX_TEXT, blank=True)

    class Meta(Ordered.Meta):
        verbose_name = _("rule")
        verbose_name_plural = _("rules")

    def __str__(self) -> str:
        return CATALOGUE[self.kind].menu_title.say(get_language() or "en")
