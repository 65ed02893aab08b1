"""The search methods. Each is a module with `search(problem, settings, monitor) -> Solution`."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module

from solver.control import Monitor, Settings
from solver.messages import Text
from solver.problem import Problem
from solver.solution import Solution

Search = Callable[[Problem, Settings, Monitor], Solution]


@dataclass(frozen=True)
class Method:
    title: Text
    about: Text


METHODS = {
    "auto": Method(
        Text("Automatic"),
        Text("Tabu Search until nothing is in conflict, then annealing. The best choice for most terms."),
    ),
    "tabu": Method(
        Text("Tabu Search"),
        Text("Makes the best move that does not undo a recent one."),
    ),
    "greedy": Method(
        Text("Greedy"),
        Text("Puts each lesson in its cheapest place, once. Instant, and may leave conflicts."),
    ),
    "annealing": Method(
        Text("Simulated annealing"),
        Text("Tries random moves, and accepts fewer bad ones as time passes."),
    ),
    "clustering": Method(
        Text("Clustering Search"),
        Text("Groups similar timetables and polishes the most promising."),
    ),
    "alns": Method(
        Text("Adaptive large neighbourhood search"),
        Text("Takes several lessons out and puts them back better."),
    ),
    "insertion": Method(
        Text("Insert and evict"),
        Text("Places a lesson and moves out those in its way, as is done by hand."),
    ),
    "enumeration": Method(
        Text("Enumeration"),
        Text("Goes through every possibility. For small or mostly fixed weeks."),
    ),
    "exact": Method(
        Text("Exact"),
        Text("Proves a timetable the best, or that none exists. Slow on large terms."),
    ),
}


def search_of(method: str) -> Search:
    """Imports the method, and with it Numba or OR-Tools."""
    if method not in METHODS:
        raise ValueError(f"{method!r} is not a method: choose from {', '.join(METHODS)}")
    search: Search = import_module(f"solver.methods.{method}").search
    return search
