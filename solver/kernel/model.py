"""A problem in the kernel's form, and the way timetables go in and out of it."""

from __future__ import annotations

from typing import Any

import numpy as np

from solver.kernel.assembly.packing import pack
from solver.kernel.assembly.planning import plan_of
from solver.kernel.assembly.screen_tables import screen_tables
from solver.kernel.codes import ANY_ROOM, NONE
from solver.kernel.layout import ASSIGNMENT, LIVE
from solver.kernel.loading import make_candidate_move, price_empty_week
from solver.kernel.measures import tabulate
from solver.kernel.memory import Tables
from solver.problem import Problem
from solver.solution import Placement, Solution

Assignments = np.ndarray[Any, Any]  # of codes.ASSIGNMENT, one for each lesson


class Model:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.plan = problem, plan_of(problem)
        self.scale = self.plan.scale
        self.empty = Tables(pack(self.plan))
        tabulate(self.empty, len(self.empty.probes))
        self.empty = Tables(self.empty.arrays | screen_tables(self.plan, self.empty))
        price_empty_week(self.empty)
        self.lower_bound = int(self.empty.state["lower_bound"][0])

    def new_tables(self, seed: int) -> Tables:
        """An empty timetable for one thread."""
        t = Tables({name: array.copy() if name in LIVE else array for name, array in self.empty.arrays.items()})
        t.state["random"] = np.random.default_rng(abs(seed)).integers(2**62)
        return t

    def assignments_of(self, solution: Solution) -> Assignments:
        """Rooms, teachers and weeks that are not allowed give way to some that are. A pinned lesson goes to its pin."""
        plan, t, assignments = self.plan, self.empty, self.empty.best.copy()
        for entries in plan.index.of_offering.values():
            staff = next((place.teachers for entry in entries if (place := solution.placements[entry.number])), ())
            for entry in entries:
                variants, place = plan.of_lesson[entry.number], solution.placements[entry.number]
                weeks = entry.weeks_given(place.weeks if place else None)
                variant = max(
                    variants, key=lambda v: (plan.variants[v].teachers == staff, plan.variants[v].weeks == weeks)
                )
                slot = room = NONE
                if place and 0 <= place.day < plan.days and 0 <= place.period <= plan.periods - entry.length:
                    day, period = entry.lesson.at or (place.day, place.period)
                    slot, room = day * plan.periods + period, plan.room_numbers.get(place.room or "", NONE)
                    if plan.index.rooms and not t.room_prices[t.variants[variant]["room_row"], room + 1]["allowed"]:
                        room = ANY_ROOM
                assignments[entry.number] = (entry.number, slot, room, variant)
        return assignments

    def solution(self, assignments: Assignments) -> Solution:
        plan = self.plan
        return Solution(
            tuple(
                None
                if slot == NONE
                else Placement(
                    slot // plan.periods,
                    slot % plan.periods,
                    plan.room_names[room + 1],
                    plan.variants[variant].teachers,
                    weeks=plan.variants[variant].weeks,
                )
                for _, slot, room, variant in assignments.tolist()
            )
        )


def current(t: Tables) -> Assignments:
    assignments = np.zeros(len(t.was), ASSIGNMENT)
    assignments["lesson"] = np.arange(len(assignments))
    for field in ("slot", "room", "variant"):
        assignments[field] = t.was[field]
    return assignments


def go_to(t: Tables, assignments: Assignments) -> None:
    """Makes one move of every lesson that stands elsewhere."""
    changed = assignments[assignments != current(t)]
    t.candidate[: len(changed)] = changed
    t.state["candidate"] = len(changed)
    make_candidate_move(t)
