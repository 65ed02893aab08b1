"""Who changed what."""

from datetime import date

from django.conf import settings
from django.db import models
from django.utils import timezone


class Change(models.Model):
    """Names are copied, so an entry stays readable after its author or its record is gone.

    `action`, `noun`, `name` and the cells of `details` are plain text or `Text.stored()`.
    """

    at = models.DateTimeField(default=timezone.now)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, null=True, on_delete=models.SET_NULL, related_name="+")
    user_name = models.TextField(blank=True)
    term = models.ForeignKey("timetable.Term", null=True, on_delete=models.SET_NULL, related_name="changes")
    action = models.JSONField()
    table = models.CharField(max_length=40, blank=True)
    record_id = models.BigIntegerField(null=True)
    revision = models.PositiveIntegerField(null=True)  # that the record had afterwards
    noun = models.JSONField(default=str)
    name = models.JSONField(default=str)
    details = models.JSONField(default=list)  # [label, before, after] for each field

    class Meta:
        ordering = ("-id",)
        indexes = (models.Index(fields=("table", "record_id")),)

    def __str__(self) -> str:
        return f"{self.user_name}: {self.name}"

    @property
    def local_day(self) -> date:
        return timezone.localdate(self.at)
