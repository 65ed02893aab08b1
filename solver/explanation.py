"""Why there is no timetable, and what would give one: plain data, with a JSON form for storing it."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass
from typing import Any, Literal

from solver.messages import Text
from solver.problem import Time
from solver.solution import Solution

# A record to link to: (teachers | groups | rooms | offerings | equipment, its name) or ("rules", its place as digits).
Link = tuple[str, str]
Action = Literal[
    "open",  # `times`, which an availability grid, a hold, a break or a shift closes
    "limit",  # a rule's number becomes `value`
    "soften",  # a must becomes a wish
    "unpin_time",
    "unpin_room",
    "unpin_teacher",
    "unpin_weeks",  # the search may also pick the sets of weeks that can stand in for a sheet's own
    "leave_block",  # a sheet is no longer parallel to others
    "no_room",  # a sheet's lessons may go without one
    "quantity",  # of equipment, to `value`
    "at_once",  # a shared room's lessons at once, to `value`
    "capacity",  # and its places
    "planning",  # a teacher's planning periods, to `value`
    "set_aside",  # a sheet is switched off
]

PROVED = Text("No timetable can meet every demand.")
NOT_PROVED = Text(
    "No clean timetable was found in the time, and nothing proves that there is none. A longer run may find one."
)
DOUBTED = Text(
    "As Quadro read them, the demands cannot all be met. That proves nothing, since the imported file has musts that "
    "Quadro could not read exactly, and they may change the meaning of the rest."
)
MINIMAL = Text("These demands cannot hold together. Without any one of them, the others can:")
NOT_MINIMAL = Text("These demands cannot hold together. There was no time to check that each one takes part:")
SUSPECTS = Text("Most often in conflict:")
WAYS_OUT = Text("Any one of these gives a timetable:")


@dataclass(frozen=True)
class Statement:
    """A sentence, and the records whose forms can mend what it says."""

    text: Text
    links: tuple[Link, ...] = ()


@dataclass(frozen=True)
class Change:
    """One edit of a problem. `solver.diagnosis.changes.apply` makes it."""

    action: Action
    scope: str  # the table of `name`; "breaks" for the whole school
    name: str | None  # for a rule: the one target that is let off, or None for the whole rule
    text: Text
    number: int | None = None  # the rule's place in the problem, or the lesson's in its offering
    times: tuple[Time, ...] = ()
    value: float | None = None  # the new limit or quantity


@dataclass(frozen=True)
class Relaxation:
    """Changes after which a timetable without hard breaches was found."""

    changes: tuple[Change, ...]

    @property
    def text(self) -> Text:
        return Text.joined("; ", (change.text for change in self.changes))


@dataclass(frozen=True)
class Explanation:
    impossible: bool = False  # proved
    findings: tuple[Statement, ...] = ()  # sums that fail
    demands: tuple[Statement, ...] = ()  # that cannot hold together
    minimal: bool = False  # dropping any one of `demands` was shown to make the others satisfiable
    relaxations: tuple[Relaxation, ...] = ()  # alternatives, the smallest first
    suspects: tuple[Statement, ...] = ()  # where nothing is proved
    aids: tuple[Statement, ...] = ()  # the bottleneck teacher; what gave way, step by step
    witness: Solution | None = None  # a clean timetable, met on the way; not in the JSON form
    doubted: bool = False  # it would be proved, if the problem were whole

    @property
    def verdict(self) -> Text:
        return PROVED if self.impossible else DOUBTED if self.doubted else NOT_PROVED

    @property
    def demands_heading(self) -> Text:
        return MINIMAL if self.minimal else NOT_MINIMAL

    @property
    def sentences(self) -> tuple[Text, ...]:
        if self.witness is not None:
            return ()
        found = [self.verdict, *(row.text for row in self.findings)]
        lists = ((self.demands_heading, self.demands), (SUSPECTS, self.suspects), (WAYS_OUT, self.relaxations))
        for heading, rows in lists:
            if rows:
                found += [heading, *(Text.joined(" ", ("-", row.text)) for row in rows)]
        return (*found, *(row.text for row in self.aids))

    def to_json(self) -> dict[str, Any]:
        return {
            "impossible": self.impossible,
            "minimal": self.minimal,
            **({"doubted": True} if self.doubted else {}),
            **{field: [_write_statement(row) for row in getattr(self, field)] for field in _STATEMENTS},
            "relaxations": [[_write_change(change) for change in row.changes] for row in self.relaxations],
        }

    @staticmethod
    def from_json(data: Mapping[str, Any]) -> Explanation:
        lists: dict[str, Any] = {field: tuple(map(_read_statement, data.get(field, ()))) for field in _STATEMENTS}
        relaxations = tuple(Relaxation(tuple(map(_read_change, row))) for row in data.get("relaxations", ()))
        flags = {name: data.get(name, False) for name in ("impossible", "minimal", "doubted")}
        return Explanation(relaxations=relaxations, **flags, **lists)


_STATEMENTS = ("findings", "demands", "suspects", "aids")


def _pairs(rows: Iterable[Any]) -> tuple[Any, ...]:
    return tuple(map(tuple, rows))


def _write_statement(row: Statement) -> dict[str, Any]:
    return {"text": row.text.stored(), "links": [list(link) for link in row.links]}


def _read_statement(data: Mapping[str, Any]) -> Statement:
    return Statement(Text.from_stored(data["text"]), _pairs(data["links"]))


def _write_change(change: Change) -> dict[str, Any]:
    return asdict(change) | {"text": change.text.stored(), "times": [list(time) for time in change.times]}


def _read_change(data: Mapping[str, Any]) -> Change:
    fields: dict[str, Any] = {**data, "text": Text.from_stored(data["text"]), "times": _pairs(data["times"])}
    return Change(**fields)
