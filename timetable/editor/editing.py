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
from timetable.editor.history import Refused
from timetable.editor.open_draft import OpenDraft
from timetable.models import Timetable
from timetable.terms.documents import locked

_PINNED = Text("Pinned: {what}")
_UNPINNED = Text("Unpinned: {what}")
_LESSON = Text("{subject}, {who}")
_STAFFED = Text("{lesson}: taught by {teachers}")


@contextmanager
def editing(draft: Timetable, user: Any, seen: str) -> Iterator[OpenDraft]:
    """The draft, for one edit that nobody can overtake, provided that it is still in the state that was `seen`."""
    with locked(draft.term):
        fresh = draft.term.timetables.filter(pk=draft.pk, starts_on=None).first()
        if fresh is None:
            raise Refused(gettext("This draft has been deleted."))
        opened = OpenDraft(fresh, user)
        require_current(opened, seen)
        yield opened


def require_current(opened: OpenDraft, seen: str) -> None:
    if seen == opened.state:
        return
    last = opened.draft.edits.filter(revision=opened.draft.revision).select_related("user").first()
    if last and seen.partition(":")[0] != str(last.revision):
        if last.undone:
            reason = gettext("Your view was out of date: %(who)s has undone an edit (%(edit)s).")
        else:
            reason = gettext("Your view was out of date: %(who)s has edited this draft (%(edit)s).")
        reason %= {"who": last.user or gettext("Someone"), "edit": audit.said(last.summary)}
    else:
        reason = gettext("Your view was out of date: the term's data has changed since it was loaded.")
    raise Refused(f"{reason} {gettext('Nothing was changed, and the grid now shows the draft as it is.')}")


def move_lesson(opened: OpenDraft, number: int, time: Time, seen: Resource | None = None) -> Text:
    """A move into conflict is made like any other."""
    if time not in moves.starts(opened.board, number):
        raise Refused(gettext("The lesson would not end within the day."))
    _require_loose(opened, [number])
    return apply_changes(opened, moves.drop(opened.board, number, time, seen=seen, held=opened.held).changes)


def park_lesson(opened: OpenDraft, number: int) -> Text:
    return apply_changes(opened, moves.to_tray(opened.board, number, opened.held))


def change_room(opened: OpenDraft, number: int, room: str | None) -> Text:
    if room is not None and room not in opened.index.rooms:
        raise Refused(gettext("This term has no room named “%(name)s”.") % {"name": room})
    _require_placed(opened, number)
    return apply_changes(opened, choices.room_change(opened.board, number, room))


def change_weeks(opened: OpenDraft, number: int, weeks: str) -> Text:
    if weeks not in opened.index.lessons[number].lesson.weeks:
        raise Refused(gettext("This lesson's offer sheet does not allow the weeks “%(name)s”.") % {"name": weeks})
    _require_placed(opened, number)
    return apply_changes(opened, choices.week_change(opened.board, number, weeks, opened.held))


def change_teacher(opened: OpenDraft, number: int, teacher: str, instead_of: str = "") -> Text:
    """An open offering's teacher belongs to the draft. A named one belongs to the offer sheet, which is changed."""
    if teacher not in opened.index.teachers:
        raise Refused(gettext("This term has no teacher named “%(name)s”.") % {"name": teacher})
    _require_placed(opened, number)
    offering = opened.index.lessons[number].offering
    if offering.planning or offering.all_teachers or offering.teacher_areas:
        raise Refused(gettext("The teachers of planning hours and of a whole staff's meeting cannot be replaced."))
    siblings = [entry.number for entry in opened.index.of_offering[offering.id]]
    _require_loose(opened, siblings)
    if offering.assign_teacher:
        summary = _STAFFED.fill(lesson=_name(opened, number), teachers=teacher)
        history.commit(opened, summary, choices.teacher_change(opened.board, number, teacher))
        return summary
    if len(offering.teachers) > 1 and instead_of not in offering.teachers:
        raise Refused(gettext("This lesson has several teachers. Choose which of them is replaced."))
    kept = [teacher if name == instead_of else name for name in offering.teachers]
    staff = tuple(dict.fromkeys(kept)) if len(kept) > 1 else (teacher,)
    summary = _STAFFED.fill(lesson=_name(opened, number), teachers=staff)
    history.commit(opened, summary, staff=dict.fromkeys(siblings, staff))
    return summary


def apply_changes(opened: OpenDraft, changes: Changes) -> Text:
    _require_loose(opened, changes)
    summary = Text.joined("; ", describe_edit(opened.index, opened.board.placements, changes))
    history.commit(opened, summary, changes)
    return summary


def pin_lesson(opened: OpenDraft, number: int, pinned: bool) -> Text:
    """Lessons that must start with it are pinned with it."""
    _require_placed(opened, number)
    others = (one for one in opened.board.starting_with(number) if opened.board.placements[one])
    return _pin(opened, {number, *(one for one in others if one not in opened.foreign)}, pinned, _name(opened, number))


def pin_all(opened: OpenDraft, scope: str, name: str, pinned: bool) -> Text:
    """Every lesson of a class, teacher or room that the user may edit."""
    numbers = [number for number in opened.lessons_of(scope, name) if number not in opened.foreign]
    if not numbers:
        raise Refused(gettext("There is no lesson here that you may edit."))
    return _pin(opened, numbers, pinned, name)


def _pin(opened: OpenDraft, numbers: Collection[int], pinned: bool, what: object) -> Text:
    summary = (_PINNED if pinned else _UNPINNED).fill(what=what)
    history.commit(opened, summary, pins=dict.fromkeys(numbers, pinned))
    return summary


def _name(opened: OpenDraft, number: int) -> Text:
    entry = opened.index.lessons[number]
    return _LESSON.fill(subject=entry.offering.subject, who=audience(entry))


def _require_placed(opened: OpenDraft, number: int) -> None:
    if opened.board.placements[number] is None:
        raise Refused(gettext("This lesson is in the tray. Place it first."))


def _require_loose(opened: OpenDraft, numbers: Collection[int]) -> None:
    for number in opened.pinned.intersection(numbers):
        subject = opened.index.lessons[number].offering.subject
        raise Refused(gettext("A lesson of %(subject)s is pinned. Unpin it first.") % {"subject": subject})
