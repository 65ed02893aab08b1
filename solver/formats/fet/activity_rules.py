"""Constraints on when activities happen and how they stand to each other."""

from __future__ import annotations

from functools import partial
from itertools import product
from typing import Any

from solver.formats.fet.constraint import Constraint, Handler
from solver.formats.fet.fields import DAY, HOUR, names
from solver.formats.fet.school import Activity

# FET's name: our kind, and the field that holds its limit
SETS: dict[str, tuple[str, str | None]] = {
    "ActivitiesSameStartingTime": ("same_start", None),
    "ActivitiesSameStartingDay": ("same_day", None),
    "ActivitiesSameStartingHour": ("same_period", None),
    "ActivitiesNotOverlapping": ("not_overlapping", None),
    "ActivitiesOverlapCompletelyOrDoNotOverlap": ("no_partial_overlap", None),
    "ActivitiesMaxHourlySpan": ("max_period_span", "MaxHourlySpan"),
    "MinGapsBetweenActivities": ("min_gap_between", "MinGaps"),
    "ActivitiesSameRoomIfConsecutive": ("same_room_if_adjacent", None),
    "ActivitiesOccupyMaxDifferentRooms": ("max_rooms", "Max_Number_of_Different_Rooms"),
}
ORDINALS = ("First_Activity_Id", "Second_Activity_Id", "Third_Activity_Id")
# The kinds in which FET's day is meant, and not the real one
BY_FET_DAY = ("same_day", "same_period", "max_period_span", "min_gap_between", "same_room_if_adjacent")
_EDGES = {"Begin": {}, "End": {"last": True}, "BeginOrEnd": {"either": True}}


def _chosen(constraint: Constraint) -> list[Activity]:
    """One activity by its id, or all that pass a filter."""
    school, node = constraint.school, constraint.node
    return [school.activity(node)] if constraint.kind.startswith("Activity") else school.matching(node)


def _among(constraint: Constraint) -> None:
    kind, field = SETS[constraint.kind]
    values: dict[str, Any] = {"limit": constraint.node.number(field)} if field else {}
    if kind == "min_gap_between" and not constraint.hard:
        values["graded"] = True
    if len(activities := constraint.listed()) > 1:
        constraint.add_for(kind, activities, **values, **(constraint.by_fet_day if kind in BY_FET_DAY else {}))


def _max_gaps(constraint: Constraint) -> None:
    """FET's wish counts each hour too many: a pair that is two hours too far apart also breaks the next limit."""
    activities, limit = constraint.listed(), constraint.node.number("MaxGaps")
    limits = [limit] if constraint.hard else range(limit, len(constraint.week.periods) - 2)
    for most in limits if len(activities) > 1 else ():
        constraint.add_for("max_gap_between", activities, limit=most)


def _by_half_days(constraint: Constraint) -> dict[str, Any]:
    """Between activities, "days" are always real days, and the constraints on FET's days say "half days"."""
    return constraint.by_fet_day if "HalfDays" in constraint.kind else {}


def _min_days(constraint: Constraint) -> None:
    """Whatever the weight, FET never puts three of them on one day, nor parts two that were asked to be adjacent."""
    node, halves = constraint.node, _by_half_days(constraint)
    activities, days = constraint.listed(), node.number("MinDays")
    adjacent = node.flag(
        "Consecutive_If_Same_Day", node.flag("Adjacent_If_Broken", constraint.before_5 and bool(constraint.weight))
    )
    if len(activities) < 2 or not days:
        return
    constraint.add_for("min_days_between", activities, limit=days, graded=days > 1 and not constraint.hard, **halves)
    if constraint.hard:
        return
    if adjacent:
        shifts = halves or ({"in_one_shift": True} if constraint.week.halved else {})
        constraint.add_for("adjacent_if_same_day", activities, "hard", **shifts)
    elif len(activities) > 2:
        windows = constraint.week.fet_day_windows() if halves else None
        constraint.add_for("spread", activities, "hard", limit=2, windows=windows)


def _max_days(constraint: Constraint) -> None:
    activities, days = constraint.listed(), constraint.node.number("MaxDays")
    if len(activities) > 1:
        constraint.add_for(
            "max_days_between", activities, limit=days, graded=not constraint.hard, **_by_half_days(constraint)
        )


def _max_days_to_the_next(constraint: Constraint) -> None:
    activities, days, circular = (
        constraint.listed(),
        constraint.node.number("MaxDays"),
        constraint.node.flag("Circular", True),
    )
    if len(activities) > 1:
        constraint.add_for("max_days_to_next", activities, limit=days, circular=circular)


def _sequence(kind: str, count: int, constraint: Constraint, if_same_day: bool = False) -> None:
    """FET drops the whole constraint when one of its activities is inactive."""
    activities = [constraint.school.activity(constraint.node, field) for field in ORDINALS[:count]]
    constraint.active &= all(activity.sheet.active for activity in activities)
    values = constraint.by_fet_day | {"if_same_day": True} if if_same_day else constraint.by_fet_day
    constraint.add_for(kind, activities, None, **({} if kind == "in_order" and not if_same_day else values))


def _sets_ordered(constraint: Constraint) -> None:
    sets = [constraint.node.one(f"{which}_Activities_Ids_Set") for which in ("First", "Second")]
    for pair in product(*(constraint.school.listed(node, "Activity_Id") for node in sets)):
        constraint.add_for("in_order", pair)


def _starting_time(constraint: Constraint) -> None:
    """The day or the hour may be left open."""
    week, node = constraint.week, constraint.node
    activity = constraint.school.activity(node)
    days = [week.fet_days[day] for day in names(node, week.fet_days, *DAY)] or list(week.fet_days.values())
    hours = [week.hours[hour] for hour in names(node, week.hours, *HOUR)] or list(week.hours.values())
    times = tuple(week.time(day, hour) for day, hour in product(days, hours))
    exact = constraint.binding and len(times) == 1 and hours[0] + activity.duration <= len(week.hours)
    if not exact or constraint.marks.pins.setdefault(activity, times[0]) != times[0]:
        constraint.add_for("starts", [activity], times=times)


def _starting_times(constraint: Constraint) -> None:
    times = constraint.times("Preferred_Starting_Time") or constraint.times("Preferred_Time")
    constraint.add_for("starts", _chosen(constraint), times=times)


def _time_slots(constraint: Constraint) -> None:
    whole, rest = constraint.whole_offerings(_chosen(constraint))
    constraint.school.rules.spend(len(constraint.week.times) // 10)
    if closed := constraint.week.others(constraint.times("Preferred_Time_Slot")):
        constraint.close("offerings", whole, closed)
        constraint.add_for("avoid_periods", rest, times=closed, per_period=True)


def _edge_of_day(edge: str, teachers: bool, constraint: Constraint) -> None:
    """`ends_day` is the same must, but as a wish it counts the later lessons where FET counts the activity once."""
    if (edge, teachers) == ("End", False) and constraint.hard and not constraint.by_fet_day:
        constraint.add_for("ends_day", _chosen(constraint))
    else:
        values = {**_EDGES[edge], **constraint.by_fet_day}
        constraint.add_for("edge_of_day", _chosen(constraint), None, of_teachers=teachers, **values)


def _breaks(constraint: Constraint) -> None:
    times = constraint.times("Break_Time")
    if constraint.binding:
        constraint.marks.breaks.update(times)
    else:
        constraint.close("offerings", list(constraint.school.offerings), times)


HANDLERS: dict[str, Handler] = {
    **dict.fromkeys(SETS, _among),
    **{f"{who}PreferredStartingTimes": _starting_times for who in ("Activity", "Activities", "Subactivities")},
    **{f"{who}PreferredTimeSlots": _time_slots for who in ("Activity", "Activities", "Subactivities")},
    **{
        f"{subject}{whose}Day": partial(_edge_of_day, edge, whose == "Teachers")
        for edge in _EDGES
        for subject in (f"Activities{edge}", f"Activity{edge.replace('Or', 'sOr')}s")
        for whose in ("Students", "Teachers")
    },
    "BreakTimes": _breaks,
    "MaxGapsBetweenActivities": _max_gaps,
    "MinDaysBetweenActivities": _min_days,
    "MinHalfDaysBetweenActivities": _min_days,
    "MaxDaysBetweenActivities": _max_days,
    "MaxHalfDaysBetweenActivities": _max_days,
    "MaxDaysBetweenEachPairOfConsecutiveActivities": _max_days_to_the_next,
    "TwoActivitiesConsecutive": partial(_sequence, "consecutive", 2),
    "TwoActivitiesGrouped": partial(_sequence, "grouped", 2),
    "ThreeActivitiesGrouped": partial(_sequence, "grouped", 3),
    "TwoActivitiesOrdered": partial(_sequence, "in_order", 2),
    "TwoActivitiesOrderedIfSameDay": partial(_sequence, "in_order", 2, if_same_day=True),
    "TwoSetsOfActivitiesOrdered": _sets_ordered,
    "ActivityPreferredStartingTime": _starting_time,
    "ActivityPreferredDay": _starting_time,
}
