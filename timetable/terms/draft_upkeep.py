"""Keeps drafts in step when a record is renamed or deleted, or the week changes. Published versions stay frozen."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from django.db.models import F, QuerySet

from solver.problem import Problem
from timetable.models import Term, Timetable
from timetable.terms.edits.references import key_of
from timetable.terms.edits.reshape import Reshape

Row = dict[str, Any]
_NAMED = ("offerings", "rooms", "teachers")


def drafts_of(term: Term) -> QuerySet[Timetable]:
    return term.timetables.filter(starts_on=None).only("term", "name", "lessons", "pins")


def follow_names(term: Term, table: str, names: Mapping[str, str | None]) -> None:
    """A name that maps to None is gone."""

    def change(row: Row) -> Row | None:
        if table == "teachers":
            return row | {"teachers": [new for name in row.get("teachers", ()) if (new := names.get(name, name))]}
        key = "offering" if table == "offerings" else "room"
        if row.get(key) not in names:
            return row
        return None if key == "offering" and names[row[key]] is None else row | {key: names[row[key]]}

    if names and table in _NAMED:
        _rewrite(term, change)


def follow_removals(term: Term, before: Problem, after: Problem) -> None:
    """Otherwise a later record of the same name would inherit the places of the one that is gone."""
    for table in _NAMED:
        gone = set(map(key_of, getattr(before, table))) - set(map(key_of, getattr(after, table)))
        follow_names(term, table, dict.fromkeys(gone))


def follow_week(term: Term, reshape: Reshape) -> None:
    if reshape.moves:
        _rewrite(term, lambda row: _moved(row, reshape))


def displaced(term: Term, reshape: Reshape) -> list[tuple[Timetable, int]]:
    """The drafts in which lessons would lose their time, and how many."""
    counts = [
        (draft, sum(row["day"] is not None and _moved(row, reshape)["day"] is None for row in draft.lessons))
        for draft in (drafts_of(term) if reshape.moves else ())
    ]
    return [(draft, count) for draft, count in counts if count]


def _moved(row: Row, reshape: Reshape) -> Row:
    entry = reshape.old.index.by_key.get((row["offering"], row["lesson"]))
    day, period = reshape.start(row["day"], row["period"], entry.length if entry else 1) or (None, None)
    return row | {"day": day, "period": period}


def _rewrite(term: Term, change: Callable[[Row], Row | None]) -> None:
    for draft in drafts_of(term).select_for_update(no_key=True):
        pairs = [(row, change(row)) for row in draft.lessons]
        if all(old == new for old, new in pairs):
            continue
        keys = {
            (old["offering"], old["lesson"]): [new["offering"], new["lesson"]]
            for old, new in pairs
            if new and new["day"] is not None
        }
        Timetable.objects.filter(pk=draft.pk).update(
            lessons=[new for _, new in pairs if new],
            pins=[keys[key] for key in map(tuple, draft.pins) if key in keys],
            revision=F("revision") + 1,
        )
        draft.edits.all().delete()  # its steps speak of the old names and times
