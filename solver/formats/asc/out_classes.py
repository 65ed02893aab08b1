"""A problem's classes and sub-groups as aSc's classes, each with its divisions into groups."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from solver.formats.asc.tables import Ids
from solver.index import Index
from solver.problem import Offering

WHOLE_CLASS = "Turma inteira"


class Part(NamedTuple):
    """One of aSc's groups. Division 0 is the whole class."""

    key: str
    owner: str  # the class's name
    name: str
    division: int
    size: int


class OutClasses:
    def __init__(self, index: Index) -> None:
        self.index = index
        self.names = _classes(index)
        keys, self._group_keys = Ids(index.groups[name].ref for name in self.names), Ids(())
        self.keys = {name: keys.take(index.groups[name].ref) for name in self.names}
        self._class_of = {leaf: name for name in self.names for leaf in index.leaves(name)}
        self.parts: dict[tuple[str, object], Part] = {}  # by class, and sub-group or parallel sheet
        self.kept_apart: list[str] = []  # classes with sub-groups that share no student, yet that aSc will not overlap
        used: dict[str, set[str]] = defaultdict(set)
        blocks: dict[str, dict[str, list[Offering]]] = defaultdict(lambda: defaultdict(list))
        for offering in index.offerings.values():
            for owner, name in self._pieces(offering):
                used[owner].add(name)
                if offering.parallel and name == owner:
                    blocks[owner][offering.parallel].append(offering)
        for owner in self.names:
            self._add(owner, owner, WHOLE_CLASS, 0, index.groups[owner].size)
            count = self._divide(owner, used[owner] - {owner})
            options = (sheets for sheets in blocks[owner].values() if len(sheets) > 1)
            for division, sheets in enumerate(options, count + 1):  # aSc runs lessons side by side only for groups
                for sheet in sheets:
                    self._add(owner, (sheet.id,), sheet.subject, division, 0)

    def of_offering(self, offering: Offering) -> list[Part]:
        return [
            (name == owner and self.parts.get((owner, (offering.id,)))) or self.parts[owner, name]
            for owner, name in self._pieces(offering)
        ]

    def _pieces(self, offering: Offering) -> list[tuple[str, str]]:
        """The sheet's groups, cut until each lies within one class: (that class, the group or the class itself)."""
        return list(dict.fromkeys(piece for name in offering.groups for piece in self._cut(name)))

    def _cut(self, name: str) -> Iterator[tuple[str, str]]:
        leaves = self.index.leaves(name)
        owner, *others = dict.fromkeys(self._class_of[leaf] for leaf in leaves)
        if others:
            yield from (piece for member in self.index.groups[name].members for piece in self._cut(member))
        else:
            yield owner, name if len(leaves) < len(self.index.leaves(owner)) else owner

    def _divide(self, owner: str, used: set[str]) -> int:
        """Each sub-group joins the first division with which it shares no student. Returns how many there are."""
        index = self.index
        divisions: list[set[str]] = []
        placed = []
        for name in dict.fromkeys([*index.groups[owner].members, *sorted(used)]) if used else ():
            leaves = set(index.leaves(name))
            free = next((n for n, taken in enumerate(divisions) if taken.isdisjoint(leaves)), len(divisions))
            divisions += [set() for _ in range(free + 1 - len(divisions))]
            divisions[free] |= leaves
            self._add(owner, name, name.removeprefix(f"{owner} "), free + 1, index.groups[name].size)
            placed += [(free, leaves)] if name in used else []
        if any(a[0] != b[0] and a[1].isdisjoint(b[1]) for a, b in combinations(placed, 2)):
            self.kept_apart.append(owner)
        return len(divisions)

    def _add(self, owner: str, what: object, name: str, division: int, size: int) -> None:
        self.parts[owner, what] = Part(self._group_keys.take(), owner, name, division, size)


def _classes(index: Index) -> list[str]:
    """Groups that share no student and cover everyone. A year, and a mix of classes, give way to their members."""
    periods = Counter[str]()
    for entry in index.lessons:
        periods.update(dict.fromkeys(entry.offering.groups, entry.length))

    def is_a_year(name: str) -> bool:
        row = index.groups[name]
        disjoint = sum(len(index.leaves(member)) for member in row.members) == len(index.leaves(name))
        busier = sum(periods[member] for member in row.members) > periods[name] * len(row.members)
        return row.ref is None and disjoint and busier

    inner = {member for row in index.groups.values() for member in row.members}
    waiting = [name for name in index.groups if name not in inner]
    found: list[str] = []
    covered: set[str] = set()
    while waiting:
        members: dict[str, None] = {}
        for name in sorted(waiting, key=lambda name: -periods[name]):
            if covered.isdisjoint(index.leaves(name)) and not is_a_year(name):
                found.append(name)
                covered.update(index.leaves(name))
            elif not covered.issuperset(index.leaves(name)):
                members |= dict.fromkeys(index.groups[name].members)
        waiting = list(members)
    chosen = set(found)
    return [name for name in index.groups if name in chosen]
