"""Fits a section, with its heading and key, into frames: whole pages, or their halves or quarters."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import sqrt

from timetable.reports.printout import Printout, Section
from timetable.reports.render.fonts import width
from timetable.reports.render.layout import LEADING, Layout, Line, fit, height_of, set_text

GAP = 5  # between the heading, the table and the key
_A4_AREA = 786 * 525  # within the margins
_LONG_NAME = 60  # characters
_WIDEST_LOGO = 3  # times its height
# Shares of a frame's height. A short key stands under the table in every frame, and a longer one if both fit in one.
# Any other follows in a frame of its own.
_SHORT_KEY, _MOST_FOR_KEY = 0.15, 0.4


class Heading:
    """The logo, the school and the version on the left, and the section's title and note on the right."""

    def __init__(self, printout: Printout, title: str, note: str, room: float, scale: float, logo_shape: float) -> None:
        logo_width = 34 * scale * min(logo_shape, _WIDEST_LOGO)
        self.logo = (logo_width, logo_width / logo_shape) if logo_shape else (0.0, 0.0)
        self.indent = logo_width and logo_width + 2 * GAP
        room -= self.indent + 2 * GAP
        size = (17 if len(title) <= _LONG_NAME else 9) * scale
        wanted = max(width(title, True) * size, width(note, False) * 8.5 * scale) + 1
        right = min(wanted, 0.55 * room)
        self.right = set_text(title, size, True, right) + set_text(note, 8.5 * scale, False, right)
        size = (12 if len(printout.school) <= _LONG_NAME else 9) * scale
        self.left = set_text(printout.school, size, True, room - right)
        self.left += set_text(printout.source, 9 * scale, False, room - right)
        self.height = max(height_of(self.left), height_of(self.right), self.logo[1]) + GAP


@dataclass(frozen=True)
class Frame:
    heading: Heading
    layout: Layout | None
    rows: Sequence[int]  # of the table
    foot: Sequence[Line]  # under the table


def frames(printout: Printout, section: Section, room: float, height: float, logo_shape: float) -> Iterator[Frame]:
    """`logo_shape` is the logo's width over its height, or 0 without one."""
    scale = sqrt(room * height / _A4_AREA)
    text_scale = min(max(scale, 0.72), 1.2)
    beside = section.grid and width(section.note, False) * 8.5 * text_scale <= room / 2
    heading = Heading(printout, section.title, section.note if beside else "", room, text_scale, logo_shape)
    paragraphs, free = [*([] if beside else [section.note]), *section.key], height - heading.height
    foot = _set(paragraphs, 8 * min(text_scale, 1), room)
    layout, under = None, False
    if section.rows and height_of(foot) <= _MOST_FOR_KEY * height:
        for_table = free - (height_of(foot) + GAP if foot else 0)
        layout = fit(section, room, for_table, max(scale, 0.85))
        under = height_of(foot) <= _SHORT_KEY * height or layout.fits(for_table)
    if section.rows and not under:
        layout = fit(section, room, for_table := free, max(scale, 0.85))
    if layout:
        yield from (Frame(heading, layout, rows, foot if under else ()) for rows in layout.pages(for_table))
    if not under:
        size = 9 * text_scale
        foot, most = _set(paragraphs, size, room), max(1, int((free - GAP) // (size * LEADING)))
        yield from (Frame(heading, None, (), foot[at : at + most]) for at in range(0, max(len(foot), 1), most))


def _set(paragraphs: Sequence[str], size: float, room: float) -> list[Line]:
    return [line for text in paragraphs for line in set_text(text, size, False, room)]
