"""Small invented terms, one for each idea of format 2. Each one's `about` ends with its right result."""

import json
from pathlib import Path

from solver.document import from_document

FILES = {path.stem: path for path in sorted((Path(__file__).parent / "terms").glob("*.json"))}


def document_of(name):
    return json.loads(FILES[name].read_text(encoding="utf-8"))


def case(name, **fields):
    return from_document(document_of(name) | fields)


def has_a_timetable(name):
    return {"solved.": True, "impossible.": False}[document_of(name)["about"].rpartition("Right: ")[2]]
