"""Which of a term's groups a school would call its classes, as against whole years and laboratory halves."""

from __future__ import annotations

from functools import cache

from solver.index import Index
from timetable.names import natural


def main_classes(index: Index) -> list[str]:
    """The widest groups that have at least half of their periods together. Every leaf group is under one.

    A year whose students each pick their own courses has no such groups but the single students. It stays whole.
    """

    @cache
    def classes_in(name: str) -> frozenset[str]:
        if _stays_together(index, name):
            return frozenset([name])
        members, leaves = index.groups[name].members, index.leaves(name)
        if sum(len(index.leaves(member)) for member in members) == len(leaves):  # no student is in two of them
            return frozenset().union(*map(classes_in, members))
        classes = [member for member in members if _stays_together(index, member)]
        return frozenset(classes if len(index.leaves_of(classes)) == len(leaves) else [name])

    inner = {member for group in index.groups.values() for member in group.members}
    found = frozenset().union(*(classes_in(name) for name in index.groups if name not in inner))
    return sorted(found, key=lambda name: (natural(name), name))


def _stays_together(index: Index, name: str) -> bool:
    weeks = [set(index.of_leaf.get(leaf, ())) for leaf in index.leaves(name)]
    together = sum(entry.length for entry in set.intersection(*weeks))
    return all(2 * together >= sum(entry.length for entry in week) for week in weeks)
