"""Answers whether a set of demands can hold together, and shrinks one that cannot."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby

from solver.diagnosis.budget import Budget
from solver.diagnosis.demands import Demand
from solver.exact.engine import build, run
from solver.exact.query import Query
from solver.index import Index
from solver.problem import Problem
from solver.solution import Solution

# What is dropped first is least likely to be in the minimal set. Rules go first, which also makes later tests quick.
_DROP_ORDER = (
    *("rule", "clock", "equipment", "at_once", "seats", "needs_room", "room", "teacher", "weeks", "time"),
    *("closed", "shift", "parallel", "lessons"),
)
_FEW_TIMES = 12

Unit = list[Demand]  # kept or dropped together


@dataclass(frozen=True)
class Verdict:
    impossible: bool = False
    timetable: Solution | None = None  # with neither, the time ran out


@dataclass(frozen=True)
class Prover:
    problem: Problem
    threads: int = 1
    hint: Solution | None = None

    def test(self, demands: Iterable[Demand], budget: Budget) -> Verdict:
        model = build(self.problem, Query(hint=self.hint, kept=frozenset(demands), priced=False), budget)
        if model is None:
            return Verdict()
        if self.hint is not None:
            model.algebra.hint()
        outcome = run(model, budget, self.threads)
        timetable = None if outcome.values is None else model.variables.read(outcome.values)
        return Verdict(outcome.proved == "impossible", timetable)

    def shrink(self, demands: Collection[Demand], budget: Budget) -> tuple[list[Demand], bool]:
        """Drops from an impossible set all that it can, and tells whether the rest is minimal.

        One record's closed times count as one demand. They are then trimmed to the days that matter and, where they
        are few, to the periods: a class's whole closed shift reads better than a scattering of its periods.
        """
        kept = set(demands)
        kinds = [sorted(demand for demand in kept if demand.kind == kind) for kind in _DROP_ORDER]
        minimal = self._drop(kept, [_units(own, _owner) for own in kinds], budget)
        self._drop(kept, [days for own in _closures(kept) if len(days := _units(own, _day)) > 1], budget)
        self._drop(kept, [[[time] for time in own] for own in _closures(kept) if 1 < len(own) <= _FEW_TIMES], budget)
        return sorted(kept), minimal

    def _drop(self, kept: set[Demand], parts: list[list[Unit]], budget: Budget) -> bool:
        """Tries each part whole, then by halves. True if every unit that is left was shown to be needed."""
        waiting, decided = [part for part in reversed(parts) if part], True
        while waiting and not budget.over:
            part = waiting.pop()
            dropped = [demand for unit in part for demand in unit]
            verdict = self.test(kept.difference(dropped), budget.share(0.4))
            if verdict.impossible:
                kept.difference_update(dropped)
            elif len(part) > 3:
                waiting += [part[len(part) // 2 :], part[: len(part) // 2]]
            elif len(part) > 1:
                waiting += [[unit] for unit in reversed(part)]
            elif verdict.timetable is None:
                decided = False
        return decided and not waiting


def _owner(demand: Demand) -> Demand:
    return demand._replace(time=(0, 0))


def _day(demand: Demand) -> int:
    return demand.time[0]


def _units(demands: list[Demand], key: Callable[[Demand], object]) -> list[Unit]:
    return [list(unit) for _, unit in groupby(demands, key)]


def _closures(demands: Iterable[Demand]) -> list[Unit]:
    return _units(sorted(demand for demand in demands if demand.kind == "closed"), _owner)


def neighbourhoods(index: Index, lessons: Iterable[int]) -> Iterator[frozenset[str]]:
    """Ever larger sets of offerings: those of these lessons, then those that share a class, teacher or option block.

    The last is every offering.
    """
    near = frozenset(index.lessons[number].offering.id for number in lessons)
    while 0 < len(near) < len(index.offerings):
        yield near
        entries = [entries[0] for name in near if (entries := index.of_offering[name])]
        agendas = [index.of_leaf[leaf] for leaf in {leaf for entry in entries for leaf in entry.leaves}]
        agendas += [own for own in index.of_teacher.values() if any(entry.offering.id in near for entry in own)]
        agendas += [index.side_by_side(entry) for entry in entries]
        wider = near | {entry.offering.id for agenda in agendas for entry in agenda}
        if wider == near:
            break
        near = wider
    yield frozenset(index.offerings)
