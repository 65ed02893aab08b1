"""Rules as the screens list them, whom they can name, and changes to many at once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from functools import partial
from typing import Any

from django.utils.formats import number_format
from django.utils.translation import gettext, gettext_lazy

from solver import problem as doc
from solver.check import tidy
from solver.messages import Text
from solver.rules import CATALOGUE, Kind, wording
from solver.rules.effect import why_no_effect
from timetable.accounts import audit
from timetable.names import natural
from timetable.terms.documents import Log, TermData, change_term
from timetable.terms.edits.sheet_rules import is_sheets_own

# Each step outweighs ten breaches of the one below.
STRENGTHS: dict[float | str, Any] = {
    "hard": gettext_lazy("Must"),
    100: gettext_lazy("Matters a lot"),
    10: gettext_lazy("Matters"),
    1: gettext_lazy("Matters a little"),
}
MOST_LOGGED = 200


def strength(weight: float | str) -> str:
    """The nearest step's words, with the weight itself."""
    if isinstance(weight, str):
        return str(STRENGTHS[weight])
    step = 100 if weight > 30 else 10 if weight > 3 else 1
    return f"{STRENGTHS[step]} ({number_format(tidy(weight))})"


def kinds_by_topic() -> dict[Text, list[Kind]]:
    topics = defaultdict(list)
    for kind in CATALOGUE.values():
        topics[kind.topic].append(kind)
    return dict(topics)


def sheets_own(problem: doc.Problem) -> list[bool]:
    return [is_sheets_own(rule) for rule in problem.rules]


class Effects:
    """Why stored rules can have no effect, each worked out when it is first shown."""

    def __init__(self, problem: doc.Problem) -> None:
        self.problem = problem
        self._causes: dict[int, Text | None] = {}

    def why_none(self, rule: doc.Rule) -> Text | None:
        if rule.active and id(rule) not in self._causes:
            self._causes[id(rule)] = why_no_effect(self.problem, rule)
        return self._causes.get(id(rule))


def lesson_name(offering: str, number: int) -> str:
    return f"{number}:{offering}"


def lesson_key(name: str) -> list[Any]:
    number, _, offering = name.partition(":")
    return [offering, int(number)]


def target_labels(problem: doc.Problem, scope: str) -> dict[str, str]:
    """All that a rule of this scope can name, each with the words to find it by."""
    if scope not in ("offerings", "lessons"):
        return {name: name for name in sorted((row.name for row in getattr(problem, scope)), key=natural)}
    sheets = {
        row.id: " · ".join(filter(None, (row.id, row.subject, ", ".join(row.groups[:3])))) for row in problem.offerings
    }
    if scope == "offerings":
        return sheets
    words = gettext("%(sheet)s: lesson %(number)s, of length %(length)s")
    return {
        lesson_name(row.id, number): words % {"sheet": sheets[row.id], "number": number + 1, "length": lesson.length}
        for row in problem.offerings
        for number, lesson in enumerate(row.lessons)
    }


def change_many(user: Any, data: TermData, keys: Collection[int], values: dict[str, Any] | None) -> None:
    """Gives the rules of these rows the values, or with None deletes them. The caller holds the term's lock."""
    problem, rules = data.problem, []
    details: list[audit.Detail] = []
    for key, rule in zip(data.row_ids("rules"), problem.rules, strict=True):
        new = rule if key not in keys else None if values is None else replace(rule, **values)
        rules += [new] if new else []
        if new is not rule and len(details) < MOST_LOGGED:
            details.append(
                (wording.describe(problem, rule), partial(_state, rule), partial(_state, new) if new else "")
            )
    if len(keys) > MOST_LOGGED:
        details.append((gettext_lazy("Other rules"), len(keys) - MOST_LOGGED, ""))
    action = gettext_lazy("deleted rules of") if values is None else gettext_lazy("changed rules of")
    change_term(data.term, replace(problem, rules=tuple(rules)), Log(user, action, details))


def _state(rule: doc.Rule) -> str:
    return strength(rule.weight) if rule.active else gettext("Switched off")
