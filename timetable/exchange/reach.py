"""Which differences between two problems a user may not make. These are the pages' permissions, for a whole term."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import fields
from itertools import zip_longest
from typing import Any

from solver.messages import Fault, Text
from solver.problem import Calendar, Course, Group, Offering, Problem, Teacher
from timetable.accounts import permissions
from timetable.models import Term, User

_ADMINS = Text("only an administrator may change this")
_ADMINS_ADD = Text('only an administrator may add "{name}"')
_NOT_YOURS = Text('"{name}" does not belong to one of your courses')
_NAMED = ("courses", "teachers", "groups", "rooms", "equipment", "subjects", "offerings")
_OPEN_FIELDS = {Teacher: {"availability", "subject_ranks"}, Course: {"curriculum"}}


def objections(user: User, term: Term, before: Problem, after: Problem) -> list[Fault]:
    """Each fault is at a place of `after`'s document, or at the table from which a record is missing."""
    if permissions.edits_school(user):
        return []
    if not permissions.is_planner(user):
        return [Fault("", _ADMINS)]
    reach = _Reach({course.name for course in permissions.own_courses(user, term)}, before, after)
    found = [fault for table in _NAMED for fault in reach.table(table)]
    places = (place for name in _changed(before, after) if name not in _NAMED for place in _places(name, before, after))
    return found + [Fault(place, _ADMINS) for place in places]


def _changed(old: Any, new: Any) -> list[str]:
    return [field.name for field in fields(new) if getattr(old, field.name) != getattr(new, field.name)]


def _places(name: str, old: Any, new: Any) -> list[str]:
    was, now = getattr(old, name), getattr(new, name)
    if name == "calendar":
        return [f"calendar.{field}" for field in _changed(was or Calendar(), now or Calendar())] or [name]
    if name in ("days", "periods", "distances", "rules", "lessons", "holds", "curriculum"):
        return [f"{name}[{i}]" for i, (first, second) in enumerate(zip_longest(was, now)) if first != second]
    return [name]


def _key(record: Any) -> str:
    return str(record.id if isinstance(record, Offering) else record.name)


class _Reach:
    def __init__(self, courses: set[str], before: Problem, after: Problem) -> None:
        self.courses, self.before, self.after = courses, before, after
        self.groups = {group.name for group in after.groups if group.course in courses}
        self.groups |= {group.name for group in before.groups if group.course in courses}
        self.groups -= {group.name for group in before.groups if group.course not in courses}

    def table(self, table: str) -> Iterator[Fault]:
        earlier = {_key(record): record for record in getattr(self.before, table)}
        for position, record in enumerate(getattr(self.after, table)):
            old, place = earlier.pop(_key(record), None), f"{table}[{position}]"
            if old is None:
                if cause := self.against(None, record, None):
                    yield Fault(place, cause)
            elif old != record:
                for name in _changed(old, record):
                    if cause := self.against(old, record, name):
                        yield from (Fault(f"{place}.{step}", cause) for step in _places(name, old, record))
        for record in earlier.values():
            if cause := self.against(record, None, None):
                yield Fault(table, cause)

    def against(self, old: Any, new: Any, field: str | None) -> Text | None:
        """`field` is None when the record is added or removed."""
        record = new or old
        if not isinstance(record, Group | Offering) and field not in _OPEN_FIELDS.get(type(record), ()):
            return _ADMINS if old else _ADMINS_ADD.fill(name=_key(record))
        strangers = [_key(state) for state in (old, new) if state and not self.owns(state)]
        if isinstance(new, Group):
            strangers += [name for name in new.members if name not in {*self.groups, *(old.members if old else ())}]
        return _NOT_YOURS.fill(name=strangers[0]) if strangers else None

    def owns(self, record: Teacher | Course | Group | Offering) -> bool:
        if isinstance(record, Offering):
            return record.course in self.courses or not self.groups.isdisjoint(record.groups)
        if isinstance(record, Group):
            return record.course in self.courses
        return isinstance(record, Teacher) or record.name in self.courses
