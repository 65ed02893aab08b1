"""Limits on teachers and classes, as constraints of the mode Mornings-Afternoons.

One such constraint can be several rules. So each candidate is put through the reader, and is written only if the term
has every rule that comes out.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from copy import deepcopy
from itertools import product
from typing import Any
from xml.etree.ElementTree import Element

from solver.formats.collect import Collector, Weight
from solver.formats.export import is_narrowed
from solver.formats.fet.constraint import Constraint, Marks
from solver.formats.fet.half_day_rules import SPLIT_DAYS
from solver.formats.fet.locks import add_constraint
from solver.formats.fet.out_records import NewFile
from solver.formats.fet.people_rules import IDEAS, People
from solver.formats.fet.reader import ROOT
from solver.formats.fet.school import School
from solver.formats.markup import parse, serialise
from solver.problem import Rule, Scope
from solver.rules import CATALOGUE
from solver.rules.kind import Params
from solver.rules.selection import owners_of

Fields = dict[str, object]
Demand = tuple[object, ...]  # a kind, its tags and its parameters

_HALF_WORDS = ("Morning", "Afternoon")
_TAGGED = ("MaxHoursDaily", "MaxHoursDailyRealDays", "MaxHoursContinuously")  # these alone take a tag, or a wish
_ONE_MORE = "Allow_One_Day_Exception_of_Plus_One"
# The ideas of FET 6.8 that need only a number, and its field
_PLAIN = {
    **dict.fromkeys(("MaxDaysPerWeek", "MaxRealDaysPerWeek"), "Max_Days_Per_Week"),
    **{f"Max{word}sPerWeek": f"Max_{word}s_Per_Week" for word in _HALF_WORDS},
    **dict.fromkeys(("MaxHoursDaily", "MaxHoursDailyRealDays"), "Maximum_Hours_Daily"),
    "MaxHoursContinuously": "Maximum_Hours_Continuously",
    "MaxHoursPerAllAfternoons": "Maximum_Hours_Per_All_Afternoons",
    **dict.fromkeys(("MaxSpanPerDay", "MaxSpanPerRealDay"), "Max_Span"),
    **{f"MaxGapsPer{span}": "Max_Gaps" for span in ("Day", "Week", "RealDay", "WeekForRealDays")},
    **{f"{word}sEarlyMaxBeginningsAtSecondHour": "Max_Beginnings_At_Second_Hour" for word in _HALF_WORDS},
    **{f"MaxRoomChangesPer{span}": "Max_Room_Changes_Per_Day" for span in ("Day", "RealDay")},
    "MaxBuildingChangesPerDay": "Max_Building_Changes_Per_Day",
    **{f"Max{what}ChangesPerWeek": f"Max_{what}_Changes_Per_Week" for what in ("Room", "Building")},
    **{f"MinGapsBetween{what}Changes": f"Min_Gaps_Between_{what}_Changes" for what in ("Room", "Building")},
}
_OF_TEACHERS = {
    **dict.fromkeys(("MinDaysPerWeek", "MinRealDaysPerWeek"), "Minimum_Days_Per_Week"),
    **{f"Min{word}sPerWeek": f"Minimum_{word}s_Per_Week" for word in _HALF_WORDS},
    "MaxGapsPerMorningAndAfternoon": "Max_Gaps",
}
_OF_STUDENTS = {
    **{f"Min{word}sPerWeek": f"Min_{word}s_Per_Week" for word in _HALF_WORDS},
    "EarlyMaxBeginningsAtSecondHour": "Max_Beginnings_At_Second_Hour",
}


def _demand(rule: Rule) -> Demand:
    """How a breach is priced is no part of what is demanded."""
    params = CATALOGUE[rule.kind].values(rule)
    return rule.kind, rule.tags, *(value for name, value in params.items() if name != "once")


class _Demands(Collector):
    def __init__(self) -> None:
        super().__init__()
        self.found: list[Demand] = []

    def add(self, kind: str, scope: Scope, targets: Iterable[Any], weight: Weight, **values: Any) -> None:
        self.found.append(_demand(Rule(kind, scope, (), weight, values, tags=values["tags"])))


class HalfDayLimits:
    def __init__(self, file: NewFile) -> None:
        self.file, self.reading = file, _Demands()
        head = Element(ROOT)
        head.extend(
            deepcopy(file.root.findall(tag)[0]) for tag in ("Mode", "Days_List", "Hours_List", "Activity_Tags_List")
        )
        self.school = School(parse(serialise(head), ROOT), self.reading)
        self._meanings: dict[tuple[object, ...], list[Demand]] = {}
        self._owners: dict[tuple[object, ...], set[str]] = defaultdict(set)
        self.written: set[tuple[object, ...]] = set()  # so that the rules of one constraint write it once
        for rule in file.problem.rules:
            if rule.scope in ("teachers", "groups") and not is_narrowed(rule):
                self._owners[rule.scope, rule.weight, rule.active, _demand(rule)].update(owners_of(file.index, rule))

    def set_behaviour(self, rule: Rule) -> bool:
        """A limit on days with both shifts is no constraint in FET, but a field of the teacher."""
        words = {days: word for word, days in SPLIT_DAYS.items()}
        if (
            not (rule.hard and rule.active and rule.scope == "teachers")
            or rule.tags
            or rule.params["limit"] not in words
        ):
            return False
        for teacher in owners_of(self.file.index, rule):
            field = self.file.behaviours[teacher]
            field.text = words[min(rule.params["limit"], SPLIT_DAYS.get(field.text or "", len(words)))]
        return True

    def constraint_for(self, rule: Rule) -> tuple[str, Fields] | None:
        owners, own = set(owners_of(self.file.index, rule)), _demand(rule)
        for idea, fields in self._candidates(rule) if len(rule.tags) <= 1 else ():
            if idea not in _TAGGED and (not rule.hard or (rule.tags and "Activity_Tag" not in fields)):
                continue
            demands = self._meaning(rule, idea, fields)
            if own in demands and all(
                owners <= self._owners[rule.scope, rule.weight, rule.active, one] for one in demands
            ):
                return idea, fields
        return None

    def _meaning(self, rule: Rule, idea: str, fields: Fields) -> list[Demand]:
        if (key := (rule.scope, rule.tags, idea, *fields.items())) not in self._meanings:
            add_constraint(root := Element(ROOT), idea, 100, True, **fields)
            constraint = Constraint(parse(serialise(root), ROOT).one("*"), self.school, Marks())
            self._meanings[key] = self.reading.found = []
            IDEAS[idea](People(constraint, rule.scope, [], rule.tags))
        return self._meanings[key]

    def _candidates(self, rule: Rule) -> Iterator[tuple[str, Fields]]:
        params, teachers = CATALOGUE[rule.kind].values(rule), rule.scope == "teachers"
        number = params.get("minimum") or params.get("limit") or 0
        for idea, field in (_PLAIN | (_OF_TEACHERS if teachers else _OF_STUDENTS)).items():
            yield idea, {field: number}
            if teachers and idea in ("MaxSpanPerDay", "MaxSpanPerRealDay", "MaxGapsPerRealDay"):
                yield idea, {field: number, _ONE_MORE: True}
        for empty in (True,) if teachers else (False, True):
            yield "MinHoursDaily", {"Minimum_Hours_Daily": number, "Allow_Empty_Days": empty}
            for word in _HALF_WORDS:
                yield f"MinHoursPer{word}", {f"Minimum_Hours_Per_{word}": number, f"Allow_Empty_{word}s": empty}
        if teachers:
            yield "MinHoursDailyRealDays", {"Minimum_Hours_Daily": number, "Allow_Empty_Days": True}
            yield "MaxZeroGapsPerAfternoon", {}
            yield from ((f"MaxTwoConsecutive{word}s", {}) for word in _HALF_WORDS)
        for allowed in (False, True):
            yield "MaxThreeConsecutiveDays", {"Allow_Afternoon_Morning_Afternoon_Morning_Exception": allowed}
        for rest in range(self.file.index.period_count - 1, 0, -1) if rule.kind == "busy_windows" else ():
            yield "MinRestingHoursBetweenMorningAndAfternoon", {"Minimum_Resting_Hours": rest}
        yield from self._in_intervals(params, number)
        yield from self._on_tags(rule, number)

    def _in_intervals(self, params: Params, days: int) -> Iterator[tuple[str, Fields]]:
        hours = self.file.hours
        periods = params.get("periods") or [period for window in params.get("windows") or () for _, period in window]
        if used := sorted({period % len(hours) for period in periods}):
            ends = {"Interval_Start_Hour": hours[used[0]], "Interval_End_Hour": [*hours, ""][used[-1] + 1]}
            for word in ("", *_HALF_WORDS):
                yield f"{word}IntervalMaxDaysPerWeek", {**ends, "Max_Days_Per_Week": days}

    def _on_tags(self, rule: Rule, gaps: int) -> Iterator[tuple[str, Fields]]:
        known = self.school.tags
        if rule.kind == "max_tags":
            yield from ((f"MaxTwoActivityTagsPer{day}FromN1N2N3", {}) for day in ("Day", "RealDay"))
        if rule.kind == "min_gap_between" and rule.tags and rule.tags[0] in known:
            yield "MinGapsBetweenActivityTag", {"Activity_Tag": rule.tags[0], "MinGaps": gaps}
        for first, then in product(rule.params.get("first_tags", ())[:1], rule.params.get("then_tags", ())[:1]):
            if first != then and known.keys() >= {first, then}:
                fields = {"First_Activity_Tag": first, "Second_Activity_Tag": then, "MinGaps": gaps}
                yield "MinGapsBetweenOrderedPairOfActivityTags", fields
