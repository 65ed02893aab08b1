"""Which lessons a rule sees. `check`, the kernel and the exact model all start from these sets."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any, cast

from solver.index import Entry, Index
from solver.problem import LessonKey, Offering, Problem, Rule
from solver.rules.kind import CATALOGUE, Kind, Lunch, Params


@dataclass(frozen=True, eq=False)
class LessonSet:
    """One rule over one teacher, leaf group, offering or room, or over lessons taken together.

    `entries` are the lessons that can belong. Where the scope is teachers, a lesson with `assign_teacher` belongs only
    while one of `owners` has it; where it is rooms, only while it occupies that room.
    """

    number: int  # of the rule, in `problem.rules`
    rule: Rule
    kind: Kind
    params: Params
    name: str | None  # None where the set has no single owner
    owners: tuple[str, ...]
    entries: tuple[Entry, ...]
    lunches: tuple[Lunch, ...] = ()  # for a rule on gaps: what `lunch` rules keep free for all of `owners`

    @property
    def reads_rooms(self) -> str | None:
        """As its kind does, unless that is only for an optional list of rooms, which this rule leaves out."""
        return None if self.params.get("rooms", ()) is None else self.kind.reads_rooms

    def admits(self, index: Index, entry: Entry, teachers: Iterable[str], room: str | None) -> bool:
        if self.rule.scope == "rooms":
            return self.name in index.parts(room)
        if self.rule.scope == "teachers" and entry.offering.assign_teacher:
            return any(name in self.owners for name in teachers)
        return True


def lesson_sets(problem: Problem) -> Iterator[LessonSet]:
    for number, rule in enumerate(problem.rules):
        if rule.active:
            yield from sets_of(problem.index, number, rule)


def sets_of(index: Index, number: int, rule: Rule) -> Iterator[LessonSet]:
    kind = CATALOGUE[rule.kind]
    params = kind.values(rule)
    lunches = _lunches(index, rule.scope) if kind.counts_gaps and rule.scope != "lessons" else []

    def made(name: str | None, owners: tuple[str, ...], entries: Iterable[Entry]) -> LessonSet:
        seen = tuple(entry for entry in dict.fromkeys(entries) if sees(rule, entry))
        kept_free = dict.fromkeys(lunch for lunch, people in lunches if people.issuperset(owners))
        return LessonSet(number, rule, kind, params, name, owners, seen, tuple(kept_free))

    if rule.scope == "lessons":
        keys = index.by_key if rule.targets == "all" else cast(tuple[LessonKey, ...], rule.targets)
        entries = (index.by_key[key] for key in keys if key in index.by_key)
        yield made(None, (), (entry for entry in entries if _takes_in(rule, entry.offering)))
        return
    owners = owners_of(index, rule)
    if rule.together or kind.reads_costs:
        yield made(None, owners, (entry for name in owners for entry in _lessons_of(index, rule.scope, name)))
    else:
        yield from (made(name, (name,), _lessons_of(index, rule.scope, name)) for name in owners)


def owners_of(index: Index, rule: Rule) -> tuple[str, ...]:
    """The teachers, leaf groups, active offerings or rooms that a rule names."""
    table = getattr(index, rule.scope)
    names: Any = table if rule.targets == "all" else [name for name in rule.targets if name in table]
    if rule.scope == "offerings":
        return tuple(name for name in names if _takes_in(rule, table[name]))
    return index.leaves_of(names) if rule.scope == "groups" else tuple(names)


def _takes_in(rule: Rule, offering: Offering) -> bool:
    """What is asked of all sheets, such as two periods a day at most, is not asked of planning hours."""
    return not offering.planning or rule.targets != "all" or CATALOGUE[rule.kind].sees_planning


def _lunches(index: Index, scope: str) -> list[tuple[Lunch, frozenset[str]]]:
    return [
        ((tuple(sorted(set(rule.params["periods"]))), rule.params["limit"]), frozenset(owners_of(index, rule)))
        for rule in index.problem.rules
        if rule.active and rule.scope == scope and CATALOGUE[rule.kind].excuses_gaps
    ]


def sees(rule: Rule, entry: Entry) -> bool:
    return (
        entry.tags.issuperset(rule.tags)
        and (rule.lengths is None or entry.length in rule.lengths)
        and (rule.subjects is None or entry.offering.subject in rule.subjects)
    )


def _lessons_of(index: Index, scope: str, name: str) -> list[Entry]:
    if scope == "rooms":
        return index.lessons
    return {"teachers": index.of_teacher, "groups": index.of_leaf, "offerings": index.of_offering}[scope].get(name, [])
