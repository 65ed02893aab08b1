"""Why is there no timetable?"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace

from solver.check import check
from solver.control import Monitor
from solver.diagnosis import Finding, diagnose
from solver.diagnosis.budget import Budget
from solver.diagnosis.demands import Demand, all_demands, demands_on
from solver.diagnosis.remedies import has_remedy
from solver.diagnosis.sentences import describe_demands
from solver.diagnosis.suspects import suspects
from solver.exact import aids
from solver.exact.corrections import LIGHT, Correction, corrections, weight
from solver.exact.prover import Prover, neighbourhoods
from solver.explanation import Explanation, Statement
from solver.problem import Problem
from solver.solution import Solution

MOST_FINDINGS = 10
MOST_RELAXATIONS = 5
_AIDS_SECONDS = 2  # they must not hold up the answer; the what-if page gives them longer
_MOST_DEMANDS = 40  # sentences: a longer list that is not minimal tells nothing


def explain(
    problem: Problem,
    best: Solution | None,
    seconds: float,
    monitor: Monitor | None = None,
    threads: int = 1,
    earlier: Sequence[Solution] = (),
) -> Explanation:
    """`best` is the search's best timetable, and `earlier` any others that it met, for counting conflicts.

    The answer has a `witness` if a timetable without hard breaches turns up.
    """
    budget, prover = Budget(seconds, monitor), Prover(problem, threads, best)
    findings = diagnose(problem)
    breaches = [row for row in check(problem, best).violations if row.hard] if best else []
    in_conflict = {number for row in breaches for number in row.lessons}
    if best and all(row.kind == "left_out" for row in breaches):
        return Explanation(witness=best)
    core, witness = _find_core(prover, findings, in_conflict, budget.share(0.3 if findings else 0.6))
    if witness is not None:
        return Explanation(witness=witness)
    found = Explanation(bool(findings or core), tuple(Statement(f.text, f.links) for f in findings[:MOST_FINDINGS]))
    if core:
        core, minimal = prover.shrink(core, budget.share(0.55))
        told = describe_demands(problem, core)
        found = replace(found, demands=told if minimal or len(told) <= _MOST_DEMANDS else (), minimal=minimal)
        in_conflict |= {e.number for one in core if one.kind == "lessons" for e in problem.index.of_offering[one.name]}
    fixes = _relaxations(prover, core if found.minimal else [], in_conflict, budget.share(0.85))
    if clean := [one.timetable for one in fixes if not one.relaxation.changes]:
        return Explanation(witness=clean[0])
    found = replace(found, relaxations=tuple(one.relaxation for one in fixes))
    if not found.impossible:
        return replace(found, suspects=suspects(problem, [*earlier, *filter(None, [best])]))
    if not problem.is_whole:
        return replace(found, impossible=False, doubted=True)
    return _with_aids(found, prover, in_conflict, budget.share(1, _AIDS_SECONDS))


def _find_core(
    prover: Prover, findings: list[Finding], in_conflict: Collection[int], budget: Budget
) -> tuple[list[Demand], Solution | None]:
    """Demands that cannot hold together, looked for near the trouble first; or a timetable that meets them all."""
    problem = prover.problem
    seed = min((finding.lessons for finding in findings), key=len, default=in_conflict)
    for near in neighbourhoods(problem.index, seed):
        whole, demands = len(near) == len(problem.index.offerings), demands_on(problem, near)
        verdict = prover.test(demands, budget if whole or findings else budget.share(0.25))
        if verdict.impossible:
            return demands, None
        if whole or budget.over:
            return [], verdict.timetable if whole else None
    return [], None


def _relaxations(prover: Prover, core: list[Demand], around: Collection[int], budget: Budget) -> list[Correction]:
    """A single change must be to a demand of the minimal set, so those are tried first: the model stays small.

    Then any light changes, and only then the last resorts.
    """
    index, everything = prover.problem.index, list(filter(has_remedy, all_demands(prover.problem)))
    light = {demand for demand in everything if weight(index, demand) <= LIGHT}
    in_core = [demand for demand in core if demand in light or (demand.kind == "shift" and has_remedy(demand))]
    best: list[Correction] = []
    for elastic, enough, share in ((in_core, LIGHT, 0.5), (list(light), 3, 0.6), (everything, 0, 1)):
        fixes = corrections(prover, elastic, around, budget.share(share), MOST_RELAXATIONS) if elastic else []
        if fixes and (not best or fixes[-1].weight < best[0].weight):
            best = [one for one in fixes if one.weight == fixes[-1].weight]
        if budget.over or (best and best[0].weight <= enough):
            break
    return list({one.relaxation.text.say(): one for one in best}.values())


def _with_aids(found: Explanation, prover: Prover, around: Collection[int], budget: Budget) -> Explanation:
    teacher = aids.bottleneck(prover, budget.share(0.5))
    steps, relaxation = aids.step_by_step(prover, around, budget) if not budget.over else (None, None)
    offered = [row.text.say() for row in found.relaxations]
    more = (relaxation,) if relaxation and relaxation.text.say() not in offered else ()
    return replace(found, aids=tuple(filter(None, (teacher, steps))), relaxations=found.relaxations + more)
