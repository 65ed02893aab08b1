"""Rows as a CSV file that Excel opens with a double click."""

from __future__ import annotations

import csv
from collections.abc import Iterable
from io import StringIO

from django.http import HttpResponse
from django.utils.formats import get_format
from django.utils.http import content_disposition_header
from django.utils.text import slugify

_LONGEST_NAME = 80


def to_csv(rows: Iterable[Iterable[object]]) -> bytes:
    """UTF-8 with a byte-order mark. Where the decimal mark is a comma, Excel wants semicolons between cells."""
    mark, output = get_format("DECIMAL_SEPARATOR"), StringIO()
    writer = csv.writer(output, delimiter=";" if mark == "," else ",")
    writer.writerows([_cell(value, mark) for value in row] for row in rows)
    return output.getvalue().encode("utf-8-sig", "replace")


def _cell(value: object, mark: str) -> str:
    if isinstance(value, int | float):
        return f"{value:.6f}".rstrip("0").rstrip(".").replace(".", mark)
    text = "" if value is None else str(value)
    is_formula = text.lstrip()[:1] in ("=", "+", "-", "@") or text[:1] in ("\t", "\r")
    return f"'{text}" if is_formula else text  # with the apostrophe it stays text


def csv_response(title: str, rows: Iterable[Iterable[object]]) -> HttpResponse:
    name = slugify(title.replace("/", " "), allow_unicode=True)[:_LONGEST_NAME] or "quadro"
    headers = {"Content-Disposition": str(content_disposition_header(True, f"{name}.csv"))}
    return HttpResponse(to_csv(rows), "text/csv; charset=utf-8", headers=headers)
