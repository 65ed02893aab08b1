"""In which weeks a lesson is given. As in `solver.weeks`, some kinds of week are a mask, with bit k for kind k."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from operator import and_, or_
from typing import NamedTuple

from solver.index import Entry, Index

_ALIKE_LENGTHS = 1.25  # a set may stand in for another that has up to this many times its weeks


def mask_of(index: Index, name: str | None) -> int:
    """The kinds of week in a set that some lesson names, or in one of `other_weeks`."""
    weeks = index.weeks
    if name is None or name in weeks.in_use:
        return weeks.mask(name)
    return sum(1 << bit for bit, kind in enumerate(weeks.kinds) if weeks.holds(name, kind.numbers[0]))


def sure_weeks(index: Index, entry: Entry) -> int:
    """Those in which the lesson is given whichever of its sets the search picks."""
    return reduce(and_, map(index.weeks.mask, entry.week_choices))


def possible_weeks(index: Index, entry: Entry) -> int:
    return reduce(or_, map(index.weeks.mask, entry.week_choices))


def split_weeks(index: Index, masks: Iterable[int]) -> list[int]:
    """The term in parts, each of which lies wholly inside or wholly outside every one of the masks."""
    parts = [index.weeks.mask(None)]
    for mask in set(masks):
        parts = [part for whole in parts for part in (whole & mask, whole & ~mask) if part]
    return sorted(parts)


def weeks_of(index: Index, entries: Iterable[Entry]) -> list[int]:
    """`split_weeks` by the sets that these lessons name."""
    if not index.weeks.in_use:
        return [1]
    return split_weeks(index, (index.weeks.mask(name) for entry in entries for name in entry.lesson.weeks))


class Attendance(NamedTuple):
    """How often each lesson is sure to be given in some weeks: in `parts[entry]` of their `scale` parts."""

    weeks: int
    scale: int
    parts: dict[Entry, int]  # without the lessons that may miss these weeks altogether


def attendances(index: Index, entries: Sequence[Entry]) -> Iterator[Attendance]:
    """Ways to count these lessons, each of which must fit in a week.

    First come the lessons of every week, then each kind of week by itself. A lesson whose weeks the search picks may
    be in none of those counts, so the last are means: over each set of weeks, and over the whole term.
    """
    term, pieces = index.weeks.mask(None), weeks_of(index, entries)
    if len(pieces) == 1:
        yield Attendance(term, 1, dict.fromkeys(entries, 1))
        return
    masks = {entry: [index.weeks.mask(name) for name in entry.week_choices] for entry in entries}
    yield Attendance(term, 1, {entry: 1 for entry, own in masks.items() if set(own) == {term}})
    chosen = any(len(own) > 1 for own in masks.values())
    for weeks in dict.fromkeys(
        [*pieces, *([term, *(mask for own in masks.values() for mask in own)] if chosen else ())]
    ):
        inside = [piece for piece in pieces if piece & weeks]
        least = {
            entry: min(sum(bool(piece & mask) for piece in inside) for mask in own) for entry, own in masks.items()
        }
        yield Attendance(weeks, len(inside), {entry: count for entry, count in least.items() if count})


def other_weeks(index: Index, entry: Entry) -> tuple[str, ...]:
    """Sets that could stand in for the lesson's own: B weeks for A weeks, or one half of the term for the other."""
    if not entry.lesson.weeks:
        return ()
    weeks = index.weeks
    own = {number for name in entry.lesson.weeks for number in weeks.numbers(name)}
    first = entry.lesson.weeks[0]

    def stands_in(name: str) -> bool:
        numbers = weeks.numbers(name)
        shorter, longer = sorted((len(numbers), len(weeks.numbers(first))))
        whole_kinds = all(len({weeks.holds(name, number) for number in kind.numbers}) == 1 for kind in weeks.kinds)
        alike = shorter > 0 and longer <= max(shorter + 1, shorter * _ALIKE_LENGTHS)
        return weeks.sets[name].every == weeks.sets[first].every and own.isdisjoint(numbers) and alike and whole_kinds

    return tuple(filter(stands_in, weeks.sets))
