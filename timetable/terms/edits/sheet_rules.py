"""The demands that an offer sheet asks for in its own words, each kept as a rule on that sheet."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from solver.problem import Problem, Rule
from solver.rules import CATALOGUE
from timetable.terms.edits.references import keeping_targets


@dataclass(frozen=True)
class Demand:
    """A number, which is the rule's `limit`, or else a tick, which stands for the rule with these `params`."""

    kind: str
    numbered: bool = False
    params: Mapping[str, Any] = field(default_factory=dict)

    def rule(self, sheet: str, value: Any) -> Rule:
        return Rule(self.kind, "offerings", (sheet,), "hard", {"limit": value} if self.numbered else dict(self.params))

    def value(self, rule: Rule | None) -> Any:
        return (rule and rule.params["limit"]) if self.numbered else rule is not None

    def is_stated_by(self, rule: Rule, sheet: str) -> bool:
        """A rule that lists several sheets counts too: it applies to each one separately."""
        if rule.kind != self.kind or rule.scope != "offerings" or rule.targets == "all" or sheet not in rule.targets:
            return False
        narrowed = rule.tags or rule.lengths is not None or rule.subjects is not None
        if narrowed or not rule.active or (rule.together and len(rule.targets) > 1):
            return False
        values = CATALOGUE[self.kind].values
        return values(rule) == values(self.rule(sheet, self.value(rule)))


DEMANDS = {
    "daily_limit": Demand("max_periods_per_day", numbered=True),
    "doubles": Demand("min_doubles", numbered=True),
    "unsplit": Demand("max_gaps_per_day", params={"limit": 0}),
    "days_apart": Demand("min_days_between", numbered=True),
    "in_order": Demand("in_order"),
    "same_room": Demand("max_rooms"),
}
FREE_SPLIT_ONLY, BLOCKS_ONLY = ("daily_limit", "doubles", "unsplit"), ("days_apart",)


def read_demands(problem: Problem, sheet: str) -> dict[str, Any]:
    return {
        name: demand.value(next((rule for rule in problem.rules if demand.is_stated_by(rule, sheet)), None))
        for name, demand in DEMANDS.items()
    }


def with_demands(problem: Problem, sheet: str, values: Mapping[str, Any]) -> Problem:
    """A changed number keeps its rule's weight. A rule shared with other sheets stays as it is for them."""
    rules = list(problem.rules)
    for name, value in values.items():
        demand = DEMANDS[name]
        stated = [number for number, rule in enumerate(rules) if demand.is_stated_by(rule, sheet)]
        first = rules[stated[0]] if stated else None
        if demand.value(first) == value:
            continue
        wanted = demand.rule(sheet, value) if value else None
        if wanted and first:
            wanted = replace(first, targets=(sheet,), params=wanted.params)
        for number in reversed(stated):
            others = keeping_targets(rules[number], sheet.__ne__)
            if others is None and number == stated[0]:
                others, wanted = wanted, None
            rules[number : number + 1] = [others] if others else []
        rules += [wanted] if wanted else []
    return replace(problem, rules=tuple(rules))


def is_sheets_own(rule: Rule) -> bool:
    """Whether the rule is one that an offer sheet's form shows and sets, as that form made it."""
    if rule.scope != "offerings" or len(rule.targets) != 1 or not rule.hard or rule.note:
        return False
    return any(demand.is_stated_by(rule, str(rule.targets[0])) for demand in DEMANDS.values())


def rules_on(problem: Problem, sheet: str) -> list[int]:
    """The numbers of the rules that name the sheet, its lessons, or every sheet."""
    return [
        number
        for number, rule in enumerate(problem.rules)
        if rule.scope in ("offerings", "lessons")
        and (rule.targets == "all" or any(sheet == (t if isinstance(t, str) else t[0]) for t in rule.targets))
    ]
