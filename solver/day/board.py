"""The lessons of one date, period by period, with who is absent. It says whether a change fits."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass

from solver.clock import BellNames, overlap
from solver.index import Entry, Index
from solver.marks import AVAILABLE, UNAVAILABLE
from solver.messages import Text
from solver.problem import Lesson, Offering
from solver.rules.clashes import audience

Resource = tuple[str, str]  # "teachers", "groups" (a leaf), "rooms" or "equipment", and a name

# Why a lesson is there although the weekly timetable does not have it.
COVER, SUPERVISED, MOVED, MAKE_UP, NEW_ROOM, BOOKING = "cover", "supervised", "moved", "make_up", "new_room", "booking"

_GONE = Text("{subject} of {who} is no longer at {time}")
_BUSY = Text("{who} already has {subject} at {time}")
_ABSENT = Text("{who} is away at {time}")
_CLOSED = Text("{who} is closed at {time}")
_UNAVAILABLE = Text("{who} is not available at {time}")
_BREAK = Text("The school has a break at {time}")
_NONE_LEFT = Text("No {who} is left at {time}")


@dataclass(frozen=True, eq=False)
class LessonPeriod:
    """One period of a lesson. An absence may take half of a double, so a day is changed in these."""

    entry: Entry
    slot: int  # its period; where two of the week's days share the date, the second's periods count on from the first's
    room: str | None
    teachers: tuple[str, ...]
    how: str = ""  # one of the constants above; empty for a lesson of the weekly timetable
    anytime: bool = False  # its teacher chose the time, so the usual availability of teacher and class does not bind


Run = Sequence[LessonPeriod]  # consecutive periods of one offer sheet


def booking_entry(title: str) -> Entry:
    """Stands for a booking of a room, which has no offer sheet."""
    return Entry(-1, Offering("", title, ()), 0, Lesson(1), (), 0, frozenset())


class DayBoard:
    """It never changes: `changed` and `with_absent` return another."""

    def __init__(self, index: Index, days: Sequence[int], lessons: Iterable[LessonPeriod]) -> None:
        """`days` are those of the week that the date has: usually one, and none on a free Saturday."""
        self.index, self.days = index, tuple(days)
        self.slots = range(index.period_count * max(1, len(days)))
        self.lessons = dict.fromkeys(lessons)  # a set that keeps its order
        self.absent: Mapping[Resource, frozenset[int]] = {}
        self._emptied: frozenset[tuple[Entry, int]] = frozenset()  # options that are off while their block goes on
        users = defaultdict(list)
        for lesson in self.lessons:
            for resource in self.resources(lesson):
                users[resource].append(lesson)
        self._users = {resource: tuple(found) for resource, found in users.items()}

    def with_absent(self, absences: Iterable[tuple[str, str, Collection[int]]]) -> DayBoard:
        """Each is a teacher, class or room by scope and name, with its periods. No periods is the whole day."""
        after, absent = copy(self), dict(self.absent)
        for scope, name, periods in absences:
            slots = frozenset(slot for slot in self.slots if not periods or self.period(slot) in periods)
            for resource in self.parts_of(scope, name):
                absent[resource] = absent.get(resource, frozenset()) | slots
        after.absent = absent
        return after

    def changed(self, removes: Run, adds: Run) -> DayBoard:
        """Without asking whether it fits."""
        after = copy(self)
        after.lessons, after._users = dict(self.lessons), dict(self._users)
        for lesson in removes:
            del after.lessons[lesson]
            for resource in self.resources(lesson):
                after._users[resource] = tuple(one for one in after._users[resource] if one is not lesson)
        for lesson in adds:
            after.lessons[lesson] = None
            for resource in self.resources(lesson):
                after._users[resource] = (*after._users.get(resource, ()), lesson)
        emptied = self._emptied.union((one.entry, one.slot) for one in removes if one.entry.parallel)
        after._emptied = emptied.difference((one.entry, one.slot) for one in adds)
        return after

    # Who and when

    def resources(self, lesson: LessonPeriod) -> list[Resource]:
        return [
            *(("teachers", name) for name in lesson.teachers),
            *(("groups", leaf) for leaf in lesson.entry.leaves),
            *(("rooms", part) for part in self.index.parts(lesson.room)),
            *(("equipment", name) for name in dict.fromkeys(lesson.entry.lesson.equipment)),
        ]

    def parts_of(self, scope: str, name: str) -> list[Resource]:
        """A class is its leaves, and a combined room is also its parts."""
        if scope == "groups":
            return [(scope, leaf) for leaf in self.index.leaves(name)] if name in self.index.groups else []
        return [(scope, part) for part in (self.index.parts(name) if scope == "rooms" else (name,))]

    def of(self, scope: str, name: str) -> Run:
        return self._users.get((scope, name), ())

    def period(self, slot: int) -> int:
        return slot % self.index.period_count

    def day(self, slot: int) -> int | None:
        return self.days[slot // self.index.period_count] if self.days else None

    def shift(self, slot: int) -> tuple[int, str | None]:
        """Equal for the slots of one stretch of the day."""
        return slot // self.index.period_count, self.index.shifts[self.period(slot)]

    def windows(self, length: int) -> list[range]:
        """Each run of so many slots that stays in one shift."""
        starts = range(len(self.slots) - length + 1)
        return [range(at, at + length) for at in starts if len({self.shift(at + n) for n in range(length)}) == 1]

    def mark(self, resource: Resource, slot: int) -> str:
        """By the usual availability. A date that has no day of the week, and a newcomer, have no marks."""
        day, (scope, name) = self.day(slot), resource
        if day is None or name not in getattr(self.index, scope):
            return AVAILABLE
        return self.index.marks(scope, name)[day][self.period(slot)]

    def is_absent(self, resource: Resource, slot: int) -> bool:
        return slot in self.absent.get(resource, ())

    def busy_with(self, resource: Resource, slot: int, bells: BellNames = (None,)) -> list[LessonPeriod]:
        """The lessons that share that slot or overlap it on the clock, but for those whose class is away."""
        found = [one for one in self._users.get(resource, ()) if one.slot == slot or self._overlaps(one, slot, bells)]
        return [one for one in found if not self.class_away(one)]

    def _overlaps(self, lesson: LessonPeriod, slot: int, bells: BellNames) -> bool:
        clock, count = self.index.clock, self.index.period_count
        if not clock.overlaps or lesson.slot // count != slot // count:
            return False
        return overlap(clock.periods(lesson.entry.bells)[lesson.slot % count], clock.periods(bells)[slot % count])

    def is_free(self, scope: str, name: str, slots: Iterable[int]) -> bool:
        """Present, available and with nothing to do."""
        return not any(
            self.is_absent(part, slot) or self.mark(part, slot) == UNAVAILABLE or self.busy_with(part, slot)
            for slot in slots
            for part in self.parts_of(scope, name)
        )

    # What absences do to a lesson

    def class_away(self, lesson: LessonPeriod) -> bool:
        """A lesson of several classes goes on while any of them is there."""
        leaves = lesson.entry.leaves
        return bool(leaves) and all(self.is_absent(("groups", leaf), lesson.slot) for leaf in leaves)

    def present(self, lesson: LessonPeriod) -> tuple[str, ...]:
        return tuple(name for name in lesson.teachers if not self.is_absent(("teachers", name), lesson.slot))

    def unstaffed(self, lesson: LessonPeriod) -> bool:
        """All its teachers are absent."""
        return bool(lesson.teachers) and not self.present(lesson)

    def room_closed(self, lesson: LessonPeriod) -> bool:
        return any(self.is_absent(("rooms", part), lesson.slot) for part in self.index.parts(lesson.room))

    def is_open(self, lesson: LessonPeriod) -> bool:
        """A class is coming to it, and it has no teacher or no room."""
        lacking = self.unstaffed(lesson) or self.room_closed(lesson)
        return lacking and bool(lesson.entry.leaves) and not self.class_away(lesson)

    def affected(self) -> list[LessonPeriod]:
        """The lessons of which a teacher, a class or the room is absent."""
        found = (one for key, slots in self.absent.items() for one in self.of(*key) if one.slot in slots)
        return list(dict.fromkeys(found))

    def open_runs(self) -> list[Run]:
        """What waits for a decision, in order of time."""
        return self.runs(filter(self.is_open, self.affected()))

    def runs(self, lessons: Iterable[LessonPeriod]) -> list[Run]:
        """Joins the periods that follow each other and are alike."""
        found: list[list[LessonPeriod]] = []
        ending: dict[tuple[object, ...], list[LessonPeriod]] = {}
        for one in sorted(lessons, key=lambda one: (one.slot, one.entry.number)):
            away = tuple(self.is_absent(("groups", leaf), one.slot) for leaf in one.entry.leaves)
            lacks = (self.present(one), self.room_closed(one), away)
            key = (one.entry.offering.id, one.entry.offering.subject, one.room, one.teachers, one.how, lacks)
            if (run := ending.pop((key, self.shift(one.slot), one.slot), None)) is None:
                found.append(run := [])
            run.append(one)
            ending[key, self.shift(one.slot), one.slot + 1] = run
        return list(found)

    def idle(self, leaves: Iterable[str]) -> int:
        """The periods in which any of these classes waits between two lessons of a shift.

        An open lesson is taken at its best: it leaves no gap, and does not lengthen the day.
        """
        return len({slot for leaf in leaves for slot in self._gaps(leaf)})

    def idle_added(self, removes: Run, adds: Run) -> int:
        """How much longer a change makes its classes wait."""
        leaves = {leaf for one in (*removes, *adds) for leaf in one.entry.leaves}
        return max(0, self.changed(removes, adds).idle(leaves) - self.idle(leaves))

    def _gaps(self, leaf: str) -> Iterator[int]:
        resource, lessons = ("groups", leaf), self.of("groups", leaf)
        filled = {one.slot for one in lessons} - {slot for entry, slot in self._emptied if leaf in entry.leaves}
        sure = [one.slot for one in lessons if not self.is_open(one) and not self.is_absent(resource, one.slot)]
        for slot in range(min(sure, default=0), max(sure, default=0)):
            if slot not in filled and not self.is_absent(resource, slot) and not self._in_break(slot):
                same = [other for other in sure if self.shift(other) == self.shift(slot)]
                if same and min(same) < slot < max(same) and self.mark(resource, slot) != UNAVAILABLE:
                    yield slot

    def _in_break(self, slot: int) -> bool:
        return (self.day(slot), self.period(slot)) in self.index.breaks

    # Whether a change fits

    def obstacle(self, removes: Run, adds: Run, *, absences: bool = True) -> Text | None:
        """What stands in the way of taking out some lessons and putting in others, or None.

        A lesson that stays at its time keeps what it had unasked, so a conflict that was published blocks no cover.
        Without `absences`, only clashes and availability count: a later absence opens a lesson, and undoes nothing.
        """
        for lesson in removes:
            if lesson not in self.lessons:
                subject, who = lesson.entry.offering.subject, audience(lesson.entry)
                return _GONE.fill(subject=subject, who=who, time=self._time(lesson))
        for number, lesson in enumerate(adds):
            before = [one for one in removes if one.entry is lesson.entry and one.slot == lesson.slot]
            kept = {resource for one in before for resource in self.resources(one)}
            if not before and lesson.how != BOOKING and self._in_break(lesson.slot):
                return _BREAK.fill(time=self._time(lesson))
            if absences or not self.class_away(lesson):
                for resource in self.resources(lesson):
                    if resource not in kept:
                        found = self._barred(resource, lesson, absences)
                        if found := found or self._clash(resource, lesson, removes, adds[:number]):
                            return found
        return None

    def _time(self, lesson: LessonPeriod) -> str:
        return self.index.period_name(self.period(lesson.slot), lesson.entry)

    def _barred(self, resource: Resource, lesson: LessonPeriod, absences: bool) -> Text | None:
        scope, name = resource
        if absences and self.is_absent(resource, lesson.slot):
            return (_CLOSED if scope == "rooms" else _ABSENT).fill(who=name, time=self._time(lesson))
        binds = scope == "rooms" or (scope != "equipment" and not lesson.anytime)
        if binds and self.mark(resource, lesson.slot) == UNAVAILABLE:
            return _UNAVAILABLE.fill(who=name, time=self._time(lesson))
        return None

    def _clash(self, resource: Resource, lesson: LessonPeriod, removes: Run, earlier: Run) -> Text | None:
        (scope, name), entry = resource, lesson.entry
        rivals = [one for one in self.busy_with(resource, lesson.slot, entry.bells) if one not in removes]
        rivals += [
            one
            for one in earlier
            if (one.slot == lesson.slot or self._overlaps(one, lesson.slot, entry.bells))
            and resource in self.resources(one)
        ]
        if scope == "equipment":
            used = sum(one.entry.lesson.equipment.count(name) for one in (*rivals, lesson) if one.slot == lesson.slot)
            enough = used <= self.index.equipment[name].quantity
            return None if enough else _NONE_LEFT.fill(who=name, time=self._time(lesson))
        rivals = [one for one in rivals if one.slot == lesson.slot or one.entry.offering is not entry.offering]
        if scope == "groups" and entry.parallel:
            rivals = [one for one in rivals if one.entry.parallel != entry.parallel or one.entry is entry]
        if scope == "rooms" and all(one.how != BOOKING for one in (*rivals, lesson)):
            rivals = [] if self.index.holds_together(name, [one.entry for one in (*rivals, lesson)]) else rivals
        if not rivals:
            return None
        return _BUSY.fill(who=name, subject=rivals[0].entry.offering.subject, time=self._time(rivals[0]))
