"""Rules on where a day begins and ends, and on the single free periods within it."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from solver.index import Entry, Index
from solver.messages import Text
from solver.rules.day import TOPIC
from solver.rules.kind import Breach, Params, Placed, View, flag, kind, limit, limit_of_a_whole_week
from solver.rules.parts import SHIFT_AS_DAY, days_between, parts_of_day
from solver.rules.usage import ONLY_TIMES


def agenda(index: Index, params: Params, owner: str) -> Sequence[Entry]:
    """The lessons that a teacher, or a leaf group, has or may be given."""
    return (index.of_teacher if params["of_teachers"] else index.of_leaf).get(owner, ())


def _colleagues(index: Index, entry: Entry, params: Params) -> list[Entry]:
    if not params["of_teachers"]:
        return list(index.classmates(entry))
    return [
        other for lessons in index.of_teacher.values() if entry in lessons for other in lessons if other is not entry
    ]


@kind(
    TOPIC,
    Text("Lessons begin the day, or end it"),
    Text("{subject} on {when} is not at the edge of the day: there is {other} on {other_when}"),
    flag("last", Text("They end the day, instead of beginning it")),
    flag("either", Text("Either end will do")),
    flag("of_teachers", Text("The teachers' day, instead of the classes'")),
    SHIFT_AS_DAY,
    scopes=("offerings", "lessons"),
    format=2,
    growing=True,
    reads_others=_colleagues,
)
def edge_of_day(view: View, params: Params) -> Iterator[Breach]:
    """The lessons that are at the wrong place in the day of any of their classes, or of their teachers."""
    for lesson in view.lessons:
        owners = lesson.teachers if params["of_teachers"] else lesson.entry.leaves
        if in_the_way := next(filter(None, (_in_the_way(view, params, lesson, owner) for owner in owners)), None):
            yield Breach(1, [lesson, *in_the_way])


def _in_the_way(view: View, params: Params, lesson: Placed, owner: str) -> list[Placed]:
    others = [
        other
        for entry in agenda(view.index, params, owner)
        if (other := view.everything[entry.number])
        and view.in_week(other)
        and (not params["of_teachers"] or owner in other.teachers)
        and not days_between(view.index, params, lesson, other)
    ]
    before = [other for other in others if other.end <= lesson.start]
    after = [other for other in others if other.start >= lesson.end]
    if params["either"]:
        return before + after if before and after else []
    return after if params["last"] else before


def single_gap_places(
    index: Index, params: Params, is_open: Callable[[int, int], bool]
) -> Iterator[tuple[int, int, list[int]]]:
    """Each day and period that can be a single gap, with the open periods that must be busy to make it one."""
    for day in range(index.day_count):
        for part in parts_of_day(index, params):
            periods = [period for period in part if is_open(day, period)]
            for at in range(min(1, len(periods) - 1)) if params["at_start"] else range(1, len(periods) - 1):
                if params["times"] is None or (day, periods[at]) in params["times"]:
                    yield day, periods[at], [*periods[:at][-1:], periods[at + 1]]


@kind(
    TOPIC,
    Text("At most {limit} gap(s) of a single period"),
    Text("{who}: {found} gap(s) of a single period ({days}), over the limit of {limit}"),
    limit(Text("Gaps a week")),
    ONLY_TIMES,
    flag("at_start", Text("Count instead the days that start at the second period")),
    SHIFT_AS_DAY,
    format=2,
)
def max_single_gaps(view: View, params: Params) -> Iterator[Breach]:
    found = [
        (day, around)
        for day, period, around in single_gap_places(view.index, params, view.is_open)
        if not view.is_busy((day, period)) and view.busy.get(day, set()).issuperset(around)
    ]
    lessons = view.within((day, period) for day, around in found for period in around)
    days = [view.day(day) for day in dict.fromkeys(day for day, _ in found)]
    yield Breach(max(0, len(found) - params["limit"]), lessons, {"found": len(found), "days": days})


@kind(
    TOPIC,
    Text("At most {limit} day(s) with more than one shift"),
    Text("{who}: more than one shift on {days}, over the limit of {limit} day(s)"),
    limit(Text("Days")),
    format=2,
    growing=True,
    always_met=lambda index, params: limit_of_a_whole_week(index, params) or len(set(index.shifts)) < 2,
)
def max_split_days(view: View, params: Params) -> Iterator[Breach]:
    split = [day for day, busy in view.busy.items() if len({view.index.shifts[period] for period in busy}) > 1]
    yield Breach(max(0, len(split) - params["limit"]), view.on(*split), {"days": list(map(view.day, split))})
