"""A printout as PDF pages. Each section starts a page, or its share of one, and has a bookmark."""

from __future__ import annotations

from collections.abc import Sequence
from io import BytesIO
from itertools import accumulate, count

from reportlab.pdfgen.canvas import Canvas

from timetable.reports.logos import scaled
from timetable.reports.paper import Paper
from timetable.reports.printout import Printout, Section, one_line
from timetable.reports.render.drawing import FAINT, INK, LEFT, MIDDLE, RIGHT, document, draw_logo, write
from timetable.reports.render.frames import GAP, Frame, frames
from timetable.reports.render.layout import Layout, Line, height_of

MARGIN, FOOTER, GUTTER = 28, 12, 22
RULE, HEAD, ALARM = "#9aa0a6", "#f1f3f5", "#b02a37"
THIN, HEAVY = 0.4, 1.8
LOGO_PIXELS = 180

Area = tuple[float, float, float, float]  # left, top, width, height


def to_pdf(printout: Printout) -> bytes:
    file, paper, places = BytesIO(), printout.paper, count()
    logo = scaled(printout.logo, LOGO_PIXELS, paper.colour) if printout.logo else None
    with document(file, printout.title, printout.source, logo) as canvas:
        for section in printout.sections:
            page, parts = _on_paper(printout, section, logo.shape if logo else 0)
            areas = _areas(page, paper.per_page)
            for number, frame in enumerate(parts):
                place = next(places)
                if place % len(areas) == 0:
                    _begin_page(canvas, page, first=place == 0)
                if number == 0:
                    canvas.bookmarkPage(str(place))
                    canvas.addOutlineEntry(one_line(section.title), str(place))
                _frame(canvas, frame, areas[place % len(areas)], paper)
                if place % len(areas) == 0:
                    _footer(canvas, printout, page)
    return file.getvalue()


def _on_paper(printout: Printout, section: Section, logo_shape: float) -> tuple[tuple[float, float], list[Frame]]:
    """The page's size and the section's frames. A grid too full for a page is turned, if it may be and it helps."""
    paper = printout.paper

    def set_on(wide: bool) -> tuple[tuple[float, float], list[Frame]]:
        page = paper.page(wide)
        return page, list(frames(printout, section, *_areas(page, paper.per_page)[0][2:], logo_shape))

    usual = set_on(section.lies_wide)
    if section.grid and len(usual[1]) > 1 and paper.page(not section.lies_wide) != usual[0]:
        return min(usual, set_on(not section.lies_wide), key=lambda found: len(found[1]))
    return usual


def _areas(page: tuple[float, float], per_page: int) -> list[Area]:
    """In reading order. Two share the page's longer side."""
    across = 2 if per_page == 4 or (per_page == 2 and page[0] > page[1]) else 1
    down = per_page // across
    wide = (page[0] - 2 * MARGIN + GUTTER) / across - GUTTER
    high = (page[1] - 2 * MARGIN - FOOTER + GUTTER) / down - GUTTER
    return [
        (MARGIN + column * (wide + GUTTER), page[1] - MARGIN - row * (high + GUTTER), wide, high)
        for row in range(down)
        for column in range(across)
    ]


def _begin_page(canvas: Canvas, page: tuple[float, float], first: bool) -> None:
    if not first:
        canvas.showPage()
    canvas.setPageSize(page)


def _footer(canvas: Canvas, printout: Printout, page: tuple[float, float]) -> None:
    for text, side in ((one_line(printout.title), LEFT), (str(canvas.getPageNumber()), RIGHT)):
        write(canvas, [Line(text, 7, False)], MARGIN, MARGIN + 6, page[0] - 2 * MARGIN, side, FAINT)


def _frame(canvas: Canvas, frame: Frame, area: Area, paper: Paper) -> None:
    (left, top, room, _), heading = area, frame.heading
    middle = top - (heading.height - GAP) / 2
    write(canvas, heading.right, left, middle + height_of(heading.right) / 2, room, RIGHT)
    write(canvas, heading.left, left + heading.indent, middle + height_of(heading.left) / 2, room, LEFT)
    if heading.indent:
        draw_logo(canvas, left, middle + heading.logo[1] / 2, *heading.logo)
    top -= heading.height
    if frame.layout:
        _table(canvas, frame.layout, frame.rows, left, top, paper)
        top -= sum(frame.layout.heights[row] for row in frame.rows)
    write(canvas, frame.foot, left, top - GAP, room, LEFT)


def _table(canvas: Canvas, layout: Layout, rows: Sequence[int], left: float, top: float, paper: Paper) -> None:
    section, pad, alarm = layout.section, layout.inset, ALARM if paper.colour else INK
    tops = dict(zip(rows, accumulate((-layout.heights[r] for r in rows), initial=top), strict=False))
    alarms = []
    canvas.setStrokeColor(paper.ink(RULE))
    canvas.setLineWidth(THIN)
    cells = [(r, c, cell) for r in rows for c, cell in enumerate(section.rows[r]) if cell]
    for r, c, cell in cells:
        x, wide = left + layout.edges[c], layout.edges[c + cell.columns] - layout.edges[c]
        high, lines = layout.height(range(r, r + cell.rows)), layout.lines[r, c]
        box, colour = (x, tops[r] - high, wide, high), cell.colour or (HEAD if cell.head else None)
        if colour:
            canvas.setFillColor(paper.ink(colour))
        canvas.rect(*box, fill=int(bool(colour)))
        side = MIDDLE if section.grid else RIGHT if c in section.numeric else LEFT
        ink = alarm if cell.conflict and not section.grid else INK
        write(canvas, lines, x + pad, tops[r] - (high - height_of(lines)) / 2, wide - 2 * pad, side, ink)
        if cell.conflict and section.grid:
            alarms.append(box)
    _heavy_lines(canvas, section, tops, left, left + layout.edges[-1])
    canvas.setStrokeColor(alarm)
    canvas.setLineWidth(1.4)
    for box in alarms:
        canvas.rect(*box)


def _heavy_lines(canvas: Canvas, section: Section, tops: dict[int, float], left: float, right: float) -> None:
    canvas.setStrokeColor(INK)
    canvas.setLineWidth(HEAVY)
    for row in sorted(section.heavy & tops.keys()):
        canvas.line(left, tops[row], right, tops[row])
