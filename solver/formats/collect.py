"""Gathers the rules of an imported file into few, and closes the problem."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, Literal

from solver.document import from_document, to_document
from solver.formats.text import refusal
from solver.messages import Text
from solver.problem import AVAILABLE, UNAVAILABLE, Grid, LeftOut, Problem, Rule, Scope, Time
from solver.rules import CATALOGUE

Weight = float | Literal["hard"]
MOST_WORK = 3_000_000  # records visited; a short file can name every record in every constraint

EACH_LESSON = frozenset({"starts", "avoid_periods", "prefer_rooms", "ends_day", "edge_of_day"})  # no pairs
_OPTIONS = ("tags", "lengths", "subjects", "together", "growth", "active", "note")
_TOO_WIDE = Text("the file's constraints together name more than {most} records").fill(most=MOST_WORK)


class Collector:
    """Rules that differ only in their targets become one rule."""

    def __init__(self) -> None:
        self._rules: list[tuple[Rule, dict[Any, None]]] = []
        self._alike: dict[object, list[dict[Any, None]]] = {}
        self._left_out: Counter[tuple[str, bool]] = Counter()
        self._work = 0
        self.notes: list[Text] = []  # what was forgiven, or deserves a look

    def spend(self, amount: int) -> None:
        self._work += amount
        if self.is_spent:
            raise refusal(_TOO_WIDE)

    @property
    def is_spent(self) -> bool:
        return self._work > MOST_WORK

    def leave_out(self, kind: str, hard: bool) -> None:
        self._left_out[kind, hard] += 1

    def add(self, kind: str, scope: Scope, targets: Iterable[Any], weight: Weight, **values: Any) -> None:
        """`values` are the kind's parameters and the rule's options. Those at their default are dropped."""
        options = {name: values.pop(name) for name in _OPTIONS if name in values}
        defaults = {param.name: None if param.required else param.default for param in CATALOGUE[kind].params}
        params = {name: value for name, value in values.items() if value != defaults[name]}
        rule, names = Rule(kind, scope, (), weight, params, **options), dict.fromkeys(targets)
        self.spend(1 + len(names))
        one_set = rule.together or (scope == "lessons" and kind not in EACH_LESSON)
        if not names and not one_set:
            return
        alike = self._alike.setdefault((rule, tuple(sorted(params.items())), tuple(names) if one_set else ()), [])
        for others in alike:
            self.spend(len(names))
            # A wish made twice costs twice, so it cannot join a rule that already has its target.
            if rule.hard or (not one_set and others.keys().isdisjoint(names)):
                others.update(names)
                return
        alike.append(names)
        self._rules.append((rule, names))

    def finish(self, problem: Problem) -> Problem:
        """The problem with its rules, held to everything that a JSON document is held to."""
        tables = {
            "teachers": {row.name for row in problem.teachers},
            "groups": {row.name for row in problem.groups if not row.members},
            "offerings": {row.id for row in problem.offerings},
        }

        def aimed(rule: Rule, names: dict[Any, None]) -> Rule:
            everyone = len(names) > 1 and rule.scope in tables and names.keys() >= tables[rule.scope]
            return replace(rule, targets="all" if everyone else tuple(names))

        left_out = tuple(LeftOut(kind, count, hard) for (kind, hard), count in sorted(self._left_out.items()))
        rules = tuple(aimed(*pair) for pair in self._rules)
        return from_document(to_document(replace(problem, rules=rules, left_out=left_out)))


def closed_grid(days: int, periods: int, times: set[Time] | None) -> Grid | None:
    if not times:
        return None
    return tuple(
        "".join(UNAVAILABLE if (day, period) in times else AVAILABLE for period in range(periods))
        for day in range(days)
    )
