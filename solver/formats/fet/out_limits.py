"""Limits on a teacher's or a class's day and week, as FET's constraints."""

from __future__ import annotations

from collections.abc import Sequence

from solver.formats.fet.constraint import Unsupported
from solver.formats.fet.locks import add_constraint
from solver.formats.fet.out_records import NewFile
from solver.problem import UNAVAILABLE, Rule
from solver.rules import CATALOGUE
from solver.rules.parts import ONLY_PERIODS
from solver.rules.selection import owners_of

# FET's idea: our kind, and the field that holds its limit
LIMITS = {
    "MaxDaysPerWeek": ("max_days", "Max_Days_Per_Week"),
    "MinDaysPerWeek": ("min_days", "Minimum_Days_Per_Week"),
    "MaxGapsPerDay": ("max_gaps_per_day", "Max_Gaps"),
    "MaxGapsPerWeek": ("max_gaps_per_week", "Max_Gaps"),
    "MaxHoursDaily": ("max_periods_per_day", "Maximum_Hours_Daily"),
    "MinHoursDaily": ("min_periods_per_day", "Minimum_Hours_Daily"),
    "MaxHoursContinuously": ("max_run", "Maximum_Hours_Continuously"),
    "MaxSpanPerDay": ("max_span_per_day", "Max_Span"),
    "MinRestingHours": ("min_rest", "Minimum_Resting_Hours"),
    "EarlyMaxBeginningsAtSecondHour": ("start_early", "Max_Beginnings_At_Second_Hour"),
    "IntervalMaxDaysPerWeek": ("max_days", "Max_Days_Per_Week"),
    "MaxBuildingChangesPerDay": ("max_building_changes", "Max_Building_Changes_Per_Day"),
    "MaxBuildingChangesPerWeek": ("max_building_changes", "Max_Building_Changes_Per_Week"),
    "MinGapsBetweenBuildingChanges": ("building_gap", "Min_Gaps_Between_Building_Changes"),
    "MaxRoomChangesPerDay": ("max_room_changes", "Max_Room_Changes_Per_Day"),
    "MaxRoomChangesPerWeek": ("max_room_changes", "Max_Room_Changes_Per_Week"),
    "MinGapsBetweenRoomChanges": ("room_gap", "Min_Gaps_Between_Room_Changes"),
    "MinGapsBetweenOrderedPairOfActivityTags": ("gap_after_tag", "MinGaps"),
}
IDEAS = {kind: idea for idea, (kind, _) in reversed(LIMITS.items())}
# FET 6 calls the field "Teacher" in the constraints that have these in their name, and "Teacher_Name" in the others.
_SAY_TEACHER = ("GapsBetween", "EarlyMax")
_TAGGED = ("max_periods_per_day", "max_run")  # these alone take a tag, or a weight under 100%


def percentage(rule: Rule) -> float:
    """A weight under 1 is FET's fraction. Weights of 1, 2 and 5 are 95%, 97.5% and 99%."""
    if rule.weight == "hard":
        return 100
    return round(100 * rule.weight if rule.weight < 1 else min(99.9, 100 - 5 / rule.weight), 4)


class LimitWriter:
    """Writes one rule. Raises Unsupported where FET has no words for it."""

    def __init__(self, file: NewFile, rule: Rule) -> None:
        self.file, self.index, self.rule = file, file.index, rule
        self.params, self.weight = CATALOGUE[rule.kind].values(rule), percentage(rule)
        self.one_shift = len(set(self.index.shifts)) == 1

    def add(self, kind: str, fields: dict[str, object], weight: float | None = None, space: bool = False) -> None:
        parent, weight = self.file.spaces if space else self.file.times, self.weight if weight is None else weight
        add_constraint(parent, kind, weight, self.rule.active, **fields, Comments=self.rule.note)

    def need(self, holds: object) -> None:
        if not holds:
            raise Unsupported

    def need_whole_days(self) -> None:
        """FET's official mode cannot look at one shift or at some periods of a day, or spare a day a gap."""
        params, kind = self.params, self.rule.kind
        self.need(self.one_shift or not (params.get("per_shift") or params.get("in_one_shift")))
        self.need(ONLY_PERIODS not in CATALOGUE[kind].params or params["periods"] is None)
        self.need(kind != "max_gaps_per_day" or not params["longer_days"])
        self.need(not params.get("across_shifts"))

    def always_holds(self) -> bool:
        """FET refuses a file whose limits are out of range, even those that ask for nothing."""
        kind, limit, index = self.rule.kind, self.params.get("limit"), self.index
        most = dict.fromkeys(
            ("max_periods_per_day", "max_gaps_per_day", "max_run", "max_span_per_day"), index.period_count
        )
        most |= {"max_days": index.day_count, "max_days_between": index.day_count - 1}
        most |= {"max_gaps_per_week": index.day_count * index.period_count}
        if kind in most and not (kind == "max_days_between" and self.params["per_shift"]):
            return bool(self.params["limit"] >= most[kind])
        if kind == "min_periods_per_day":
            return limit == 0 or (limit == 1 and not self.params["every_day"])
        return limit == 0 and kind in ("min_days", "min_rest", "building_gap", "room_gap", "gap_after_tag")

    def for_people(self) -> None:
        rule = self.rule
        self.need(len(rule.tags) <= 1 if rule.kind in _TAGGED else rule.hard and not rule.tags)
        self.add_for_people(*self.idea())

    def need_plain_gaps(self) -> None:
        """FET knows no lunch that excuses a gap."""
        excusing = (rule for rule in self.file.problem.rules if rule.active and CATALOGUE[rule.kind].excuses_gaps)
        self.need(not CATALOGUE[self.rule.kind].counts_gaps or not any(map(self._shares_people, excusing)))

    def add_for_people(self, idea: str, fields: dict[str, object]) -> None:
        rule, teachers = self.rule, self.rule.scope == "teachers"
        self.need_plain_gaps()
        space = "Building" in idea or "Room" in idea
        if rule.tags and "ActivityTag" not in idea:
            idea, fields["Activity_Tag_Name" if teachers else "Activity_Tag"] = f"ActivityTag{idea}", rule.tags[0]
        if rule.targets == "all":
            return self.add(("Teachers" if teachers else "Students") + idea, fields, space=space)
        plain = space or any(word in idea for word in _SAY_TEACHER)
        who, field = ("Teacher", "Teacher" if plain else "Teacher_Name") if teachers else ("StudentsSet", "Students")
        for name in rule.targets:
            self.add(who + idea, {field: name, **fields}, space=space)

    def idea(self) -> tuple[str, dict[str, object]]:
        params, teachers, hours = self.params, self.rule.scope == "teachers", self.file.hours
        idea = IDEAS[self.rule.kind]
        fields: dict[str, object] = {}
        match self.rule.kind:
            case "max_days":
                self.need(params["limit"] or params["periods"] is not None)
                self.need(params["days"] is None or self.closed_except(params["days"]))
                if params["periods"] is not None:
                    periods = sorted(set(params["periods"]))
                    self.need(periods and periods[-1] - periods[0] < len(periods))
                    idea, end = "IntervalMaxDaysPerWeek", "".join(hours[periods[-1] + 1 : periods[-1] + 2])
                    fields = {"Interval_Start_Hour": hours[periods[0]], "Interval_End_Hour": end}
            case "min_days":
                self.need(teachers)
            case "start_early":
                self.need(not teachers)
                return idea, {LIMITS[idea][1]: min(params["limit"], self.index.day_count)}
            case "max_span_per_day" if params["longer_days"]:
                self.need(teachers and params["longer_days"] == 1)
                fields = {"Allow_One_Day_Exception_of_Plus_One": True}
            case "max_run":
                self.need(params["limit"])
            case "gap_after_tag":
                (first, *others), (then, *more) = params["first_tags"], params["then_tags"]
                self.need(not others and not more and first != then and params["limit"] <= len(hours))
                self.need(not any({first, then} <= entry.tags for entry in self.index.lessons))
                fields = {"First_Activity_Tag": first, "Second_Activity_Tag": then}
            case "min_periods_per_day":
                self.need(params["limit"] <= len(hours) and not (teachers and params["every_day"]))
                fields = {"Allow_Empty_Days": not params["every_day"]}
            case "min_rest":
                self.need(params["limit"] <= len(hours))
                fields = {"Circular": params["circular"]}
            case "max_building_changes" | "max_room_changes" if params["per_week"]:
                idea = idea.replace("PerDay", "PerWeek")
        return idea, {**fields, LIMITS[idea][1]: params["limit"]}

    def _shares_people(self, other: Rule) -> bool:
        own = set(owners_of(self.index, self.rule))
        return other.scope == self.rule.scope and not own.isdisjoint(owners_of(self.index, other))

    def closed_except(self, days: Sequence[int]) -> bool:
        """Whether the other days are unavailable anyway, so that counting them too changes nothing."""
        grids = [self.index.marks(self.rule.scope, name) for name in owners_of(self.index, self.rule)]
        return all(day in days or set(row) == {UNAVAILABLE} for grid in grids for day, row in enumerate(grid))
