"""What stands in, in a new .fet file, for what FET lacks: sets of weeks, option blocks, shared rooms and bells."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping

from solver.formats.export import fields_lost, some
from solver.index import Entry, Index
from solver.messages import Text
from solver.problem import LessonKey

_WEEKS = Text(
    "FET has one week, so the file holds the term's first. Lessons of these offer sheets that are not given in it, "
    "or whose week is not chosen yet, are switched off: {names}"
)
_OPTIONS = Text(
    "In FET a class has one activity at a time, so only the longest option of each of these blocks names the class: "
    "{names}"
)
_SHARED = Text(
    "In FET a room holds one activity at a time, so these are given to no activity, and their seats are not counted: "
    "{names}"
)


class OneWeek:
    """`chosen` has the set of weeks that a timetable gives to each lesson that has a choice."""

    def __init__(self, index: Index, chosen: Mapping[LessonKey, str | None]) -> None:
        self.index = index
        self.absent = {entry for entry in index.lessons if not self._in_first_week(entry, chosen.get(entry.key))}
        self.blocks: dict[tuple[str, int], list[Entry]] = defaultdict(list)
        for entry in index.lessons:
            if entry.parallel:
                self.blocks[entry.parallel].append(entry)
        shared = {name for name, room in index.rooms.items() if room.at_once > 1}
        self.shared_rooms = [name for name in index.rooms if not shared.isdisjoint((name, *index.parts(name)))]

    def _in_first_week(self, entry: Entry, chosen: str | None) -> bool:
        return all(self.index.weeks.holds(name, 0) for name in ([chosen] if chosen else entry.week_choices))

    def students(self, entry: Entry, switched_off: set[Entry]) -> tuple[str, ...]:
        """The lesson's classes, without the students whom a longer or earlier option of its block already holds."""
        options = sorted(self.blocks[entry.parallel] if entry.parallel else (), key=lambda other: -other.length)
        earlier = options[: options.index(entry)] if options else []
        taken = {leaf for other in earlier if other not in switched_off for leaf in other.leaves}
        if taken.isdisjoint(entry.leaves):
            return entry.offering.groups
        return tuple(leaf for leaf in entry.leaves if leaf not in taken)

    def losses(self) -> Iterator[Text]:
        index = self.index
        sharing = (
            label
            for (label, _), options in self.blocks.items()
            if sum(len(entry.leaves) for entry in options) > len({leaf for entry in options for leaf in entry.leaves})
        )
        for text, names in (
            (_WEEKS, (entry.offering.id for entry in index.lessons if entry.lesson.weeks)),
            (_OPTIONS, sharing),
            (_SHARED, self.shared_rooms),
        ):
            if found := some(names):
                yield text.fill(names=found)
        yield from fields_lost(index.problem, "bells", "overlaps")
