"""FET's virtual rooms. One takes a different real room from each of its sets, and may serve many activities."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from solver.formats.fet.fields import names
from solver.formats.fet.school import School

Choices = Sequence[Sequence[str]]
MOST_COMBINATIONS = 200  # each is a combined room; past this a lesson takes its real rooms one by one


class VirtualRooms:
    def __init__(self, school: School) -> None:
        self.school = school
        real = {name for name, node in school.rooms.items() if not node.flag("Virtual", False)}
        self.sets: dict[str, Choices] = {
            name: [names(found, real, "Real_Room") for found in node.each("Set_of_Real_Rooms")]
            for name, node in school.rooms.items()
            if name not in real
        }
        self.combined: dict[str, dict[str, tuple[str, ...]]] = {}  # virtual room -> our room -> a real room of each set
        for name, sets in self.sets.items():
            if (found := self._combinations(sets)) is not None:
                titles = [name] if len(found) == 1 else [f"{name[:90]} ({' + '.join(row)[:100]})" for row in found]
                if len(set(titles)) < len(titles):
                    titles = [f"{name[:150]} ({number + 1})" for number in range(len(found))]
                self.combined[name] = dict(zip(titles, found, strict=True))

    def _combinations(self, sets: Choices) -> list[tuple[str, ...]] | None:
        found: dict[frozenset[str], tuple[str, ...]] = {frozenset(): ()}
        for rooms in sets:
            self.school.rules.spend(len(found) * len(rooms) * len(sets))
            longer = [(*row, room) for row in found.values() for room in rooms if room not in row]
            found = {frozenset(row): row for row in longer}
            if len(found) > MOST_COMBINATIONS:
                return None
        return list(found.values())

    def is_wide(self, room: str) -> bool:
        return room in self.sets and room not in self.combined

    def least_demanding(self, rooms: Sequence[str]) -> str | None:
        """Of rooms that are all wide, one that is free whenever any of them is: the others have its sets, and more."""
        if not rooms or not all(map(self.is_wide, rooms)):
            return None
        self.school.rules.spend(sum(len(real) for room in rooms for real in self.sets[room]) // 10)
        needs = {room: Counter(map(frozenset, self.sets[room])) for room in rooms}
        least = min(rooms, key=lambda room: len(self.sets[room]))
        return least if all(needs[least] <= other for other in needs.values()) else None

    def ours(self, room: str, real: Sequence[str] = ()) -> list[str]:
        """The rooms of the problem that stand for one of the file, narrowed to these real rooms if any are given."""
        if room not in self.combined:
            return [room]
        return [title for title, parts in self.combined[room].items() if not real or set(parts) == set(real)]
