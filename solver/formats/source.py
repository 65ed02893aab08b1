"""The file that a problem came from, kept in `Problem.origin` so that it can be handed back as it was."""

from __future__ import annotations

import base64
import zlib
from collections.abc import Callable, Sequence
from dataclasses import replace

from solver import limits
from solver.messages import InputError, Text
from solver.problem import Problem

MOST_NOTES = 50
_MORE_NOTES = Text("…and {count} more note(s)")


def with_source(problem: Problem, format_: str, data: bytes, notes: Sequence[Text] = ()) -> Problem:
    origin: dict[str, object] = {"format": format_, "file": base64.b64encode(zlib.compress(data)).decode()}
    if len(notes) > MOST_NOTES:
        notes = [*notes[: MOST_NOTES - 1], _MORE_NOTES.fill(count=len(notes) - MOST_NOTES + 1)]
    return replace(problem, origin=origin | ({"notes": [note.stored() for note in notes]} if notes else {}))


def import_notes(problem: Problem) -> tuple[Text, ...]:
    """What the reader forgave in the problem's file, or thinks worth a look."""
    notes = problem.origin.get("notes")
    return tuple(
        Text.from_stored(note)
        for note in (notes if isinstance(notes, list | tuple) else ())
        if isinstance(note, dict) and "en" in note and all(isinstance(words, str) for words in note.values())
    )


def source_of(problem: Problem, format_: str) -> bytes | None:
    """`origin` is free JSON that anyone may have edited: what does not unpack is no source."""
    packed = problem.origin.get("file")
    if problem.origin.get("format") != format_ or not isinstance(packed, str):
        return None
    try:
        return zlib.decompressobj().decompress(base64.b64decode(packed), limits.MAX_FILE_BYTES + 1)
    except (ValueError, zlib.error):
        return None


def unchanged_source(problem: Problem, format_: str, read: Callable[[bytes], Problem]) -> bytes | None:
    """The source, if it still says what the problem says."""
    data = source_of(problem, format_)
    try:
        return data if data is not None and _demands(read(data)) == _demands(problem) else None
    except InputError:
        return None


def _demands(problem: Problem) -> Problem:
    """Without the labels that a term gains in the application."""
    subjects = tuple(replace(row, colour=None) for row in problem.subjects)
    teachers = tuple(replace(row, email=None) for row in problem.teachers)
    return replace(problem, name="", about="", calendar=None, origin={}, subjects=subjects, teachers=teachers)
