"""A problem as a CP-SAT model. docs/exact.md describes it."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Iterator

from solver.diagnosis import demands
from solver.diagnosis.budget import Budget
from solver.diagnosis.demands import Demand
from solver.diagnosis.domains import Domains
from solver.diagnosis.sets import sets_in, watched
from solver.diagnosis.weeks import split_weeks
from solver.exact import basics, clashes
from solver.exact.algebra import ONE, ZERO, Sum, total
from solver.exact.encodings import ENCODINGS
from solver.exact.penalty import MICRO, Penalty
from solver.exact.query import Query
from solver.exact.set_view import SetView
from solver.exact.variables import Variables
from solver.index import Entry
from solver.problem import Problem
from solver.rules.selection import LessonSet


class Model:
    """Building raises OutOfTime when the budget ends, and OverflowError for costs beyond 64 bits."""

    def __init__(self, problem: Problem, query: Query, budget: Budget) -> None:
        self.problem, self.query = problem, query
        self.domains = Domains(problem, query.kept)
        sets = self._sets()
        self.variables = Variables(self.domains, query, self._entries(sets), sets, budget)
        self.algebra = self.variables.algebra
        self.relaxed = {demand: self.algebra.new(0) for demand in sorted(query.elastic)}
        self.point = MICRO * problem.index.weeks.total_weight  # one point of cost, in the units of `cost`
        clashes.keep_people_apart(self.variables, self.relaxed, budget)
        clashes.start_together(self.variables, self.relaxed, budget)
        excesses = [
            clashes.fill_rooms(self.variables, self.relaxed, budget),
            basics.share_equipment(self.variables, self.relaxed),
        ]
        if self.relaxed:
            excesses.append(basics.tie_elastic(self.variables, self.relaxed, budget))
        costs = []
        self._burdens: dict[str, list[Sum]] = defaultdict(list)
        for lesson_set in sorted(sets, key=lambda one: one.kind.reads_costs):
            rule, demand = lesson_set.rule, demands.of_set(lesson_set)
            yields = demand in self.relaxed or demand in query.tolerated
            for weeks, penalty in self._penalties(lesson_set, rule.hard and not yields, budget):
                if yields:
                    excesses.append(penalty.breaches)
                    self.algebra.at_most(excesses[-1], when=1 - self.relaxed.get(demand, ONE))
                elif rule.weight != "hard":
                    costs.append(penalty.cost(rule.weight, rule.growth, problem.index.weeks.weight(weeks)))
                    if rule.scope == "teachers" and lesson_set.name is not None:
                        self._burdens[lesson_set.name].append(costs[-1])
        self.cost = total(costs) if query.priced else ZERO
        self.excess = total(excesses)  # by how much elastic and tolerated demands are broken
        self.goal, self._unit = ZERO, 1

    def _penalties(self, lesson_set: LessonSet, strict: bool, budget: Budget) -> Iterator[tuple[int, Penalty]]:
        """The rule's count in each part of the term that the set's lessons tell apart."""
        index, masks = self.problem.index, set[int]()
        if index.weeks.in_use and not lesson_set.kind.whole_term:
            masks = {mask for entry in watched(index, lesson_set) for mask in self.domains.weeks(entry).values()}
        for weeks in split_weeks(index, masks):
            budget.check()
            penalty = Penalty(self.algebra, strict)
            if lesson_set.kind.reads_costs:
                self._fairness(lesson_set, penalty)
            else:
                ENCODINGS[lesson_set.rule.kind](SetView(self.variables, lesson_set, weeks, budget), penalty)
            yield weeks, penalty

    def _sets(self) -> list[LessonSet]:
        """The sets that take part. Fairness brings in the wishes of its teachers."""
        query, index = self.query, self.problem.index

        def counts(lesson_set: LessonSet) -> bool:
            if not lesson_set.rule.hard:
                return query.priced and bool(lesson_set.rule.weight)
            return self.domains.holds(demands.of_set(lesson_set)) or demands.of_set(lesson_set) in query.elastic

        def moves(lesson_set: LessonSet) -> bool:
            if query.free is None or lesson_set.kind.reads_costs:
                return True
            return any(entry.number in query.free for entry in watched(index, lesson_set))

        found = [one for one in sets_in(self.problem) if counts(one) and moves(one)]
        if fair := {name for one in found if one.kind.reads_costs for name in one.owners}:
            own = (one for one in sets_in(self.problem) if one.rule.scope == "teachers" and one.name in fair)
            found = list(dict.fromkeys([*found, *(one for one in own if not one.rule.hard)]))
        return found

    def _entries(self, sets: Collection[LessonSet]) -> list[Entry]:
        """The lessons that get variables. One that need not be placed is left out, unless it could help a rule."""
        index, query = self.problem.index, self.query
        entries = index.lessons if query.free is None else [index.lessons[number] for number in sorted(query.free)]
        if query.kept is None:
            return entries
        helpful = {entry for one in sets if not one.kind.never_falls(one.params) for entry in one.entries}
        wanted = {demand.name for demand in (*query.kept, *query.elastic) if demand.kind == "lessons"}
        return [entry for entry in entries if entry.offering.id in wanted or entry in helpful]

    def _fairness(self, lesson_set: LessonSet, penalty: Penalty) -> None:
        burdens = [total(self._burdens[name]) for name in lesson_set.owners]
        highest = max(map(self.algebra.high, burdens), default=0)
        hinted = max(map(self.algebra.hinted, burdens), default=0)
        worst = self.algebra.new(math.ceil(hinted / self.point), math.ceil(highest / self.point))
        rounding = (self.point // MICRO - 1) // 2  # `check` rounds a burden to millionths first
        for burden in burdens:
            self.algebra.at_most(burden - worst * self.point, rounding)
        penalty.add(worst - lesson_set.params["limit"])

    def minimise(self, objective: Sum) -> None:
        self.goal, self._unit = objective, math.gcd(*objective.factors.values()) or 1
        if objective.factors:
            self.algebra.minimise({variable: factor // self._unit for variable, factor in objective.factors.items()})

    def objective(self, reported: float) -> int:
        """The value of what is minimised, from CP-SAT's value or bound."""
        return self.goal.constant + (math.ceil(reported - 1e-6) * self._unit if self.goal.factors else 0)

    def relaxed_demands(self, values: list[int]) -> list[Demand]:
        return [demand for demand, flag in self.relaxed.items() if flag.value(values)]
