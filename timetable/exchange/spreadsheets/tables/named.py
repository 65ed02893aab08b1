"""The sheets whose rows are known by a name: courses, subjects, teachers, classes, rooms and equipment."""

from __future__ import annotations

import re
from dataclasses import replace

from solver.messages import Text
from timetable.exchange.spreadsheets.cells import (
    EMPTY_LIST,
    NOUNS,
    NUMBER,
    TEXT,
    WHOLE,
    Codec,
    name_in,
    names_in,
    several,
    word,
)
from timetable.exchange.spreadsheets.context import Context, Record
from timetable.exchange.spreadsheets.table import CLEAR, Column, Row, Table, WorkingCopy, assign
from timetable.exchange.spreadsheets.time_cells import SHIFT_NAMES
from timetable.exchange.spreadsheets.time_phrases import read_times
from timetable.exchange.spreadsheets.week import ordinal_of
from timetable.exchange.spreadsheets.words import CellError, fold, quote, quoted, tidy

_NO_EMAIL = Text('"{value}" is not an e-mail address')
_NO_SHIFT = Text('the term has no shift "{value}", so it was not set; shifts are made under Week and calendar')


def _read_email(text: str, context: Context) -> str:
    address = str(TEXT.read(text, context))
    if not re.fullmatch(r"[^@\s,;<>]+@[^@\s,;<>]+", address):
        raise CellError(_NO_EMAIL.fill(value=quoted(text)))
    return address


SEMESTER = replace(WHOLE, read=lambda text, context: ordinal_of(text) or WHOLE.read(text, context))
SHORT = Column("short", Text("Short name"), TEXT, "Sigla, Abreviatura, Abreviação, Apelido")
REF = Column("ref", Text("Id in another program"), TEXT)
SHIFTS = Column("shifts", Text("Shifts"), SHIFT_NAMES, "Shift, Turno")
TAGS = Column("tags", Text("Tags"), several(word("tags")), "Tag, Marcadores")


def _keep_known_shifts(row: Row, work: WorkingCopy) -> None:
    """Reads "Integral", "M" and "manhã e tarde". A shift that the term lacks is noted: it may be no shift at all."""
    text, week = row.cells.get("shifts", ""), work.context.week
    if tidy(text) in ("", EMPTY_LIST, *CLEAR):
        return
    known = {
        period["shift"]: part for period, (part, _) in zip(week.periods, week.places, strict=True) if "shift" in period
    }
    if set(SHIFT_NAMES.read(text[:200], work.context)) <= known.keys():
        return
    parts = {span.shift for when in read_times(text, letters=True) or () for span in when.spans}
    if found := [shift for shift, part in known.items() if part in parts]:
        row.cells["shifts"] = "; ".join(map(quote, found))
    else:
        work.review.note(row.place("shifts"), _NO_SHIFT.fill(value=quoted(text)), once=("shift", fold(text)))
        del row.cells["shifts"]


class Named(Table):
    key = ("name",)

    def __init__(self, name: str, aliases: str, header: str, about: Text, *columns: Column) -> None:
        noun, self.title = NOUNS[name]
        self.name, self.aliases, self.about = name, aliases, about
        title = Text.from_stored({language: word.capitalize() for language, word in noun.stored().items()})
        others = f"Nome, Nome completo, Nome do {noun.pt}, Nome da {noun.pt}, {noun.en} name, {header}"
        self.columns = (Column("name", title, TEXT, others.strip(", "), required=True), *columns)

    def records(self, document: Record) -> list[Record]:
        return list(document.get(self.name, ()))

    def declare(self, rows: list[Row], work: WorkingCopy) -> None:
        names = work.context.names[self.name]
        for row in rows:
            name = work.read(row, "name") if "name" in row.cells or not row.derived else None
            if name is not None and names.find(row.cells["name"]) is None and names.find(name) is None:
                work.document.setdefault(self.name, []).append({"name": names.add(name)})

    def merge(self, rows: list[Row], work: WorkingCopy) -> None:
        records, names = self.records(work.document), work.context.names[self.name]
        if "shifts" in self.by_field:
            for row in rows:
                _keep_known_shifts(row, work)
        positions = {record["name"]: position for position, record in enumerate(records)}
        for row in rows:
            name = None if "name" in row.failed else names.find(row.cells.get("name", ""))
            if name is None:
                work.changes(row, {}, but=["name"])  # for the errors of its other cells
            elif work.is_first(row, "name", name):
                record = records[positions[name]]
                assign(record, work.changes(row, record, but=["name"]))
                work.origins[f"{self.name}[{positions[name]}]"] = row


COURSES = Named("courses", "", "", Text("Courses of study."))
SUBJECTS = Named(
    "subjects",
    "Matérias, Componentes curriculares",
    "Matéria, Componente curricular",
    Text("What is taught, and meetings and other activities."),
    Column("area", Text("Area"), word("areas")),
    TAGS,
    Column(
        "colour",
        Text("Colour"),
        Codec(Text("Like #1a73e8"), lambda text, context: "#" + fold(tidy(text)[:20]).lstrip("#")),
        "Color",
    ),
    SHORT,
    Column("room_kind", Text("Room kind"), word("room_kinds")),
    REF,
)
TEACHERS = Named(
    "teachers",
    "Professores, Professoras",
    "Professor, Professora, Professor(a), Nome do professor",
    Text("Their availability has a sheet of its own."),
    Column("email", Text("E-mail"), Codec(TEXT.hint, _read_email)),
    Column("areas", Text("Areas"), several(word("areas")), "Area"),
    Column(
        "subject_ranks",
        Text("Ranked subjects"),
        names_in("subjects"),
        "Subjects, Disciplinas",
        about=Text("Up to five, best first"),
    ),
    Column("min_hours", Text("Minimum hours"), NUMBER, "Carga horária mínima, Horas mínimas"),
    Column("max_hours", Text("Maximum hours"), NUMBER, "Carga horária máxima, Horas máximas"),
    Column("priority", Text("Priority"), WHOLE),
    Column("duties", Text("Duties"), several(TEXT), "Funções, Atribuições"),
    SHORT,
    SHIFTS,
    Column("planning_periods", Text("Planning periods"), WHOLE, "Hora-atividade"),
    Column(
        "planning_share",
        Text("Planning share"),
        NUMBER,
        about=Text("0.33 is a third of the teacher's periods"),
    ),
    REF,
)
GROUPS = Named(
    "groups",
    "",
    "Group",
    Text("Classes and their sub-groups, a row each."),
    Column("size", Text("Students"), WHOLE, "Alunos, Tamanho, Nº de alunos, Número de alunos"),
    Column("course", Text("Course"), name_in("courses")),
    Column("semester", Text("Semester"), SEMESTER, "Série, Ano, Year"),
    Column("members", Text("Sub-groups"), names_in("groups"), "Subturmas"),
    SHORT,
    SHIFTS,
    Column(
        "day_lengths",
        Text("Periods on each day"),
        several(WHOLE),
        about=Text("One number for each day"),
    ),
    Column("bells", Text("Bells", context="spreadsheet"), name_in("bells")),
    Column("home_room", Text("Home room"), name_in("rooms")),
    REF,
)
ROOMS = Named(
    "rooms",
    "",
    "",
    Text("Rooms and laboratories."),
    Column("kind", Text("Room kind"), word("room_kinds"), "Tipo, Type"),
    Column("capacity", Text("Seats"), WHOLE, "Capacidade"),
    Column("building", Text("Building"), word("buildings"), "Bloco, Edifício"),
    Column(
        "parts",
        Text("Made of"),
        names_in("rooms"),
        about=Text("Only for a room that combines others"),
    ),
    SHORT,
    Column("at_once", Text("Lessons at once"), WHOLE),
    REF,
)
EQUIPMENT = Named(
    "equipment",
    "Recursos",
    "Equipamentos",
    Text("Projectors, vehicles and whatever else lessons share."),
    Column("quantity", Text("Quantity"), WHOLE, "Qtd, Qtde, Qty"),
)
