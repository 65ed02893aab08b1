"""Rules as XHSTT's constraints. A rule is written only where the format's cost is ours."""

from __future__ import annotations

from xml.etree.ElementTree import Element

from solver import limits
from solver.formats.export import closed_times, is_narrowed
from solver.formats.markup import add, fill
from solver.formats.xhstt.out_instance import NewInstance
from solver.rules.kind import windows_of
from solver.rules.selection import LessonSet, sets_of
from solver.rules.times import is_listed


def write_rules(instance: NewInstance) -> list[int]:
    """Returns the numbers of the active rules that were left out."""
    lost = []
    for number, rule in enumerate(instance.problem.rules):
        before = len(instance.constraints)
        sets = sets_of(instance.index, number, rule) if rule.active else ()
        if not all(_Writer(instance, own).write() for own in sets):
            del instance.constraints[before:]
            lost.append(number)
    return lost


class _Writer:
    """Each method returns whether it wrote the set's rule."""

    def __init__(self, instance: NewInstance, own: LessonSet) -> None:
        self.instance, self.own, self.rule, self.params = instance, own, own.rule, own.params
        self.events = list(dict.fromkeys(instance.event_of[entry.number] for entry in own.entries))
        self.joined = [entry.offering.id in instance.joined for entry in own.entries]
        self.windows = windows_of(instance.index, {"windows": self.params.get("windows")})
        self.least, self.most = self.params.get("minimum", 0), _bound(self.params.get("limit"))
        self.linear = self.rule.hard or self.rule.growth == "linear"

    def constrain(self, kind: str, target: str, keys: list[str]) -> Element:
        weight = None if self.rule.weight == "hard" else int(self.rule.weight)
        return self.instance.constrain(kind, target, keys, weight, self.rule.growth)

    def write(self) -> bool:
        whole_weight = self.rule.weight == "hard" or self.rule.weight == int(self.rule.weight)
        whole_events = sum(len(self.instance.events[key]) for key in self.events) == len(self.own.entries)
        plain = not self.own.lunches and self.own.kind.format_of(self.rule) == self.own.kind.format
        return whole_weight and whole_events and plain and (self.on_events() or self.on_resource())

    def resource(self) -> list[str]:
        key = (self.rule.scope, str(self.own.name))
        if key in self.instance.resources and not is_narrowed(self.rule) and not self.rule.tags:
            return [self.instance.resources[key]]
        return [self.instance.stand_in(self.events)]

    def busy(self, kind: str, least: int, most: int) -> bool:
        self.instance.at(node := self.constrain(kind, "Resource", self.resource()), *self.windows)
        fill(node, Minimum=least, Maximum=most)
        return True

    def listed(self) -> list[tuple[int, int]]:
        return [time for time in self.instance.times if is_listed(self.params, *time)]

    def counts_periods(self) -> bool:
        return self.rule.hard or self.params["per_period"] or all(entry.length == 1 for entry in self.own.entries)

    def on_resource(self) -> bool:
        params, index, unbounded = self.params, self.instance.index, _bound(None)
        match self.rule.kind:
            case "max_days":
                days, periods = params["days"], params["periods"]
                chosen = [window for day, window in enumerate(self.windows) if days is None or day in days]
                self.windows = tuple(tuple(t for t in row if periods is None or t[1] in periods) for row in chosen)
                return self.busy("ClusterBusyTimes", 0, self.most)
            case "min_days":
                return self.busy("ClusterBusyTimes", self.most, unbounded)
            case "busy_windows":
                return self.busy("ClusterBusyTimes", self.least, self.most)
            case "max_periods_per_day":
                return self.busy("LimitBusyTimes", 0, self.most)
            case "min_periods_per_day" if not params["every_day"]:
                return self.busy("LimitBusyTimes", self.most, unbounded)
            case "busy_periods" if params["empty_ok"] or not self.least:
                return self.busy("LimitBusyTimes", self.least, self.most)
            case "idle_periods":
                parts = [tuple(t for t in row if t[0] == day) for row in self.windows for day in range(index.day_count)]
                self.windows = tuple(filter(None, parts))
                return self.busy("LimitIdleTimes", self.least, self.most)
            case "max_gaps_per_week" | "max_gaps_per_day" if self.rule.kind == "max_gaps_per_week" or not self.most:
                return self.gaps()
            case "avoid_periods" if self.counts_periods() and (self.rule.hard or self.never_overlap()):
                self.instance.at(self.constrain("AvoidUnavailableTimes", "Resource", self.resource()), self.listed())
                return True
        return False

    def never_overlap(self) -> bool:
        return self.own.name is not None and (
            self.rule.scope != "offerings" or all(entry.leaves or entry.offering.teachers for entry in self.own.entries)
        )

    def gaps(self) -> bool:
        """A closed period is no gap, so it is left out of the time groups."""
        index, name = self.instance.index, self.own.name
        shut = index.breaks.union(closed_times(index.marks(self.rule.scope, name)) if name is not None else ())
        shifts = list(dict.fromkeys(index.shifts)) if self.params["per_shift"] else [None]
        parts = [
            tuple(t for t in row if t not in shut and (not self.params["per_shift"] or index.shifts[t[1]] == shift))
            for row in self.windows
            for shift in shifts
        ]
        self.windows = tuple(filter(None, parts))
        return self.busy("LimitIdleTimes", 0, self.most)

    def on_events(self) -> bool:
        instance, params, one = self.instance, self.params, len(self.events) == 1
        match self.rule.kind:
            case "starts" if self.counts_periods() and not any(self.joined) and (self.linear or one):
                instance.at(self.constrain("PreferTimes", "Event", self.events), self.listed())
            case "block_starts" if one and params["length"] != 0:
                instance.at(node := self.constrain("PreferTimes", "Event", self.events), params["times"])
                if params["length"] is not None:
                    add(node, "Duration", params["length"])
            case "blocks" if one:
                return self.blocks()
            case "spread" if self.counted_as_written(params["blocks"]):
                self.spread(params["bounds"] or [(self.least, self.most)] * len(self.windows))
            case "min_days_between" if self.rule.hard and self.most == 1 and not any(self.joined):
                self.spread([(0, 1)] * len(self.windows))
            case "same_times" if len(self.events) == len({entry.offering.id for entry in self.own.entries}):
                self.constrain("LinkEvents", "EventGroup", [instance.event_group(self.events)])
            case "same_start" if self.rule.hard and not any(self.joined) and self.equally_long():
                self.constrain("LinkEvents", "EventGroup", [instance.event_group(self.events)])
            case _:
                return False
        return True

    def equally_long(self) -> bool:
        return len({entry.length for entry in self.own.entries}) <= 1

    def counted_as_written(self, blocks: bool) -> bool:
        if not blocks:
            return not any(self.joined)
        return len(self.events) == len({entry.offering.id for entry in self.own.entries})

    def spread(self, bounds: list[tuple[int, int]]) -> None:
        node = self.constrain("SpreadEvents", "EventGroup", [self.instance.event_group(self.events)])
        for group, (least, most) in zip(self.instance.at(node, *self.windows), bounds, strict=True):
            fill(group, Minimum=least, Maximum=most)

    def blocks(self) -> bool:
        params = self.params
        lengths = {"MinimumDuration": params["shortest"], "MaximumDuration": _bound(params["longest"])}
        if params["length"] is None:
            fill(
                self.constrain("SplitEvents", "Event", self.events),
                **lengths,
                MinimumAmount=self.least,
                MaximumAmount=self.most,
            )
            return True
        node = self.constrain("DistributeSplitEvents", "Event", self.events)
        fill(node, Duration=params["length"], Minimum=self.least, Maximum=self.most)
        if params["shortest"] <= 1 and params["longest"] is None:
            return True
        fill(
            self.constrain("SplitEvents", "Event", self.events), **lengths, MinimumAmount=0, MaximumAmount=_bound(None)
        )
        return self.linear


def _bound(limit: int | None) -> int:
    return limits.MAX_SLOTS if limit is None else limit
