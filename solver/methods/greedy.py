"""Teachers first, then each lesson into its cheapest time and room. The other methods start from this."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from solver.control import Monitor, Settings
from solver.kernel.codes import NONE
from solver.kernel.model import Assignments, Model, go_to
from solver.kernel.placing import place_in_order
from solver.methods.threads import SearchThread, ThreadedSearch
from solver.problem import Problem
from solver.solution import Solution


def search(problem: Problem, settings: Settings, monitor: Monitor) -> Solution:
    return ThreadedSearch(problem, settings, monitor).run(construct, threads=1)


def construct(thread: SearchThread) -> None:
    """Completes `Settings.start`, or an empty timetable. It always finishes, so that there is something to show."""
    begin(thread)
    order = hardest_first(thread)
    thread.t.order[: len(order)] = order
    place_in_order(thread.t, 0, len(order))


def begin(thread: SearchThread) -> None:
    model, start = thread.model, thread.search.settings.start
    assignments = model.assignments_of(start) if start else model.empty.best.copy()
    assign_teachers(model, assignments)
    go_to(thread.t, assignments)


def assign_teachers(model: Model, assignments: Assignments) -> None:
    """An open offering with nothing placed goes to the best-ranked teacher with hours left, then the lighter load."""
    plan, index, lessons = model.plan, model.plan.index, model.empty.lessons
    hours: dict[str, float] = defaultdict(float)
    waiting = []
    for entries in filter(None, index.of_offering.values()):
        numbers, needed = [entry.number for entry in entries], sum(map(index.mean_periods, entries))
        if entries[0].offering.planning:
            continue
        if plan.teacher_choices(entries[0]) > 1 and all(assignments["slot"][numbers] == NONE):
            waiting.append((entries[0].offering, numbers, needed))
        else:
            for name in plan.variants[assignments["variant"][numbers[0]]].teachers:
                hours[name] += needed
    for offering, numbers, needed in sorted(waiting, key=lambda row: (len(index.candidates(row[0])), -row[2])):
        candidates, merits = index.candidates(offering), []
        for name in candidates:
            most = index.teachers[name].max_hours
            full = most is not None and (hours[name] + needed) * index.problem.hours_per_period > most
            merits.append((full, index.rank(name, offering.subject), hours[name]))
        choice = merits.index(min(merits))
        hours[candidates[choice]] += needed
        assignments["variant"][numbers] = lessons["variants"][numbers] + choice * lessons["week_choices"][numbers]


def hardest_first(thread: SearchThread) -> list[int]:
    """The lessons still out. Those with one start, as pinned ones have, come first: that is the pre-allocation."""
    t = thread.t
    variants = t.variants[t.was["variant"]]
    starts = variants["starts_end"] - variants["starts"]
    sizes = t.tracks["lessons_end"] - t.tracks["lessons"]
    rivals = np.array(
        [1 + sizes[t.lists[first:end]].sum() for first, end in variants[["tracks", "exclusive_end"]].tolist()]
    )
    ease = starts / (rivals * t.lessons["length"]) * thread.random.uniform(0.9, 1.1, len(starts))
    return [int(lesson) for lesson in np.lexsort((ease, starts > 1)) if t.was["slot"][lesson] == NONE]
