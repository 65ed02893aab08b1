"""A printout as A4 pages. Each section starts a page, and has a bookmark."""

from __future__ import annotations

import threading
from io import BytesIO
from itertools import accumulate

from django.utils.translation import get_language
from reportlab.lib.pagesizes import A4, landscape
from reportlab.pdfgen.canvas import Canvas

from timetable.reports.printout import Cell, Printout, Section, one_line
from timetable.reports.render.fonts import runs, width
from timetable.reports.render.layout import LEADING, Layout, Line, fit, height_of, set_text

MARGIN, FOOTER = 28, 14
INK, FAINT, RULE, HEAD, ALARM = "#000000", "#555555", "#9aa0a6", "#f1f3f5", "#b02a37"
LONG_TITLE, LONGEST_NOTE = 80, 600  # characters
TALL_GRID = 18  # rows that still suit a page on its side

# ReportLab's fonts are global and keep a read position, so two threads may not write PDFs at once.
_one_at_a_time = threading.Lock()


def to_pdf(printout: Printout) -> bytes:
    with _one_at_a_time:
        file = BytesIO()
        canvas = Canvas(file, lang=get_language())
        canvas.setTitle(one_line(printout.title))
        canvas.setAuthor("")
        canvas.setCreator("Quadro")
        canvas.setSubject(one_line(printout.source))
        for section in printout.sections:
            _section(canvas, printout, section)
        canvas.save()
        return file.getvalue()


def _section(canvas: Canvas, printout: Printout, section: Section) -> None:
    page = landscape(A4) if section.grid and len(section.rows) <= TALL_GRID else A4
    room, top = page[0] - 2 * MARGIN, page[1] - MARGIN
    note = section.note if len(section.note) <= LONGEST_NOTE else f"{section.note[:LONGEST_NOTE]}…"
    heading = set_text(section.title, 15 if len(section.title) <= LONG_TITLE else 9, True, room) + set_text(
        note, 8.5, False, room
    )
    table_top = top - height_of(heading) - 6
    footer = set_text(f"{printout.title} · {printout.source}", 7, False, room - 40)
    free = table_top - MARGIN - max(FOOTER, height_of(footer))
    layout = fit(section, room, free) if section.rows else None
    for number, rows in enumerate(layout.pages(free) if layout else [[]]):
        canvas.setPageSize(page)
        if number == 0:
            canvas.bookmarkPage(key := str(canvas.getPageNumber()))
            canvas.addOutlineEntry(one_line(section.title), key)
        _write(canvas, heading, MARGIN, top, room, 0)
        if layout:
            _table(canvas, layout, rows, table_top)
        _write(canvas, footer, MARGIN, MARGIN + height_of(footer) - 4, room, 0, FAINT)
        _write(canvas, [Line(str(canvas.getPageNumber()), 7, False)], MARGIN, MARGIN + 4.4, room, 1, FAINT)
        canvas.showPage()


def _table(canvas: Canvas, layout: Layout, rows: list[int], top: float) -> None:
    section, pad = layout.section, layout.inset
    numeric = {c for row in section.rows for c, cell in enumerate(row) if cell and cell.numeric}
    drops = accumulate((layout.heights[r] for r in rows), initial=0.0)
    alarms = []
    canvas.setStrokeColor(RULE)
    canvas.setLineWidth(0.4)
    for r, drop in zip(rows, drops, strict=False):
        for c, cell in enumerate(section.rows[r]):
            if cell is None:
                continue
            left, wide = MARGIN + layout.edges[c], layout.edges[c + cell.columns] - layout.edges[c]
            high, lines = layout.height(range(r, r + cell.rows)), layout.lines[r, c]
            box = (left, top - drop - high, wide, high)
            _box(canvas, cell, box)
            side = 0.5 if section.grid else float(c in numeric)
            y = top - drop - (high - height_of(lines)) / 2
            _write(
                canvas, lines, left + pad, y, wide - 2 * pad, side, ALARM if cell.conflict and not section.grid else INK
            )
            if cell.conflict and section.grid:
                alarms.append(box)
    canvas.setStrokeColor(ALARM)
    canvas.setLineWidth(1.4)
    for box in alarms:
        canvas.rect(*box)


def _box(canvas: Canvas, cell: Cell, box: tuple[float, float, float, float]) -> None:
    colour = cell.colour or (HEAD if cell.head else None)
    if colour:
        canvas.setFillColor(colour)
    canvas.rect(*box, fill=int(bool(colour)))


def _write(
    canvas: Canvas, lines: list[Line], left: float, top: float, room: float, side: float, ink: str = INK
) -> None:
    """`side` is 0 for the left, 0.5 for the middle and 1 for the right."""
    if not lines:
        return
    text = canvas.beginText()
    text.setFillColor(ink)
    for line in lines:
        text.setTextOrigin(left + side * (room - width(line.text, line.bold) * line.size), top - 0.92 * line.size)
        for font, run in runs(line.text, line.bold):
            text.setFont(font, line.size)
            text.textOut(run)
        top -= line.size * LEADING
    canvas.drawText(text)
