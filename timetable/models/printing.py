"""What printouts are headed with, and how each person last asked for them."""

from __future__ import annotations

from base64 import b64decode

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from solver.limits import MAX_NAME


class School(models.Model):
    """An install serves one school, so there is at most one row."""

    ONLY = 1

    name = models.CharField(_("school's name"), max_length=MAX_NAME, blank=True)
    logo = models.TextField(blank=True)  # a PNG in base 64: as text, it goes into a backup like any other column

    class Meta:
        verbose_name = _("school")

    def __str__(self) -> str:
        return self.name

    @classmethod
    def current(cls) -> School:
        return cls.objects.filter(pk=cls.ONLY).first() or cls(pk=cls.ONLY)

    @property
    def logo_png(self) -> bytes:
        return b64decode(self.logo)


class PrintChoice(models.Model):
    """What someone last chose on one report's page."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="print_choices")
    report = models.CharField(max_length=40)  # its name in addresses
    answers = models.JSONField(default=dict)  # by the form's field names, with "term" for the term they were given in

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "report"], name="one_print_choice_a_report")]

    def __str__(self) -> str:
        return self.report
