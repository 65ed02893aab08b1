"""Removing a timetable's conflicts while moving as few lessons as possible."""

from __future__ import annotations

import time
from collections.abc import Callable, Collection
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from solver.check import check
from solver.control import Monitor, Settings
from solver.derive import stay_near
from solver.editing.board import Board, Changes, Effect, Scorer
from solver.editing.chains import chains
from solver.editing.choices import room_change, teacher_change, week_change
from solver.limits import MAX_NUMBER
from solver.problem import Problem
from solver.solution import Solution

if TYPE_CHECKING:
    from solver.solve import Result

_EXACT_LESSONS = 300  # up to here, CP-SAT finds smaller repairs than the heuristics, and knows when to stop
_MARGIN = 20  # how many breaches of the weightiest wish it takes to outweigh a change of room


def repair(problem: Problem, base: Solution, held: Collection[int], settings: Settings, monitor: Monitor) -> Result:
    """Tries short chains of moves, searches from where they end, and puts back each lesson that need not have moved.

    `problem` already fixes the `held` lessons. The result's report and status include the cost of moving.
    """
    from solver.solve import solve

    began, nearby = time.monotonic(), _with_price_of_moving(problem, base)

    def left() -> float:
        return max(settings.seconds - (time.monotonic() - began), settings.seconds / 10)

    def search(start: Solution, **changed: Any) -> Result:
        solved = solve(nearby, replace(settings, start=start, **changed), monitor)
        solution = pull_back(nearby, base, solved.solution)
        return replace(solved, solution=solution, report=check(nearby, solution))

    start = mend(nearby, base, held, lambda: monitor.should_stop() or left() < settings.seconds / 2)
    if settings.method != "auto" or len(problem.index.lessons) - len(held) > _EXACT_LESSONS:
        return search(start, seconds=left())
    solved = search(start, seconds=left() / 2, stop_at_feasible=True)
    if solved.status == "impossible" or monitor.should_stop():
        return solved
    return search(solved.solution, seconds=left(), method="exact")


def _with_price_of_moving(problem: Problem, base: Solution) -> Problem:
    """Moving a lesson costs more than any wish could gain by it, so wishes only choose between equal repairs."""
    weights = [rule.weight for rule in problem.rules if rule.active and rule.weight != "hard"]
    return stay_near(problem, base, min(MAX_NUMBER, max(1, round(_MARGIN * max(weights, default=0)))))


def mend(problem: Problem, base: Solution, held: Collection[int], should_stop: Callable[[], bool]) -> Solution:
    """Takes the conflicts one at a time, each by the smallest chain of moves. What is left needs a search."""
    scorer = Scorer(problem)
    board = Board(scorer, base)
    for violation in scorer.check(base).violations:
        if should_stop():
            break
        loose = [number for number in violation.lessons if number not in held]
        if violation.hard and loose and violation in board.effect({n: board.placements[n] for n in loose}).after:
            options = [effect for number in loose[:3] for effect in _ways_out(board, number, held) if effect.hard < 0]
            if options:
                board = board.moved(min(options, key=lambda effect: (effect.hard, effect.cost)).changes)
    return board.solution


def _ways_out(board: Board, number: int, held: Collection[int]) -> list[Effect]:
    index, entry = board.index, board.index.lessons[number]
    edits: list[Changes] = [room_change(board, number, room) for room in index.fitting_rooms(entry)]
    edits += [week_change(board, number, weeks, held) for weeks in entry.lesson.weeks]
    if entry.offering.assign_teacher:
        edits += [teacher_change(board, number, name) for name in index.candidates(entry.offering)]
    effects = [board.effect(changes) for changes in edits if changes.keys().isdisjoint(held)]
    return [*effects, *(chain.effect for chain in chains(board, number, held=held, most=1))]


def pull_back(problem: Problem, base: Solution, found: Solution) -> Solution:
    """Undoes the moves that the repair did not need: a lesson returns to its place, and so does whatever took it."""
    board = Board(Scorer(problem), _with_twins_swapped(problem, base, found))
    settled = False
    while not settled:
        settled = True
        for number, home in enumerate(base.placements):
            if home and board.placements[number] != home and (changes := _moves_back(board, base, number)):
                board, settled = board.moved(changes), False
    return replace(found, placements=tuple(board.placements))


def _moves_back(board: Board, base: Solution, number: int) -> Changes | None:
    """The changes that return a lesson to its place in `base` with no new conflict, if there are such."""
    changes = {number: base.placements[number]}
    while (effect := board.effect(changes, stop_at_conflict=True)).hard > 0:
        blamed = {other for violation in effect.added if violation.hard for other in violation.lessons}
        away = {
            other for other in blamed - changes.keys() if base.placements[other] not in (None, board.placements[other])
        }
        if not away:
            return None
        changes |= {other: base.placements[other] for other in away}
    return changes


def _with_twins_swapped(problem: Problem, base: Solution, found: Solution) -> Solution:
    """Where a lesson stands at the old place of a like one of its offering, the two change places: that is no move."""
    board = Board(Scorer(problem), found)
    for siblings in problem.index.of_offering.values():
        for entry in siblings:
            home = base.placements[entry.number]
            for twin in siblings if home and board.placements[entry.number] != home else ():
                mine, theirs = board.placements[entry.number], board.placements[twin.number]
                if theirs == home and theirs != base.placements[twin.number] and twin.length == entry.length:
                    changes = {entry.number: theirs, twin.number: mine}
                    board = board.moved(changes) if board.effect(changes).hard <= 0 else board
    return board.solution
