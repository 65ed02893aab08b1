"""Demands as a few sentences with names and times."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import combinations, product

from solver.diagnosis import phrases
from solver.diagnosis.demands import Demand
from solver.diagnosis.domains import Domains
from solver.diagnosis.sets import one_of_each_block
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
_IN_WEEKS = Text("{sheet} in the weeks of {sets}")
_PARTLY_IN_WEEKS = Text("{sheet}, partly in the weeks of {sets}")
_WEEKS = Text("The weeks of {sheet} are fixed: {sets}.")
_BLOCK = Text("{sheets} must start together, in the option block “{label}”.")
_SHARED = {
    "at_once": Text("{name} takes at most {at_once} lessons at once."),
    "seats": Text("{name} has {capacity} places for all the lessons that share it."),
}
_CLOCK = Text("Lessons in different periods clash if they overlap on the clock.")
_OVERLAP = Text("{clock} {first} overlaps {second}.")
_RINGS = Text("{sheet} at {start}–{end}")
_RINGS_BY = Text("{sheet} at {start}–{end} (bells {bells})")
_NO_FIT = Text("none that fit")


def describe_demands(problem: Problem, demands: Iterable[Demand]) -> tuple[Statement, ...]:
    by_kind: dict[str, list[Demand]] = defaultdict(list)
    for demand in sorted(demands):
        by_kind[demand.kind].append(demand)
    index = problem.index
    offerings = [index.of_offering[demand.name] for demand in by_kind["lessons"]]
    return (
        *_lessons(index, offerings),
        *_blocks(index, by_kind["parallel"]),
        *_shifts(index, by_kind["shift"]),
        *_closed(index, by_kind["closed"]),
        *_rules(problem, by_kind["rule"]),
        *_rooms(index, by_kind["needs_room"]),
        *(_single(index, demand) for kind in ("time", "room", "teacher", "equipment") for demand in by_kind[kind]),
        *(_weeks(index, demand) for demand in by_kind["weeks"]),
        *(_shared_room(index, demand) for kind in _SHARED for demand in by_kind[kind]),
        *(_clock(problem, [entry for entries in offerings for entry in entries]) for _ in by_kind["clock"]),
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
        blocks: dict[object, list[Entry]] = defaultdict(list)  # a class has a block's options in the same periods
        for entries in own:
            label = entries[0].offering.parallel if scope == "groups" else None
            blocks[entries[0] if label is None else label] += entries
        periods = phrases.addition(sum(e.length for e in one_of_each_block(entries)) for entries in blocks.values())
        sheets = wording.few([_with_weeks(_sheet(entries[0], scope), entries) for entries in own], 12)
        links = dict.fromkeys([(scope, name), *(("offerings", entries[0].offering.id) for entries in own)])
        yield Statement(_LESSONS[scope].fill(who=name, periods=periods, sheets=sheets), tuple(links))


def _sheet(entry: Entry, scope: str) -> object:
    offering = entry.offering
    if scope != "groups":
        return phrases.sheet(entry)
    return _TAUGHT.fill(subject=offering.subject, teachers=offering.teachers) if offering.teachers else offering.subject


def _with_weeks(sheet: object, entries: list[Entry]) -> object:
    sets = dict.fromkeys(name for entry in entries for name in entry.lesson.weeks)
    if not sets:
        return sheet
    template = _IN_WEEKS if all(entry.lesson.weeks for entry in entries) else _PARTLY_IN_WEEKS
    return template.fill(sheet=sheet, sets=phrases.either(sets))


def _weeks(index: Index, demand: Demand) -> Statement:
    entries = index.of_offering[demand.name]
    sets = phrases.either(dict.fromkeys(name for entry in entries for name in entry.lesson.weeks))
    return Statement(_WEEKS.fill(sheet=phrases.sheet(entries[0]), sets=sets), (("offerings", demand.name),))


def _blocks(index: Index, demands: list[Demand]) -> Iterator[Statement]:
    members = defaultdict(list)
    for demand in demands:
        members[index.offerings[demand.name].parallel].append(demand.name)
    for label, names in members.items():
        text = _BLOCK.fill(sheets=_names(index, "offerings", names), label=label)
        yield Statement(text, tuple(("offerings", name) for name in names))


def _shifts(index: Index, demands: list[Demand]) -> Iterator[Statement]:
    alike = defaultdict(list)
    for scope, name in dict.fromkeys((demand.scope, demand.name) for demand in demands):
        record = getattr(index, scope)[name]
        if scope == "offerings":
            alike[scope, frozenset(index.teaching_shifts(record.teachers[0])), ()].append(name)
        else:
            alike[scope, frozenset(record.shifts), getattr(record, "day_lengths", ())].append(name)
    for (scope, _, _), names in alike.items():
        yield Statement(phrases.shifts(index, scope, names), tuple((scope, name) for name in names))


def _shared_room(index: Index, demand: Demand) -> Statement:
    room = index.rooms[demand.name]
    text = _SHARED[demand.kind].fill(name=room.name, at_once=room.at_once, capacity=room.capacity)
    return Statement(text, (("rooms", room.name),))


def _clock(problem: Problem, entries: list[Entry]) -> Statement:
    """With an example: two of these lessons, of one teacher if there are such, at times that they could have."""
    index, domains = problem.index, Domains(problem)
    samples = {(entry.offering.id, entry.length, domains.starts(entry)): entry for entry in entries}.values()
    periods = {entry: sorted({period for _, period in domains.times(domains.starts(entry))}) for entry in samples}
    pairs = sorted(
        combinations(samples, 2), key=lambda pair: set(pair[0].offering.teachers).isdisjoint(pair[1].offering.teachers)
    )
    for a, b in pairs:
        for p, q in product(periods[a], periods[b]):
            if (p + a.length <= q or q + b.length <= p) and index.at_the_same_time(a, p, b, q):
                text = _OVERLAP.fill(clock=_CLOCK, first=_rings(index, a, p), second=_rings(index, b, q))
                return Statement(text, tuple(dict.fromkeys(("groups", n) for e in (a, b) for n in e.offering.groups)))
    return Statement(_CLOCK)


def _rings(index: Index, entry: Entry, period: int) -> Text:
    start, end = index.clock_times(entry, period) or ("", "")
    bells = [phrases.either([name]) for name in entry.bells if name is not None]
    return (_RINGS_BY if bells else _RINGS).fill(sheet=phrases.sheet(entry), start=start, end=end, bells=bells)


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
        who = _names(problem.index, rule.scope, names) if all(names) else wording.whom(rule, problem)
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
    at = entry.lesson.at and wording.when(index, *entry.lesson.at, entry)
    value = {"time": at, "room": entry.lesson.room, "teacher": entry.offering.pinned_teacher}[demand.kind]
    return Statement(template.fill(lesson=phrases.lesson(entry), sheet=phrases.sheet(entry), value=value), links)
