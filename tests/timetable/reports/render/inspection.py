"""Reads a PDF as a viewer draws it, and finds text that is off the page, out of its cell or under other text."""

from itertools import combinations
from typing import NamedTuple

from pypdfium2 import PdfDocument, raw


class Drawn(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float
    text: str = ""
    size: float = 0  # of the type, or of the line

    def overlaps(self, other, by=0.3):
        across = min(self.right, other.right) - max(self.left, other.left)
        return across > by and min(self.top, other.top) - max(self.bottom, other.bottom) > by

    def holds(self, other):
        inside = self.left <= other.left and other.right <= self.right
        return inside and self.bottom <= other.bottom and other.top <= self.top


class Page(NamedTuple):
    size: tuple
    texts: list
    boxes: list
    lines: list
    pictures: list

    def faults(self):
        paper = Drawn(14, 14, self.size[0] - 14, self.size[1] - 14)  # a printer leaves 5 mm blank
        inked = [*self.texts, *self.pictures]
        yield from (f"{one.text!r} is off the page" for one in (*inked, *self.boxes) if not paper.holds(one))
        yield from (f"{a.text!r} overprints {b.text!r}" for a, b in combinations(inked, 2) if a.overlaps(b))
        for one in inked:
            if any(box.overlaps(one, by=2) and not box.holds(one) for box in self.boxes):
                yield f"{one.text!r} crosses the edge of a cell"


def read_pdf(file):
    with PdfDocument(file) as book:
        return [_read(page) for page in book]


def _read(page):
    found, text = Page(tuple(map(round, page.get_size())), [], [], [], []), page.get_textpage()
    for part in page.get_objects(max_depth=1, textpage=text):
        bounds = part.get_bounds()
        if part.type == raw.FPDF_PAGEOBJ_TEXT:
            found.texts.append(Drawn(*bounds, part.extract().strip(), part.get_font_size()))
        elif part.type != raw.FPDF_PAGEOBJ_PATH:
            found.pictures.append(Drawn(*bounds, "the logo"))
        elif raw.FPDFPath_CountSegments(part) > 2:
            found.boxes.append(Drawn(*bounds))
        else:
            found.lines.append(Drawn(*bounds))
    return found
