"""The limits that only the mode Mornings-Afternoons has: on the real day, and on mornings or afternoons alone."""

from __future__ import annotations

from collections.abc import Callable

from solver.formats.fet.constraint import Unsupported
from solver.formats.fet.day_rules import one_longer_day, ordered_tags
from solver.formats.fet.fields import TAG, label, required
from solver.formats.fet.modes import EXCEPTION_LISTS, NUMBERS, has_exception_lists
from solver.formats.fet.people_rules import Idea, People, idea
from solver.formats.fet.school import School
from solver.formats.fet.week import AFTERNOON, MORNING

# A teacher's "mornings-afternoons behaviour": the days on which they may work both.
SPLIT_DAYS = {"Exclusive": 0, "One day exception": 1} | {
    f"{word} days exception": days for days, word in enumerate(NUMBERS[1:], 2)
}


def limit_split_days(school: School) -> None:
    """The old build for Morocco made every teacher exclusive, and listed the exceptions."""
    if not school.week.halved:
        return
    exclusive = school.week.dialect == "morocco" or has_exception_lists(school.root)
    days = dict.fromkeys(school.teachers, 0) if exclusive else {}
    for count, section in enumerate(EXCEPTION_LISTS, 1):
        listed = school.root.each(f"{section}/Teacher")
        days |= {teacher: count for node in listed if (teacher := label(node.text)) in school.teachers}
    for teacher, node in school.teachers.items():
        behaviour = node.word("Mornings_Afternoons_Behavior").strip()
        if behaviour in SPLIT_DAYS:
            days[teacher] = SPLIT_DAYS[behaviour]
        elif behaviour not in ("", "Unrestricted"):
            school.rules.leave_out(f"Mornings_Afternoons_Behavior {behaviour[:60]}", True)
    for teacher, limit in days.items():
        school.rules.add("max_split_days", "teachers", [teacher], "hard", limit=limit)


def halved(*titles: str) -> Callable[[Idea], Idea]:
    """As `idea`, for those that mean nothing in another mode."""

    def enter(reader: Idea) -> Idea:
        def guarded(people: People) -> None:
            if not people.week.halved:
                raise Unsupported
            reader(people)

        return idea(*titles)(guarded)

    return enter


def _both(pattern: str) -> tuple[str, str]:
    return pattern.format("Morning"), pattern.format("Afternoon")


def _half(people: People) -> tuple[int, str]:
    """The half that the constraint's name speaks of, and FET's word for it."""
    return (MORNING, "Morning") if "Morning" in people.constraint.kind else (AFTERNOON, "Afternoon")


@halved("MaxRealDaysPerWeek")
def _max_days(people: People) -> None:
    people.add("max_days", limit=people.node.number("Max_Days_Per_Week"))


@halved("MinRealDaysPerWeek")
def _min_days(people: People) -> None:
    people.add("min_days", limit=people.node.number("Minimum_Days_Per_Week"))


@halved("MaxHoursDailyRealDays")
def _max_hours(people: People) -> None:
    people.add_most_hours("max_periods_per_day", people.node.number("Maximum_Hours_Daily"))


@halved("MinHoursDailyRealDays")
def _min_hours(people: People) -> None:
    every_day = not people.node.flag("Allow_Empty_Days", True)
    people.add("min_periods_per_day", limit=people.node.number("Minimum_Hours_Daily"), every_day=every_day)


@halved("MaxHoursContinuouslyRealDays")
def _max_run(people: People) -> None:
    people.add_most_hours("max_run", people.node.number("Maximum_Hours_Continuously"))


@halved("MaxSpanPerRealDay")
def _max_span(people: People) -> None:
    people.add("max_span_per_day", limit=people.node.number("Max_Span"), longer_days=one_longer_day(people))


@halved("MaxGapsPerRealDay")
def _gaps_a_day(people: People) -> None:
    """FET's generator makes no exception to a limit of none."""
    limit, longer_days = people.node.number("Max_Gaps"), one_longer_day(people)
    people.add("max_gaps_per_day", limit=limit, longer_days=longer_days if limit else 0)


@halved("MaxGapsPerMorningAndAfternoon")
def _gaps_in_both_halves(people: People) -> None:
    people.add("max_gaps_per_day", limit=people.node.number("Max_Gaps"), per_shift=True)


@halved("MaxGapsPerWeekForRealDays")
def _gaps_a_week(people: People) -> None:
    people.add("max_gaps_per_week", limit=people.node.number("Max_Gaps"))


@halved("MaxZeroGapsPerAfternoon")
def _no_afternoon_gaps(people: People) -> None:
    people.add("max_gaps_per_day", limit=0, periods=people.week.half(AFTERNOON))


@halved(*_both("Max{}sPerWeek"))
def _max_halves(people: People) -> None:
    half, word = _half(people)
    people.add("max_days", limit=people.node.number(f"Max_{word}s_Per_Week"), periods=people.week.half(half))


@halved(*_both("Min{}sPerWeek"))
def _min_halves(people: People) -> None:
    (half, word), week = _half(people), people.week
    least = people.node.number(f"Minimum_{word}s_Per_Week", f"Min_{word}s_Per_Week")
    people.add("busy_windows", minimum=least, windows=week.on_each_day(week.half(half)))


@halved(*_both("{}IntervalMaxDaysPerWeek"))
def _max_halves_in_interval(people: People) -> None:
    periods = people.week.half(_half(people)[0], people.week.interval(people.node))
    people.add("max_days", limit=people.node.number("Max_Days_Per_Week"), periods=periods)


@halved(*_both("MinHoursPer{}"))
def _min_hours_a_half(people: People) -> None:
    (half, word), week, node = _half(people), people.week, people.node
    least, empty_ok = (
        node.number(f"Minimum_Hours_Per_{word}"),
        node.flag(f"Allow_Empty_{word}s", people.scope == "teachers"),
    )
    people.add("busy_periods", minimum=least, empty_ok=empty_ok, windows=week.on_each_day(week.half(half)))


@halved("MaxHoursPerAllAfternoons")
def _hours_in_all_afternoons(people: People) -> None:
    times = tuple(time for window in people.week.on_each_day(people.week.half(AFTERNOON)) for time in window)
    people.add("busy_periods", limit=people.node.number("Maximum_Hours_Per_All_Afternoons"), windows=(times,))


@halved(*_both("{}sEarlyMaxBeginningsAtSecondHour"))
def _start_early(people: People) -> None:
    limit = people.node.number("Max_Beginnings_At_Second_Hour")
    people.add("start_early", limit=limit, periods=people.week.half(_half(people)[0]))


@halved(*_both("MaxTwoConsecutive{}s"))
def _two_halves_running(people: People) -> None:
    halves = people.week.on_each_day(people.week.half(_half(people)[0]))
    for first in range(len(halves) - 2):
        people.add("busy_windows", limit=2, windows=halves[first : first + 3])


@halved("MaxThreeConsecutiveDays")
def _three_halves_running(people: People) -> None:
    """The exception allows four half-days in a row if the first is an afternoon."""
    halves = people.week.fet_day_windows()
    step = 2 if people.node.flag("Allow_Afternoon_Morning_Afternoon_Morning_Exception", False) else 1
    for first in range(0, len(halves) - 3, step):
        people.add("busy_windows", limit=3, windows=halves[first : first + 4])


@halved(*_both("MaxSingleEarly{}Gaps"))
def _single_early_gaps(people: People) -> None:
    week, limit = people.week, people.node.number("Max_Single_Gaps")
    times = tuple(time for window in week.on_each_day(week.half(_half(people)[0])) for time in window)
    people.add("max_single_gaps", limit=limit, times=times, at_start=True, per_shift=True)


@halved("MaxSingleGapsBetweenMorningAndAfternoon")
def _single_gaps_at_noon(people: People) -> None:
    """The gap is a subgroup's last open hour of the morning, or its first of the afternoon."""
    constraint, week, limit = people.constraint, people.week, people.node.number("Max_Single_Gaps")
    school, marks = constraint.school, constraint.marks
    if people.scope != "groups":
        raise Unsupported

    def add_rules() -> None:
        closed = {leaf: set(marks.breaks) for leaf in sorted(school.leaves(people.targets))}
        school.rules.spend(len(closed) * len(week.times) // 10)
        for (scope, group), times in marks.closed.items():
            for leaf in school.leaves([group]).intersection(closed) if scope == "groups" else ():
                closed[leaf] |= times
        for leaf, times in closed.items():
            halves = [[time for time in window if time not in times] for window in week.fet_day_windows()]
            noons = tuple(half[0 if number % 2 else -1] for number, half in enumerate(halves) if half)
            if noons:
                constraint.add("max_single_gaps", "groups", [leaf], limit=limit, times=noons)

    marks.waiting.append(add_rules)


@halved("MinGapsBetweenOrderedPairOfActivityTagsBetweenMorningAndAfternoon")
def _gap_after_tag_at_noon(people: People) -> None:
    people.add("gap_after_tag", **ordered_tags(people), across_shifts=True)


@halved("MinGapsBetweenActivityTagBetweenMorningAndAfternoon")
def _gap_within_tag_at_noon(people: People) -> None:
    tags, limit = (required(people.node, people.constraint.school.tags, *TAG),), people.node.number("MinGaps")
    people.add("gap_after_tag", first_tags=tags, then_tags=tags, limit=limit, across_shifts=True)


@halved("MinRestingHoursBetweenMorningAndAfternoon")
def _rest_at_noon(people: People) -> None:
    """A late hour of the morning excludes the hours of the afternoon that follow it too closely."""
    week, rest = people.week, people.node.number("Minimum_Resting_Hours")
    for day in range(len(week.days)):
        for late in week.half(MORNING):
            if early := tuple((day, period) for period in week.half(AFTERNOON) if period - late <= rest):
                people.add("busy_windows", limit=1, windows=(((day, late),), early))
