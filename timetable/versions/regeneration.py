"""Asking for a run that starts from an existing timetable, or that leaves part of one alone."""

from __future__ import annotations

from collections.abc import Collection
from typing import Any

from solver.editing.board import Board
from solver.editing.narrowing import of_courses, of_shifts
from solver.messages import Fault, InputError, Text
from solver.solution import from_rows, to_rows
from timetable.accounts import permissions
from timetable.grids.schedule import Schedule
from timetable.models import Run, Term, Timetable, User
from timetable.runs.queue import start_run
from timetable.terms.snapshots import snapshot
from timetable.terms.timetables import pins_today, rows_today

_NO_BASE = Text("Choose the timetable to start from.")
_NOTHING_FREE = Text("No lesson may move: those of the chosen courses and shifts are all pinned, or there are none.")
_NOTHING_BROKEN = Text("This timetable has no conflict, so there is nothing to repair.")
_OUT_OF_REACH = Text(
    "Every conflict is among lessons that are pinned or outside the chosen courses and shifts. For example: {breach}"
)


def regenerate(
    term: Term,
    user: User,
    kind: str,
    base: Timetable | None = None,
    *,
    courses: Collection[str] = (),
    shifts: Collection[str] = (),
    count: int = 3,
    **settings: Any,
) -> Run:
    """Queues a run of a kind of `rerun_kinds`. Raises InputError. `settings` are those of `start_run`.

    Pinned lessons, and those outside `courses` and `shifts` (if given), stay as `base` has them. A coordinator's run
    is always limited to courses of their own.
    """
    if not permissions.edits_school(user):
        own = [course.name for course in permissions.own_courses(user, term)]
        courses = courses or own
        permissions.require(own and set(courses) <= set(own))
    if base is None and kind in ("improve", "repair"):
        raise InputError(Fault("", _NO_BASE))
    data = snapshot(term)
    problem, index = data.problem, data.problem.index
    solution = from_rows(problem, rows_today(base) if base else [])
    keys = {tuple(pin) for pin in pins_today(base)} if base else set()
    pinned = {entry.number for entry in index.lessons if entry.key in keys and solution.placements[entry.number]}
    everything = set(range(len(index.lessons)))
    free = everything - pinned
    if courses:
        free &= of_courses(index, courses)
    if shifts:
        free &= of_shifts(Board(data.scorer, solution), shifts)
    if everything and not free:
        raise InputError(Fault("", _NOTHING_FREE))
    if kind == "repair":
        hard = Schedule(problem, solution, data.scorer).marks.musts
        if all(violation.lessons and free.isdisjoint(violation.lessons) for violation in hard):
            raise InputError(Fault("", _OUT_OF_REACH.fill(breach=hard[0].text) if hard else _NOTHING_BROKEN))
    rows = to_rows(problem, solution)
    options = {
        "base": rows,
        "base_name": base.name if base else "",
        "held": sorted(everything - free),
        "pins": [list(index.lessons[number].key) for number in sorted(pinned)],
        "courses": list(courses),
        "shifts": list(shifts),
        "count": count,
    }
    start = rows if kind in ("improve", "repair") else None
    return start_run(term, user, kind=kind, problem=problem, start=start, base=base, options=options, **settings)
