"""From the bytes of a workbook or a CSV file to rows of text."""

from __future__ import annotations

import codecs
import csv
import json
import os
import re
import subprocess
import sys
import zipfile
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from io import BytesIO, StringIO
from itertools import islice
from pathlib import Path, PurePath

from solver import limits
from solver.messages import Fault, InputError, Text
from timetable.exchange.spreadsheets.unpack import CELL_BYTES
from timetable.exchange.spreadsheets.web_tables import TooLarge, WebTables, is_web_page
from timetable.exchange.spreadsheets.words import Numeric, quoted

EXTENSIONS = (".xlsx", ".xls", ".ods", ".csv", ".tsv", ".txt", ".xlsm", ".html", ".htm")
HEADER_ROWS = 30  # the header is one of the first rows that are not blank
MOST_COLUMNS = 256
UPLOAD_BYTES = 32 * 1024 * 1024  # of memory for the cells of one upload: about two million of them
SECONDS = 30

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_PORTUGUESE = re.compile("(?<=[A-Za-zçã])[áàâãçéêíóôõú]|(?<![a-z])[ÁÀÂÃÇÉÊÍÓÔÕÚ](?=[A-Za-z])|(?<=[0-9Nn])[ºª]")
# What text in another alphabet's code page turns into: no western word has three such letters, or such signs, in a row.
_GARBLED = re.compile(r"(?!(.)\1\1)[^\x00-\x7f\s–—“”‘’ºª°]{3}|[¡-©«-¯±-¹»-¿]{2}")
_GUARDED = re.compile(r"^'(?=[=+@-])")  # Quadro's own CSV files mark text that Excel would take for a formula
_IN_SHEET = Text('Sheet "{name}"')
IN_FILE = Text('File "{name}"')
_REFUSALS = {
    "bytes": Text("is larger than {megabytes} MB"),
    "unzipped": Text("is larger than {unzipped} MB when unzipped"),
    "rows": Text("has more than {rows} rows"),
    "columns": Text("has more than {columns} columns"),
    "size": Text("holds too many cells; delete stray cells far below or beside the tables"),
    "password": Text("has a password; save a copy without one"),
    "damaged": Text("is damaged or is not a spreadsheet; save it again as .xlsx, .xls, .ods or CSV"),
    "encoding": Text("row {row} mixes two character encodings; save the file again as CSV UTF-8"),
    "alphabet": Text(
        "row {row} is in a character encoding that the file does not name; save the file again as CSV UTF-8"
    ),
    "quotes": Text("row {row} opens a quotation mark that is not closed"),
}


@dataclass(frozen=True)
class Tab:
    """One worksheet of a workbook, or a whole CSV file."""

    name: str
    label: Text
    rows: list[list[str]]
    is_text: bool
    filename: str = ""
    tabs_in_file: int = 1
    merges: Sequence[Sequence[int]] = ()  # the top row, left column, bottom row and right column of each


def _refuse(place: Text, reason: str, row: int = 0) -> InputError:
    sizes = {"megabytes": limits.MAX_FILE_BYTES >> 20, "unzipped": limits.MAX_UNZIPPED_BYTES >> 20}
    return InputError(
        Fault(place, _REFUSALS[reason].fill(rows=limits.MAX_ROWS, columns=MOST_COLUMNS, row=row, **sizes))
    )


def read_file(
    filename: str, data: bytes, headers_in: Callable[[list[str]], int], bytes_left: int = UPLOAD_BYTES
) -> list[Tab]:
    """Goes by the content, not the extension. `headers_in` counts a row's known headers, to find a CSV's separator.

    `bytes_left` is how much of `UPLOAD_BYTES` the upload's earlier files have not used.
    """
    place = IN_FILE.fill(name=quoted(filename))
    if len(data) > limits.MAX_FILE_BYTES:
        raise _refuse(place, "bytes")
    if data.startswith(b"PK\x03\x04"):
        _check_zip(data, place)
    elif not data.startswith(b"\xd0\xcf\x11\xe0"):
        name, text = PurePath(filename).stem, _decode(data, place)
        if is_web_page(text):
            return [_read_web_page(name, text, place, bytes_left)]
        return [Tab(name, place, _read_text(text, place, headers_in, bytes_left), True)]
    return [replace(tab, filename=PurePath(filename).stem) for tab in _read_workbook(data, place, bytes_left)]


def _read_web_page(name: str, text: str, place: Text, bytes_left: int) -> Tab:
    try:
        page = WebTables(text, (bytes_left - len(text)) // CELL_BYTES)
    except TooLarge:
        raise _refuse(place, "size") from None
    except AssertionError:  # how the parser refuses a malformed declaration
        raise _refuse(place, "damaged") from None
    if max(map(len, page.rows), default=0) > MOST_COLUMNS:
        raise _refuse(place, "columns")
    if len(page.rows) > limits.MAX_ROWS + HEADER_ROWS:
        raise _refuse(place, "rows")
    return Tab(name, place, page.rows, True, merges=page.merges)


def _check_zip(data: bytes, place: Text) -> None:
    """A zip file may lie about its sizes, which is one more reason for the reader's memory cap."""
    try:
        size = sum(member.file_size for member in zipfile.ZipFile(BytesIO(data)).infolist())
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OSError, OverflowError):
        raise _refuse(place, "damaged") from None
    if size > limits.MAX_UNZIPPED_BYTES:
        raise _refuse(place, "unzipped")


def _read_workbook(data: bytes, place: Text, bytes_left: int) -> list[Tab]:
    bounds = (limits.MAX_ROWS + HEADER_ROWS, MOST_COLUMNS, bytes_left)
    command = [sys.executable, "-P", str(Path(__file__).with_name("unpack.py")), *map(str, bounds)]
    try:
        # openpyxl loads NumPy, whose threads would not fit under the cap.
        environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
        done = subprocess.run(command, input=data, env=environment, capture_output=True, timeout=SECONDS, check=False)
    except subprocess.TimeoutExpired:
        raise _refuse(place, "size") from None
    if done.returncode:
        raise _refuse(place, "size" if re.search(b"memory allocation|limit exceeded", done.stderr) else "damaged")
    answer = json.loads(done.stdout)
    if "refused" in answer:
        raise _refuse(_IN_SHEET.fill(name=quoted(answer["sheet"])) if "sheet" in answer else place, answer["refused"])
    return [
        Tab(
            name,
            _IN_SHEET.fill(name=quoted(name)),
            [[_text(cell) for cell in row] for row in rows],
            False,
            tabs_in_file=len(answer["sheets"]),
            merges=merges,
        )
        for name, rows, merges in answer["sheets"]
    ]


def _text(cell: str | float) -> str:
    return cell if isinstance(cell, str) else Numeric(f"{cell:.15g}")


def _decode(data: bytes, place: Text) -> str:
    marked = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if not marked and max(even, odd) > len(data[:400]) / 4:
        marked = "utf-16-be" if even > odd else "utf-16-le"
    try:
        text = data.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        if marked and marked != "utf-8-sig":
            raise _refuse(place, "damaged") from None
        if marked or re.search(rb"[a-z]\xc3[\xa0-\xbc]", data):
            raise _refuse(place, "encoding", data.count(b"\n", 0, error.start) + 1) from None
        pages = ("cp1252", "mac_roman", "cp850")  # Excel's CSV, CSV for Macintosh and CSV for MS-DOS
        page = max(pages, key=lambda page: len(_PORTUGUESE.findall(data[:100_000].decode(page, "replace"))))
        text = data.decode(page, "replace")
        if "\x00" not in text.rstrip("\x00") and (garbled := _GARBLED.search(text)):
            raise _refuse(place, "alphabet", text.count("\n", 0, garbled.start()) + 1) from None
    text = text.rstrip("\x00\x1a")
    if "\x00" in text:
        raise _refuse(place, "damaged")
    return text


def _read_text(text: str, place: Text, headers_in: Callable[[list[str]], int], bytes_left: int) -> list[list[str]]:
    lines = list(islice((line for line in re.split("[\r\n]+", text[:20_000]) if line.strip(" ;,\t")), HEADER_ROWS))

    def score(separator: str) -> tuple[int, int]:
        """The most known headers in one line; where that tells nothing, the most lines of one width."""
        rows = [next(csv.reader([line], delimiter=separator, skipinitialspace=True)) for line in lines]
        headers = max(map(headers_in, rows), default=0)
        alike = max(Counter(len(row) for row in rows if len(row) > 1).values(), default=0)
        one_column = rows and len(rows[0]) == 1 == headers_in(rows[0]) and alike < len(rows) - 1 and separator == ","
        return headers if headers > 1 else 0, 0 if one_column or (
            separator == "," and len(rows) == 2 > alike
        ) else alike

    separator, rows, filled = max(";\t|,", key=score), [], 0
    if len(text) + CELL_BYTES * (text.count(separator) + max(map(text.count, "\r\n"))) > bytes_left:
        raise _refuse(place, "size")
    for row in _rows(text, separator, place):
        while row and not row[-1]:
            row.pop()
        rows.append([_GUARDED.sub("", cell) if cell[:1] == "'" else cell for cell in row])
        filled += bool(row)
        if len(row) > MOST_COLUMNS or filled > limits.MAX_ROWS + HEADER_ROWS:
            raise _refuse(place, "columns" if len(row) > MOST_COLUMNS else "rows")
    return rows


def _rows(text: str, separator: str, place: Text) -> Iterator[list[str]]:
    """The lenient reader takes the rest of a file into an open quotation; an end marker shows that it did."""
    reader = csv.reader(StringIO(text + "\n\x00", newline=""), delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for row in reader:
            if row == ["\x00"]:
                return
            if row and row[-1].endswith("\x00"):
                break
            yield row
            number += 1
    except csv.Error:
        pass
    raise _refuse(place, "quotes", number)
