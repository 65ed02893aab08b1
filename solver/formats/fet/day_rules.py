"""The limits on a teacher's or a class's days that every mode has. A "day" here is FET's, which may be half of ours."""

from __future__ import annotations

from solver.formats.fet.fields import TAG, required
from solver.formats.fet.modes import BLOCKS
from solver.formats.fet.people_rules import People, idea
from solver.formats.fet.school import School
from solver.formats.fet.slot_rules import EXCLUSIONS


def one_lesson_a_block(school: School) -> None:
    """In the mode Block planning a "day" is a teacher and an "hour" a block, so students attend each hour only once."""
    if school.week.mode == BLOCKS:
        hours = tuple(zip(*school.week.fet_day_windows(), strict=True))
        school.rules.add("busy_periods", "groups", school.subgroups, "hard", limit=1, windows=hours)


def one_longer_day(people: People) -> int:
    return int(people.node.flag("Allow_One_Day_Exception_of_Plus_One", False))


@idea("NotAvailableTimes")
def _not_available(people: People) -> None:
    people.constraint.close(people.scope, people.targets, people.constraint.times("Not_Available_Time"))


@idea("MaxDaysPerWeek", "IntervalMaxDaysPerWeek")
def _max_days(people: People) -> None:
    week, limit = people.week, people.node.number("Max_Days_Per_Week")
    hours = tuple(week.interval(people.node)) if "Interval" in people.constraint.kind else None
    if not week.halved:
        people.add("max_days", limit=limit, periods=hours)
    elif windows := week.fet_day_windows(hours):
        people.add("busy_windows", limit=limit, windows=windows)


@idea("MinDaysPerWeek")
def _min_days(people: People) -> None:
    _on_enough_days(people, people.node.number("Minimum_Days_Per_Week"))


def _on_enough_days(people: People, days: int) -> None:
    if people.week.halved:
        people.add("busy_windows", minimum=days, windows=people.week.fet_day_windows())
    else:
        people.add("min_days", limit=days)


@idea("NoTwoConsecutiveDays")
def _no_two_days_running(people: People) -> None:
    periods = tuple(range(len(people.week.periods)))
    people.add("late_then_early", late=periods, early=periods)


@idea("MaxHoursDaily", "MaxHoursDailyInInterval")
def _max_hours(people: People) -> None:
    week, limit = people.week, people.node.number("Maximum_Hours_Daily")
    hours = week.interval(people.node) if "Interval" in people.constraint.kind else None
    if hours is None and not week.halved:
        people.add_most_hours("max_periods_per_day", limit)
    elif windows := week.fet_day_windows(hours):
        people.add_most_hours("busy_periods", limit, windows=windows)


@idea("MinHoursDaily")
def _min_hours(people: People) -> None:
    """Where days are halved, the hours are asked of each half that is used, and only a whole day counts as empty."""
    node, week, least = people.node, people.week, people.node.number("Minimum_Hours_Daily")
    every_day = not node.flag("Allow_Empty_Days", people.scope == "teachers" or bool(people.tags))
    days = node.number("Minimum_Days_With_Tag", "Minimum_Days_Per_Week_With_Tag", "Minimum_Days_Per_Week", default=0)
    if people.tags:
        people.targets = _having_the_tag(people)
        every_day, days = False, len(week.fet_days) if every_day else days
    if week.halved:
        people.add("busy_periods", minimum=least, empty_ok=True, windows=week.fet_day_windows())
    if every_day or not week.halved:
        people.add("min_periods_per_day", limit=least, every_day=every_day)
    if days:
        _on_enough_days(people, days)


def _having_the_tag(people: People) -> list[str]:
    school = people.constraint.school
    school.rules.spend(len(school.activities) // 10)
    sheets = {row.sheet for row in school.activities.values() if row.sheet.active and people.tags[0] in row.sheet.tags}
    if people.scope == "teachers":
        return [teacher for teacher in people.targets if any(teacher in sheet.teachers for sheet in sheets)]
    wanted = school.leaves(people.targets) & school.leaves(group for sheet in sheets for group in sheet.students)
    return [group for group in school.sizes if group in wanted]


@idea("MaxHoursContinuously")
def _max_run(people: People) -> None:
    people.add_most_hours("max_run", people.node.number("Maximum_Hours_Continuously"), **people.by_fet_day)


@idea("MaxSpanPerDay")
def _max_span(people: People) -> None:
    limit = people.node.number("Max_Span")
    people.add("max_span_per_day", limit=limit, longer_days=one_longer_day(people), **people.by_fet_day)


@idea("MinRestingHours")
def _min_rest(people: People) -> None:
    node = people.node
    people.add("min_rest", limit=node.number("Minimum_Resting_Hours"), circular=node.flag("Circular", True))


@idea("EarlyMaxBeginningsAtSecondHour")
def _start_early(people: People) -> None:
    people.add("start_early", limit=people.node.number("Max_Beginnings_At_Second_Hour"), **people.by_fet_day)


@idea("Early")
def _never_start_late(people: People) -> None:
    people.add("start_early", **people.by_fet_day)


@idea("NoGaps")
def _no_gaps(people: People) -> None:
    people.add("max_gaps_per_week", limit=0, **people.by_fet_day)


@idea("MaxGapsPerDay")
def _gaps_a_day(people: People) -> None:
    week, limit = people.week, people.node.number("Max_Gaps")
    if not week.halved or not limit:
        return people.add("max_gaps_per_day", limit=limit, **people.by_fet_day)
    for half in range(week.parts):
        people.add("max_gaps_per_day", limit=limit, periods=week.half(half))


@idea("MaxGapsPerWeek")
def _gaps_a_week(people: People) -> None:
    people.add("max_gaps_per_week", limit=people.node.number("Max_Gaps"), **people.by_fet_day)


@idea("MaxSingleGapsInSelectedTimeSlots")
def _single_gaps(people: People) -> None:
    limit, times = people.node.number("Max_Single_Gaps"), people.constraint.times()
    if times:
        people.add(
            "max_single_gaps", limit=limit, times=None if times == people.week.times else times, **people.by_fet_day
        )


@idea("MaxSingleEarlyGaps")
def _single_early_gaps(people: People) -> None:
    people.add("max_single_gaps", limit=people.node.number("Max_Single_Gaps"), at_start=True, **people.by_fet_day)


@idea("MaxHoursPerTerm")
def _hours_a_term(people: People) -> None:
    people.add("busy_periods", limit=people.node.number("Max_Hours_Per_Term"), windows=people.week.terms())


@idea(*EXCLUSIONS)
def _exclusive_times(people: People) -> None:
    reader = next(reader for title, reader in EXCLUSIONS.items() if people.constraint.kind.endswith(title))
    if values := reader(people.constraint):
        people.add("busy_windows", **values)


def _by_named_day(people: People) -> dict[str, bool]:
    """For ideas that come in two forms: by FET's day and, with "RealDay" in the name, by ours."""
    return {} if "RealDay" in people.constraint.kind else people.by_fet_day


@idea("MinGapsBetweenActivityTag", "MinGapsBetweenActivityTagPerRealDay")
def _gap_within_tag(people: People) -> None:
    people.tags = (required(people.node, people.constraint.school.tags, *TAG),)
    people.add("min_gap_between", limit=people.node.number("MinGaps"), **_by_named_day(people))


@idea("MinGapsBetweenOrderedPairOfActivityTags", "MinGapsBetweenOrderedPairOfActivityTagsPerRealDay")
def _gap_after_tag(people: People) -> None:
    people.add("gap_after_tag", **ordered_tags(people), **_by_named_day(people))


def ordered_tags(people: People) -> dict[str, object]:
    first, then = (
        (required(people.node, people.constraint.school.tags, f"{which}_Activity_Tag"),)
        for which in ("First", "Second")
    )
    return {"first_tags": first, "then_tags": then, "limit": people.node.number("MinGaps")}


@idea(*(f"MaxActivityTagsPer{day}FromSet" for day in ("Day", "RealDay")))
@idea(*(f"MaxTwoActivityTagsPer{day}FromN1N2N3" for day in ("Day", "RealDay")))
def _tags_a_day(people: People) -> None:
    school = people.constraint.school
    among: tuple[str, ...]
    if people.constraint.kind.endswith("N1N2N3"):
        among, limit = tuple(tag for tag in ("N1", "N2", "N3") if tag in school.tags), 2
    else:
        among, limit = school.tags_among(people.node), people.node.number("Maximum_Allowed_Activity_Tags")
    if len(among) > limit:
        windows = people.week.fet_day_windows() if _by_named_day(people) else None
        people.add("max_tags", among=among, limit=limit, windows=windows)


_CHANGES = {"Building": "max_building_changes", "Room": "max_room_changes", "Activity_Tag": "max_tag_changes"}
_SPANS = ("Day", "RealDay", "Week", "DayInInterval", "RealDayInInterval")


@idea(*(f"Max{what.replace('_', '')}ChangesPer{span}" for what in _CHANGES for span in _SPANS))
def _changes(people: People) -> None:
    node, week, title = people.node, people.week, people.constraint.kind
    what = next(what for what in _CHANGES if f"Max{what.replace('_', '')}Changes" in title)
    weekly = title.endswith("Week")
    limit = node.number(f"Max_{what}_Changes_Per_{'Week' if weekly else 'Day'}")
    periods: tuple[int, ...] | None = None
    if title.endswith("RealDayInInterval"):
        hours = week.interval(node)
        first, last = (int(node.word(f"Interval_{end}_Day") != "Morning") for end in ("Start", "End"))
        periods = tuple(range(week.half(first)[0] + hours.start, week.half(last)[0] + hours.stop))
    elif title.endswith("InInterval"):
        periods = tuple(period for half in range(week.parts) for period in week.half(half, week.interval(node)))
    people.add(_CHANGES[what], limit=limit, per_week=weekly, periods=periods, **_by_named_day(people))


@idea("MinGapsBetweenBuildingChanges", "MinGapsBetweenRoomChanges")
def _time_to_change(people: People) -> None:
    what = "Building" if "Building" in people.constraint.kind else "Room"
    limit = people.node.number(f"Min_Gaps_Between_{what}_Changes")
    people.add(f"{what.lower()}_gap", limit=limit, **people.by_fet_day)
