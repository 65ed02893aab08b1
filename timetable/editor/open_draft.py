"""A draft as one person has it open in the editor."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from solver.check import Report
from solver.editing.narrowing import of_courses
from timetable.accounts import permissions
from timetable.grids.stored import kept_draft
from timetable.models import Timetable
from timetable.terms.snapshots import snapshot


class OpenDraft:
    """Lessons go by their numbers in `index`, which mean the same for as long as `state` does."""

    def __init__(self, draft: Timetable, user: Any) -> None:
        self.draft, self.user = draft, user
        self.data = snapshot(draft.term)
        self.problem = self.data.problem
        self.index = self.problem.index
        kept = kept_draft(draft, self.data)
        self.board, self.schedule = kept.board, kept.schedule  # for trying moves, and for drawing

    @property
    def state(self) -> str:
        return f"{self.draft.revision}:{self.data.stamp}"

    @property
    def report(self) -> Report:
        return self.schedule.report

    @cached_property
    def pinned(self) -> set[int]:
        entries = (self.index.by_key.get((offering, position)) for offering, position in self.draft.pins)
        return {entry.number for entry in entries if entry and self.board.placements[entry.number]}

    @cached_property
    def foreign(self) -> set[int]:
        """The lessons of courses that the user does not coordinate."""
        if permissions.edits_school(self.user):
            return set()
        courses = {course.name for course in permissions.own_courses(self.user, self.draft.term)}
        return set(range(len(self.index.lessons))) - of_courses(self.index, courses)

    @cached_property
    def held(self) -> set[int]:
        return self.pinned | self.foreign

    def lessons_of(self, scope: str, name: str) -> list[int]:
        """What stands in the grid of a class, teacher or room."""
        owners = {"groups": self.index.leaves, "rooms": self.index.parts}.get(scope, lambda own: (own,))(name)
        agendas = (((scope, owner), day) for owner in owners for day in range(self.index.day_count))
        return sorted({one.entry.number for agenda in agendas for one in self.board.agendas.get(agenda, ())})
