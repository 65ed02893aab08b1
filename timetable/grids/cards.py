"""A lesson's card in HTML. A grid has too many of them for a template to be quick."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from functools import cached_property
from html import escape

from django.utils.translation import gettext

from solver.check import Violation
from timetable.grids.blocks import Block, weeks_name
from timetable.grids.marks import NO_TEACHER, worst_first
from timetable.grids.results import grid_address
from timetable.grids.schedule import Schedule
from timetable.web.language import say

_MOST_SENTENCES = 6  # in one tooltip
_MOST_NAMES = 3  # of classes or teachers on one card; its tooltip has them all
_ONE_LINE = 10  # characters: a short name up to this long is not wrapped on the board
_SIGNS = {"hard": "!", "soft": "▲"}


def attributes(values: Mapping[str, object]) -> str:
    """Those that are None or empty are left out."""
    return "".join(f' {name}="{escape(str(value))}"' for name, value in values.items() if value not in (None, ""))


class Cards:
    """Draws the cards of one page. These are for reading: a name leads to its own grid.

    A `tight` card, for the board, has short names, two lines, and no mark but a conflict's.
    """

    tag, linked = "div", True

    def __init__(self, schedule: Schedule, tight: bool = False, highlighted: Collection[int] = ()) -> None:
        self.schedule, self.index, self.tight, self.highlighted = schedule, schedule.index, tight, highlighted
        self.teacher_numbers = schedule.kept("teachers", lambda: {n: str(i) for i, n in enumerate(self.index.teachers)})
        self.labels = {"hard": gettext("Conflict"), "soft": gettext("Wish not met")}

    def draw(self, block: Block, scope: str, name: str, hours: str = "") -> str:
        """In the week of `name`. `hours` are written on the card."""
        violations = self.violations(block)
        mark = "hard" if any(one.hard for one in violations) else "soft" if violations else ""
        lit = any(entry.number in self.highlighted for entry in block.entries)
        classes = ["lesson", mark, lit and "highlighted", block.offering.planning and "planning", *self.classes(block)]
        values = {
            "class": " ".join(one for one in classes if one),
            "data-colour": self.schedule.colours[block.offering.subject],
            "data-teachers": " ".join(self.teacher_numbers[teacher] for teacher in block.teachers),
            "title": self._tooltip(block, violations),
            **self.data(block),
        }
        names = block.names(scope, name)
        parts = [
            self.signs(block, mark),
            self.weeks_badge(block),
            f"<strong>{self._name('subjects', block.offering.subject)}</strong>",
            *(self._tight_names(names, scope) if self.tight else map(self._names, names, names.values())),
            self._lack(block),
            f'<span class="hours">{escape(hours)}</span>' if hours and not self.tight else "",
            self.spoken(block),
        ]
        return f"<{self.tag}{attributes(values)}><span>{' '.join(filter(None, parts))}</span></{self.tag}>"

    def day(self, day: int, name: str) -> str:
        """A day's heading."""
        return f"<span>{escape(name)}</span>"

    @cached_property
    def day_names(self) -> Sequence[str]:
        """Three letters each, if that tells them apart."""
        days = self.schedule.problem.days
        short = [day[:3] for day in days]
        return short if len(set(short)) == len(days) else days

    def row(self, name: str) -> str:
        """What stands before a name on the board."""
        return ""

    def violations(self, block: Block) -> list[Violation]:
        found = [one for one in self.schedule.violations_of(block.entries) if one.kind != NO_TEACHER]
        return [one for one in found if one.hard] if self.tight else found

    def classes(self, block: Block) -> list[str]:
        return []

    def data(self, block: Block) -> dict[str, object]:
        return {}

    def spoken(self, block: Block) -> str:
        """What only a screen reader needs."""
        return ""

    def signs(self, block: Block, mark: str) -> str:
        if not mark:
            return ""
        return f'<span class="sign sign-{mark}" role="img" aria-label="{self.labels[mark]}">{_SIGNS[mark]}</span>'

    def when(self, block: Block) -> str:
        return f"{self.schedule.problem.days[block.day]} {self.schedule.hours_of(block)}"

    def _tooltip(self, block: Block, violations: list[Violation]) -> str:
        sentences = (f"• {say(one.text)}" for one in worst_first(violations)[:_MOST_SENTENCES])
        return "\n".join((block.title, self.when(block), *block.details(), *sentences))

    def weeks_badge(self, block: Block) -> str:
        """On the board there is room for one word of the name."""
        if not (weeks := block.weeks):
            return ""
        shown = _telling_word(weeks, self.index.weeks.in_use) if self.tight else weeks
        return f'<span class="weeks" role="img" aria-label="{escape(weeks_name(weeks))}">{escape(shown)}</span>'

    def _lack(self, block: Block) -> str:
        """In the place of the teacher's name."""
        if not block.lacks_teacher:
            return ""
        words = escape(gettext("No teacher"))
        sign = f'<span class="sign-lack" role="img" aria-label="{words}">?</span>'
        return sign if self.tight else f'<span class="teachers lack">{words}</span>'

    def _name(self, scope: str, name: str) -> str:
        """Both forms where they differ: the style sheet shows the one that there is room for."""
        short = self.index.short(scope, name)
        if self.tight and len(short) <= _ONE_LINE:
            return escape(short).replace(" ", "\N{NO-BREAK SPACE}")
        if self.tight or short == name:
            return escape(short)
        return f'<span class="full">{escape(name)}</span><span class="short" aria-hidden="true">{escape(short)}</span>'

    def _names(self, scope: str, names: Sequence[str], most: int = _MOST_NAMES) -> str:
        shown = names if len(names) <= most else names[: max(most - 1, 1)]
        parts = []
        for name in shown:
            text = self._name(scope, name)
            if self.linked and not self.tight:
                text = f'<a href="{escape(grid_address(scope, name))}">{text}</a>'
            number = f' data-teacher="{self.teacher_numbers[name]}"' if scope == "teachers" else ""
            parts.append(f"<span{number}>{text}</span>")
        rest = f" +{len(names) - len(shown)}" if len(shown) < len(names) else ""
        return f'<span class="{scope}">{", ".join(parts)}{rest}</span>'

    def _tight_names(self, names: Mapping[str, Sequence[str]], scope: str) -> list[str]:
        """A class's row names the teacher. Any other names the class."""
        wanted = "teachers" if scope == "groups" else "groups"
        return [self._names(wanted, names[wanted], 1)] if wanted in names else []


def _telling_word(name: str, among: Collection[str]) -> str:
    """The first word that no other name has: the "A" of "Week A", beside "Week B"."""
    taken = {word for other in among if other != name for word in other.split()}
    return next((word for word in name.split() if word not in taken), name)
