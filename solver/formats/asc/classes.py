"""aSc's classes, divisions and groups as classes with sub-groups.

The groups of one division are disjoint. Groups of different divisions may share students, so they get a sub-group in
common.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import combinations, product

from solver import limits
from solver.formats.asc.tables import Names, by_id, ids, number, text, title
from solver.formats.markup import Node
from solver.formats.text import MISSING, TOO_MUCH
from solver.problem import Group

_MOST_COMBINATIONS = 64  # sub-groups of one class, each a group from every division; beyond that, one for each pair
_SEMINARS = "seminars"  # a division of Quadro's making, for lessons that each student chooses


class Classes:
    def __init__(self, root: Node, rows: Mapping[str, Node], names: Mapping[str, str], taken: Names) -> None:
        self._root, self._rows, self.names, self._taken = root, rows, names, taken
        self._groups = by_id(root, "groups")
        self._divisions: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))  # class, tag: ids
        self._class_of: dict[str, str] = {}
        self._sizes: dict[str, int] = {}
        for key, row in self._groups.items():
            if not (owners := ids(row, "classid", rows)):
                raise row.refuse(MISSING.fill(field="classid"))
            self._class_of[key] = owners[0]
            if text(row, "entireclass") == "1":
                self._sizes[owners[0]] = number(row, "studentcount") or 0
            else:
                self._divisions[owners[0]][text(row, "divisiontag")].append(key)
        self._used: dict[str, dict[str, dict[str, Group]]] = defaultdict(dict)  # class, tag, id

    def of_lesson(self, lesson: Node, subject: str) -> tuple[str, ...]:
        """A lesson's groups, and each of its classes that none of them belongs to."""
        chosen = ids(lesson, "groupids", self._groups)
        owners = dict.fromkeys([*ids(lesson, "classids", self._rows), *(self._class_of[key] for key in chosen)])
        found = []
        for owner in owners:
            own = [key for key in chosen if self._class_of[key] == owner]
            if own and all(text(self._groups[key], "entireclass") != "1" for key in own):
                found += [self._group(owner, key) for key in own]
            elif section := text(lesson, "seminargroup"):
                found.append(self._seminar(owner, f"{subject} {section}"))
            else:
                found.append(self.names[owner])
        return tuple(found)

    def _group(self, owner: str, key: str) -> str:
        """Every class carries default divisions. Only one that a lesson uses becomes sub-groups."""
        tag = text(self._groups[key], "divisiontag")
        if tag not in self._used[owner]:
            rows = {other: self._groups[other] for other in self._divisions[owner][tag]}
            self._used[owner][tag] = {
                other: Group(self._taken.free(f"{self.names[owner]} {title(row)}"), number(row, "studentcount") or 0)
                for other, row in rows.items()
            }
        return self._used[owner][tag][key].name

    def _seminar(self, owner: str, section: str) -> str:
        sections = self._used[owner].setdefault(_SEMINARS, {})
        if section not in sections:
            sections[section] = Group(self._taken.free(f"{self.names[owner]} {section}"))
        return sections[section].name

    def records(self) -> list[Group]:
        """Each class, followed by its sub-groups. Call it after every lesson has been read."""
        found: list[Group] = []
        for owner, name in self.names.items():
            divisions = [list(groups.values()) for _, groups in sorted(self._used[owner].items())]
            members = tuple(group.name for division in divisions for group in division)
            size = self._sizes.get(owner) or max((sum(one.size for one in row) for row in divisions), default=0)
            short = text(self._rows[owner], "short")[: limits.MAX_NAME]
            found.append(Group(name, size, members, short=short if short not in ("", name) else None, ref=owner))
            shared: dict[str, list[str]] = defaultdict(list)
            leaves = []
            for groups in _overlaps(divisions):
                parts = " / ".join(group.name.removeprefix(f"{name} ") for group in groups)
                leaves.append(Group(self._taken.free(f"{name} {parts}")))
                for group in groups:
                    shared[group.name].append(leaves[-1].name)
                if len(found) + len(leaves) > limits.MAX_ROWS:
                    raise self._root.refuse(TOO_MUCH.fill(most=limits.MAX_ROWS))
            found += [Group(one.name, one.size, tuple(shared[one.name])) for division in divisions for one in division]
            found += leaves
        return found


def _overlaps(divisions: Collection[Sequence[Group]]) -> Iterator[tuple[Group, ...]]:
    """The groups that may have a student in common."""
    if len(divisions) > 1 and math.prod(map(len, divisions)) <= _MOST_COMBINATIONS:
        yield from product(*divisions)
    else:
        for first, second in combinations(divisions, 2):
            yield from product(first, second)
