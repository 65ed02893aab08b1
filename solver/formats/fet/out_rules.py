"""Rules as FET's constraints. A rule that FET has no words for is left out whole."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations, pairwise, product

from solver.formats.collect import EACH_LESSON
from solver.formats.export import is_narrowed, week_of
from solver.formats.fet.activity_rules import BY_FET_DAY, ORDINALS, SETS
from solver.formats.fet.constraint import Unsupported
from solver.formats.fet.out_halves import HalfDayLimits
from solver.formats.fet.out_limits import IDEAS, LimitWriter
from solver.formats.fet.out_records import NewFile
from solver.index import Entry
from solver.problem import Rule
from solver.rules.kind import windows_of
from solver.rules.rooms import wants_home
from solver.rules.selection import owners_of, sets_of
from solver.rules.times import is_listed
from solver.rules.usage import times_of

_BEYOND_OFFICIAL_6 = ("no_partial_overlap", "max_period_span")
_SETS = {kind: (name, field) for name, (kind, field) in SETS.items() if kind not in _BEYOND_OFFICIAL_6}
_SETS["max_days_between"] = ("MaxDaysBetweenActivities", "MaxDays")
_IN_SLOTS = ("max_simultaneous", "min_simultaneous", "max_periods_per_day", "busy_periods", "lunch")
_ON_DAYS = ("min_days_between", "adjacent_if_same_day", "spread")
_ON_ROOMS = ("same_room_if_adjacent", "max_rooms")


def write_rules(file: NewFile) -> list[int]:
    """Returns the numbers of the active rules that were left out."""
    lost, same_day = [], _SameDay(file)
    halves = HalfDayLimits(file) if file.halved else None
    for number, rule in enumerate(file.problem.rules):
        before = len(file.times), len(file.spaces)
        try:
            _Writer(file, same_day, number, rule).write(halves)
        except Unsupported:
            del file.times[before[0] :], file.spaces[before[1] :]
            lost += [number] if rule.active else []
    return lost


class _SameDay:
    """FET's "min days" also forbids three on a day and can demand adjacency: the sets for which we demand that too."""

    def __init__(self, file: NewFile) -> None:
        self.file = file
        self.adjacent: set[tuple[bool, frozenset[Entry]]] = set()  # whether by half-days, and the lessons
        self.two_a_day: set[tuple[bool, frozenset[Entry]]] = set()
        self.spaced: set[tuple[bool, frozenset[Entry]]] = set()
        for number, rule in enumerate(file.problem.rules):
            if rule.kind == "min_days_between" and not rule.hard and rule.params["limit"]:
                found = self.spaced
            elif rule.hard and rule.kind == "adjacent_if_same_day" and self.stays_in_a_shift(rule):
                found = self.adjacent
            elif rule.hard and rule.kind == "spread" and self.most_a_day(rule) == 2:
                found = self.two_a_day
            else:
                continue
            for own in sets_of(file.index, number, rule) if rule.active else ():
                found.add((self.by_halves(rule), frozenset(own.entries) - file.week.absent))

    def by_halves(self, rule: Rule) -> bool:
        return self.file.halved and bool(rule.params.get("per_shift") or rule.params.get("windows"))

    def stays_in_a_shift(self, rule: Rule) -> bool:
        """In the mode Mornings-Afternoons no two activities are back to back across noon."""
        return not self.file.halved or bool(rule.params.get("per_shift") or rule.params.get("in_one_shift"))

    def most_a_day(self, rule: Rule) -> int | None:
        """The limit of a `spread` rule that asks nothing else, of real days or of FET's."""
        params, times, hours = dict(rule.params), tuple(week_of(self.file.index)), len(self.file.hours)
        fet_days = tuple(times[first : first + hours] for first in range(0, len(times), hours))
        plain = params.pop("windows", fet_days) == fet_days and params.keys() == {"limit"}
        return params["limit"] if plain else None


class _Writer(LimitWriter):
    def __init__(self, file: NewFile, same_day: _SameDay, number: int, rule: Rule) -> None:
        super().__init__(file, rule)
        self.same_day, self.number = same_day, number

    def write(self, halves: HalfDayLimits | None) -> None:
        rule = self.rule
        of_people = rule.scope in ("teachers", "groups") and not is_narrowed(rule)
        if self.always_holds() or (halves and of_people and self.in_halves(halves)):
            return
        if rule.kind == "max_in_rooms" and of_people:
            return self.closed_rooms()
        if halves:
            self.need_fet_days()
        else:
            self.need_whole_days()
        self.need(rule.hard or rule.kind not in ("ends_day", "edge_of_day", *_ON_ROOMS))
        if of_people and rule.kind in IDEAS and not halves:
            return self.for_people()
        for own in sets_of(self.index, self.number, rule):
            entries = [entry for entry in own.entries if entry not in self.file.week.absent]
            if rule.scope == "rooms":
                self.for_room(str(own.name))
            elif rule.kind in EACH_LESSON:
                for entry in entries:
                    self.for_lesson(entry)
            elif entries:
                self.for_set(entries)

    def in_halves(self, halves: HalfDayLimits) -> bool:
        rule = self.rule
        if rule.kind == "max_split_days":
            return halves.set_behaviour(rule)
        if (found := halves.constraint_for(rule)) is None:
            return False
        idea, fields = found
        if (key := (rule.scope, rule.targets, rule.tags, rule.active, idea, *fields.items())) not in halves.written:
            self.add_for_people(idea, dict(fields))
            halves.written.update([key] if rule.hard else ())
        return True

    def closed_rooms(self) -> None:
        rule, params = self.rule, self.params
        self.need(rule.scope == "teachers" and not (rule.tags or params["limit"] or params["alone_in_building"]))
        self.need(set(params["rooms"]).isdisjoint(self.file.week.shared_rooms))
        slots = self.file.slots(
            "Not_Available_Time", week_of(self.index) if params["times"] is None else params["times"]
        )
        for teacher, room in product(owners_of(self.index, rule), params["rooms"]):
            self.add("TeacherRoomNotAvailableTimes", {"Teacher": teacher, "Room": room, **slots}, space=True)

    def need_fet_days(self) -> None:
        """In the mode Mornings-Afternoons these constraints see a half-day, so the rule must see one shift."""
        kind, params = self.rule.kind, self.params
        if kind in (*BY_FET_DAY, "consecutive", "grouped", "ends_day", "edge_of_day") or params.get("if_same_day"):
            self.need(params.get("per_shift"))
        self.need(kind != "adjacent_if_same_day" or self.same_day.stays_in_a_shift(self.rule))

    def listed(self) -> list[tuple[int, int]]:
        return [time for time in week_of(self.index) if is_listed(self.params, *time)]

    def for_room(self, room: str) -> None:
        self.need(self.rule.kind == "avoid_periods")
        fields = {"Room": room, **self.file.slots("Not_Available_Time", self.listed())}
        self.add("RoomNotAvailableTimes", fields, space=True)

    def for_lesson(self, entry: Entry) -> None:
        file, weighted = self.file, (self.weight, self.rule.active)
        match self.rule.kind:
            case "starts":
                file.start_at(entry, self.listed(), *weighted)
            case "avoid_periods":
                file.keep_out(entry, self.listed(), *weighted)
            case "prefer_rooms" if wants_home(self.index, entry, self.params):
                self.need(set(self.params["rooms"]).isdisjoint(file.week.shared_rooms))
                if rooms := [room for room in self.params["rooms"] if room in file.rooms_for(entry)]:
                    file.house(entry, rooms, *weighted)
                else:
                    self.need(not self.rule.hard)
            case "ends_day":
                self.add("ActivityEndsStudentsDay", {"Activity_Id": file.ids[entry.number]})
            case "edge_of_day":
                self.need(not self.params["either"])
                edge, whose = (
                    "Ends" if self.params["last"] else "Begins",
                    "Teachers" if self.params["of_teachers"] else "Students",
                )
                self.add(f"Activity{edge}{whose}Day", {"Activity_Id": file.ids[entry.number]})

    def for_set(self, entries: Sequence[Entry]) -> None:
        kind, params, file = self.rule.kind, self.params, self.file
        if kind in _SETS:
            name, field = _SETS[kind]
            name = name.replace("MaxDays", "MaxHalfDays") if self.same_day.by_halves(self.rule) else name
            if len(entries) > 1:
                self.add(
                    name, file.among(entries) | ({field: params["limit"]} if field else {}), space=kind in _ON_ROOMS
                )
        elif kind in _ON_DAYS:
            self.days_apart(entries)
        elif kind == "different_days":
            self.need(self.rule.hard and self.index.day_count > 1)
            for pair in combinations(entries, 2):
                if pair[0].offering.subject != pair[1].offering.subject:
                    fields = {"Consecutive_If_Same_Day": False, **file.among(pair), "MinDays": 1}
                    self.add("MinDaysBetweenActivities", fields)
        elif kind in ("max_tags", "tags_not_overlapping"):
            self.tags_apart(entries)
        elif kind == "not_adjacent":
            self.need(self.one_shift or file.halved)
            for pair in combinations(entries, 2):
                self.need(_never_overlap(*pair))
            if len(entries) > 1:
                self.add("MinGapsBetweenActivities", file.among(entries) | {"MinGaps": 1})
        elif kind in ("in_order", "consecutive"):
            name = (
                "Consecutive" if kind == "consecutive" else "OrderedIfSameDay" if params["if_same_day"] else "Ordered"
            )
            for pair in pairwise(entries):
                self.add(f"TwoActivities{name}", self.ordinals(pair))
        elif kind == "grouped":
            self.need(len(entries) <= 3)
            if len(entries) > 1:
                self.add(f"{'Two' if len(entries) == 2 else 'Three'}ActivitiesGrouped", self.ordinals(entries))
        else:
            self.in_slots(entries)

    def tags_apart(self, entries: Sequence[Entry]) -> None:
        """FET's constraint takes in every activity that has one of the tags, and none may have two."""
        params, among = self.params, set(self.params["among"])
        tagged = {entry for entry in self.index.lessons if entry.tags & among} - self.file.week.absent
        if self.rule.kind == "max_tags":
            self.need(params["each_period"] and params["limit"] == 1 and params["windows"] is None)
            self.need(not params["rooms"])
        self.need(tagged <= set(entries) and all(len(entry.tags & among) == 1 for entry in tagged))
        if len(used := sorted({tag for entry in tagged for tag in entry.tags & among})) > 1:
            self.add("ActivityTagsNotOverlapping", {"Number_of_Activity_Tags": len(used), "Activity_Tag": used})

    def ordinals(self, entries: Sequence[Entry]) -> dict[str, object]:
        return {field: self.file.ids[entry.number] for field, entry in zip(ORDINALS, entries, strict=False)}

    def days_apart(self, entries: Sequence[Entry]) -> None:
        rule, known = self.rule, self.same_day
        key = (halves := known.by_halves(rule), frozenset(entries))

        def write(own: Sequence[Entry], days: int, weight: float, adjacent: bool) -> None:
            if len(own) > 1 and days:
                fields = {"Consecutive_If_Same_Day": adjacent, **self.file.among(own), "MinDays": days}
                self.add(f"Min{'Half' * halves}DaysBetweenActivities", fields, weight)

        if rule.kind == "min_days_between":
            self.need(self.params["limit"] < self.index.day_count * (1 + halves))
            whole = rule.hard or key in known.adjacent or key in known.two_a_day
            for own in [entries] if whole else combinations(entries, 2):
                write(own, self.params["limit"], self.weight, key in known.adjacent)
            return
        self.need(rule.hard)
        if rule.kind == "spread" and known.most_a_day(rule) == 1:
            return write(entries, 1, 100, False)
        self.need(rule.kind != "spread" or known.most_a_day(rule) == 2)
        if key not in known.spaced:
            write(entries, 1, 0, rule.kind != "spread")

    def in_slots(self, entries: Sequence[Entry]) -> None:
        kind, params, file = self.rule.kind, self.params, self.file
        self.need(self.rule.hard and kind in _IN_SLOTS)

        def write(name: str, times: Sequence[tuple[int, int]], field: str, value: int, **more: bool) -> None:
            slots = file.slots("Selected_Time_Slot", times, "Selected_")
            self.add(name, file.among(entries) | slots | {field: value, **more})

        if kind == "max_simultaneous":
            times = week_of(self.index) if params["times"] is None else params["times"]
            name = "ActivitiesMaxSimultaneousInSelectedTimeSlots"
            return write(name, times, "Max_Number_of_Simultaneous_Activities", params["limit"])
        if kind == "min_simultaneous":
            self.need(params["rooms"] is None and 0 < params["limit"] <= len(entries))
            name, field = "ActivitiesMinSimultaneousInSelectedTimeSlots", "Min_Number_of_Simultaneous_Activities"
            return write(
                name, times_of(self.index, params), field, params["limit"], Allow_Empty_Slots=params["empty_ok"]
            )
        if kind == "lunch":
            periods = sorted(set(params["periods"]))
            self.need(params["limit"] <= len(periods))
            windows = [[(day, period) for period in periods] for day in range(self.index.day_count)]
            params = {"limit": len(periods) - params["limit"], "windows": windows}
        least = params.get("minimum", 0)
        self.need(least <= 1 or not params["empty_ok"])
        for window in windows_of(self.index, {"windows": params.get("windows")}):
            if params["limit"] is not None and params["limit"] < sum(entry.length for entry in entries):
                name = "ActivitiesOccupyMaxTimeSlotsFromSelection"
                write(name, window, "Max_Number_of_Occupied_Time_Slots", params["limit"])
            if least and not params["empty_ok"]:
                write("ActivitiesOccupyMinTimeSlotsFromSelection", window, "Min_Number_of_Occupied_Time_Slots", least)


def _never_overlap(one: Entry, other: Entry) -> bool:
    """FET's gap also forbids an overlap, which `not_adjacent` does not."""
    return not {*one.leaves}.isdisjoint(other.leaves) or not {*one.offering.teachers}.isdisjoint(
        other.offering.teachers
    )
