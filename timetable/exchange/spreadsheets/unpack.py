"""Reads one workbook from standard input and prints its cells as JSON.

This runs as a process of its own, under a memory cap. The reader lays a sheet out as a full rectangle, so a file of
a few bytes with a cell in the far corner asks for gigabytes, and a failed allocation ends the whole process.
"""

from __future__ import annotations

import json
import sys
import zipfile
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from io import BytesIO
from typing import Any

MEMORY_BYTES = 768 * 1024 * 1024
CELL_BYTES = 16


def bytes_in(rows: list[list[Any]]) -> int:
    """Roughly the memory that rows take: their characters, and a fixed amount for each cell."""
    return sum(len(str(value)) + CELL_BYTES for row in rows for value in row)


def plain(value: object) -> str | float:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, timedelta) and timedelta() <= value < timedelta(days=1):
        value = (datetime.min + value).time()
    if isinstance(value, datetime):
        value = value.time() if value.year <= 1904 else value.date() if value.time() == time() else value
    if isinstance(value, time):
        minutes = round(value.hour * 60 + value.minute + value.second / 60)
        return f"{minutes // 60:02}:{minutes % 60:02}"
    if isinstance(value, date):
        return value.isoformat()
    return value if isinstance(value, int | float) else str(value)


def failed_formulas(data: bytes) -> dict[str, list[tuple[int, int, str]]]:
    """Each sheet's cells that show #N/A or the like. The fast reader gives them as empty, which would hide them."""
    if not data.startswith(b"PK"):
        return {}
    archive = zipfile.ZipFile(BytesIO(data))
    if not any(b' t="e"' in archive.read(name) for name in archive.namelist() if name.startswith("xl/worksheets/")):
        return {}
    from openpyxl import load_workbook

    return {
        sheet.title: [
            (cell.row - 1, cell.column - 1, str(cell.value)) for row in sheet for cell in row if cell.data_type == "e"
        ]
        for sheet in load_workbook(BytesIO(data), read_only=True, data_only=True)
    }


def read(data: bytes, most_rows: int, most_columns: int, bytes_left: int) -> dict[str, Any]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    workbook = CalamineWorkbook.from_filelike(BytesIO(data))
    sheets: list[tuple[str, list[list[str | float]], list[tuple[int, int, int, int]]]] = []
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        last_row, last_column = sheet.end or (0, 0)
        if last_row >= most_rows or last_column >= most_columns:
            return {"refused": "rows" if last_row >= most_rows else "columns", "sheet": about.name}
        rows = [[plain(value) for value in row] for row in sheet.to_python(skip_empty_area=False)] if sheet.end else []
        merges = [(*first, *last) for first, last in sheet.merged_cell_ranges or ()]
        for top, left, bottom, _ in merges:
            if top < len(rows) and left < len(rows[top]):
                for row in rows[top + 1 : bottom + 1]:
                    row[left] = rows[top][left]
        bytes_left -= bytes_in(rows)
        if bytes_left < 0:
            return {"refused": "size"}
        sheets.append((about.name, rows, merges))
    failed = failed_formulas(data)
    for name, rows, _ in sheets:
        for number, position, text in failed.get(name, ()):
            if number < len(rows) and position < len(rows[number]):
                rows[number][position] = text
    return {"sheets": sheets}


def main() -> None:
    with suppress(ImportError, ValueError, OSError):  # not every system has the cap
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    from python_calamine import PasswordError

    try:
        answer = read(sys.stdin.buffer.read(), *map(int, sys.argv[1:]))
    except PasswordError:
        answer = {"refused": "password"}
    except MemoryError:
        answer = {"refused": "size"}
    sys.stdout.write(json.dumps(answer))


if __name__ == "__main__":
    main()
