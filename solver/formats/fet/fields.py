"""The names in a .fet file's fields, and the spellings that the fields have had."""

from __future__ import annotations

import zlib
from collections.abc import Container

from solver import limits
from solver.formats.markup import Node

# FET 6 dropped these suffixes and prefixes from some fields and FET 7 from the rest.
TEACHER, STUDENTS = ("Teacher", "Teacher_Name"), ("Students", "Students_Name")
SUBJECT, TAG = ("Subject", "Subject_Name"), ("Activity_Tag", "Activity_Tag_Name", "Subject_Tag", "Subject_Tag_Name")
DAY, HOUR = ((f, f"Preferred_{f}", f"Preferred_Starting_{f}", f"Selected_{f}") for f in ("Day", "Hour"))

NAMELESS = "∅"


class Orphaned(Exception):
    """A constraint is about a record that the file does not have, so it applies to nothing."""

    def __init__(self, field: str, name: str) -> None:
        self.field, self.name = field, name


def label(text: str | None) -> str:
    """FET allows a name made only of spaces, which no page could show, and names of any length."""
    if text and len(text) > limits.MAX_NAME:
        return f"{text[: limits.MAX_NAME - 9]}…{zlib.crc32(text.encode()):08x}"
    return text if text and text.strip() else "␣" * len(text or "")


def name_of(record: Node) -> str:
    return label(record.text if record.tag == "Name" else record.word("Name")) or NAMELESS


def names(node: Node, known: Container[str], *paths: str, nameless: bool = False) -> tuple[str, ...]:
    """The records that these fields name. An empty field names none or, with `nameless`, one that has no name."""
    empty = NAMELESS if nameless and NAMELESS in known else ""
    found = [(field, label(field.text) or empty) for field in node.each(*paths)]
    return tuple(dict.fromkeys(field.known(title, known) for field, title in found if title))


def name(node: Node, known: Container[str], *paths: str) -> str:
    field = node.one(*paths)
    return field.known(label(field.text) or (NAMELESS if NAMELESS in known else ""), known)


def is_blank(node: Node, *paths: str) -> bool:
    """FET writes "no number" as an empty field, and reads -1 the same way."""
    return node.word(*paths).strip() in ("", "-1")


def optional_number(node: Node, *paths: str) -> int | None:
    return None if is_blank(node, *paths) else node.number(*paths)


def required(node: Node, known: Container[str], *paths: str) -> str:
    """The record that a constraint is about."""
    title = label(node.word(*paths))
    if (title or NAMELESS) not in known:
        raise Orphaned(paths[0], title)
    return title or NAMELESS


def existing(node: Node, known: Container[str], *paths: str) -> tuple[str, ...]:
    """The record that a constraint's filter names, if it names any."""
    return (required(node, known, *paths),) if node.word(*paths) else ()
