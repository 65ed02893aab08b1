"""Renaming and removing a record, with everything that names it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from solver.problem import Course, Lesson, Offering, Problem, Rule
from solver.rules import CATALOGUE

NAME_ONLY = ("areas", "buildings")  # tables that the document does not list


def key_of(record: Any) -> str:
    return str(record.id if isinstance(record, Offering) else record.name)


def find(problem: Problem, table: str, name: str) -> Any:
    return next((record for record in getattr(problem, table) if key_of(record) == name), None)


def with_record(problem: Problem, table: str, record: Any) -> Problem:
    """Puts the record in the place of its namesake, or else last."""
    records = {key_of(row): row for row in getattr(problem, table)} | {key_of(record): record}
    changes: dict[str, Any] = {table: tuple(records.values())}
    return replace(problem, **changes)


def renamed(problem: Problem, table: str, old: str, new: str) -> Problem:
    return _Rewriter(table, {old: new}).problem(problem)


def without(problem: Problem, table: str, *names: str) -> Problem:
    """Also removes what makes no sense alone: a sheet without its subject or its classes, a rule about nobody."""
    if not names:
        return problem
    gone, orphans = set(names), []
    if table == "subjects":
        orphans = [row.id for row in problem.offerings if row.subject in gone]
    elif table == "groups":
        orphans = [row.id for row in problem.offerings if row.groups and gone.issuperset(row.groups)]
    return _Rewriter(table, dict.fromkeys(names)).problem(without(problem, "offerings", *orphans))


def rules_without(rules: Iterable[Rule], removals: Mapping[str, Iterable[str]]) -> list[Rule | None]:
    """What is left of each rule once these names, by table, are gone."""
    left: list[Rule | None] = list(rules)
    for table, names in removals.items():
        rewriter = _Rewriter(table, dict.fromkeys(names))
        left = [rule and rewriter.rule(rule) for rule in left]
    return left


def keeping_targets(rule: Rule, keeps: Callable[[Any], bool]) -> Rule | None:
    """None where the rule had targets and loses them all."""
    if rule.targets == "all":
        return rule
    targets: Any = tuple(filter(keeps, rule.targets))
    return rule if targets == rule.targets else replace(rule, targets=targets) if targets else None


def _changed(record: Any, **values: Any) -> Any:
    return (
        record if all(getattr(record, name) == value for name, value in values.items()) else replace(record, **values)
    )


class _Rewriter:
    """Maps one table's names, wherever they stand. A name that maps to None goes."""

    def __init__(self, table: str, names: dict[str, str | None]) -> None:
        self.table, self.names = table, names

    def one(self, table: str, name: Any) -> Any:
        return self.names.get(name, name) if table == self.table else name

    def many(self, table: str, names: Any) -> Any:
        if table != self.table or not names:
            return names
        return tuple(new for name in names if (new := self.names.get(name, name)) is not None)

    def records(self, problem: Problem, table: str, fields: Callable[[Any], dict[str, Any]]) -> tuple[Any, ...]:
        key = "id" if table == "offerings" else "name"
        named = ((row, self.one(table, key_of(row))) for row in getattr(problem, table))
        return tuple(_changed(row, **fields(row), **{key: name}) for row, name in named if name is not None)

    def problem(self, problem: Problem) -> Problem:
        one, many = self.one, self.many
        fields: dict[str, Callable[[Any], dict[str, Any]]] = {
            "courses": self.course,
            "teachers": lambda row: {
                "areas": many("areas", row.areas),
                "subject_ranks": many("subjects", row.subject_ranks),
            },
            "groups": lambda row: {"members": many("groups", row.members), "course": one("courses", row.course)},
            "rooms": lambda row: {"parts": many("rooms", row.parts), "building": one("buildings", row.building)},
            "equipment": lambda row: {},
            "subjects": lambda row: {"area": one("areas", row.area)},
            "offerings": self.offering,
        }
        changes: dict[str, Any] = {table: self.records(problem, table, change) for table, change in fields.items()}
        walks = ((one("buildings", a), one("buildings", b), minutes) for a, b, minutes in problem.distances)
        rules: Iterable[Rule | None] = map(self.rule, problem.rules)
        distances = tuple(walk for walk in walks if None not in walk)
        return replace(problem, **changes, distances=distances, rules=tuple(filter(None, rules)))

    def course(self, course: Course) -> dict[str, Any]:
        entries = (_changed(entry, subject=self.one("subjects", entry.subject)) for entry in course.curriculum)
        return {"curriculum": tuple(entry for entry in entries if entry.subject is not None)}

    def offering(self, offering: Offering) -> dict[str, Any]:
        return {
            "subject": self.one("subjects", offering.subject),
            "groups": self.many("groups", offering.groups),
            "teachers": self.many("teachers", offering.teachers),
            "pinned_teacher": self.one("teachers", offering.pinned_teacher),
            "course": self.one("courses", offering.course),
            "lessons": tuple(map(self.lesson, offering.lessons)),
        }

    def lesson(self, lesson: Lesson) -> Any:
        was, rooms = lesson.previous, self.many("rooms", lesson.rooms)
        return _changed(
            lesson,
            rooms=None if lesson.rooms and not rooms else rooms,  # an empty list would allow no room at all
            room=self.one("rooms", lesson.room),
            equipment=self.many("equipment", lesson.equipment),
            previous=was
            and _changed(was, room=self.one("rooms", was.room), teachers=self.many("teachers", was.teachers)),
        )

    def rule(self, rule: Rule) -> Rule | None:
        targets: Any = rule.targets
        if targets != "all" and rule.scope == "lessons":
            keys = ((self.one("offerings", name), lesson) for name, lesson in targets)
            targets = tuple(key for key in keys if key[0] is not None)
        elif targets != "all":
            targets = self.many(rule.scope, targets)
        subjects = self.many("subjects", rule.subjects)
        listed = [param.name for param in CATALOGUE[rule.kind].params if param.type == "rooms"]
        named = {name: self.many("rooms", rule.params[name]) for name in listed if rule.params.get(name)}
        listed = [param.name for param in CATALOGUE[rule.kind].params if param.type == "subject"]
        named |= {name: self.one("subjects", rule.params[name]) for name in listed}
        if (rule.targets and not targets) or (rule.subjects and not subjects) or not all(named.values()):
            return None
        changed: Rule = _changed(rule, targets=targets, subjects=subjects, params={**rule.params, **named})
        return changed
