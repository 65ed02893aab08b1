"""Editing a draft by hand. Each edit returns a sentence that says what was done, or raises Refused."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import Any

from django.utils.translation import gettext

from solver.check import Resource
from solver.editing import choices, moves
from solver.editing.board import Changes
from solver.editing.compare import describe_edit
from solver.messages import Text
from solver.problem import Time
from solver.rules.basics import audience
from timetable.accounts import audit
from timetable.editor import history
from timetable.editor.desk import Desk
from timetable.editor.history import Refused
from timetable.models import Timetable
from timetable.terms.documents import locked

_PINNED = Text("Pinned: {what}")
_UNPINNED = Text("Unpinned: {what}")
_LESSON = Text("{subject}, {who}")
_STAFFED = Text("{lesson}: taught by {teachers}")


@contextmanager
def editing(draft: Timetable, user: Any, seen: str) -> Iterator[Desk]:
    """The draft, for one edit that nobody can overtake, provided that it is still in the state that was `seen`."""
    with locked(draft.term):
        fresh = draft.term.timetables.filter(pk=draft.pk, starts_on=None).first()
        if fresh is None:
            raise Refused(gettext("This draft has been deleted."))
        desk = Desk(fresh, user)
        require_current(desk, seen)
        yield desk


def require_current(desk: Desk, seen: str) -> None:
    if seen == desk.state:
        return
    last = desk.draft.edits.filter(revision=desk.draft.revision).select_related("user").first()
    if last and seen.partition(":")[0] != str(last.revision):
        if last.undone:
            reason = gettext("Your view was out of date: %(who)s has undone an edit (%(edit)s).")
        else:
            reason = gettext("Your view was out of date: %(who)s has edited this draft (%(edit)s).")
        reason %= {"who": last.user or gettext("Someone"), "edit": audit.said(last.summary)}
    else:
        reason = gettext("Your view was out of date: the term's data has changed since it was loaded.")
    raise Refused(f"{reason} {gettext('Nothing was changed, and the grid now shows the draft as it is.')}")


def move_lesson(desk: Desk, number: int, time: Time, seen: Resource | None = None) -> Text:
    """A move into conflict is made like any other."""
    if time not in moves.starts(desk.board, number):
        raise Refused(gettext("The lesson would not end within the day."))
    _require_loose(desk, [number])
    return apply_changes(desk, moves.drop(desk.board, number, time, seen=seen, held=desk.held).changes)


def park_lesson(desk: Desk, number: int) -> Text:
    return apply_changes(desk, {number: None})


def change_room(desk: Desk, number: int, room: str | None) -> Text:
    if room is not None and room not in desk.index.rooms:
        raise Refused(gettext("This term has no room named “%(name)s”.") % {"name": room})
    _require_placed(desk, number)
    return apply_changes(desk, choices.room_change(desk.board, number, room))


def change_teacher(desk: Desk, number: int, teacher: str, instead_of: str = "") -> Text:
    """An open offering's teacher belongs to the draft. A named one belongs to the offer sheet, which is changed."""
    if teacher not in desk.index.teachers:
        raise Refused(gettext("This term has no teacher named “%(name)s”.") % {"name": teacher})
    _require_placed(desk, number)
    offering = desk.index.lessons[number].offering
    siblings = [entry.number for entry in desk.index.of_offering[offering.id]]
    _require_loose(desk, siblings)
    if offering.assign_teacher:
        summary = _STAFFED.fill(lesson=_name(desk, number), teachers=teacher)
        history.commit(desk, summary, choices.teacher_change(desk.board, number, teacher))
        return summary
    if len(offering.teachers) > 1 and instead_of not in offering.teachers:
        raise Refused(gettext("This lesson has several teachers. Choose which of them is replaced."))
    kept = [teacher if name == instead_of else name for name in offering.teachers]
    staff = tuple(dict.fromkeys(kept)) if len(kept) > 1 else (teacher,)
    summary = _STAFFED.fill(lesson=_name(desk, number), teachers=staff)
    history.commit(desk, summary, staff=dict.fromkeys(siblings, staff))
    return summary


def apply_changes(desk: Desk, changes: Changes) -> Text:
    _require_loose(desk, changes)
    summary = Text.joined("; ", describe_edit(desk.index, desk.board.placements, changes))
    history.commit(desk, summary, changes)
    return summary


def pin_lesson(desk: Desk, number: int, pinned: bool) -> Text:
    _require_placed(desk, number)
    return _pin(desk, [number], pinned, _name(desk, number))


def pin_all(desk: Desk, scope: str, name: str, pinned: bool) -> Text:
    """Every lesson of a class, teacher or room that the user may edit."""
    numbers = [number for number in desk.lessons_of(scope, name) if number not in desk.foreign]
    if not numbers:
        raise Refused(gettext("There is no lesson here that you may edit."))
    return _pin(desk, numbers, pinned, name)


def _pin(desk: Desk, numbers: Collection[int], pinned: bool, what: object) -> Text:
    summary = (_PINNED if pinned else _UNPINNED).fill(what=what)
    history.commit(desk, summary, pins=dict.fromkeys(numbers, pinned))
    return summary


def _name(desk: Desk, number: int) -> Text:
    entry = desk.index.lessons[number]
    return _LESSON.fill(subject=entry.offering.subject, who=audience(entry))


def _require_placed(desk: Desk, number: int) -> None:
    if desk.board.placements[number] is None:
        raise Refused(gettext("This lesson is in the tray. Place it first."))


def _require_loose(desk: Desk, numbers: Collection[int]) -> None:
    for number in desk.pinned.intersection(numbers):
        subject = desk.index.lessons[number].offering.subject
        raise Refused(gettext("A lesson of %(subject)s is pinned. Unpin it first.") % {"subject": subject})
