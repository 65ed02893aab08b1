"""Making one of a result's figures matter more to the next search."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from django.utils.translation import gettext_lazy as _

from solver.check import Violation, tidy
from solver.limits import MAX_NUMBER
from solver.problem import Problem, Rule
from solver.rules.wording import describe
from solver.solution import from_rows
from timetable.grids.figures import WORST_OFF, figures_of
from timetable.grids.schedule import Schedule
from timetable.models import Timetable
from timetable.terms.documents import Log, change_term, locked
from timetable.terms.snapshots import snapshot
from timetable.terms.timetables import rows_today

FACTOR = 3
Reweighed = list[tuple[Rule | None, Rule]]  # each rule as it was, or None for a new one, and as it is now


def matter_more(version: Timetable, user: Any, key: str, teacher: str = "") -> Reweighed:
    """Raises the wishes behind a figure that this timetable leaves unmet, or one teacher's. Empty if none can be."""
    with locked(version.term):
        data = snapshot(version.term)
        problem = data.problem
        schedule = Schedule(problem, from_rows(problem, rows_today(version)), data.scorer)
        found = _for_teacher(schedule, teacher) if key == WORST_OFF else _for_figure(schedule, key)
        if found := [(old, new) for old, new in found if old != new]:
            raised = {id(old): new for old, new in found if old}
            rules = (*(raised.get(id(rule), rule) for rule in problem.rules), *(new for old, new in found if not old))
            details = [(describe(problem, new), old and old.weight, new.weight) for old, new in found]
            change_term(version.term, replace(problem, rules=rules), Log(user, _("changed rules of"), details))
        return found


def _unmet(schedule: Schedule, wanted: Callable[[Violation], bool]) -> list[Rule]:
    numbers = {one.rule for one in schedule.marks.wishes if one.rule is not None and wanted(one)}
    return [schedule.problem.rules[number] for number in sorted(numbers)]


def _weighed(rule: Rule, factor: int) -> Rule:
    return replace(rule, weight=min(tidy(float(rule.weight) * factor), MAX_NUMBER))


def _raised(rules: Iterable[Rule]) -> Reweighed:
    return [(rule, _weighed(rule, FACTOR)) for rule in rules]


def _for_figure(schedule: Schedule, key: str) -> Reweighed:
    """Where the figure is short and no wish is unmet, no rule asks for enough, so the usual one is added."""
    figure = next((one for one in figures_of(schedule) if one.key == key and one.cases), None)
    if figure is None:
        return []
    unmet = _unmet(schedule, lambda one: one.kind in figure.kinds)
    if rules := [rule for rule in unmet if rule.scope == figure.scope or figure.scope == "offerings"]:
        return _raised(rules)
    usual = figure.usual_rule
    return [(None, usual)] if usual and not _has_like(schedule.problem, usual) else []


def _for_teacher(schedule: Schedule, name: str) -> Reweighed:
    """A rule that is shared stays as it is for the others: the teacher gets a copy, which adds to its weight."""
    found: Reweighed = []
    for rule in _unmet(schedule, lambda one: one.resource == ("teachers", name)):
        own = _weighed(replace(rule, targets=(name,)), FACTOR - 1)
        if rule.targets == (name,):
            found += _raised([rule])
        elif not _has_like(schedule.problem, own):
            found.append((None, own))
    return found


def _has_like(problem: Problem, wanted: Rule) -> bool:
    """Whether a rule differs from this one in nothing but its weight."""
    return any(rule.weight and replace(rule, weight=wanted.weight) == wanted for rule in problem.rules)
