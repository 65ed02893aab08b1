"""Lays uploaded sheets over a problem."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from solver.document import from_document, to_document
from solver.messages import Fault, InputError, Text
from solver.problem import Problem
from solver.rules.wording import describe
from timetable.exchange.spreadsheets.files import UPLOAD_BYTES, read_file
from timetable.exchange.spreadsheets.headers import Reading, headers_in
from timetable.exchange.spreadsheets.table import WorkingCopy
from timetable.exchange.spreadsheets.tables import TABLES
from timetable.exchange.spreadsheets.unpack import bytes_in
from timetable.exchange.spreadsheets.words import Names

_NOTHING = Text("there is no table in what was sent")
_NO_SUCH_KIND = Text('no room is of the kind "{kind}" yet')
_BROKEN_RULE = Text('The rule "{rule}" would no longer fit')


@dataclass(frozen=True)
class Imported:
    problem: Problem
    notes: tuple[Fault, ...]  # what was passed over, or deserves a second look


def import_files(
    problem: Problem,
    files: Iterable[tuple[str, bytes]],
    language: str = "en",
    objections: Callable[[Problem], Iterable[Fault]] = lambda merged: (),
) -> Imported:
    """The problem with the files' rows added or changed. Raises InputError with every fault, and nothing else.

    `objections` finds more faults in the result, at places of the document; they are reported at their cells.
    """
    reading, room = Reading(), UPLOAD_BYTES
    for filename, data in files:
        try:
            sheets = read_file(filename, data, headers_in, room)
        except InputError as error:
            reading.faults += error.faults
            continue
        for sheet in sheets:
            room -= bytes_in(sheet.rows)
            reading.add(sheet, alone=len(sheets) == 1)
    if not reading.rows and not reading.faults:
        raise InputError([Fault("", _NOTHING), *reading.notes])
    work = WorkingCopy(to_document(problem), language, reading.faults)
    tables = [(table, reading.rows[table.name]) for table in TABLES if reading.rows.get(table.name)]
    for table, rows in tables:
        table.declare(rows, work)
    for table, rows in tables:
        table.merge(rows, work)
    try:
        merged = from_document(work.document)
    except InputError as error:
        for fault in error.faults:
            _trace(fault, work, problem)
        raise InputError(work.ordered_faults()) from None
    for fault in objections(merged):
        _trace(fault, work, problem)
    if work.faults:
        raise InputError(work.ordered_faults())
    return Imported(merged, (*reading.notes, *_kinds_without_rooms(problem, merged)))


def _trace(fault: Fault, work: WorkingCopy, before: Problem) -> None:
    """Reports a fault of the merged document at the cell that brought it, unless that cell has one already."""
    steps = re.findall(r"\.?[a-z_]+(?:\[[0-9]+\])*", str(fault.place))
    for count in range(len(steps), -1, -1):
        row = work.origins.get("".join(steps[:count]))
        name = re.sub(r"[^a-z_]", "", steps[count]) if count < len(steps) else None
        if row is None or (count == 0 and name not in row.table.by_field):
            continue
        last = re.sub(r"[^a-z_]", "", steps[-1])
        name = "targets" if row.table.name == "rules" and name not in row.cells and name else name
        name = last if name == "lessons" and last in row.cells else name
        name = name if name in row.table.by_field else None
        if name not in row.failed:
            work.fail(row, name, fault.cause, once=False)
        return
    if rule := re.match(r"rules\[([0-9]+)\]", str(fault.place)):
        fault = Fault(_BROKEN_RULE.fill(rule=describe(before, before.rules[int(rule[1])])), fault.cause)
    work.faults.append(fault)


def _kinds_without_rooms(before: Problem, after: Problem) -> list[Fault]:
    """A kind of room is free text, so a misspelt one is no error; but no lesson that asks for it will find a room."""

    def asked(problem: Problem) -> set[str]:
        return {lesson.room_kind for offering in problem.offerings for lesson in offering.lessons if lesson.room_kind}

    kinds = Names(room.kind for room in after.rooms if room.kind)
    missing = sorted(asked(after) - asked(before) - kinds.exact)
    return [Fault("", kinds.suggest(_NO_SUCH_KIND.fill(kind=kind), kind)) for kind in missing]
