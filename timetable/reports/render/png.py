"""A printout as one picture, to send by phone: its PDF pages, one under the other."""

from __future__ import annotations

import threading
from contextlib import closing
from io import BytesIO
from math import sqrt

from PIL import Image
from pypdfium2 import PdfDocument

from timetable.reports.printout import Printout
from timetable.reports.render.pdf import to_pdf

PIXELS_A_POINT, MOST_PIXELS = 2, 20 * 10**6

_one_at_a_time = threading.Lock()  # PDFium is not made for threads, even on different documents


def to_png(printout: Printout) -> bytes:
    pdf = to_pdf(printout)
    with _one_at_a_time, PdfDocument(pdf) as book:
        area = sum(wide * high for wide, high in map(book.get_page_size, range(len(book))))
        scale = min(PIXELS_A_POINT, sqrt(MOST_PIXELS / area))
        pages = [_drawn(book, number, scale) for number in range(len(book))]
    picture = Image.new("RGB", (max(page.width for page in pages), sum(page.height for page in pages)), "white")
    top = 0
    for page in pages:
        picture.paste(page, (0, top))
        top += page.height
    file = BytesIO()
    picture.save(file, "PNG")
    return file.getvalue()


def _drawn(book: PdfDocument, number: int, scale: float) -> Image.Image:
    """What PDFium made is closed here, under the lock, and not by the garbage collector in some other thread."""
    with closing(book[number]) as page, closing(page.render(scale=scale)) as bitmap:
        picture: Image.Image = bitmap.to_pil().copy()
    return picture
