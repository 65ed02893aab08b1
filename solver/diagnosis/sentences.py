"""Demands as a few sentences with names and times."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator

from solver.diagnosis import phrases
from solver.diagnosis.demands import Demand
from solver.explanation import Link, Statement
from solver.index import Entry, Index
from solver.messages import Text
from solver.problem import Problem, Time
from solver.rules import wording

_CLOSED = Text("{who}: unavailable on {times}.")
_HELD = Text("{who}: held ({reasons}) on {times}.")
_BREAK = Text("There is a break on {times}.")
_RULE = Text("{who}: {demand}.")
_LESSONS = {
    "groups": Text("{who} must have {periods} period(s): {sheets}."),
    "teachers": Text("{who} must teach {periods} period(s): {sheets}."),
    "offerings": Text("{sheets} takes {periods} period(s)."),
}
_TAUGHT = Text("{subject} ({teachers})")
_OTHERS = {
    "time": Text("The time of {lesson} is fixed: {value}."),
    "room": Text("The room of {lesson} is fixed: {value}."),
    "teacher": Text("The teacher of {sheet} is fixed: {value}."),
    "needs_room": Text("{sheets}: a room is needed, among {value}."),
    "equipment": Text("There are only {value} × {name}."),
}
_NO_FIT = Text("none that fit")


def describe_demands(problem: Problem, demands: Iterable[Demand]) -> tuple[Statement, ...]:
    by_kind = defaultdict(list)
    for demand in sorted(demands):
        by_kind[demand.kind].append(demand)
    index = problem.index
    return (
        *_lessons(index, [index.of_offering[demand.name] for demand in by_kind["lessons"]]),
        *_closed(index, by_kind["closed"]),
        *_rules(problem, by_kind["rule"]),
        *_rooms(index, by_kind["needs_room"]),
        *(_single(index, demand) for kind in ("time", "room", "teacher", "equipment") for demand in by_kind[kind]),
    )


def _lessons(index: Index, offerings: list[list[Entry]]) -> Iterator[Statement]:
    """Each sentence is about the class or teacher with the most of the offerings that are left."""
    while offerings:
        owned: dict[Link, list[list[Entry]]] = defaultdict(list)
        for entries in offerings:
            offering = entries[0].offering
            owners = [*(("groups", n) for n in offering.groups), *(("teachers", n) for n in offering.teachers)]
            for owner in owners or [("offerings", offering.id)]:
                owned[owner].append(entries)
        (scope, name), own = max(owned.items(), key=lambda pair: len(pair[1]))
        offerings = [entries for entries in offerings if entries not in own]
        periods = phrases.addition(sum(entry.length for entry in entries) for entries in own)
        sheets = wording.few([_sheet(entries[0], scope) for entries in own], 12)
        links = dict.fromkeys([(scope, name), *(("offerings", entries[0].offering.id) for entries in own)])
        yield Statement(_LESSONS[scope].fill(who=name, periods=periods, sheets=sheets), tuple(links))


def _sheet(entry: Entry, scope: str) -> object:
    offering = entry.offering
    if scope != "groups":
        return phrases.sheet(entry)
    return _TAUGHT.fill(subject=offering.subject, teachers=offering.teachers) if offering.teachers else offering.subject


def _closed(index: Index, demands: list[Demand]) -> Iterator[Statement]:
    times: dict[Link, list[Time]] = defaultdict(list)
    for demand in demands:
        times[demand.scope, demand.name].append(demand.time)
    alike = defaultdict(list)
    for (scope, name), own in times.items():
        holds = index.rooms[name].holds if scope == "rooms" else ()
        alike[scope, tuple(own), tuple(hold.reason for hold in holds if set(own) & set(hold.times))].append(name)
    for (scope, pattern, reasons), names in alike.items():
        template = _BREAK if scope == "breaks" else _HELD if reasons else _CLOSED
        text = template.fill(who=_names(index, scope, names), times=phrases.times(index, pattern), reasons=reasons)
        yield Statement(text, tuple((scope, name) for name in names if name))


def _names(index: Index, scope: str, names: Iterable[str]) -> list[object]:
    return wording.few([called(index, scope, name) for name in names], 12)


def called(index: Index, scope: str, name: str) -> object:
    entries = index.of_offering.get(name) if scope == "offerings" else None
    return phrases.sheet(entries[0]) if entries else name


def _rules(problem: Problem, demands: list[Demand]) -> Iterator[Statement]:
    targets = defaultdict(list)
    for demand in demands:
        targets[demand.number].append(demand.name)
    for number, names in targets.items():
        rule = problem.rules[number]
        who = _names(problem.index, rule.scope, names) if all(names) else wording.whom(rule)
        links = (("rules", str(number)), *((str(rule.scope), name) for name in names if name))
        yield Statement(_RULE.fill(who=who, demand=wording.demand(problem, rule)), links)


def _rooms(index: Index, demands: list[Demand]) -> Iterator[Statement]:
    alike: dict[tuple[str, ...], list[Entry]] = defaultdict(list)
    for demand in demands:
        entries = index.of_offering[demand.name]
        alike[tuple(sorted({room for entry in entries for room in index.fitting_rooms(entry) if room}))] += entries
    for rooms, entries in alike.items():
        text = _OTHERS["needs_room"].fill(sheets=phrases.sheet_list(entries, 8), value=wording.few(rooms, 6) or _NO_FIT)
        links = [*(("rooms", name) for name in rooms), *(("offerings", entry.offering.id) for entry in entries)]
        yield Statement(text, tuple(dict.fromkeys(links)))


def _single(index: Index, demand: Demand) -> Statement:
    template, links = _OTHERS[demand.kind], ((demand.scope, demand.name),)
    if demand.kind == "equipment":
        return Statement(template.fill(value=index.equipment[demand.name].quantity, name=demand.name), links)
    entry = index.by_key[demand.name, demand.number]
    at = entry.lesson.at and wording.when(index, *entry.lesson.at)
    value = {"time": at, "room": entry.lesson.room, "teacher": entry.offering.pinned_teacher}[demand.kind]
    return Statement(template.fill(lesson=phrases.lesson(entry), sheet=phrases.sheet(entry), value=value), links)
