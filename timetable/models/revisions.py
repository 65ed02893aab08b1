"""Telling whether a row has changed: since a form was opened, and since a process last read it."""

from __future__ import annotations

import secrets
from typing import Any

from django.db import models


class Revisioned(models.Model):
    """Counts its saves, so that a form can tell whether the record changed after it was opened.

    Code that goes around `save` (`update`, `bulk_update`) adds 1 to `revision` itself.
    """

    revision = models.PositiveIntegerField(default=0, editable=False)

    class Meta:
        abstract = True

    def save(self, **options: Any) -> None:
        if self._state.adding or self.pk is None:
            super().save(**options)
            return
        self.revision = models.F("revision") + 1  # this object's own count may be behind
        if options.get("update_fields"):
            options["update_fields"] = [*options["update_fields"], "revision"]
        super().save(**options)
        self.refresh_from_db(fields=["revision"])

    def claim(self, revision: int) -> bool:
        """Locks the row until the transaction ends, if it is still at `revision`. Save it before then.

        One conditional UPDATE, because reading and then writing would let both of two racing saves through.
        """
        return bool(type(self)._base_manager.filter(pk=self.pk, revision=revision).update(revision=revision))


def new_stamp() -> str:
    return secrets.token_hex(8)


class Stamped(models.Model):
    """Every write gives the row a new `stamp`, and a process keeps what it has read for as long as the stamp stays.

    It is random, because a count would come round again after a rollback or the restore of a backup.
    """

    stamp = models.CharField(max_length=16, default=new_stamp, editable=False)

    class Meta:
        abstract = True

    def save(self, **options: Any) -> None:
        self.stamp = new_stamp()  # this object's own may be an old one
        super().save(**options)
