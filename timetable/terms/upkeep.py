"""Keeps drafts and the runs under way in step with a change to their term. Published versions stay frozen."""

from __future__ import annotations

from django.db.models import F, QuerySet

from solver.problem import Problem
from timetable.models import ACTIVE, Edit, Run, Term, Timetable
from timetable.terms.carry import Carry, carried


def carry_along(term: Term, carry: Carry, after: Problem) -> None:
    """Call it under the term's lock, in the transaction of the change."""
    if not carry.reaches_rows:
        return
    # Runs first: one that ends at this moment leaves its draft for the loop below.
    for run in Run.objects.filter(term=term, status__in=ACTIVE).select_for_update(no_key=True).only("renames"):
        Run.objects.filter(pk=run.pk).update(renames=[*run.renames, carry.stored()])
    for draft in _drafts(term).select_for_update(no_key=True):
        rows, pins = carried([carry], after, draft.lessons, draft.pins)
        if rows != draft.lessons:
            Timetable.objects.filter(pk=draft.pk).update(lessons=rows, pins=pins, revision=F("revision") + 1)
    _carry_histories(term, carry)


def displaced(term: Term, carry: Carry, after: Problem) -> list[tuple[Timetable, int]]:
    """The drafts in which lessons would lose their time, and how many."""

    def placed(rows: list[dict[str, object]]) -> int:
        return sum(row["day"] is not None for row in rows)

    counts = [
        (draft, placed(draft.lessons) - placed(carried([carry], after, draft.lessons)[0])) for draft in _drafts(term)
    ]
    return [(draft, count) for draft, count in counts if count]


def _drafts(term: Term) -> QuerySet[Timetable]:
    return term.timetables.filter(starts_on=None).only("term", "name", "lessons", "pins")


def _carry_histories(term: Term, carry: Carry) -> None:
    """A step of an undo history holds rows too. One whose lessons are all gone goes with them."""
    for edit in Edit.objects.filter(timetable__term=term, timetable__starts_on=None).only("before", "after"):
        sides = [
            [row | {"pinned": False} if row["day"] is None else row for old in side if (row := carry.row(old))]
            for side in (edit.before, edit.after)
        ]
        if sides[0] == sides[1]:
            edit.delete()
        elif sides != [edit.before, edit.after]:
            Edit.objects.filter(pk=edit.pk).update(before=sides[0], after=sides[1])
