"""Holds uploaded files between the preview and the confirmation."""

from __future__ import annotations

from datetime import timedelta
from io import BytesIO

from django.db.models import Q
from django.utils import timezone

from solver.messages import Fault, InputError, Text
from timetable.models import Term, Upload, User

Files = list[tuple[str, bytes]]

_KEPT = timedelta(days=1)
_GONE = Text("This file was imported already, or its preview has expired. Send it again.")


def hold(user: User, term: Term | None, files: Files) -> int:
    """Replaces what the user had waiting for the same term."""
    Upload.objects.filter(Q(user=user, term=term) | Q(created_at__lt=timezone.now() - _KEPT)).delete()
    listing = [[name, len(data)] for name, data in files]
    return Upload.objects.create(user=user, term=term, listing=listing, data=b"".join(data for _, data in files)).pk


def held(user: User, term: Term | None, key: int) -> Files:
    upload = Upload.objects.filter(user=user, term=term, pk=key).first()
    if upload is None:
        raise InputError(Fault("", _GONE))
    data = BytesIO(upload.data)
    return [(name, data.read(size)) for name, size in upload.listing]


def names(key: int) -> list[str]:
    return [name for listing in Upload.objects.filter(pk=key).values_list("listing", flat=True) for name, _ in listing]


def use_up(key: int) -> None:
    """Call it in the import's transaction: of two confirmations at once, only one finds the row."""
    if not Upload.objects.filter(pk=key).delete()[0]:
        raise InputError(Fault("", _GONE))
