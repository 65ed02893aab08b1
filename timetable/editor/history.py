"""Writes each edit of a draft together with its reverse, and undoes and redoes them."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext, gettext_lazy

from solver.editing.board import Changes
from solver.messages import Text
from solver.problem import Problem
from solver.solution import Solution, from_rows, to_rows
from timetable.accounts import audit
from timetable.editor.open_draft import OpenDraft
from timetable.models import Edit
from timetable.terms.documents import Log, change_term

KEPT_EDITS = 500
UNDID, REDID = gettext_lazy("undid an edit of"), gettext_lazy("redid an edit of")

State = list[dict[str, Any]]  # the rows of some lessons, each with `pinned`


class Refused(Exception):
    """Nothing was changed. The message says why, in the active language."""


def commit(
    opened: OpenDraft,
    summary: Text,
    changes: Changes | None = None,
    *,
    pins: Mapping[int, bool] | None = None,
    staff: Mapping[int, tuple[str, ...]] | None = None,
) -> None:
    """One step of the history. `staff` gives lessons other named teachers, which changes their offer sheet."""
    changes, pins, staff = changes or {}, pins or {}, staff or {}
    numbers = sorted({*changes, *pins, *staff})
    _require_own(opened, numbers)
    before = _state(opened, opened.board.solution, numbers)
    after = _state(opened, opened.board.moved(changes).solution, numbers)
    for number, row in zip(numbers, after, strict=True):
        row["pinned"] = pins.get(number, row["pinned"])
        row["teachers"] = list(staff.get(number, row["teachers"]))
    if after == before:
        return
    draft = opened.draft
    _write(opened, after)
    draft.edits.filter(undone=True).delete()
    draft.edits.create(user=opened.user, summary=summary.stored(), before=before, after=after, revision=draft.revision)
    draft.edits.filter(pk__in=list(draft.edits.reverse().values_list("pk", flat=True)[KEPT_EDITS:])).delete()
    audit.record(opened.user, audit.CHANGED, draft, [(gettext_lazy("Lessons"), "", summary)])


def to_undo(opened: OpenDraft) -> Edit | None:
    return opened.draft.edits.filter(undone=False).last()


def to_redo(opened: OpenDraft) -> Edit | None:
    return opened.draft.edits.filter(undone=True).first()


def undo(opened: OpenDraft) -> str:
    if (edit := to_undo(opened)) is None:
        raise Refused(gettext("There is nothing to undo."))
    _step(opened, edit, edit.after, edit.before)
    return gettext("Undone: %(edit)s") % {"edit": audit.said(edit.summary)}


def redo(opened: OpenDraft) -> str:
    if (edit := to_redo(opened)) is None:
        raise Refused(gettext("There is nothing to redo."))
    _step(opened, edit, edit.before, edit.after)
    return gettext("Redone: %(edit)s") % {"edit": audit.said(edit.summary)}


def _step(opened: OpenDraft, edit: Edit, expected: State, wanted: State) -> None:
    index = opened.index
    numbers = [entry.number for row in wanted if (entry := index.by_key.get((row["offering"], row["lesson"])))]
    if _state(opened, opened.board.solution, numbers) != expected or not _still_possible(opened.problem, wanted):
        raise Refused(
            gettext("The data of these lessons has changed since that edit, so it can no longer be reversed.")
        )
    _require_own(opened, numbers)
    _write(opened, wanted)
    edit.undone, edit.revision, edit.user = not edit.undone, opened.draft.revision, opened.user
    edit.save(update_fields=["undone", "revision", "user"])
    summary = Text.from_stored(edit.summary)
    audit.record(opened.user, UNDID if edit.undone else REDID, opened.draft, [(gettext_lazy("Lessons"), "", summary)])


def _still_possible(problem: Problem, rows: State) -> bool:
    index, places = problem.index, from_rows(problem, rows).placements
    return all(
        (row["day"] is None or places[index.by_key[row["offering"], row["lesson"]].number])
        and (row["room"] is None or row["room"] in index.rooms)
        and all(name in index.teachers for name in row["teachers"])
        for row in rows
    )


def _require_own(opened: OpenDraft, numbers: Collection[int]) -> None:
    if not opened.foreign.isdisjoint(numbers):
        raise Refused(gettext("That would change a lesson of a course that you do not coordinate."))


def _state(opened: OpenDraft, solution: Solution, numbers: Collection[int]) -> State:
    rows = to_rows(opened.problem, solution)
    return [rows[number] | {"pinned": number in opened.pinned} for number in numbers]


def _write(opened: OpenDraft, state: State) -> None:
    """Rows of other lessons are left as they are, so a sheet that is inactive for now keeps its places."""
    draft, sheets = opened.draft, opened.index.offerings
    wanted = {(row["offering"], row["lesson"]): row for row in state}
    draft.lessons = [row for row in draft.lessons if (row["offering"], row["lesson"]) not in wanted]
    draft.lessons += [{key: value for key, value in row.items() if key != "pinned"} for row in state]
    draft.pins = [pin for pin in draft.pins if tuple(pin) not in wanted]
    draft.pins += [list(key) for key, row in wanted.items() if row["pinned"]]
    draft.revision += 1
    draft.save(update_fields=["lessons", "pins", "revision", "updated_at"])
    staffs = {row["offering"]: tuple(row["teachers"]) for row in state}
    for name, teachers in staffs.items():
        if not sheets[name].assign_teacher and teachers != sheets[name].teachers:
            _restaff(opened, name, teachers)


def _restaff(opened: OpenDraft, name: str, teachers: tuple[str, ...]) -> None:
    def change(problem: Problem) -> Problem:
        sheets = (replace(row, teachers=teachers) if row.id == name else row for row in problem.offerings)
        return replace(problem, offerings=tuple(sheets))

    term = opened.draft.term
    detail = gettext_lazy("Teachers"), ", ".join(opened.index.offerings[name].teachers), ", ".join(teachers)
    change_term(term, change, Log(opened.user, audit.CHANGED, [detail], ("offerings", name)))
