"""More demand than periods: for teachers, classes, rooms and equipment, over the week or a part of it."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from solver.diagnosis import phrases
from solver.diagnosis.matching import shortfall
from solver.diagnosis.openings import bits, union
from solver.diagnosis.survey import Finding, Survey, finding, sheets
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


def _needs(survey: Survey, entries: Iterable[Entry]) -> Counter[int]:
    """Periods, by the times that they can use. A lesson with one possible start needs each of its own."""
    found: Counter[int] = Counter()
    for entry in entries:
        if survey.starts[entry].bit_count() == 1:
            found.update(1 << bit for bit in bits(survey.reach[entry]))
        elif survey.starts[entry]:
            found[survey.reach[entry]] += entry.length
    return found


def _excess(survey: Survey, needs: Mapping[int, int], supply: Callable[[int], int]) -> Excess | None:
    """A set of times that is too small for the lessons that have nowhere else to go."""
    week, everything = union(needs), sum(needs.values())
    heaviest = sorted((times for times in needs if times.bit_count() > 1), key=needs.__getitem__, reverse=True)
    shifts = [union(times for times in needs if not times & ~shift) for shift in survey.shifts]
    for times in dict.fromkeys([week, *shifts, *heaviest[:_MOST_STRETCHES]]):
        if (have := supply(times)) < everything:
            need = sum(periods for usable, periods in needs.items() if not usable & ~times)
            if need > have:
                return Excess(times, need, have)
    moments = (Excess(time, need, supply(time)) for time, need in needs.items() if need > 1 and time.bit_count() == 1)
    return next((moment for moment in moments if moment.need > moment.have), None)


def _report(
    survey: Survey, scope: str, names: Sequence[str], entries: Iterable[Entry], excess: Excess, text: Text
) -> Finding:
    involved = [entry for entry in entries if _confined(survey, entry, excess.times)]
    times = phrases.times(survey.index, survey.openings.times(excess.times))
    links = [*((scope, name) for name in names), *sheets(involved)]
    return finding("capacity", _WITHIN.fill(sum=text, times=times), links, involved)


def _confined(survey: Survey, entry: Entry, times: int) -> bool:
    reach = survey.reach[entry]
    return bool(reach & times) and (not reach & ~times or survey.starts[entry].bit_count() == 1)


def people(survey: Survey) -> Iterator[Finding]:
    index, seen = survey.index, set()
    agendas = [("groups", name, entries) for name, entries in index.of_leaf.items()]
    for name, entries in index.of_teacher.items():
        agendas.append(("teachers", name, [entry for entry in entries if name in survey.staff(entry)]))
    for scope, name, entries in agendas:
        if (scope, *entries) in seen:
            continue
        seen.add((scope, *entries))
        excess = _excess(survey, _needs(survey, entries), int.bit_count)
        # Where all the lessons are pinned, `options.pins` words it better.
        if excess and not all(entry.lesson.at for entry in entries if _confined(survey, entry, excess.times)):
            text = _PERSON.fill(who=name, need=excess.need, have=excess.have)
            yield _report(survey, scope, [name], entries, excess, text)


def _pooled(
    survey: Survey, users: Mapping[tuple[str, ...], list[Entry]], closed: Callable[[str], int]
) -> Iterator[tuple[tuple[str, ...], list[Entry], Excess]]:
    """Each list of rooms or teachers against the lessons that can use nothing outside it."""
    numbers = {name: number for number, name in enumerate({name for names in users for name in names})}
    masks = {names: union(1 << numbers[name] for name in names) for names in users}
    needs = {names: _needs(survey, entries) for names, entries in users.items()}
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

        if excess := _excess(survey, together, supply):
            failed.append(mask)
            yield names, [entry for other in inside for entry in users[other]], excess


def rooms(survey: Survey) -> Iterator[Finding]:
    users = defaultdict(list)
    for entry in survey.index.lessons:
        users[survey.index.fitting_rooms(entry)].append(entry)
    needy = {tuple(map(str, names)): entries for names, entries in users.items() if names and None not in names}
    closed = {name: survey.openings.room_closed(name) for name in survey.index.rooms}
    for names, entries, excess in _pooled(survey, needy, closed.__getitem__):
        kinds = {entry.lesson.room_kind for entry in entries}
        who = (
            _ROOM_KIND.fill(kind=min(map(str, kinds)), rooms=few(names))
            if len(kinds) == 1 and None not in kinds
            else few(names)
        )
        text = _ROOMS.fill(who=who, need=excess.need, have=excess.have)
        yield _report(survey, "rooms", names, entries, excess, text)


def open_offerings(survey: Survey) -> Iterator[Finding]:
    users: dict[tuple[str, ...], list[Entry]] = defaultdict(list)
    for name, offering in survey.index.offerings.items():
        if offering.assign_teacher and len(names := survey.index.candidates(offering)) > 1:
            users[names] += survey.index.of_offering[name]
    for names, entries, excess in _pooled(survey, users, lambda name: survey.openings.closed(("teachers", name))):
        text = _STAFF.fill(who=few(names), need=excess.need, have=excess.have)
        yield _report(survey, "teachers", names, entries, excess, text)


def equipment(survey: Survey) -> Iterator[Finding]:
    users = defaultdict(list)  # once for each unit asked
    for entry in survey.index.lessons:
        for name in entry.lesson.equipment:
            users[name].append(entry)
    for name, entries in users.items():
        quantity = survey.index.equipment[name].quantity
        entry, units = Counter(entries).most_common(1)[0]
        if units > quantity:
            text = _TOO_MANY_UNITS.fill(sheet=phrases.sheet(entry), need=units, who=name, quantity=quantity)
            yield finding("capacity", text, [("equipment", name), *sheets([entry])], [entry])
        elif excess := _excess(survey, _needs(survey, entries), lambda times, n=quantity: times.bit_count() * n):  # type: ignore[misc]
            periods = excess.times.bit_count()
            text = _EQUIPMENT.fill(who=name, need=excess.need, quantity=quantity, periods=periods, have=excess.have)
            yield _report(survey, "equipment", [name], dict.fromkeys(entries), excess, text)


def full_classes(survey: Survey) -> Iterator[Finding]:
    """A class with as many periods of lessons as it has periods is in a lesson in every one of them."""
    index = survey.index
    full = {
        name: reach
        for name, entries in index.of_leaf.items()
        if (reach := survey.reach_of(entries)).bit_count() == sum(entry.length for entry in entries)
    }
    for bit in bits(union(full.values())):
        choices, claimed = {}, set[Entry]()
        for name in (name for name, reach in full.items() if reach >> bit & 1):
            entries = [entry for entry in index.of_leaf[name] if survey.reach[entry] >> bit & 1]
            staffs = [_teachers_at(survey, entry, bit) for entry in entries]
            if all(staffs) and claimed.isdisjoint(entries):  # classes that share a lesson could share its teacher
                claimed.update(entries)
                choices[name] = list(dict.fromkeys(teacher for staff in staffs for teacher in staff))
        if not all(entry.lesson.at for entry in claimed) and (short := shortfall(choices)):
            yield _too_few_teachers(survey, bit, sorted(short[0]), sorted(short[1]))


def _teachers_at(survey: Survey, entry: Entry, bit: int) -> Sequence[str]:
    if not entry.offering.assign_teacher:
        return entry.offering.teachers
    names = survey.index.candidates(entry.offering)
    return [name for name in names if not survey.openings.closed(("teachers", name)) >> bit & 1]


def _too_few_teachers(survey: Survey, bit: int, classes: list[str], teachers: list[str]) -> Finding:
    entries = list(dict.fromkeys(entry for name in classes for entry in survey.index.of_leaf[name]))
    staff = dict.fromkeys(name for entry in entries for name in survey.staff(entry))
    away = [name for name in staff if survey.openings.closed(("teachers", name)) >> bit & 1]
    text = _FULL.fill(
        when=when(survey.index, *divmod(bit, survey.index.period_count)),
        count=len(classes),
        classes=few(classes, 6),
        available=len(teachers),
        names=Text(" ({names})").fill(names=few(teachers, 6)),
    )
    return finding("full_classes", text, [*(("teachers", n) for n in away), *(("groups", n) for n in classes)], entries)
