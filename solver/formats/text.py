"""Bytes to text, and the refusals that every reader shares."""

from __future__ import annotations

import codecs
import re

from solver import limits
from solver.messages import Fault, InputError, Text

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGE = re.compile(r"cp[0-9]+|iso8859-[0-9]+|koi8-.|mac-.+|gb.+|big5.*|euc_.+|shift_jis.*")
_WHOLE = re.compile(r"\+?[0-9]{1,9}")

_LINE = Text("line {line}")
_LINE_AND_COLUMN = Text("line {line}, column {column}")
_EMPTY = Text("the file is empty")
_TOO_BIG = Text("the file is larger than the limit of {most} MB")
_ENCODING = Text("the text is not valid {encoding}; save the file as UTF-8")
_NOT_WHOLE = Text('{field} must be a whole number from {least} to {most}, not "{found}"')
TOO_MUCH = Text("the file holds more than {most} items")
TOO_DEEP = Text("the file is nested more than {most} levels deep")
TOO_MANY_LESSONS = Text("there are more than {most} lessons").fill(most=limits.MAX_LESSONS)
UNKNOWN = Text('{field} "{name}" is not defined in the file')
TWICE = Text('{field} "{name}" is given twice')
MISSING = Text("{field} is missing")


def refusal(cause: Text, line: int | None = None, column: int | None = None) -> InputError:
    place = "" if line is None else (_LINE if column is None else _LINE_AND_COLUMN).fill(line=line, column=column)
    return InputError(Fault(place, cause))


def whole(found: str, field: str, line: int, least: int = 0, most: int = limits.MAX_NUMBER) -> int:
    if _WHOLE.fullmatch(found) and least <= int(found) <= most:
        return int(found)
    raise refusal(_NOT_WHOLE.fill(field=field, least=least, most=most, found=found[:40]), line)


def decode(data: bytes, declared: str | None = None) -> str:
    """The bytes outrank a declaration: a code page is used only if it is declared and the bytes are not Unicode."""
    if len(data) > limits.MAX_FILE_BYTES:
        raise refusal(_TOO_BIG.fill(most=limits.MAX_FILE_BYTES // 2**20))
    encoding = _unicode_form(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        try:
            text = data.decode(_code_page(declared) if encoding == "utf-8" else encoding)
        except UnicodeDecodeError:
            line = data.count(b"\n", 0, error.start) + 1
            raise refusal(_ENCODING.fill(encoding=encoding.upper()), line) from None
    text = text.lstrip("\ufeff").rstrip("\x1a")  # DOS editors end a file with Ctrl-Z
    if not text.strip():
        raise refusal(_EMPTY)
    return text


def _unicode_form(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    zeros = "".join("x" if byte else "0" for byte in data[:4])
    return {"x0x0": "utf-16-le", "0x0x": "utf-16-be"}.get(zeros, "utf-8")


def _code_page(declared: str | None) -> str:
    try:
        name = codecs.lookup(declared or "utf-8").name
    except LookupError:
        return "utf-8"
    if name == "iso8859-1":
        return "cp1252"  # what Windows writes under that name
    return name if _CODE_PAGE.fullmatch(name) else "utf-8"
