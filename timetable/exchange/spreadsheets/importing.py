"""Lays uploaded sheets over a problem."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from solver import limits
from solver.document import from_document, to_document
from solver.messages import Fault, InputError, Text
from solver.problem import Period, Problem
from solver.rules.wording import describe
from timetable.exchange.spreadsheets.additions import add_missing_names
from timetable.exchange.spreadsheets.collector import collector_paused
from timetable.exchange.spreadsheets.context import Context, Record
from timetable.exchange.spreadsheets.files import IN_FILE, UPLOAD_BYTES, Tab, read_file
from timetable.exchange.spreadsheets.headers import headers_in, holds_data
from timetable.exchange.spreadsheets.layouts.new_week import evidence_in, new_week
from timetable.exchange.spreadsheets.layouts.reader import LayoutReader
from timetable.exchange.spreadsheets.named_shifts import give_named_shifts
from timetable.exchange.spreadsheets.review import Review, key_of
from timetable.exchange.spreadsheets.routing import route
from timetable.exchange.spreadsheets.table import Row, Table, WorkingCopy
from timetable.exchange.spreadsheets.tables import BY_NAME, TABLES
from timetable.exchange.spreadsheets.tables.timetable import TIMETABLE
from timetable.exchange.spreadsheets.unpack import bytes_in
from timetable.exchange.spreadsheets.words import Names, quoted

_AFTER_OFFERINGS = TABLES.index(BY_NAME["offerings"]) + 1
_ORDER = (*TABLES[:_AFTER_OFFERINGS], TIMETABLE, *TABLES[_AFTER_OFFERINGS:])
_SPREAD_RULES = (
    {"kind": "max_periods_per_day", "offerings": "all", "limit": 2, "weight": 10},
    {"kind": "max_gaps_per_day", "offerings": "all", "limit": 0, "weight": 10},
)

_NOTHING = Text("there is no table in what was sent")
_ROWS = Text("has more than {most} rows")
_NO_SUCH_KIND = Text('no room is of the kind "{kind}" yet')
_BROKEN_RULE = Text('The rule "{rule}" would no longer fit')
_SPREAD = Text("Should each subject be spread over the week?")
_SPREADS = {
    "yes": Text("Yes: up to two periods a day, side by side"),
    "no": Text("No: add no rule"),
}


@dataclass(frozen=True)
class Imported:
    problem: Problem
    notes: tuple[Fault, ...]  # what was passed over, or deserves a second look
    has_timetable: bool = False  # the files placed lessons, which is in their `previous`


@collector_paused()
def import_files(
    problem: Problem | None,
    files: Iterable[tuple[str, bytes]],
    language: str = "en",
    objections: Callable[[Problem], Iterable[Fault]] = lambda merged: (),
    review: Review | None = None,
) -> Imported:
    """The problem with the files' rows added or changed; without one, a new term with a week that suits the files.

    Raises InputError with every fault and open question, and nothing else. Either way, `review` is left with how the
    files were read. `objections` finds more faults in the result, at places of the document; they are reported at
    their cells.
    """
    review = review or Review()
    return import_tabs(problem, _tabs(files, review), language, objections, review=review)


def import_tabs(
    problem: Problem | None,
    tabs: list[Tab],
    language: str = "en",
    objections: Callable[[Problem], Iterable[Fault]] = lambda merged: (),
    *,
    review: Review,
) -> Imported:
    document = to_document(problem or Problem(("",), (Period(),)))
    routed = route(tabs, Context(document, language), review)
    if not routed.has_table and not review.faults:
        raise InputError([Fault("", _NOTHING), *review.notes])
    _wait_for_answers(review)
    reader = LayoutReader(routed.sources)
    if problem is None:
        document |= _week_for(routed.rows, reader, language, review)
    work = WorkingCopy(document, language, review)
    rows = [*routed.rows, *reader.rows(document)] if document["days"] and document["periods"] else routed.rows
    _wait_for_answers(review)
    _merge(rows, work, reader if not (document["days"] and document["periods"]) else None)
    give_named_shifts(work, rows)
    before = problem or Problem((), ())
    _spread(before, work, rows)
    merged = _checked(work, before, objections)
    return Imported(merged, (*review.notes, *_kinds_without_rooms(before, merged)), work.has_timetable)


def _tabs(files: Iterable[tuple[str, bytes]], review: Review) -> list[Tab]:
    found: list[Tab] = []
    files, bytes_left = list(files), UPLOAD_BYTES
    for filename, data in files:
        try:
            tabs = read_file(filename, data, headers_in, bytes_left)
        except InputError as error:
            review.faults += error.faults
            continue
        bytes_left -= sum(bytes_in(tab.rows) for tab in tabs)
        if len(files) > 1:  # two workbooks may both have a "Plan1"
            file = IN_FILE.fill(name=quoted(filename))
            tabs = [tab if tab.is_text else replace(tab, label=Text.joined(", ", [file, tab.label])) for tab in tabs]
        found += filter(holds_data, tabs)
    return found


def _wait_for_answers(review: Review) -> None:
    """The faults of a reading that is in doubt would only mislead."""
    if questions := review.questions():
        raise InputError(questions)


def _week_for(rows: list[Row], reader: LayoutReader, language: str, review: Review) -> Record:
    """Days and periods that the upload has in tables of their own are read from those."""
    own = {row.table.name for row in rows} & {"days", "periods"}
    week: Record = {}
    if len(own) < 2:
        evidence = evidence_in(rows)
        reader.add_evidence(evidence)
        week = new_week(evidence, language, Review() if "periods" in own else review)
    if "days" in own:
        week.pop("calendar", None)
    return week | {name: [] for name in own}


def _merge(rows: list[Row], work: WorkingCopy, waiting: LayoutReader | None) -> None:
    """`waiting` has rows that need a week which the upload itself brings."""
    if waiting:
        for name in ("days", "periods"):
            BY_NAME[name].merge([row for row in rows if row.table.name == name], work)
        if work.faults:
            raise InputError(work.ordered_faults())
        rows = [*(row for row in rows if row.table.name not in ("days", "periods")), *waiting.rows(work.document)]
    by_table: dict[Table, list[Row]] = defaultdict(list)
    for row in rows:
        by_table[row.table].append(row)
    for found in by_table.values():
        if len(found) > limits.MAX_ROWS:
            raise InputError([*work.faults, Fault(found[-1].tab, _ROWS.fill(most=limits.MAX_ROWS))])
    add_missing_names(rows, work)
    tables = [table for table in _ORDER if table in by_table]
    for table in tables:
        table.declare(by_table[table], work)
    for table in tables:
        table.merge(by_table[table], work)


def _spread(before: Problem, work: WorkingCopy, rows: list[Row]) -> None:
    """A term's first load list. Without a rule, five periods of a subject could all fall on Monday."""
    offerings, rules = work.document["offerings"], work.document["rules"]
    is_first = not before.offerings and work.added["subjects"] - work.declared["subjects"].exact
    has_rules = any("offerings" in rule for rule in rules) or any(row.table.name == "rules" for row in rows)
    lengths = [[lesson["length"] for lesson in offering["lessons"]] for offering in offerings if offering.get("groups")]
    if is_first and not has_rules and any(len(found) > 1 for found in lengths):
        suits = all(max(found, default=0) <= 2 for found in lengths) and not work.has_timetable
        if work.review.decide(key_of("spread"), "", _SPREAD, _SPREADS, "yes" if suits else "no").chosen == "yes":
            rules += map(dict, _SPREAD_RULES)


def _checked(work: WorkingCopy, before: Problem, objections: Callable[[Problem], Iterable[Fault]]) -> Problem:
    try:
        merged = from_document(work.document)
    except InputError as error:
        for fault in error.faults:
            _trace(fault, work, before)
        raise InputError([*work.review.questions(), *work.ordered_faults()]) from None
    for fault in objections(merged):
        _trace(fault, work, before)
    if faults := [*work.review.questions(), *work.ordered_faults()]:
        raise InputError(faults)
    return merged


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
    if (rule := re.match(r"rules\[([0-9]+)\]", str(fault.place))) and int(rule[1]) < len(before.rules):
        fault = Fault(_BROKEN_RULE.fill(rule=describe(before, before.rules[int(rule[1])])), fault.cause)
    work.faults.append(fault)


def _kinds_without_rooms(before: Problem, after: Problem) -> list[Fault]:
    """A kind of room is free text, so a misspelt one is no error; but no lesson that asks for it will find a room."""

    def asked(problem: Problem) -> set[str]:
        return {lesson.room_kind for offering in problem.offerings for lesson in offering.lessons if lesson.room_kind}

    kinds = Names(room.kind for room in after.rooms if room.kind)
    missing = sorted(asked(after) - asked(before) - kinds.exact)
    return [Fault("", kinds.suggest(_NO_SUCH_KIND.fill(kind=kind), kind)) for kind in missing]
