"""Constraints that count activities, or what they occupy, in chosen time slots or in terms."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import chain, combinations
from typing import Any

from solver.formats.fet.constraint import Constraint, Handler, Unsupported


def _pair(first: str, second: str, constraint: Constraint) -> dict[str, Any]:
    windows = constraint.times(first), constraint.times(second)
    return {"limit": 1, "windows": windows} if all(windows) else {}


def _sets(constraint: Constraint) -> dict[str, Any]:
    sets = constraint.node.each("Selected_Set_of_Time_Slots")
    windows = tuple(filter(None, (constraint.week.listed(node, "Selected_Time_Slot") for node in sets)))
    limit = constraint.node.number("Maximum_Number_of_Occupied_Sets")
    return {"limit": limit, "windows": windows} if windows else {}


# Ideas that teachers, students, rooms and activities all have. Each gives the parameters of `busy_windows`, or none.
EXCLUSIONS: dict[str, Callable[[Constraint], dict[str, Any]]] = {
    "PairOfMutuallyExclusiveTimeSlots": partial(_pair, "First_Time_Slot", "Second_Time_Slot"),
    "PairOfMutuallyExclusiveSetsOfTimeSlots": partial(
        _pair, "Selected_Time_Slot_in_First_Set", "Selected_Time_Slot_in_Second_Set"
    ),
    "OccupyMaxSetsOfTimeSlotsFromSelection": _sets,
    "OccupiesMaxSetsOfTimeSlotsFromSelection": _sets,
}


def _exclusive(title: str, constraint: Constraint) -> None:
    activities = constraint.listed()
    if values := EXCLUSIONS[title](constraint):
        constraint.add_for("busy_windows", activities, **values)


def _occupy(param: str, field: str, constraint: Constraint) -> None:
    activities, times, value = constraint.listed(), constraint.times(), constraint.node.number(field)
    if times:
        constraint.add_for("busy_periods", activities, None, windows=(times,), **{param: value})
    elif param == "minimum" and value:
        raise Unsupported


def _at_once(kind: str, field: str, constraint: Constraint) -> None:
    constraint.add_for(kind, constraint.listed(), limit=constraint.node.number(field), times=constraint.times())


def _min_at_once(constraint: Constraint) -> None:
    least, empty_ok = (
        constraint.node.number("Min_Number_of_Simultaneous_Activities"),
        constraint.node.flag("Allow_Empty_Slots", False),
    )
    constraint.add_for(
        "min_simultaneous", constraint.listed(), limit=least, times=constraint.times(), empty_ok=empty_ok
    )


def _max_tags(constraint: Constraint) -> None:
    activities, times, among = constraint.listed(), constraint.times(), constraint.school.tags_among(constraint.node)
    if len(among) > (limit := constraint.node.number("Maximum_Allowed_Activity_Tags")) and times:
        constraint.add_for("max_tags", activities, among=among, limit=limit, windows=(times,))


def _tags_apart(constraint: Constraint) -> None:
    if len(among := constraint.school.tags_among(constraint.node)) > 1:
        tagged = [row for row in constraint.school.activities.values() if not set(among).isdisjoint(row.sheet.tags)]
        constraint.school.rules.spend(len(constraint.school.activities) // 10)
        if constraint.hard:
            constraint.add_for("max_tags", tagged, among=among, limit=1, each_period=True)
        else:
            constraint.add_for("tags_not_overlapping", tagged, among=among)


def _max_touching(constraint: Constraint) -> None:
    """Lessons of one length touch the slots exactly when they start in them or shortly before."""
    activities, times = constraint.listed(), constraint.times()
    limit, lengths = constraint.node.number("Max_Total_Number_of_Activities"), {row.duration for row in activities}
    if len(lengths) > 1:
        raise Unsupported
    starts = {
        (day, period - back) for day, period in times for length in lengths for back in range(min(length, period + 1))
    }
    if starts:
        constraint.add_for("spread", activities, limit=limit, windows=(tuple(sorted(starts)),))


def _max_in_a_term(constraint: Constraint) -> None:
    limit = constraint.node.number("Max_Number_of_Activities_in_A_Term")
    constraint.add_for("spread", constraint.listed(), limit=limit, windows=constraint.week.terms())


def _min_in_a_term(constraint: Constraint) -> None:
    """With empty terms allowed, periods are counted in place of lessons, which works if those are alike."""
    activities, terms = constraint.listed(), constraint.week.terms()
    least = constraint.node.number("Min_Number_of_Activities_in_A_Term")
    if not constraint.node.flag("Allow_Empty_Terms", False):
        constraint.add_for("spread", activities, minimum=least, windows=terms)
    elif least > 1 and activities:
        shared = set.intersection(*({*row.sheet.teachers} for row in activities)) or set.intersection(
            *(constraint.school.leaves(row.sheet.students) for row in activities)
        )
        if not shared or len({row.duration for row in activities}) > 1:
            raise Unsupported
        periods = least * activities[0].duration
        constraint.add_for("busy_periods", activities, minimum=periods, empty_ok=True, windows=terms)


def _max_terms(constraint: Constraint) -> None:
    limit = constraint.node.number("Max_Number_of_Occupied_Terms")
    constraint.add_for("busy_windows", constraint.listed(), limit=limit, windows=constraint.week.terms())


def _terms_apart(constraint: Constraint) -> None:
    """No two may lie on both sides of that many terms. FET's wish counts each pair, once for each term too many."""
    activities, most, terms = constraint.listed(), constraint.node.number("MaxTerms"), constraint.week.terms()
    for cut in range(1, len(terms) - most):
        windows = tuple(chain(*terms[:cut])), tuple(chain(*terms[cut + most :]))
        for own in [activities] if constraint.hard else combinations(activities, 2):
            constraint.school.rules.spend(len(constraint.week.times))
            constraint.add_for("busy_windows", own, limit=1, windows=windows)


HANDLERS: dict[str, Handler] = {
    **{f"Activities{title}": partial(_exclusive, title) for title in EXCLUSIONS},
    "ActivitiesOccupyMaxTimeSlotsFromSelection": partial(_occupy, "limit", "Max_Number_of_Occupied_Time_Slots"),
    "ActivitiesOccupyMinTimeSlotsFromSelection": partial(_occupy, "minimum", "Min_Number_of_Occupied_Time_Slots"),
    "ActivitiesMaxSimultaneousInSelectedTimeSlots": partial(
        _at_once, "max_simultaneous", "Max_Number_of_Simultaneous_Activities"
    ),
    "ActivitiesMaxTotalNumberOfStudentsInSelectedTimeSlots": partial(
        _at_once, "max_students_at_once", "Max_Total_Number_of_Students"
    ),
    "ActivitiesMinSimultaneousInSelectedTimeSlots": _min_at_once,
    "ActivitiesMaxActivityTagsFromSetInSelectedTimeSlots": _max_tags,
    "ActivityTagsNotOverlapping": _tags_apart,
    "MaxTotalActivitiesFromSetInSelectedTimeSlots": _max_touching,
    "ActivitiesMaxInATerm": _max_in_a_term,
    "ActivitiesMinInATerm": _min_in_a_term,
    "ActivitiesOccupyMaxTerms": _max_terms,
    "MaxTermsBetweenActivities": _terms_apart,
}
