"""The poster that leads students to the public page."""

from __future__ import annotations

from io import BytesIO

import segno
from django.utils.translation import gettext as _
from reportlab.pdfgen.canvas import Canvas

from timetable.reports.logos import STORED_SIZE, scaled
from timetable.reports.paper import SIZES
from timetable.reports.render.drawing import INK, MIDDLE, document, draw_logo, write
from timetable.reports.render.fonts import width
from timetable.reports.render.layout import Line, height_of, set_text

MARGIN, LOGO_HEIGHT, LARGEST_CODE = 48, 84, 420
_LONG_NAME = 60  # characters


def poster(address: str, term: str, school: str, logo_png: bytes) -> bytes:
    """One upright A4 page."""
    file, (page_width, page_height) = BytesIO(), SIZES["A4"]
    room, top, title = page_width - 2 * MARGIN, page_height - MARGIN, _("Class timetables")
    logo = scaled(logo_png, STORED_SIZE[1]) if logo_png else None
    with document(file, title, term, logo) as canvas:
        canvas.setPageSize((page_width, page_height))
        if logo:
            wide = min(LOGO_HEIGHT * logo.shape, room / 2)
            draw_logo(canvas, (page_width - wide) / 2, top, wide, wide / logo.shape)
            top -= wide / logo.shape + 12
        above = [*_name(school, True, room), Line("", 14, False), *set_text(title, 42, True, room)]
        above += _name(term, False, room)
        below = set_text(_("Point your phone's camera at the code, and choose your class."), 20, True, room)
        below += [
            Line("", 10, False),
            *set_text(address, min(13, max(9, room / width(address, False) - 0.1)), False, room),
        ]
        write(canvas, above, MARGIN, top, room, MIDDLE)
        top -= height_of(above)
        free = top - MARGIN - height_of(below)
        side = min(LARGEST_CODE, free)
        top -= (free - side) / 3
        _code(canvas, address, (page_width - side) / 2, top, side)
        write(canvas, below, MARGIN, top - side, room, MIDDLE)
    return file.getvalue()


def _name(text: str, bold: bool, room: float) -> list[Line]:
    return set_text(text, 22 if len(text) <= _LONG_NAME else 12, bold, room)


def _code(canvas: Canvas, address: str, left: float, top: float, side: float) -> None:
    """With the blank border that a camera needs. One path, so that no viewer draws seams between the squares."""
    rows = [list(row) for row in segno.make_qr(address, error="q").matrix_iter()]
    unit, path = side / len(rows), canvas.beginPath()
    for r, c in ((r, c) for r, row in enumerate(rows) for c, dark in enumerate(row) if dark):
        path.rect(left + c * unit, top - (r + 1) * unit, unit, unit)
    canvas.setFillColor(INK)
    canvas.drawPath(path, stroke=0, fill=1)
