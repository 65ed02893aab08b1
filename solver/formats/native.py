"""Quadro's own JSON document, as bytes."""

from __future__ import annotations

import json
import re
from typing import Any

from solver import limits
from solver.check import check
from solver.document import from_document, to_document
from solver.formats.text import TOO_DEEP, TOO_MUCH, TWICE, decode, refusal
from solver.messages import InputError, Text
from solver.problem import Problem
from solver.solution import Solution, to_rows

MOST_VALUES = 2_000_000
_TOKEN = re.compile(r'("(?:[^"\\]++|\\.)*+"?)(\s*+:)?|[\[\]{}]', re.DOTALL)

_SYNTAX = Text("this is not valid JSON: {cause}")
_CUT = Text("the file ends too early")
_OTHER = Text("a text holds a character that must be escaped")
_CAUSES = {
    "Expecting value": Text("a value is expected here"),
    "Expecting property": Text("a name in double quotes is expected here"),
    "Expecting ','": Text("a comma is expected here"),
    "Expecting ':'": Text("a colon is expected here"),
    "Illegal trailing": Text("this comma is one too many"),
    "Unterminated": Text("this text is never closed"),
    "Extra data": Text("there is more after the document's end"),
}
_KEY = Text("the field")


def read(data: bytes) -> Problem:
    return from_document(read_json(data))


def read_json(data: bytes) -> Any:
    """Any JSON value, within the limits on size and nesting, and with no key given twice."""
    text = decode(data)
    _scan(text)
    try:
        return json.loads(text, parse_int=_integer)
    except json.JSONDecodeError as error:
        cause = next((cause for start, cause in _CAUSES.items() if error.msg.startswith(start)), _OTHER)
        raise _at(text, error.pos, _SYNTAX.fill(cause=cause if text[error.pos :].strip() else _CUT)) from None


def _integer(digits: str) -> float:
    """`int` refuses thousands of digits with an error of its own; as a float the value is simply out of range."""
    return int(digits) if len(digits) < 20 else float(digits)


def _at(text: str, position: int, cause: Text) -> InputError:
    return refusal(cause, text.count("\n", 0, position) + 1, position - text.rfind("\n", 0, position))


def _scan(text: str) -> None:
    """Refuses what the parser would take too long over, run out of memory on, or silently drop."""
    if sum(map(text.count, ",[{")) > MOST_VALUES or text.count('"') > 4 * MOST_VALUES:
        raise refusal(TOO_MUCH.fill(most=MOST_VALUES))
    keys: list[set[str]] = []
    for token in _TOKEN.finditer(text):
        if token[1] is None:
            if token[0] in "[{":
                keys.append(set())
                if len(keys) > limits.MAX_NESTING:
                    raise _at(text, token.start(), TOO_DEEP.fill(most=limits.MAX_NESTING))
            elif len(keys) > 1:
                keys.pop()
            else:
                return
        elif not keys:
            return
        elif token[2]:
            key = _unescaped(token[1])
            if key in keys[-1]:
                raise _at(text, token.start(), TWICE.fill(field=_KEY, name=token[1][1:-1][:60]))
            keys[-1].add(key)


def _unescaped(quoted: str) -> str:
    try:
        return str(json.loads(quoted)) if "\\" in quoted else quoted[1:-1]
    except ValueError:
        return quoted


def write_problem(problem: Problem) -> bytes:
    return _dump(to_document(problem))


def write_result(problem: Problem, solution: Solution) -> bytes:
    report = check(problem, solution)
    return _dump({"hard": report.hard, "cost": report.cost, "lessons": to_rows(problem, solution)})


def _dump(document: dict[str, Any]) -> bytes:
    """A record a line: small, and easy to compare."""

    def compact(value: object) -> str:
        return json.dumps(value, ensure_ascii=False)

    def field(value: object) -> str:
        if isinstance(value, list) and value and isinstance(value[0], dict):
            return "[\n  " + ",\n  ".join(map(compact, value)) + "\n ]"
        return compact(value)

    return (
        "{\n" + ",\n".join(f" {compact(key)}: {field(value)}" for key, value in document.items()) + "\n}\n"
    ).encode()
