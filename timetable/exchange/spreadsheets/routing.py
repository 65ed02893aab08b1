"""Sends each tab to the reader that suits it: that of Quadro's own tables, or that of a school's own layouts."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass, field

from solver.messages import Text
from timetable.exchange.spreadsheets import headers
from timetable.exchange.spreadsheets.context import Context
from timetable.exchange.spreadsheets.files import Tab
from timetable.exchange.spreadsheets.layouts.area import is_ditto
from timetable.exchange.spreadsheets.layouts.axes import with_axes
from timetable.exchange.spreadsheets.layouts.blocks import blocks_of
from timetable.exchange.spreadsheets.layouts.carrying import carried_columns, is_sum
from timetable.exchange.spreadsheets.layouts.class_hours import classes_with_hours
from timetable.exchange.spreadsheets.layouts.columns import Shape, shape_of
from timetable.exchange.spreadsheets.layouts.contents import Contents
from timetable.exchange.spreadsheets.layouts.entries import is_one_name
from timetable.exchange.spreadsheets.layouts.header_words import meanings_of, polarity_of
from timetable.exchange.spreadsheets.layouts.interpretation import Interpretation
from timetable.exchange.spreadsheets.layouts.interpreting import interpret
from timetable.exchange.spreadsheets.layouts.kinds import NAMED_BY, WHICH_KIND
from timetable.exchange.spreadsheets.layouts.meanings import IGNORE, KINDS, READS, SKIP
from timetable.exchange.spreadsheets.layouts.totals import is_total_column
from timetable.exchange.spreadsheets.review import Review, key_of
from timetable.exchange.spreadsheets.table import Row, Table
from timetable.exchange.spreadsheets.tables import BY_NAME
from timetable.exchange.spreadsheets.time_phrases import read_times
from timetable.exchange.spreadsheets.words import fold, tidy

_FULL_HEADER = 8  # so many known headers, and no others, are surely Quadro's own
# The meanings that a column of Quadro's own tables may turn out to have instead, by its field.
_MISREADINGS = {
    "weekly": {"term_hours", "period"},
    "periods": {"term_hours"},
    "groups": {"section"},
    "semester": {"class"},
}

_NEEDS_OWN_COLUMNS = Text("a table of {table} needs a tab of its own, with the columns that the template has")
_NOT_UNDERSTOOD = Text("the table that begins here was not understood, and was not read")


@dataclass
class Routed:
    rows: list[Row] = field(default_factory=list)  # of Quadro's own tables
    sources: list[Interpretation] = field(default_factory=list)
    has_table: bool = False  # even an empty one, as in the template


def route(tabs: list[Tab], context: Context, review: Review) -> Routed:
    routed = Routed()
    own = {id(tab): headers.find_table(tab) for tab in tabs}
    shapes: dict[int, list[Shape]] = {}
    groups: dict[object, list[Shape]] = defaultdict(list)
    for tab in tabs:
        found = own[id(tab)]
        if found and _names_periods_after_people(tab, *found, context):
            found = own[id(tab)] = None
        if (
            found
            and _is_surely_own(tab, *found)
            and not review.given(key_of(headers.layout_key(tab, found[1]), "kind"))
        ):
            shapes[id(tab)] = []
        else:
            shapes[id(tab)] = [with_axes(shape_of(block, context), context) for block in blocks_of(tab, context)]
        for shape in shapes[id(tab)]:
            groups[shape.signature].append(shape)
    trials = {signature: interpret(alike, context, Review()) for signature, alike in groups.items()}
    per_file = Counter(tab.filename or id(tab) for tab in tabs)
    taken: set[int] = set()  # the tabs that are Quadro's own tables
    understood: set[int] = set()
    unread: list[Shape] = []
    for tab in tabs:
        tried = [trials[signature] for signature in dict.fromkeys(shape.signature for shape in shapes[id(tab)])]
        if _read_as_own(tab, own[id(tab)], tried, routed, review):
            taken.add(id(tab))
    for alike in groups.values():
        if left := [shape for shape in alike if id(shape.block.area.tab) not in taken]:
            source = interpret(left, context, review)
            review.layouts[source.key if source.key not in review.layouts else key_of(source.key)] = source.layout
            if source.kind in READS:
                routed.sources.append(source)
            elif source.kind:
                review.fail(source.layout.places[0], _NEEDS_OWN_COLUMNS.fill(table=KINDS[source.kind]))
            if source.kind or (source.layout.kind and source.layout.kind.source != "guess"):
                understood |= {id(shape.block.area.tab) for shape in left}
            else:
                unread += left
    for tab in tabs:
        if id(tab) not in taken | understood:
            headers.report_unknown(tab, per_file[tab.filename or id(tab)] == 1, review)
    for block in (shape.block for shape in unread if id(shape.block.area.tab) in understood):
        review.note(block.area.line_place(block.rows[0][0]), _NOT_UNDERSTOOD)
    routed.has_table = bool(taken or routed.sources)
    return routed


def _read_as_own(
    tab: Tab, own: tuple[Table, int] | None, tried: list[Interpretation], routed: Routed, review: Review
) -> bool:
    shapes = [shape for trial in tried for shape in trial.shapes if shape.block.area.tab is tab]
    sure = own is not None and _is_surely_own(tab, *own)
    if own is None and not (shapes and shapes[0].block.header and not shapes[0].block.area.sideways):
        return False
    at = own[1] if own else shapes[0].block.header[0].index
    key = headers.layout_key(tab, at) if sure or not tried else tried[0].key
    fits = own is not None and (
        sure or not any(trial.kind for trial in tried) or (len(tried) == 1 and _fits(tab, *own, tried[0]))
    )
    answer = review.given(key_of(key, "kind"))
    name = answer if answer in KINDS else own[0].name if own and fits else None
    if name is None or (name in READS and not (own and fits and name == own[0].name)):
        if sure and tried:  # the answer was given under the other reader's key
            review.answers = {**review.answers, key_of(tried[0].key, "kind"): str(name)}
        return False
    kind = review.decide(key_of(key, "kind"), tab.label, WHICH_KIND, KINDS, own[0].name if own and fits else SKIP)
    routed.rows += headers.read_rows(tab, BY_NAME.get(name), at, key, kind, review)
    return True


def _names_periods_after_people(tab: Tab, table: Table, at: int, context: Context) -> bool:
    """A timetable called "horario", with the columns "aula" and "nome", has the headers of the table of periods."""
    positions = [
        p for p, header in enumerate(tab.rows[at]) if headers.column_for(table, header) is table.by_field.get("name")
    ]
    if table.name != "periods" or not positions:
        return False
    names = Contents((cell for row in tab.rows[at + 1 :] for cell in row[positions[0] : positions[0] + 1]), context)
    return names["teacher"] + names["subject"] >= 0.3 and names["when"] < 0.5


def _is_surely_own(tab: Tab, table: Table, at: int) -> bool:
    columns = [headers.column_for(table, header) for header in tab.rows[at] if tidy(header)]
    if table.name not in READS:
        foreign = [h for h in tab.rows[at] if tidy(h) and not headers.column_for(table, h)]
        return (not foreign or sum(map(bool, columns)) > 1) and not any(
            set(meanings_of(h)) - {IGNORE, "note", "number"} or read_times(h) for h in foreign
        )
    if len({column.field for column in columns if column}) < sum(map(bool, columns)):
        return False  # perhaps lists side by side
    if table.name in NAMED_BY and len(columns) > 1 and at == next(i for i, row in enumerate(tab.rows) if any(row)):
        return all(columns)
    return all(columns) and len(columns) >= min(len(table.columns), _FULL_HEADER) and len(table.columns) > 5


def _fits(tab: Tab, table: Table, at: int, trial: Interpretation) -> bool:
    """Whether reading the tab as one of Quadro's tables loses nothing that the other reader finds in it."""
    shapes = [shape for shape in trial.shapes if shape.block.area.tab is tab]
    blocks = [shape.block for shape in shapes]
    if table.name not in READS:
        names_nobody = not trial.axes and not trial.supplied & {"teacher", "class", "subject"}
        return names_nobody or trial.kind not in ("offerings", "timetable", "availability", "curriculum")
    if not blocks[0].header and len(shapes[0].columns) == 1:
        return True
    plain = all(
        len(b.header) == 1
        and not b.area.sideways
        and (not b.between or table.name in NAMED_BY)
        and b.area is blocks[0].area
        for b in blocks
    )
    if not plain or blocks[0].header[0].index != at or trial.axes or trial.labels or carried_columns(trial):
        return False
    if any(block.above for block in blocks[1:]) or (
        trial.kind not in NAMED_BY and any(b.below or b.totals for b in blocks)
    ):
        return False
    last = blocks[-1].rows[-1][0]
    if table.name == trial.kind == "offerings" and len(last.cells) == 1 and min(last.cells) and is_sum(last):
        return False  # a total without its label
    classes = [text for guess in trial.guesses.values() if guess.meaning == "class" for text in guess.contents.texts]
    has_totals = any(is_total_column(trial, column) for column in shapes[0].columns)
    if table.name == "offerings" and any(
        (classes_with_hours(text) or (has_totals and not is_one_name(text)))
        and not trial.context.names["groups"].find(text)
        for text in classes
    ):
        return False
    fields = set()
    for column in shapes[0].columns:
        own, meaning = headers.column_for(table, column.header), trial.meaning(column)
        if own is None and (meaning not in (IGNORE, "note", "code") or trial.guesses[column.key].doubts):
            return False
        if own and (
            meaning in _MISREADINGS.get(own.field, ())
            or not _own_codec_reads(own.field, column.header, column.contents.texts)
        ):
            return False
        cells = (cell for row in tab.rows[at + 1 :] for cell in row[column.position : column.position + 1])
        if meaning not in (IGNORE, "note") and any(map(is_ditto, cells)):
            return False
        fields.add(own.field if own else None)
    if table.name == "offerings" and trial.kind in ("curriculum", "timetable"):
        return False
    new_classes = any(
        guess.meaning == "class" and guess.contents["known_class"] < 0.5 for guess in trial.guesses.values()
    )
    if (
        table.name == "offerings" and new_classes and fields & {"id", "course"} == {"course"}
    ):  # it is the classes' course
        return False
    if table.name == "offerings" and trial.kind == "teachers" and "id" not in fields:  # what each teacher can teach
        return table in headers.tables_named(tab.name)
    return all(column.field in fields for column in table.columns if column.required)


def _own_codec_reads(name: str, header: str, texts: list[str]) -> bool:
    """False for what only the other reader understands: "manhã e tarde" as a start, or an X that means "can"."""
    if name == "level":
        return not (polarity_of(header) == "can" and set(map(fold, texts)) == {"x"})
    if name in ("from", "day"):
        whens = [when for text in texts for when in read_times(text, days=name == "day") or ()]
        return not any(
            when.sense or len(when.spans) > (name == "from") or (name == "from" and when.days) for when in whens
        )
    return True
