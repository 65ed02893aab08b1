"""Two aids from Mata (1989): the teacher at whom a week stops fitting, and which of the usual demands must give way."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection

from solver.diagnosis.budget import Budget
from solver.diagnosis.demands import Demand, all_demands
from solver.exact.corrections import corrections
from solver.exact.prover import Prover
from solver.explanation import Relaxation, Statement
from solver.messages import Text
from solver.rules.wording import few

_FIRST = Text("Bottleneck: the demands of {teacher}, the teacher with the heaviest week, do not fit even alone.")
_BOTTLENECK = Text(
    "Bottleneck: adding one teacher's demands at a time, heaviest first, the week fits for {count} ({before}) "
    "and stops fitting with {teacher}."
)
_NO_TEACHER = Text(
    "Bottleneck: it is no one teacher. The week does not fit even before the teachers' own demands are added."
)
_STEPS = (
    (Text("daily limits"), {"max_periods_per_day"}),
    (Text("doubles"), {"min_doubles", "blocks"}),
    (Text("split days"), {"max_gaps_per_day", "adjacent_if_same_day"}),
)
_GAVE_WAY = Text("Step by step: relaxing {steps} gives a timetable. What gave way: {changes}.")
_NOT_ENOUGH = Text("Step by step: relaxing {steps} is not enough.")


def bottleneck(prover: Prover, budget: Budget) -> Statement | None:
    """For a problem known to be impossible. More demands never help, so the teacher is found by halving."""
    index = prover.problem.index
    own: dict[str, list[Demand]] = defaultdict(list)
    shared, periods = [], dict.fromkeys(index.teachers, 0)
    for demand in all_demands(prover.problem):
        if demand.kind == "lessons" and (teachers := index.offerings[demand.name].teachers):
            for name in teachers:
                own[name].append(demand)
                periods[name] += sum(entry.length for entry in index.of_offering[demand.name])
        elif demand.scope == "teachers" and demand.name:
            own[demand.name].append(demand)
        else:
            shared.append(demand)
    order = sorted(own, key=lambda name: (-periods[name], name))
    fits, fails = -1, len(order)  # numbers of teachers
    while fails - fits > 1:
        count = (fits + fails) // 2
        verdict = prover.test([*shared, *(demand for name in order[:count] for demand in own[name])], budget)
        if not verdict.impossible and verdict.timetable is None:
            return None
        fits, fails = (fits, count) if verdict.impossible else (count, fails)
    if fails == 0:
        return Statement(_NO_TEACHER)
    text = (_BOTTLENECK if fits else _FIRST).fill(count=fits, before=few(order[:fits], 8), teacher=order[fits])
    return Statement(text, (("teachers", order[fits]),))


def step_by_step(prover: Prover, around: Collection[int], budget: Budget) -> tuple[Statement | None, Relaxation | None]:
    """Lets daily limits give way, then doubles too, then split days too, until there is a timetable."""
    problem, demands = prover.problem, set(all_demands(prover.problem))
    elastic: set[Demand] = set()
    steps = []
    for title, kinds in _STEPS:
        added = {one for one in demands if one.kind == "rule" and problem.rules[one.number].kind in kinds}
        if not added:
            continue
        elastic |= added
        steps.append(title)
        if prover.test(demands - elastic, budget.share(0.3)).impossible:
            continue
        found = corrections(prover, elastic, around, budget.share(0.7))
        if not found or not found[0].relaxation.changes:
            return None, None
        relaxation = found[0].relaxation
        links = tuple(dict.fromkeys(("rules", str(change.number)) for change in relaxation.changes))
        return Statement(_GAVE_WAY.fill(steps=steps, changes=relaxation.text), links), relaxation
    return Statement(_NOT_ENOUGH.fill(steps=steps)) if steps else None, None
