"""Rules on who teaches what, and how much."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

from solver.index import AREA_RANK, Entry, Index
from solver.limits import WEIGHT_DECIMALS
from solver.messages import Text
from solver.rules.kind import Breach, Params, View, kind, limit, outside

TOPIC = Text("Teachers")
_CHOICE = Text("choice number {rank}")
_UNRANKED = Text("in their area but not ranked")


@kind(
    TOPIC,
    Text("Assign teachers the subjects that they ranked best"),
    Text("{who} teaches {subject}, {choice}"),
    scopes=("teachers",),
    growing=True,
    timeless=True,
)
def subject_rank(view: View, params: Params) -> Iterator[Breach]:
    assigned = defaultdict(list)
    for lesson in view.lessons:
        if lesson.entry.offering.assign_teacher:
            assigned[lesson.entry.offering.id].append(lesson)
    for lessons in assigned.values():
        rank = view.index.rank(str(view.name), lessons[0].entry.offering.subject) or 0
        yield Breach(rank, lessons, {"choice": _UNRANKED if rank == AREA_RANK else _CHOICE.fill(rank=rank)})


def hours_off(index: Index, teacher: str, periods: float) -> float:
    """Rounded before it is divided among the weeks, so that three thirds of an hour make exactly one."""
    row, weeks = index.teachers[teacher], index.weeks.total_weight
    hours = outside(periods * index.problem.hours_per_period, row.min_hours or 0, row.max_hours)
    in_all = round(hours * weeks, WEIGHT_DECIMALS)
    return in_all if weeks == 1 else in_all / weeks


@kind(
    TOPIC,
    Text("Keep each teacher's hours within their limits"),
    Text("{who} teaches {found} hours, {amount} outside their limits"),
    scopes=("teachers",),
    whole_term=True,
    timeless=True,
)
def load(view: View, params: Params) -> Iterator[Breach]:
    """By the mean over the term's weeks. Planning hours are not teaching."""
    lessons = [lesson for lesson in view.lessons if not lesson.entry.offering.planning]
    periods = sum(lesson.entry.length * view.index.weeks.share(lesson.weeks) for lesson in lessons)
    hours = periods * view.index.problem.hours_per_period
    yield Breach(hours_off(view.index, str(view.name), periods), lessons, {"found": hours})


def has_classes(entries: Iterable[Entry]) -> bool:
    """Whether a teacher's lessons include one with a class that is theirs whatever the search assigns."""
    return any(entry.leaves and not entry.offering.assign_teacher for entry in entries)


@kind(
    TOPIC,
    Text("Planning hours only in shifts in which the teacher teaches"),
    Text("{who}: planning hours on {when}, in a shift in which they have no class all week"),
    scopes=("teachers",),
    format=2,
    whole_term=True,
)
def planning_in_taught_shifts(view: View, params: Params) -> Iterator[Breach]:
    """A lesson is in the shift in which it starts. A teacher with no class of their own may plan at any time."""
    shifts = view.index.shifts
    if has_classes(view.index.of_teacher.get(str(view.name), ())):
        taught = {shifts[lesson.start] for lesson in view.lessons if lesson.entry.leaves}
        planned = defaultdict(list)
        for lesson in view.lessons:
            if lesson.entry.offering.planning and shifts[lesson.start] not in taught:
                planned[shifts[lesson.start]].append(lesson)
        yield from (Breach(1, lessons) for lessons in planned.values())


@kind(
    TOPIC,
    Text("Be fair: no one teacher pays for everyone"),
    Text("{teacher} is the worst-treated teacher, at a cost of {found}"),
    limit(Text("Cost that one teacher may bear"), default=0),
    scopes=("teachers",),
    reads_costs=True,
    whole_term=True,
)
def fairness(view: View, params: Params) -> Iterator[Breach]:
    """Whole points by which the highest soft cost of one teacher's own rules is over `limit`. One set for all."""
    if view.burdens:
        teacher = max(view.burdens, key=view.burdens.__getitem__)
        found = round(view.burdens[teacher], WEIGHT_DECIMALS)
        lessons = [lesson for lesson in view.lessons if teacher in lesson.teachers]
        yield Breach(max(0, math.ceil(found) - params["limit"]), lessons, {"teacher": teacher, "found": found})
