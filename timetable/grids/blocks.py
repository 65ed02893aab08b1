"""A block: the lessons of one offer sheet that follow each other, as a reader sees them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from django.utils.translation import gettext

from solver.clock import BellNames
from solver.index import Entry
from solver.problem import Offering

SCOPES = ("groups", "teachers", "rooms")  # whose week a grid can show
_LETTER = 2  # a set of weeks with a name this short, such as "A", needs the word "week" in a sentence


@dataclass(frozen=True, eq=False)
class Block:
    """Adjacent lessons with the same room, teachers and weeks, and no break or change of shift between them."""

    entries: tuple[Entry, ...]
    day: int
    start: int
    end: int  # the first period after it
    room: str | None
    teachers: tuple[str, ...]
    weeks: str | None = None  # the set of weeks that it is given in; None is every week

    @property
    def offering(self) -> Offering:
        return self.entries[0].offering

    @property
    def bells(self) -> BellNames:
        return self.entries[0].bells

    @property
    def periods(self) -> range:
        return range(self.start, self.end)

    def lessons(self) -> Iterator[Block]:
        """Each of its lessons as a block of its own."""
        start = self.start
        for entry in self.entries:
            yield replace(self, entries=(entry,), start=start, end=start + entry.length)
            start += entry.length

    def names(self, scope: str = "", name: str = "") -> dict[str, tuple[str, ...]]:
        """Its classes, teachers and room by scope, without the one whose week is being shown."""
        found = {"groups": self.offering.groups, "teachers": self.teachers, "rooms": (self.room,) if self.room else ()}
        return {key: row for key, row in found.items() if row and (key, row) != (scope, (name,))}

    def details(self, scope: str = "", name: str = "") -> tuple[str, ...]:
        """`names` as lines of text."""
        lines = tuple(", ".join(row) for row in self.names(scope, name).values())
        return (*lines, gettext("No teacher")) if self.lacks_teacher else lines

    @property
    def lacks_teacher(self) -> bool:
        return bool(self.offering.groups) and not self.teachers and not self.offering.assign_teacher

    @property
    def title(self) -> str:
        """The subject, and its weeks if it is not given in all."""
        return f"{self.offering.subject} ({weeks_name(self.weeks)})" if self.weeks else self.offering.subject


def weeks_name(weeks: str) -> str:
    return gettext("week %(name)s") % {"name": weeks} if len(weeks) <= _LETTER else weeks
