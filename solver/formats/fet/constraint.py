"""One constraint of a .fet file, and how it becomes rules."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from solver import limits
from solver.formats.collect import EACH_LESSON, Weight
from solver.formats.fet.modes import current_name
from solver.formats.fet.school import Activity, School
from solver.formats.markup import Node
from solver.messages import Text
from solver.problem import Scope, Time

_PERCENTAGE = re.compile(r"[0-9]{1,3}([.,][0-9]{0,20})?([eE]-[0-9]{1,2})?")
_NOT_PERCENTAGE = Text('Weight_Percentage must be a number from 0 to 100, not "{found}"')
_LISTED_ORDER = frozenset({"in_order", "consecutive"})


class Unsupported(Exception):
    """The catalogue cannot say what this constraint says."""


@dataclass
class Marks:
    """What hard constraints write on the records themselves, not as rules."""

    breaks: set[Time] = field(default_factory=set)
    closed: dict[tuple[str, str], set[Time]] = field(default_factory=lambda: defaultdict(set))  # by scope and name
    pins: dict[Activity, Time] = field(default_factory=dict)
    waiting: list[Callable[[], None]] = field(default_factory=list)  # these add rules once all the marks are known


class Constraint:
    """100% is hard. Less is a weight of that fraction, which is what one conflict adds to FET's own total."""

    def __init__(self, node: Node, school: School, marks: Marks) -> None:
        self.node, self.school, self.marks = node, school, marks
        self.week = school.week
        self.kind = current_name(node.tag.removeprefix("Constraint"), self.week.dialect)
        self.active = node.flag("Active", True)
        self.before_5 = node.find("Weight_Percentage") is None and bool(node.each("Weight", "Compulsory"))
        percentage = self._percentage()
        self.hard = percentage == 100
        self.weight: Weight = "hard" if self.hard else round(percentage / 100, limits.WEIGHT_DECIMALS)
        self.binding = self.hard and self.active
        # Where FET's day is half of ours, a rule that means FET's day looks at each shift alone.
        self.by_fet_day: dict[str, Any] = {"per_shift": True} if self.week.halved else {}

    def _percentage(self) -> float:
        """Before FET 5 a constraint was compulsory or not. FET takes that for 100% or 0%, but "min days" for 95%."""
        if self.before_5:
            return self.node.flag("Compulsory", True) * (95 if self.kind == "MinDaysBetweenActivities" else 100)
        field = self.node.one("Weight_Percentage")
        text = field.text or ""
        if not _PERCENTAGE.fullmatch(text.strip()) or (percentage := float(text.replace(",", "."))) > 100:
            raise field.refuse(_NOT_PERCENTAGE.fill(found=text[:40]))
        return percentage

    def listed(self) -> list[Activity]:
        return self.school.listed(self.node, "Activity_Id")

    def times(self, tag: str = "Selected_Time_Slot") -> tuple[Time, ...]:
        return self.week.listed(self.node, tag)

    def add(self, kind: str, scope: Scope, targets: Iterable[Any], weight: Weight | None = None, **values: Any) -> None:
        weight = self.weight if weight is None else weight
        if weight:
            note = self.node.word("Comments").strip()[: limits.MAX_TEXT]
            self.school.rules.add(kind, scope, targets, weight, active=self.active, note=note, **values)

    def add_for(self, kind: str, activities: Sequence[Activity], weight: Weight | None = None, **values: Any) -> None:
        """Names whole offerings where it can, so that rules merge and stay true when a lesson is added."""
        whole, rest = self.whole_offerings(activities)
        if kind in EACH_LESSON:
            self.add(kind, "offerings", whole, weight, **values)
            self.add(kind, "lessons", [activity.key for activity in rest], weight, **values)
        elif rest or kind in _LISTED_ORDER:
            self.add(kind, "lessons", [activity.key for activity in activities], weight, **values)
        elif whole:
            self.add(kind, "offerings", whole, weight, together=len(whole) > 1, **values)

    def whole_offerings(self, activities: Sequence[Activity]) -> tuple[list[str], list[Activity]]:
        """The offerings that have all their lessons among these activities, and the other activities."""
        found = defaultdict(list)
        for activity in activities:
            found[activity.key[0]].append(activity)
        whole = {name: None for name, own in found.items() if len(own) == len(self.school.offerings[name])}
        return list(whole), [activity for activity in activities if activity.key[0] not in whole]

    def close(self, scope: Scope, targets: Sequence[str], times: Sequence[Time]) -> None:
        if self.binding:
            self.school.rules.spend(len(targets) * len(times) // 10)
            for target in targets:
                self.marks.closed[scope, target].update(times)
        elif times:
            self.add("avoid_periods", scope, targets, times=tuple(times), per_period=True)


Handler = Callable[[Constraint], None]
