"""Renaming and removing a record, with everything that names it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import cache
from typing import Any

from solver import problem as doc
from solver.problem import Offering, Problem, Rule
from solver.rules import CATALOGUE

NAMED = ("offerings", "groups", "teachers", "rooms", "subjects", "courses", "equipment", "bells", "weeks")
NAME_ONLY = ("areas", "buildings")  # tables that the document does not list

# Each field that names other records, or holds smaller records that do. "shifts" are those of the periods.
REFERENCES: dict[type, dict[str, str | type]] = {
    doc.Course: {"curriculum": doc.CurriculumEntry},
    doc.CurriculumEntry: {"subject": "subjects"},
    doc.Teacher: {"areas": "areas", "subject_ranks": "subjects", "shifts": "shifts"},
    doc.Group: {"members": "groups", "course": "courses", "shifts": "shifts", "bells": "bells", "home_room": "rooms"},
    doc.Room: {"parts": "rooms", "building": "buildings"},
    doc.Subject: {"area": "areas"},
    doc.Offering: {
        "subject": "subjects",
        "groups": "groups",
        "teachers": "teachers",
        "pinned_teacher": "teachers",
        "course": "courses",
        "teacher_areas": "areas",
        "lessons": doc.Lesson,
    },
    doc.Lesson: {
        "rooms": "rooms",
        "room": "rooms",
        "equipment": "equipment",
        "weeks": "weeks",
        "previous": doc.Previous,
    },
    doc.Previous: {"room": "rooms", "teachers": "teachers", "weeks": "weeks"},
}
_PARAMETERS = {"rooms": "rooms", "subject": "subjects", "shifts": "shifts"}  # the table that each type names


def key_of(record: Any) -> str:
    return record.id if type(record) is Offering else record.name  # type: ignore[no-any-return]


def find(problem: Problem, table: str, name: str) -> Any:
    return next((record for record in getattr(problem, table) if key_of(record) == name), None)


def names_used(problem: Problem, table: str) -> list[str]:
    """The areas or buildings that the problem names."""
    if table == "areas":
        names = [row.area for row in problem.subjects] + [area for row in problem.teachers for area in row.areas]
    else:
        names = [row.building for row in problem.rooms] + [name for walk in problem.distances for name in walk[:2]]
    return [name for name in dict.fromkeys(names) if name is not None]


def with_record(problem: Problem, table: str, *records: Any) -> Problem:
    """Puts each record in the place of its namesake, or else last."""
    by_key = {key_of(row): row for row in (*getattr(problem, table), *records)}
    changes: dict[str, Any] = {table: tuple(by_key.values())}
    return replace(problem, **changes)


def renamed(problem: Problem, table: str, old: str, new: str) -> Problem:
    return _Rewriter(table, {old: new}).problem(problem)


def with_renames(problem: Problem, renames: Mapping[str, Mapping[str, str | None]]) -> Problem:
    for table, names in renames.items():
        problem = _Rewriter(table, names).problem(problem)
    return problem


def without(problem: Problem, table: str, *names: str) -> Problem:
    """Also removes what makes no sense alone: a sheet without its subject or its classes, a rule about nobody."""
    if not names:
        return problem
    gone, orphans = set(names), []
    if table == "subjects":
        orphans = [row.id for row in problem.offerings if row.subject in gone]
    elif table == "groups":
        orphans = [row.id for row in problem.offerings if row.groups and gone.issuperset(row.groups)]
    elif table == "offerings":  # or planning hours would get their sheet back
        staff = {row.teachers[0] for row in problem.offerings if row.planning and row.id in gone}
        teachers = (row for row in problem.teachers if row.name in staff)
        cleared = (replace(row, planning_periods=None, planning_share=None) for row in teachers)
        problem = with_record(problem, "teachers", *cleared) if staff else problem
    elif table == "teachers":
        orphans = [row.id for row in problem.offerings if row.planning and gone.issuperset(row.teachers)]
    problem = _Rewriter(table, dict.fromkeys(names)).problem(without(problem, "offerings", *orphans))
    empty = {area for row in problem.offerings for area in row.teacher_areas}.difference(names_used(problem, "areas"))
    return without(problem, "areas", *empty)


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


@cache
def _fields_naming(record: Any, table: str) -> tuple[tuple[str, bool], ...]:
    """The fields through which a type of record can name the table, each with whether it holds smaller records."""
    return tuple(
        (field, held != table)
        for field, held in REFERENCES.get(record, {}).items()
        if held == table or (isinstance(held, type) and _fields_naming(held, table))
    )


class _Rewriter:
    """Maps one table's names, wherever they stand. A name that maps to None goes. Other records are not copied."""

    def __init__(self, table: str, names: Mapping[str, str | None]) -> None:
        self.table, self.names = table, names

    def value(self, value: Any) -> Any:
        """A name, a tuple of names, or None."""
        if not isinstance(value, tuple):
            return self.names.get(value, value)
        if self.names.keys().isdisjoint(value):
            return value
        return tuple(new for name in value if (new := self.names.get(name, name)) is not None)

    def record(self, record: Any) -> Any:
        changes = {}
        for field, nested in _fields_naming(record.__class__, self.table):
            old = getattr(record, field)
            if not nested:
                new = self.value(old)
            elif isinstance(old, tuple):
                new = tuple(filter(None, map(self.record, old)))
            else:
                new = old and self.record(old)
            if new is not old and new != old:
                changes[field] = new
        if changes.get("subject", "") is None:
            return None
        if changes.get("rooms") == ():  # an empty list would allow no room at all
            changes["rooms"] = None
        return replace(record, **changes) if changes else record

    def problem(self, problem: Problem) -> Problem:
        changes: dict[str, Any] = {}
        for table in NAMED:
            records = getattr(problem, table)
            if table == self.table:
                records = tuple(filter(None, map(self.named, records)))
            if records and _fields_naming(records[0].__class__, self.table):
                records = tuple(filter(None, map(self.record, records)))
            changes[table] = records
        if self.table == "buildings":
            walks = ((self.value(a), self.value(b), minutes) for a, b, minutes in problem.distances)
            changes["distances"] = tuple(walk for walk in walks if None not in walk)
        return replace(problem, **changes, rules=tuple(filter(None, map(self.rule, problem.rules))))

    def named(self, record: Any) -> Any:
        if key_of(record) not in self.names:
            return record
        name = self.names[key_of(record)]
        return None if name is None else replace(record, **{"id" if self.table == "offerings" else "name": name})

    def rule(self, rule: Rule) -> Rule | None:
        """None if it loses all its targets or subjects, or all that one of its parameters names."""
        changes: dict[str, Any] = {}
        targets: Any = rule.targets
        if targets != "all" and rule.scope == self.table:
            changes["targets"] = self.value(targets)
        elif targets != "all" and (rule.scope, self.table) == ("lessons", "offerings"):
            keys = ((self.value(code), lesson) for code, lesson in targets)
            changes["targets"] = tuple(key for key in keys if key[0] is not None)
        if self.table == "subjects":
            changes["subjects"] = self.value(rule.subjects)
        changes = {field: value for field, value in changes.items() if value != getattr(rule, field)}
        params = {
            param.name: new
            for param in (CATALOGUE[rule.kind].params if self.table in _PARAMETERS.values() else ())
            if _PARAMETERS.get(param.type) == self.table
            and (new := self.value(rule.params.get(param.name))) != rule.params.get(param.name)
        }
        if not all((*changes.values(), *params.values())):
            return None
        return replace(rule, **changes, params={**rule.params, **params}) if changes or params else rule
