"""Checks that need no search. Each finding is a proof that the problem has no timetable without hard breaches."""

from __future__ import annotations

from solver.diagnosis import capacity, full_classes, limits, option_blocks, placements
from solver.diagnosis.context import CheckContext, Finding
from solver.problem import Problem

__all__ = ["Finding", "diagnose"]

_CHECKS = (
    placements.nobody_to_teach,
    placements.nowhere_to_go,
    option_blocks.cannot_start_together,
    capacity.people,
    capacity.rooms,
    capacity.open_offerings,
    capacity.equipment,
    full_classes.too_few_teachers,
    placements.pins,
    limits.daily_limits,
    limits.single_rules,
)


def diagnose(problem: Problem) -> list[Finding]:
    context = CheckContext(problem)
    return [finding for check in _CHECKS for finding in check(context)]
