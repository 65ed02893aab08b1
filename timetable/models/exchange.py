"""Files that wait for their import to be confirmed, what users said of their columns, and the tokens of the API."""

from __future__ import annotations

from django.conf import settings
from django.db import models
from django.utils.translation import gettext_lazy as _

from solver.limits import MAX_NAME


class Upload(models.Model):
    """Kept in the database, because the confirmation may reach another web process than the preview did."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    term = models.ForeignKey("timetable.Term", models.CASCADE, null=True, related_name="+")  # none for a new term
    listing = models.JSONField()  # [name, size] of each file in `data`
    data = models.BinaryField()
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return ", ".join(name for name, _size in self.listing)


class ImportAnswer(models.Model):
    """How someone corrected, or answered, the reading of a spreadsheet. A file with the same headers is read so too."""

    key = models.CharField(max_length=40, unique=True)  # of a decision in `exchange.spreadsheets.review`
    value = models.CharField(max_length=MAX_NAME)

    def __str__(self) -> str:
        return f"{self.key}: {self.value}"


class ApiToken(models.Model):
    """Acts as its user. The token itself is shown once and not stored."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="api_tokens")
    name = models.CharField(_("name"), max_length=MAX_NAME)
    digest = models.CharField(max_length=64, unique=True)
    created_at = models.DateTimeField(auto_now_add=True)
    last_used_on = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ("-pk",)
        verbose_name = _("API token")

    def __str__(self) -> str:
        return self.name
