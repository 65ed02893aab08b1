"""All that the user is asked to review before an import: how each tab was read, every guess, questions and notes."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from solver.messages import Fault, InputError, Text

SAMPLE_ROWS = 6
MOST_NOTES = 1000
MOST_FAULTS = 300
Source = Literal["guess", "answer", "remembered", "open"]

MORE_FAULTS = Text("there are more errors; mend these first")
_QUESTION = Text("{question} ({options}?)")
_STATEMENT = Text("{question} {answer}")


@dataclass(frozen=True)
class Decision:
    """A choice between readings. An open one has no answer yet, and `chosen` is only what the reading went on with."""

    key: str
    place: Text | str
    question: Text
    options: Mapping[str, Text]
    chosen: str
    source: Source

    @property
    def is_open(self) -> bool:
        return self.source == "open"

    def as_fault(self) -> Fault:
        """The question with its likeliest answers if it is open; else with the answer that was taken."""
        if self.is_open:
            likeliest = Text.joined(" / ", list(self.options.values())[:4])
            return Fault(self.place, _QUESTION.fill(question=self.question, options=likeliest))
        return Fault(self.place, _STATEMENT.fill(question=self.question, answer=self.options[self.chosen]))


@dataclass(frozen=True)
class SampleRow:
    label: str  # its number in the user's sheet; its letter if the sheet was read sideways
    cells: list[str]
    is_data: bool
    title: str = ""  # all its text, if it is a title or heading, which is shown across the columns


@dataclass
class Layout:
    """How all the tables with the same headers were read, with the first one's top rows to show."""

    key: str
    places: list[Text]
    labels: list[str]  # of the sample's columns
    sample: list[SampleRow]
    rows: int = 0  # of data, in all the tables
    kind: Decision | None = None
    columns: dict[int, Decision] = field(default_factory=dict)  # by position in the sample
    others: dict[str, Decision] = field(default_factory=dict)  # about its headings, axes and cells, by key

    def decisions(self) -> list[Decision]:
        return [*filter(None, [self.kind]), *self.columns.values(), *self.others.values()]


def key_of(*parts: object) -> str:
    """The same for the same question about next term's file."""
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:20]


class Review:
    """`answers` are the user's, and `remembered` those of earlier imports, by the key of their decision."""

    def __init__(self, answers: Mapping[str, str] | None = None, remembered: Mapping[str, str] | None = None) -> None:
        self.answers, self.remembered = answers or {}, remembered or {}
        self.decisions: dict[str, Decision] = {}
        self.layouts: dict[str, Layout] = {}
        self.notes: list[Fault] = []
        self.faults: list[Fault] = []
        self._defaults: dict[str, str | None] = {}
        self._noted: set[object] = set()

    def given(self, key: str) -> str | None:
        return self.answers.get(key) or self.remembered.get(key)

    def decide(
        self, key: str, place: Text | str, question: Text, options: Mapping[str, Text], default: str | None
    ) -> Decision:
        """Without a `default`, the import waits for an answer. One key and default are one decision for all tabs."""
        if self._defaults.setdefault(key, default) != default or (
            key in self.decisions and self.decisions[key].options.keys() != options.keys()
        ):
            return self.decide(key_of(key, default), place, question, options, default)
        if key not in self.decisions:
            sources: list[tuple[str | None, Source]] = [
                (self.answers.get(key), "answer"),
                (self.remembered.get(key), "remembered"),
                (default, "guess"),
                (next(iter(options)), "open"),
            ]
            chosen, source = next((value, source) for value, source in sources if value in options)
            self.decisions[key] = Decision(key, place, question, options, str(chosen), source)
        return self.decisions[key]

    def note(self, place: Text | str, cause: Text, once: object = None) -> None:
        """Of the notes with one `once`, only the first is kept."""
        if len(self.notes) < MOST_NOTES and (once is None or once not in self._noted):
            self.notes.append(Fault(place, cause))
            self._noted.add(once)

    def fail(self, place: Text | str, cause: Text) -> None:
        if (fault := Fault(place, cause)) not in self.faults[-20:]:
            self.faults.append(fault)
        if len(self.faults) > MOST_FAULTS:
            raise InputError([*self.faults[:MOST_FAULTS], Fault("", MORE_FAULTS)])

    def questions(self) -> list[Fault]:
        return [decision.as_fault() for decision in self.decisions.values() if decision.is_open]

    def general(self) -> list[Decision]:
        """The decisions that belong to no layout."""
        shown = {decision.key for layout in self.layouts.values() for decision in layout.decisions()}
        return [decision for decision in self.decisions.values() if decision.key not in shown]

    def to_remember(self) -> dict[str, str]:
        return {key: decision.chosen for key, decision in self.decisions.items() if decision.source == "answer"}
