"""More demand than periods: for teachers, classes, rooms and equipment, over the week or a part of it."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from solver.diagnosis import phrases
from solver.diagnosis.context import CheckContext, Finding, finding, sheets
from solver.diagnosis.domains import bits, union
from solver.diagnosis.matching import shortfall
from solver.index import Entry
from solver.messages import Text
from solver.rules.wording import few, when

_MOST_STRETCHES = 30  # tried for one resource, besides the week and its shifts

_PERSON = Text("{who} needs {need} periods, and has {have} that these lessons can use")
_ROOMS = Text("Lessons that can only use {who} need {need} periods, and these rooms offer {have}")
_ROOM_KIND = Text("rooms of kind “{kind}” ({rooms})")
_STAFF = Text("Offer sheets that only {who} can teach need {need} periods, and these teachers have {have}")
_EQUIPMENT = Text("Lessons need {who} for {need} periods, and there are {quantity} × {periods} = {have}")
_TOO_MANY_UNITS = Text("{sheet} asks for {need} × {who} at once, and there are {quantity}.")
_WITHIN = Text("{sum} ({times}).")
_FULL = Text(
    "On {when}, {count} class(es) with a full week ({classes}) must be in a lesson, "
    "and only {available} of their teachers can teach then{names}."
)


class Excess(NamedTuple):
    times: int
    need: int
    have: int


def _needs(context: CheckContext, entries: Iterable[Entry]) -> Counter[int]:
    """Periods, by the times that they can use. A lesson with one possible start needs each of its own."""
    found: Counter[int] = Counter()
    for entry in entries:
        if context.starts[entry].bit_count() == 1:
            found.update(1 << bit for bit in bits(context.reach[entry]))
        elif context.starts[entry]:
            found[context.reach[entry]] += entry.length
    return found


def _excess(context: CheckContext, needs: Mapping[int, int], supply: Callable[[int], int]) -> Excess | None:
    """A set of times that is too small for the lessons that have nowhere else to go."""
    week, everything = union(needs), sum(needs.values())
    heaviest = sorted((times for times in needs if times.bit_count() > 1), key=needs.__getitem__, reverse=True)
    shifts = [union(times for times in needs if not times & ~shift) for shift in context.shifts]
    for times in dict.fromkeys([week, *shifts, *heaviest[:_MOST_STRETCHES]]):
        if (have := supply(times)) < everything:
            need = sum(periods for usable, periods in needs.items() if not usable & ~times)
            if need > have:
                return Excess(times, need, have)
    moments = (Excess(time, need, supply(time)) for time, need in needs.items() if need > 1 and time.bit_count() == 1)
    return next((moment for moment in moments if moment.need > moment.have), None)


def _report(
    context: CheckContext, scope: str, names: Sequence[str], entries: Iterable[Entry], excess: Excess, text: Text
) -> Finding:
    involved = [entry for entry in entries if _confined(context, entry, excess.times)]
    times = phrases.times(context.index, context.domains.times(excess.times))
    links = [*((scope, name) for name in names), *sheets(involved)]
    return finding("capacity", _WITHIN.fill(sum=text, times=times), links, involved)


def _confined(context: CheckContext, entry: Entry, times: int) -> bool:
    reach = context.reach[entry]
    return bool(reach & times) and (not reach & ~times or context.starts[entry].bit_count() == 1)


def people(context: CheckContext) -> Iterator[Finding]:
    index, seen = context.index, set()
    agendas = [("groups", name, entries) for name, entries in index.of_leaf.items()]
    for name, entries in index.of_teacher.items():
        agendas.append(("teachers", name, [entry for entry in entries if name in context.staff(entry)]))
    for scope, name, entries in agendas:
        if (scope, *entries) in seen:
            continue
        seen.add((scope, *entries))
        excess = _excess(context, _needs(context, entries), int.bit_count)
        # Where all the lessons are pinned, `placements.pins` words it better.
        if excess and not all(entry.lesson.at for entry in entries if _confined(context, entry, excess.times)):
            text = _PERSON.fill(who=name, need=excess.need, have=excess.have)
            yield _report(context, scope, [name], entries, excess, text)


def _pooled(
    context: CheckContext, users: Mapping[tuple[str, ...], list[Entry]], closed: Callable[[str], int]
) -> Iterator[tuple[tuple[str, ...], list[Entry], Excess]]:
    """Each list of rooms or teachers against the lessons that can use nothing outside it."""
    numbers = {name: number for number, name in enumerate({name for names in users for name in names})}
    masks = {names: union(1 << numbers[name] for name in names) for names in users}
    needs = {names: _needs(context, entries) for names, entries in users.items()}
    failed: list[int] = []
    for names, mask in sorted(masks.items(), key=lambda pair: len(pair[0])):
        if any(not smaller & ~mask for smaller in failed):
            continue
        inside = [other for other, own in masks.items() if not own & ~mask]
        together: Counter[int] = Counter()
        for other in inside:
            together.update(needs[other])
        alike = Counter(map(closed, names))

        def supply(times: int, alike: Counter[int] = alike) -> int:
            return sum((times & ~shut).bit_count() * count for shut, count in alike.items())

        if excess := _excess(context, together, supply):
            failed.append(mask)
            yield names, [entry for other in inside for entry in users[other]], excess


def rooms(context: CheckContext) -> Iterator[Finding]:
    users = defaultdict(list)
    for entry in context.index.lessons:
        users[context.index.fitting_rooms(entry)].append(entry)
    needy = {tuple(map(str, names)): entries for names, entries in users.items() if names and None not in names}
    closed = {name: context.domains.room_closed(name) for name in context.index.rooms}
    for names, entries, excess in _pooled(context, needy, closed.__getitem__):
        kinds = {entry.lesson.room_kind for entry in entries}
        who = (
            _ROOM_KIND.fill(kind=min(map(str, kinds)), rooms=few(names))
            if len(kinds) == 1 and None not in kinds
            else few(names)
        )
        text = _ROOMS.fill(who=who, need=excess.need, have=excess.have)
        yield _report(context, "rooms", names, entries, excess, text)


def open_offerings(context: CheckContext) -> Iterator[Finding]:
    users: dict[tuple[str, ...], list[Entry]] = defaultdict(list)
    for name, offering in context.index.offerings.items():
        if offering.assign_teacher and len(names := context.index.candidates(offering)) > 1:
            users[names] += context.index.of_offering[name]
    for names, entries, excess in _pooled(context, users, lambda name: context.domains.closed(("teachers", name))):
        text = _STAFF.fill(who=few(names), need=excess.need, have=excess.have)
        yield _report(context, "teachers", names, entries, excess, text)


def equipment(context: CheckContext) -> Iterator[Finding]:
    users = defaultdict(list)  # once for each unit asked
    for entry in context.index.lessons:
        for name in entry.lesson.equipment:
            users[name].append(entry)
    for name, entries in users.items():
        quantity = context.index.equipment[name].quantity
        entry, units = Counter(entries).most_common(1)[0]
        if units > quantity:
            text = _TOO_MANY_UNITS.fill(sheet=phrases.sheet(entry), need=units, who=name, quantity=quantity)
            yield finding("capacity", text, [("equipment", name), *sheets([entry])], [entry])
        elif excess := _excess(context, _needs(context, entries), lambda times, n=quantity: times.bit_count() * n):  # type: ignore[misc]
            periods = excess.times.bit_count()
            text = _EQUIPMENT.fill(who=name, need=excess.need, quantity=quantity, periods=periods, have=excess.have)
            yield _report(context, "equipment", [name], dict.fromkeys(entries), excess, text)


def full_classes(context: CheckContext) -> Iterator[Finding]:
    """A class with as many periods of lessons as it has periods is in a lesson in every one of them."""
    index = context.index
    full = {
        name: reach
        for name, entries in index.of_leaf.items()
        if (reach := context.reach_of(entries)).bit_count() == sum(entry.length for entry in entries)
    }
    for bit in bits(union(full.values())):
        choices, claimed = {}, set[Entry]()
        for name in (name for name, reach in full.items() if reach >> bit & 1):
            entries = [entry for entry in index.of_leaf[name] if context.reach[entry] >> bit & 1]
            staffs = [_teachers_at(context, entry, bit) for entry in entries]
            if all(staffs) and claimed.isdisjoint(entries):  # classes that share a lesson could share its teacher
                claimed.update(entries)
                choices[name] = list(dict.fromkeys(teacher for staff in staffs for teacher in staff))
        if not all(entry.lesson.at for entry in claimed) and (short := shortfall(choices)):
            yield _too_few_teachers(context, bit, sorted(short[0]), sorted(short[1]))


def _teachers_at(context: CheckContext, entry: Entry, bit: int) -> Sequence[str]:
    if not entry.offering.assign_teacher:
        return entry.offering.teachers
    names = context.index.candidates(entry.offering)
    return [name for name in names if not context.domains.closed(("teachers", name)) >> bit & 1]


def _too_few_teachers(context: CheckContext, bit: int, classes: list[str], teachers: list[str]) -> Finding:
    entries = list(dict.fromkeys(entry for name in classes for entry in context.index.of_leaf[name]))
    staff = dict.fromkeys(name for entry in entries for name in context.staff(entry))
    away = [name for name in staff if context.domains.closed(("teachers", name)) >> bit & 1]
    text = _FULL.fill(
        when=when(context.index, *divmod(bit, context.index.period_count)),
        count=len(classes),
        classes=few(classes, 6),
        available=len(teachers),
        names=Text(" ({names})").fill(names=few(teachers, 6)),
    )
    return finding("full_classes", text, [*(("teachers", n) for n in away), *(("groups", n) for n in classes)], entries)
