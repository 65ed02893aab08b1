"""What a cell's words are read against: a term's week, its names and the spellings that it already uses."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from timetable.exchange.spreadsheets.week import Week
from timetable.exchange.spreadsheets.words import Names

Record = dict[str, Any]

NAMED_BY = {
    "courses": "name",
    "subjects": "name",
    "teachers": "name",
    "groups": "name",
    "rooms": "name",
    "equipment": "name",
    "offerings": "id",
}


class Context:
    def __init__(self, document: Record, language: str) -> None:
        self.language = language
        self.day_first = False  # whether 01/02/2027 is surely in February
        self.week = Week(document)
        self.names: dict[str, Names] = defaultdict(Names)
        for table, key in NAMED_BY.items():
            self.names[table] = Names(record[key] for record in document.get(table, ()))
        for table in ("bells", "weeks"):
            self.names[table] = Names(record["name"] for record in document.get(table, ()))
        for vocabulary, word in _words(document):
            if word is not None:
                self.names[vocabulary].add(word)


def _words(document: Record) -> Iterator[tuple[str, str | None]]:
    for room in document["rooms"]:
        yield from (("room_kinds", room.get("kind")), ("buildings", room.get("building")))
    for distance in document.get("distances", ()):
        yield from (("buildings", building) for building in distance[:2])
    for teacher in document["teachers"]:
        yield from (("areas", area) for area in teacher.get("areas", ()))
    yield from (("areas", subject.get("area")) for subject in document["subjects"])
    yield from (("room_kinds", subject.get("room_kind")) for subject in document["subjects"])
    for offering in document["offerings"]:
        yield "option_blocks", offering.get("parallel")
        yield from (("room_kinds", lesson.get("room_kind")) for lesson in offering["lessons"])
    for record in (*document["subjects"], *document["offerings"], *document["rules"]):
        yield from (("tags", tag) for tag in record.get("tags", ()))
