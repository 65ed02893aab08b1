"""What the tables of a term have in common."""

from __future__ import annotations

from django.db import models
from django.utils.translation import gettext_lazy as _

from solver.limits import MAX_NAME, MAX_NUMBER
from timetable.models.revisions import Revisioned, Stamped


class Ordered(models.Model):
    """A row of a list whose order the document keeps. A row that is given no position goes last."""

    position = models.PositiveIntegerField(default=MAX_NUMBER, editable=False)

    class Meta:
        abstract = True
        ordering = ("position", "id")


class Record(Ordered, Revisioned, Stamped):
    """A row that others refer to by name. Only `change_term` writes it."""

    term = models.ForeignKey("timetable.Term", models.CASCADE)
    name = models.CharField(_("name"), max_length=MAX_NAME)

    class Meta(Ordered.Meta):
        abstract = True
        constraints = [models.UniqueConstraint(fields=("term", "name"), name="%(class)s_name_once_a_term")]

    def __str__(self) -> str:
        return self.name


class Available(models.Model):
    """`availability` has a string a day and a mark a period, or is null where nothing was ever painted."""

    availability = models.JSONField(_("availability"), null=True, blank=True)

    class Meta:
        abstract = True


class OtherNames(models.Model):
    """`short` is for tight grids, and derived where it is null. `ref` is the record's id in another program."""

    short = models.CharField(max_length=MAX_NAME, null=True, blank=True)  # noqa: DJ001
    ref = models.CharField(max_length=MAX_NAME, null=True, blank=True)  # noqa: DJ001

    class Meta:
        abstract = True


class Link(Ordered):
    """One item of an `owner`'s ordered list of `target` records."""

    class Meta(Ordered.Meta):
        abstract = True
