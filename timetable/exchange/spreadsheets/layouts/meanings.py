"""What a column can mean and what a table can be, in the words that the preview offers."""

from __future__ import annotations

from solver.messages import Text
from timetable.exchange.spreadsheets.tables import TABLES

IGNORE, ACROSS, CELL, SKIP = "ignore", "across", "cell", "skip"
FIELD = "field:"  # begins a meaning that is a column of one of Quadro's own tables

MEANINGS = {
    IGNORE: Text("Do not read"),
    "class": Text("Class"),
    "subject": Text("Subject"),
    "teacher": Text("Teacher"),
    "hours": Text("Periods a week"),
    "term_hours": Text("Hours in the whole term"),
    "blocks": Text("Blocks"),
    "substitute": Text("Acting teacher, instead of the other"),
    "section": Text("Section of a subject"),
    "code": Text("Subject's code"),
    "course": Text("Course"),
    "grade": Text("Year or semester"),
    "shift": Text("Shift"),
    "day": Text("Day"),
    "period": Text("Period's number"),
    "start": Text("Clock time"),
    "end": Text("End"),
    "length": Text("Periods in a row"),
    "times": Text("Days and times, or a time code"),
    "free_times": Text("Days or times of availability"),
    "mark": Text("Can or cannot"),
    "room": Text("Room"),
    "room_kind": Text("Room kind"),
    "size": Text("Places", context="spreadsheet"),
    "students": Text("Students"),
    "email": Text("E-mail"),
    "min_hours": Text("Minimum hours"),
    "max_hours": Text("Maximum hours"),
    "area": Text("Area"),
    "timestamp": Text("When it was answered"),
    "note": Text("Note"),
    CELL: Text("Several things in one cell"),
    ACROSS: Text("Its header is a class, day or name"),
}
AXES = {
    "class": Text("Classes"),
    "grade": Text("Years or semesters"),
    "teacher": Text("Teachers"),
    "subject": Text("Subjects"),
    "room": Text("Rooms"),
    CELL: Text("Subjects with their teachers"),
    "shift": Text("Shifts"),
    "axis": Text("Days or times"),
}

KINDS = {
    "offerings": Text("Who teaches what, and how much"),
    "timetable": Text("Lessons with their times"),
    "availability": Text("Availability"),
    "curriculum": Text("Curriculum", context="spreadsheet"),
}
KINDS |= {table.name: table.title for table in TABLES if table.name not in KINDS}
KINDS[SKIP] = MEANINGS[IGNORE]

_TEACHER = {"teacher", "substitute", "email", "min_hours", "max_hours", "free_times"}
_CLASS = {"class", "grade", "course", "shift", "students"}
_OFFER = (
    _TEACHER | _CLASS | {"subject", "code", "section", "hours", "term_hours", "blocks", "room", "room_kind", "size"}
)
TIME_MEANINGS = ("day", "shift", "period", "start", "end", "times")
# The meanings that each kind of table reads in a school's own layout. Other kinds must have Quadro's columns.
READS = {
    "offerings": _OFFER | {"note"},
    "timetable": _OFFER | {*TIME_MEANINGS, "length", "note"},
    "availability": _TEACHER | {*TIME_MEANINGS, "mark", "timestamp"},
    "curriculum": {"course", "grade", "subject", "code", "hours", "term_hours", "room_kind"},
    "teachers": _TEACHER | {"area", "subject", "code", "shift"},
    "groups": _CLASS | {"size", "room"},
    "subjects": {"subject", "code", "area", "room_kind"},
    "rooms": {"room", "room_kind", "size", "students"},
    "courses": {"course"},
}
