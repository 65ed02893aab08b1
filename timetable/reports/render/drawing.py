"""What every PDF is drawn with: a canvas, lines of text and the logo."""

from __future__ import annotations

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from io import BytesIO

from django.utils.translation import get_language
from reportlab import rl_config
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from timetable.reports.logos import Logo
from timetable.reports.printout import one_line
from timetable.reports.render.fonts import runs, width
from timetable.reports.render.layout import LEADING, Line

INK, FAINT = "#000000", "#555555"
LEFT, MIDDLE, RIGHT = 0.0, 0.5, 1.0

rl_config.useA85 = 0  # spelling streams in ASCII makes a file a quarter larger, and is done in slow Python

# ReportLab's fonts are global and keep a read position, so two threads may not write PDFs at once.
_one_at_a_time = threading.Lock()


@contextmanager
def document(file: BytesIO, title: str, subject: str, logo: Logo | None) -> Iterator[Canvas]:
    with _one_at_a_time:
        canvas = Canvas(file, lang=get_language())
        canvas.setTitle(one_line(title))
        canvas.setAuthor("")
        canvas.setCreator("Quadro")
        canvas.setSubject(one_line(subject))
        if logo:
            canvas.beginForm("logo", 0, 0, 1, 1)
            canvas.drawImage(ImageReader(BytesIO(logo.png)), 0, 0, 1, 1)
            canvas.endForm()
        yield canvas
        canvas.save()


def draw_logo(canvas: Canvas, left: float, top: float, wide: float, high: float) -> None:
    """The one that `document` was given."""
    canvas.saveState()
    canvas.transform(wide, 0, 0, high, left, top - high)
    canvas.doForm("logo")
    canvas.restoreState()


def write(
    canvas: Canvas, lines: Sequence[Line], left: float, top: float, room: float, side: float, ink: str = INK
) -> None:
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
