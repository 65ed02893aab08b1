"""Tells the runs under way of a change to the term, so that their drafts can follow it."""

from __future__ import annotations

from typing import Any

from timetable.models import ACTIVE, Run
from timetable.terms.edits.reshape import Reshape

WEEK = "week"  # in `Run.renames`, in place of a table


def follow_rename(term_id: int, table: str, old: str, new: str) -> None:
    """A run that is under way knows the old name, and its draft must get the new one. Call it in a transaction."""
    _note_change(term_id, [table, old, new])


def follow_week(term_id: int, reshape: Reshape) -> None:
    """Likewise for the numbers of the days and periods. Call it before the drafts are moved, in their transaction."""
    if reshape.moves:
        _note_change(term_id, [WEEK, *reshape.origins])


def _note_change(term_id: int, change: list[Any]) -> None:
    runs = Run.objects.filter(term_id=term_id, status__in=ACTIVE).select_for_update(no_key=True)
    for run in runs.only("renames"):
        Run.objects.filter(pk=run.pk).update(renames=[*run.renames, change])
