"""Constraints on teachers and students. FET names each idea four times: for one or all, teachers or students."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from solver.formats.fet.constraint import Constraint, Handler
from solver.formats.fet.fields import STUDENTS, TAG, TEACHER, name, required
from solver.problem import Scope

_NAME = re.compile(r"(Teachers|Teacher|StudentsSet|Students)(ActivityTag(?=M))?(.+)")


@dataclass
class People:
    """One constraint, with the teachers or students that it is about and the tag that narrows it."""

    constraint: Constraint
    scope: Scope
    targets: list[str]
    tags: tuple[str, ...]

    def __post_init__(self) -> None:
        self.node, self.week, self.by_fet_day = self.constraint.node, self.constraint.week, self.constraint.by_fet_day

    def add_most_hours(self, kind: str, limit: int, **values: Any) -> None:
        """FET's wish counts each day or run that is too long once."""
        self.add(kind, limit=limit, once=not self.constraint.hard, **values)

    def add(self, kind: str, **values: Any) -> None:
        self.constraint.add(kind, self.scope, self.targets, tags=self.tags, **values)


Idea = Callable[[People], None]
IDEAS: dict[str, Idea] = {}


def idea(*titles: str) -> Callable[[Idea], Idea]:
    """Enters the reader of these ideas: what is left of a constraint's name without its people and its tag."""

    def enter(reader: Idea) -> Idea:
        IDEAS.update(dict.fromkeys(titles, reader))
        return reader

    return enter


def handler_of(kind: str) -> Handler | None:
    match = _NAME.fullmatch(kind)
    if match is None or match[3] not in IDEAS:
        return None

    def handle(constraint: Constraint) -> None:
        tags = (required(constraint.node, constraint.school.tags, *TAG),) if match[2] else ()
        IDEAS[match[3]](People(constraint, *_people(constraint, match[1]), tags))

    return handle


def _people(constraint: Constraint, who: str) -> tuple[Scope, list[str]]:
    """A mistyped name here would lose a demand on a real person, so it is refused unless the constraint is off."""
    school, node = constraint.school, constraint.node
    named = name if constraint.active else required
    match who:
        case "Teacher":
            return "teachers", [named(node, school.teachers, *TEACHER)]
        case "Teachers":
            return "teachers", list(school.teachers)
        case "StudentsSet":
            return "groups", [named(node, school.sizes, *STUDENTS)]
    return "groups", school.subgroups
