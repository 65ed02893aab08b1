"""The editor's cards: buttons that pick a lesson up, and the small ones of the weeks shown beside it."""

from __future__ import annotations

from collections.abc import Collection
from html import escape

from django.utils.translation import gettext, ngettext

from solver.index import Entry, Index
from solver.solution import Placement
from timetable.editor.open_draft import OpenDraft
from timetable.grids.blocks import Block
from timetable.grids.cards import Cards, attributes

IN_TRAY = -1  # the day of a lesson that has no time


def block_of(entry: Entry, place: Placement | None) -> Block:
    if place is None:
        return Block((entry,), IN_TRAY, 0, entry.length, None, entry.offering.teachers, entry.weeks_given(None))
    end, weeks = place.period + entry.length, entry.weeks_given(place.weeks)
    return Block((entry,), place.day, place.period, end, place.room, place.teachers, weeks)


class EditorCards(Cards):
    """Each block is one lesson."""

    tag, linked = "button", False

    def __init__(self, opened: OpenDraft, tight: bool = False, highlighted: Collection[int] = ()) -> None:
        super().__init__(opened.schedule, tight, highlighted)
        self.opened = opened
        self._drawn: set[int] = set()  # a lesson of two classes is in two rows of the board, and one may have its id

    def classes(self, block: Block) -> list[str]:
        number = block.entries[0].number
        return ["foreign" * (number in self.opened.foreign), "pinned" * (number in self.opened.pinned)]

    def data(self, block: Block) -> dict[str, object]:
        number = block.entries[0].number
        values = {"type": "button", "data-lesson": number, "data-length": len(block.periods)}
        if number not in self._drawn:
            self._drawn.add(number)
            values["id"] = f"lesson-{number}"
        return values if block.day == IN_TRAY else values | {"data-day": block.day, "data-period": block.start}

    def signs(self, block: Block, mark: str) -> str:
        entry = block.entries[0]
        pinned = entry.number in self.opened.pinned or entry.lesson.at
        pin = f'<span class="pin" role="img" aria-label="{gettext("Pinned")}"></span>' if pinned else ""
        return pin + super().signs(block, mark if mark == "hard" and block.day != IN_TRAY else "")

    def when(self, block: Block) -> str:
        if block.day != IN_TRAY:
            return super().when(block)
        return ngettext("%(count)s period", "%(count)s periods", block.end) % {"count": block.end}

    def spoken(self, block: Block) -> str:
        if block.day == IN_TRAY:
            return f'<span class="hours">{self.when(block)}</span>' if block.end > 1 or not self.tight else ""
        whole = f"{block.offering.subject}, " if self.tight else ""
        return f'<span class="visually-hidden">{escape(whole + self.when(block))}</span>'

    def day(self, day: int, name: str) -> str:
        label = gettext("Select the lessons of %(name)s") % {"name": name}
        values = {"data-select-day": day, "title": label, "aria-label": label, "aria-pressed": "false"}
        return f'<button type="button"{attributes(values)}>{escape(name)}</button>'

    def row(self, name: str) -> str:
        label = gettext("Select the lessons of %(name)s") % {"name": name}
        return f'<input type="checkbox" data-select-row{attributes({"title": label, "aria-label": label})}>'


def small_label(index: Index, block: Block, scope: str) -> str:
    """The subject in a class's week, and the class in any other."""
    groups = block.offering.groups
    if scope == "groups" or not groups:
        return index.short("subjects", block.offering.subject)
    return index.short("groups", groups[0]) + "+" * (len(groups) > 1)


class SmallCards(Cards):
    """One short name each."""

    def __init__(self, opened: OpenDraft, highlighted: Collection[int]) -> None:
        super().__init__(opened.schedule, True, highlighted)

    def draw(self, block: Block, scope: str, name: str, hours: str = "") -> str:
        offering, number = block.offering, block.entries[0].number
        values = {
            "class": f"mini-lesson{' own' * (number in self.highlighted)}{' planning' * offering.planning}",
            "data-colour": self.schedule.colours[offering.subject],
            "data-number": number,
            "title": "\n".join((block.title, *block.details())),
        }
        return (
            f"<div{attributes(values)}>{self.weeks_badge(block)}{escape(small_label(self.index, block, scope))}</div>"
        )

    def day(self, day: int, name: str) -> str:
        return escape(self.day_names[day])
