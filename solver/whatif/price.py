"""What one demand costs: how much worse the timetable is, by all the other rules, for having it."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from solver.check import Checker, Report, tidy
from solver.control import Settings
from solver.diagnosis import diagnose
from solver.diagnosis.budget import Budget
from solver.exact import explain
from solver.messages import Text
from solver.rules.wording import describe
from solver.solution import Solution
from solver.whatif.answer import Answer, best_of, is_clean
from solver.whatif.copies import Copies

_COSTS = Text("{demand}: costs {price}.")
_FREE = Text("{demand}: costs nothing.")
_SUM = Text("The cost of everything else is {without} without it, and {having} with it.")
_PROVED = Text("Both timetables are proved to be the best.")
_ESTIMATE = Text("These are the best timetables found in the time, so the difference is an estimate.")
_OWN = Text("The demand itself is not met in full: it adds {cost} of its own.")
_IMPOSSIBLE = Text("{demand}: with it there is no timetable, and without it there is one.")
_NOT_FOUND = Text("{demand}: with it no clean timetable was found, and without it one was.")
_NEITHER = Text("{demand}: no clean timetable was found either with it or without it.")


def price(copies: Copies, settings: Settings, budget: Budget) -> Answer:
    """Each search starts from the one before, so that luck in one of them is not taken for a price."""
    demand, looser, stricter = copies
    hopeless = bool(diagnose(stricter))
    having = None if hopeless else best_of(stricter, settings, budget.share(0.3))
    without = best_of(looser, settings, budget.share(0.5), having)
    if not is_clean(looser, without):
        return Answer(_NEITHER.fill(demand=demand), tuple(row.text for row in diagnose(looser)[:5]))
    strict, loose = Checker(stricter), Checker(looser)
    if having is not None and not having.proved:
        again = best_of(stricter, settings, budget.share(1 if is_clean(stricter, having) else 0.4), without)
        having = min(again, having, key=lambda one: strict.check(one).score)
    if having is None or not is_clean(stricter, having):
        why = explain(stricter, having or without, budget.left, budget.monitor)
        if why.witness is None:
            impossible = why.impossible or (stricter.is_whole and having is not None and having.proved == "impossible")
            details = replace(why, impossible=impossible, relaxations=(), aids=()).sentences[impossible:]
            return Answer((_IMPOSSIBLE if impossible else _NOT_FOUND).fill(demand=demand), details)
        having = why.witness
    without = min(without, having, key=lambda one: loose.check(one).score)
    return _compare(copies, without, having)


def _compare(copies: Copies, without: Solution, having: Solution) -> Answer:
    loose = Checker(copies.looser)
    before, after = loose.check(without), loose.check(having)
    difference, own = tidy(after.cost - before.cost), tidy(Checker(copies.stricter).check(having).cost - after.cost)
    details = [_SUM.fill(without=before.cost, having=after.cost), *([_OWN.fill(cost=own)] if own > 0 else [])]
    details.append(_PROVED if without.proved == having.proved == "optimal" else _ESTIMATE)
    old, new = _by_rule(before), _by_rule(after)
    rules = sorted(old | new, key=lambda number: (old[number] - new[number], number))
    costs = tuple((describe(copies.looser, copies.looser.rules[n]), old[n], new[n]) for n in rules)
    headline = (_COSTS if difference else _FREE).fill(demand=copies.demand, price=difference)
    return Answer(headline, tuple(details), costs)


def _by_rule(report: Report) -> Counter[int]:
    return Counter({rule: part.cost for (_, rule), part in report.by_rule().items() if rule is not None})
