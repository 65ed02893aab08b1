"""What a kind of rule consists of, and what its count is given."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

from solver.clock import Span
from solver.index import Entry, Index
from solver.messages import Text
from solver.problem import UNAVAILABLE, Grid, Rule, Scope, Time

ParamType = Literal[
    "number",
    "decimal",
    "flag",
    "periods",
    "days",
    "times",
    "windows",
    "bounds",
    "costs",
    "rooms",
    "shifts",
    "subject",
    "tags",
]
Params = Mapping[str, Any]
Lunch = tuple[tuple[int, ...], int]  # periods, in order, and how many of them are to be free

SETS: tuple[Scope, ...] = ("teachers", "groups", "offerings", "lessons")
SETS_AND_ROOMS: tuple[Scope, ...] = (*SETS, "rooms")


@dataclass(frozen=True)
class Param:
    """A parameter. By type: a whole `number`; a `decimal`; a `flag`; a `subject`; a list of `periods`, `days`,
    `shifts`, `tags` or `rooms`; `times`, a list of [day, period]; `windows`, a list of such lists; `bounds`, a
    [minimum, limit] for each window; three `costs`.
    """

    name: str
    type: ParamType
    label: Text
    required: bool = False
    default: Any = None
    parts: tuple[Text, ...] = ()  # a label for each of the `costs`
    format: int = 1  # of the oldest document that may hold it, if that is later than its kind's


class Placed(NamedTuple):
    """A lesson where it stands. `end` is the first period after it."""

    entry: Entry
    day: int
    start: int
    end: int
    room: str | None
    teachers: tuple[str, ...]
    apart: bool
    weeks: str | None = None  # the set of weeks that it is given in; None is every week

    @property
    def periods(self) -> range:
        return range(self.start, self.end)


class Breach(NamedTuple):
    """`amount` units of a rule's count, the lessons to blame, and values for the kind's `breach` sentence."""

    amount: float
    lessons: Iterable[Placed]
    values: Mapping[str, object] = {}


@dataclass
class View:
    """One set of lessons, as one rule sees it in one week. `name` is None for a set that has no single owner."""

    index: Index
    scope: Scope
    name: str | None
    lessons: list[Placed]
    planned_periods: int  # of the set's lessons, placed or not
    everything: Sequence[Placed | None]  # the whole timetable, by lesson number
    burdens: Mapping[str, float]  # for `fairness`: the soft cost of each of its teachers
    weeks: int = -1  # the kinds of week that it stands for, as a mask of `Index.weeks`
    lunches: Sequence[Lunch] = ()  # what `lunch` rules keep free for the same people

    @cached_property
    def marks(self) -> Grid:
        return self.index.marks(self.scope, self.name) if self.name is not None else self.index.grid_closing(())

    @cached_property
    def busy(self) -> dict[int, set[int]]:
        """The periods in use on each day that has any."""
        days: dict[int, set[int]] = defaultdict(set)
        for lesson in self.lessons:
            days[lesson.day].update(lesson.periods)
        return dict(sorted(days.items()))

    def in_week(self, lesson: Placed) -> bool:
        """Whether a lesson from `everything` is given in this view's week."""
        return bool(self.index.weeks.mask(lesson.weeks) & self.weeks)

    def span(self, lesson: Placed) -> Span:
        """A lesson's start and end on the clock. A term that has a rule which `reads_clock` has every period's."""
        span = self.index.span(lesson.entry, lesson.start)
        assert span is not None
        return span

    def is_open(self, day: int, period: int) -> bool:
        return self.marks[day][period] != UNAVAILABLE and (day, period) not in self.index.breaks

    def is_busy(self, time: Time) -> bool:
        return time[1] in self.busy.get(time[0], ())

    def on(self, *days: int) -> list[Placed]:
        return [lesson for lesson in self.lessons if lesson.day in days]

    def within(self, times: Iterable[Time]) -> list[Placed]:
        wanted = set(times)
        return [lesson for lesson in self.lessons if any((lesson.day, period) in wanted for period in lesson.periods)]

    def day(self, day: int) -> str:
        return self.index.problem.days[day]


Count = Callable[[View, Params], Iterable[Breach]]


@dataclass(frozen=True)
class Kind:
    """`title` states the demand; `breach` states one failure. Both may name any parameter.

    `breach` may also use `who`, `amount`, `subject` and `when` (of the first lesson), `other` and `other_when` (of the
    last), and the breach's own values.
    """

    name: str
    topic: Text
    title: Text
    breach: Text
    count: Count
    params: tuple[Param, ...] = ()
    scopes: tuple[Scope, ...] = SETS
    format: int = 1  # of the oldest document that may hold it

    # How the count is made up.
    by_time: bool = False  # a sum over single lessons, of a price for the time
    by_room: bool = False  # a sum over single lessons, of a price for the room; it may be by time as well
    by_pair: bool = False  # a sum over every pair of lessons
    ordered: bool = False  # it follows the order of the list, so alike lessons cannot stand in for each other
    growing: bool = False  # placing one more lesson never lowers it; the three sums above are so without saying
    falls_with: str | None = None  # a flag with which it is not growing after all
    timeless: bool = False  # no change of time mends a breach
    whole_term: bool = False  # counted once from the term's means, and not week by week

    # What it reads beside the times of its own lessons.
    reads_rooms: Literal["name", "building", "capacity"] | None = None
    reads_clock: bool = False  # the start and end of each period, by each lesson's bells
    reads_blocks: Callable[[Params], bool] = lambda params: False  # whether `Placement.apart` matters
    reads_others: Callable[[Index, Entry, Params], Iterable[Entry]] | None = None  # those beside one of its lessons
    reads_total: bool = False  # `View.planned_periods`
    reads_costs: bool = False  # what the other rules cost each teacher; it is scored last, as one set for them all
    counts_gaps: bool = False  # a `lunch` rule on the same people excuses some of them
    excuses_gaps: bool = False  # the `limit` of its `periods` that it keeps free are no gaps

    # How it is usually meant.
    relates_sheets: bool = False  # sheets that are chosen for it are meant `together`
    ties: Literal["lessons", "sheets"] | None = None  # as a must, it starts these at once: the editor moves them as one
    sees_planning: bool = False  # "all" sheets or lessons takes in planning hours too

    # When it can have no effect.
    always_met: Callable[[Index, Params], bool] = lambda index, params: False  # whatever the lessons
    needs: Callable[[Sequence[Entry], Params], bool] | None = None  # whether a set's lessons could break it

    def has_enough(self, entries: Sequence[Entry], params: Params) -> bool:
        """False if these lessons are too few, or too alike, to break it."""
        return self.needs(entries, params) if self.needs else len(entries) > (self.by_pair or self.ordered)

    def never_falls(self, params: Params) -> bool:
        """Whether a count over some of the lessons is a lower bound for all of them."""
        if self.falls_with and params.get(self.falls_with):
            return False
        return self.growing or self.by_time or self.by_room or self.by_pair

    def values(self, rule: Rule) -> dict[str, Any]:
        """The rule's parameters, with defaults."""
        return {param.name: rule.params.get(param.name, param.default) for param in self.params}

    def format_of(self, rule: Rule) -> int:
        """The oldest format that holds the rule."""
        used = (param for param in self.params if rule.params.get(param.name, param.default) != param.default)
        return max([self.format, *(param.format for param in used)])

    @property
    def menu_title(self) -> Text:
        return self.title.fill(
            **{param.name: "N" if param.type in ("number", "decimal") else "…" for param in self.params}
        )


CATALOGUE: dict[str, Kind] = {}


def kinds_where(test: Callable[[Kind], object]) -> frozenset[str]:
    return frozenset(name for name, one in CATALOGUE.items() if test(one))


def kind(topic: Text, title: Text, breach: Text, *params: Param, **traits: Any) -> Callable[[Count], Count]:
    """Enters a count in the catalogue under the function's name. `traits` are further fields of `Kind`."""

    def enter(count: Count) -> Count:
        CATALOGUE[count.__name__] = Kind(count.__name__, topic, title, breach, count, params, **traits)
        return count

    return enter


def outside(value: float, minimum: float, limit: float | None) -> float:
    return max(0, minimum - value) + (0 if limit is None else max(0, value - limit))


def excess(found: int, params: Params) -> int:
    """How far over the limit, for a kind that has `ONCE`."""
    over = 0 if params["limit"] is None else max(0, found - params["limit"])
    return min(1, over) if params["once"] else over


def limit_of_zero(index: Index, params: Params) -> bool:
    return bool(params["limit"] == 0)


def limit_of_a_whole_day(index: Index, params: Params) -> bool:
    return bool(params["limit"] >= index.period_count)


def limit_of_a_whole_week(index: Index, params: Params) -> bool:
    return bool(params["limit"] >= index.day_count)


def no_bounds(index: Index, params: Params) -> bool:
    return not params["minimum"] and params["limit"] is None and not params.get("bounds")


def windows_of(index: Index, params: Params) -> tuple[tuple[Time, ...], ...]:
    """The rule's windows. Without any, each day is one."""
    if params["windows"] is not None:
        return tuple(params["windows"])
    return tuple(tuple((day, period) for period in range(index.period_count)) for day in range(index.day_count))


def limit(label: Text, default: int | None = None) -> Param:
    return Param("limit", "number", label, required=default is None, default=default)


def flag(name: str, label: Text) -> Param:
    return Param(name, "flag", label, default=False)


MINIMUM = Param("minimum", "number", Text("At least"), default=0)
AT_MOST = Param("limit", "number", Text("At most"))
ONCE = Param("once", "flag", Text("Count each excess once, whatever its size"), default=False, format=2)
WINDOWS = Param("windows", "windows", Text("Stretches of the week (each day, if empty)"))
