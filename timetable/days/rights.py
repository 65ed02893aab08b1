"""Who may change what on a date."""

from __future__ import annotations

from functools import cached_property
from typing import Any

from timetable.accounts import permissions
from timetable.models import Term
from timetable.terms.documents import TermData


class Rights:
    """One account's, in one term. A teacher of the term, and any coordinator, may read its days."""

    def __init__(self, user: Any, term: Term) -> None:
        self.user, self.term, self.plans = user, term, permissions.is_planner(user)
        self.teacher = permissions.own_teacher(user, term)
        self.key = self.teacher.pk if self.teacher else None

    @property
    def reads(self) -> bool:
        return self.plans or self.teacher is not None

    @cached_property
    def _own(self) -> tuple[set[int], set[int]]:
        """The ids of a course coordinator's offer sheets and classes."""
        data, courses = TermData(self.term), {course.name for course in permissions.own_courses(self.user, self.term)}
        groups = {group.name for group in data.problem.groups if group.course in courses}
        sheets = [row.id for row in data.problem.offerings if row.course in courses or groups.intersection(row.groups)]
        return {data.ids("offerings")[name] for name in sheets}, {data.ids("groups")[name] for name in groups}

    def decides(self, sheet: int | None) -> bool:
        """About an offer sheet's lessons or, with None, a booking."""
        return permissions.edits_school(self.user) or (self.plans and (sheet is None or sheet in self._own[0]))

    def reports(self, scope: str, key: int) -> bool:
        """That a teacher is absent, a class away or a room closed."""
        if scope == "teachers":
            return self.plans or key == self.key
        return permissions.edits_school(self.user) or (self.plans and scope == "groups" and key in self._own[1])
