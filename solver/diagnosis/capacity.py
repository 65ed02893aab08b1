"""More demand than periods: for teachers, classes, rooms and equipment, over the week or a part of it."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from solver.diagnosis import phrases
from solver.diagnosis.context import CheckContext, Finding, finding, is_pinned, sheets
from solver.diagnosis.demands import closures
from solver.diagnosis.domains import bits, union
from solver.diagnosis.sets import one_of_each_block
from solver.diagnosis.weeks import Attendance, attendances
from solver.index import Entry, Index
from solver.messages import Text
from solver.rules.wording import few

_MOST_STRETCHES = 30  # tried for one resource, besides the week and its shifts

_PERSON = Text("{who} needs {need} periods, and has {have} that these lessons can use")
_ROOMS = Text("Lessons that can only use {who} need {need} periods, and these rooms offer {have}")
_ROOM_KIND = Text("rooms of kind “{kind}” ({rooms})")
_STAFF = Text("Offer sheets that only {who} can teach need {need} periods, and these teachers have {have}")
_EQUIPMENT = Text("Lessons need {who} for {need} periods, and there are {quantity} × {periods} = {have}")
_TOO_MANY_UNITS = Text("{sheet} asks for {need} × {who} at once, and there are {quantity}.")
_WITHIN = Text("{sum} ({times}).")
_MEAN = Text("This is a mean over the weeks, in which a fortnightly lesson counts as half.")
_BLOCKS = Text("The options of {labels} count once.")
_CROWDED = Text("{room} has {capacity} places, enough for {count} of these lessons at once.")


class Excess(NamedTuple):
    """Periods that are needed within some `times`, and how many there are."""

    times: int
    need: float
    have: int
    attendance: Attendance


def _needs(context: CheckContext, entries: Iterable[Entry], attendance: Attendance) -> Counter[int]:
    """Periods times `attendance.scale`, by the times that they can use. With one possible start, each is needed."""
    found: Counter[int] = Counter()
    for entry in entries:
        if not (parts := attendance.parts.get(entry)):
            continue
        if context.starts[entry].bit_count() == 1:
            found.update({1 << bit: parts for bit in bits(context.reach[entry])})
        elif context.starts[entry]:
            found[context.reach[entry]] += entry.length * parts
    return found


def _excess(
    context: CheckContext, needs: Mapping[int, int], supply: Callable[[int], int], attendance: Attendance
) -> Excess | None:
    """A set of times that is too small for the lessons that have nowhere else to go."""
    week, everything, scale = union(needs), sum(needs.values()), attendance.scale
    heaviest = sorted((times for times in needs if times.bit_count() > 1), key=needs.__getitem__, reverse=True)
    shifts = [union(times for times in needs if not times & ~shift) for shift in context.shifts]
    moments = [time for time, need in needs.items() if need > scale and time.bit_count() == 1]
    for times in dict.fromkeys([week, *shifts, *heaviest[:_MOST_STRETCHES], *moments]):
        if (have := supply(times)) * scale < everything:
            need = sum(periods for usable, periods in needs.items() if not usable & ~times)
            if need > have * scale:
                return Excess(times, round(need / scale, 2), have, attendance)
    return None


def _first_excess(
    context: CheckContext, entries: Sequence[Entry], supply: Callable[[int], int], of_class: bool = False
) -> Excess | None:
    """In any week. For a class, each set of parallel lessons counts by the one that takes most."""
    for attendance in attendances(context.index, entries):
        counted = one_of_each_block(attendance.parts, attendance.parts) if of_class else entries
        if excess := _excess(context, _needs(context, counted, attendance), supply, attendance):
            return excess
    return None


def _involved(context: CheckContext, entries: Iterable[Entry], excess: Excess) -> list[Entry]:
    counted = (entry for entry in dict.fromkeys(entries) if entry in excess.attendance.parts)
    return [entry for entry in counted if _confined(context, entry, excess.times)]


def _report(
    context: CheckContext,
    scope: str,
    names: Sequence[str],
    entries: Iterable[Entry],
    excess: Excess,
    text: Text,
    notes: Iterable[Text] = (),
) -> Finding:
    index, involved = context.index, _involved(context, entries, excess)
    text = _WITHIN.fill(sum=text, times=phrases.times(index, context.domains.times(excess.times)))
    parts = [phrases.in_weeks(index, excess.attendance.weeks, text), *[_MEAN] * (excess.attendance.scale > 1), *notes]
    return finding(
        "capacity", Text.joined(" ", parts), [*((scope, name) for name in names), *sheets(involved)], involved
    )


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
        if (excess := _first_excess(context, entries, int.bit_count, scope == "groups")) is None:
            continue
        involved = _involved(context, entries, excess)
        # Where all the lessons are pinned, `placements.pins` words it better.
        if not all(map(is_pinned, involved)):
            text = _PERSON.fill(who=name, need=excess.need, have=excess.have)
            yield _report(context, scope, [name], entries, excess, text, _reasons(context, scope, name, involved))


def _reasons(context: CheckContext, scope: str, name: str, involved: list[Entry]) -> Iterator[Text]:
    """What a reader needs to follow the sum of a teacher or class: shifts, and options that are counted once."""
    index = context.index
    for owner in index.above[name] if scope == "groups" else [name]:
        if index.shift_grid(getattr(index, scope)[owner]):
            yield phrases.shifts(index, scope, [owner])
    for sheet in dict.fromkeys(entry.offering.id for entry in involved if entry.offering.planning):
        if any(demand.kind == "shift" for demand in closures(index, "offerings", sheet)):
            yield phrases.shifts(index, "offerings", [sheet])
    blocks = Counter(entry.parallel for entry in involved if entry.parallel)
    if scope == "groups" and (labels := sorted({label for (label, _), count in blocks.items() if count > 1})):
        yield _BLOCKS.fill(labels=[phrases.either([label]) for label in labels])


def _pooled(
    context: CheckContext,
    users: Mapping[tuple[str, ...], list[Entry]],
    closed: Callable[[str], int],
    at_once: Callable[[str], int] = lambda name: 1,
) -> Iterator[tuple[tuple[str, ...], list[Entry], Excess]]:
    """Each list of rooms or teachers against the lessons that can use nothing outside it."""
    numbers = {name: number for number, name in enumerate({name for names in users for name in names})}
    masks = {names: union(1 << numbers[name] for name in names) for names in users}
    failed: list[int] = []
    for attendance in attendances(context.index, [entry for entries in users.values() for entry in entries]):
        needs = {names: _needs(context, entries, attendance) for names, entries in users.items()}
        for names, mask in sorted(masks.items(), key=lambda pair: len(pair[0])):
            if any(not smaller & ~mask for smaller in failed):
                continue
            inside = [other for other, own in masks.items() if not own & ~mask]
            together: Counter[int] = Counter()
            for other in inside:
                together.update(needs[other])
            alike: Counter[int] = Counter()  # how many lessons can be taken at once, by the times that are closed
            for name in names:
                alike[closed(name)] += at_once(name)

            def supply(times: int, alike: Counter[int] = alike) -> int:
                return sum((times & ~shut).bit_count() * count for shut, count in alike.items())

            if excess := _excess(context, together, supply, attendance):
                failed.append(mask)
                yield names, [entry for other in inside for entry in users[other]], excess


def _lessons_at_once(index: Index, room: str, users: Mapping[tuple[str, ...], list[Entry]]) -> int:
    """The most that a room could hold together, which is of the smallest lessons that may use it."""
    if index.rooms[room].at_once == 1:
        return 1
    entries = sorted((entry for names, own in users.items() if room in names for entry in own), key=lambda e: e.size)
    counts = range(1, index.rooms[room].at_once + 1)
    return max(count for count in counts if index.holds_together(room, entries[:count]))


def rooms(context: CheckContext) -> Iterator[Finding]:
    users = defaultdict(list)
    for entry in context.index.lessons:
        users[context.index.fitting_rooms(entry)].append(entry)
    needy = {tuple(map(str, names)): entries for names, entries in users.items() if names and None not in names}
    closed = {name: context.domains.room_closed(name) for name in context.index.rooms}
    at_once = {name: _lessons_at_once(context.index, name, needy) for name in context.index.rooms}
    for names, entries, excess in _pooled(context, needy, closed.__getitem__, at_once.__getitem__):
        kinds = {entry.lesson.room_kind for entry in entries}
        who = (
            _ROOM_KIND.fill(kind=min(map(str, kinds)), rooms=few(names))
            if len(kinds) == 1 and None not in kinds
            else few(names)
        )
        text = _ROOMS.fill(who=who, need=excess.need, have=excess.have)
        crowded = [room for name in names if at_once[name] < (room := context.index.rooms[name]).at_once]
        notes = [_CROWDED.fill(room=room.name, capacity=room.capacity, count=at_once[room.name]) for room in crowded]
        yield _report(context, "rooms", names, entries, excess, text, notes)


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
        elif excess := _first_excess(context, entries, lambda times, n=quantity: times.bit_count() * n):  # type: ignore[misc]
            periods = excess.times.bit_count()
            text = _EQUIPMENT.fill(who=name, need=excess.need, quantity=quantity, periods=periods, have=excess.have)
            yield _report(context, "equipment", [name], entries, excess, text)
