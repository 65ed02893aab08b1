"""Secret addresses at which a term's published timetable is read without signing in. Deleting the row revokes one."""

from __future__ import annotations

import secrets

from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from timetable.models.courses import Group
from timetable.models.rooms import Room
from timetable.models.teachers import Teacher

TOKEN_LENGTH = 43


def new_token() -> str:
    """256 random bits. It is stored as it is, because its owner may look the address up again."""
    return secrets.token_urlsafe(32)


class Feed(models.Model):
    """The iCalendar feed of one teacher, class or room."""

    term = models.ForeignKey("timetable.Term", models.CASCADE, related_name="feeds")
    token = models.CharField(max_length=TOKEN_LENGTH, unique=True, default=new_token)
    teacher = models.OneToOneField(Teacher, models.CASCADE, null=True, blank=True)
    group = models.OneToOneField(Group, models.CASCADE, null=True, blank=True)
    room = models.OneToOneField(Room, models.CASCADE, null=True, blank=True)

    class Meta:
        verbose_name = _("calendar feed")
        constraints = [
            models.CheckConstraint(
                condition=Q(teacher__isnull=False, group=None, room=None)
                | Q(teacher=None, group__isnull=False, room=None)
                | Q(teacher=None, group=None, room__isnull=False),
                name="feed_has_one_owner",
            )
        ]

    def __str__(self) -> str:
        return str(self.record)

    def get_absolute_url(self) -> str:
        return reverse("feed", args=[self.token])

    @property
    def record(self) -> Teacher | Group | Room:
        record = self.teacher or self.group or self.room
        assert record is not None
        return record


class ServedFeed(models.Model):
    """What a feed held when it was last read, by which `reports.stamps` tells the events that have changed."""

    term = models.ForeignKey("timetable.Term", models.CASCADE, related_name="served_feeds")
    owner = models.CharField(max_length=40)  # "teachers 12"
    changed = models.BigIntegerField(default=0)  # Unix time
    events = models.JSONField(default=dict)  # {a digest of an event's text: the Unix time since which it has that text}

    class Meta:
        constraints = [models.UniqueConstraint(fields=["term", "owner"], name="feed_served_once")]

    def __str__(self) -> str:
        return self.owner


class PublicLink(models.Model):
    """Shows every class's timetable."""

    term = models.OneToOneField("timetable.Term", models.CASCADE, related_name="public_link")
    token = models.CharField(max_length=TOKEN_LENGTH, unique=True, default=new_token)

    class Meta:
        verbose_name = _("public link")

    def __str__(self) -> str:
        return str(self.term)

    def get_absolute_url(self) -> str:
        return reverse("public_classes", args=[self.token])
