"""Where lessons are given, and with what."""
# ruff: noqa: DJ001  (the document tells an absent text from an empty one)

from __future__ import annotations

from django.db import models
from django.utils.translation import gettext_lazy as _

from solver.limits import MAX_NAME, MAX_TEXT
from timetable.models.records import Available, Link, Ordered, OtherNames, Record


class Building(Record):
    class Meta(Record.Meta):
        default_related_name = "buildings"
        verbose_name = _("building")
        verbose_name_plural = _("buildings")


class Distance(Ordered):
    """The walk between two buildings, either way."""

    term = models.ForeignKey("timetable.Term", models.CASCADE, related_name="distances")
    first = models.ForeignKey(Building, models.CASCADE, related_name="distances_from")
    second = models.ForeignKey(Building, models.CASCADE, related_name="distances_to")
    minutes = models.FloatField()


class Room(Record, Available, OtherNames):
    kind = models.CharField(max_length=MAX_NAME, null=True, blank=True)
    capacity = models.PositiveIntegerField(null=True, blank=True)
    building = models.ForeignKey(Building, models.SET_NULL, null=True, blank=True)
    at_once = models.PositiveIntegerField(default=1)
    parts = models.ManyToManyField(
        "self", through="RoomPart", through_fields=("owner", "target"), symmetrical=False, related_name="wholes"
    )

    class Meta(Record.Meta):
        default_related_name = "rooms"
        verbose_name = _("room")
        verbose_name_plural = _("rooms")


class RoomPart(Link):
    owner = models.ForeignKey(Room, models.CASCADE, related_name="part_links")
    target = models.ForeignKey(Room, models.CASCADE, related_name="whole_links")


class Hold(Ordered):
    """Times at which a room is taken by an outside body or for maintenance."""

    room = models.ForeignKey(Room, models.CASCADE, related_name="holds")
    reason = models.TextField(max_length=MAX_TEXT)
    times = models.JSONField(default=list)


class Equipment(Record):
    quantity = models.PositiveIntegerField(default=1)

    class Meta(Record.Meta):
        default_related_name = "equipment"
        verbose_name = _("piece of equipment")
        verbose_name_plural = _("equipment")
