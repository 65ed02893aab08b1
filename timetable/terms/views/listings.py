"""The rows of each table's list. All come from one reading of the term, so a list's queries do not grow with it."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from timetable.names import natural
from timetable.terms.colours import subject_colours
from timetable.terms.documents import TermData
from timetable.terms.edits import sheets
from timetable.terms.edits.loads import Load, Loads


class Cell(NamedTuple):
    """`link` is "availability" for the record's grid, or the query that finds its offer sheets."""

    text: object
    link: str = ""
    warning: bool = False

    def __str__(self) -> str:
        return str(self.text)


class Row(NamedTuple):
    name: str
    cells: Sequence[Any]
    colour: str = ""


def few(names: Iterable[object], most: int = 6) -> str:
    words = list(map(str, names))
    return ", ".join(words) if len(words) <= most else f"{', '.join(words[:most])} +{len(words) - most}"


def load_words(load: Load) -> str:
    text = _("needs %(needs)s, has %(has)s") if load.excess else _("%(needs)s of %(has)s")
    return text % load._asdict()


def _grid(record: Any) -> Cell:
    return Cell(_("Painted") if record.availability else _("Always"), "availability")


def _by_name(records: Iterable[Any]) -> list[Any]:
    return sorted(records, key=lambda record: natural(record.name))


def _grouped(pairs: Iterable[tuple[Any, str]]) -> dict[Any, list[str]]:
    found = defaultdict(list)
    for key, name in pairs:
        found[key].append(name)
    return found


def teachers(data: TermData) -> Iterator[Row]:
    loads = Loads(data.problem)
    for row in _by_name(data.problem.teachers):
        load = loads.of_teacher(row.name)
        periods = Cell(load_words(load), "teacher", load.excess > 0)
        yield Row(row.name, (row.email or "", few(row.areas), few(row.subject_ranks), periods, _grid(row)))


def groups(data: TermData) -> Iterator[Row]:
    loads = Loads(data.problem)
    parents = _grouped((name, row.name) for row in data.problem.groups for name in row.members)
    for row in _by_name(data.problem.groups):
        load = loads.of_group(row.name)
        periods = Cell(load_words(load), "group", load.excess > 0)
        semester = "" if row.semester is None else row.semester
        yield Row(row.name, (row.course or "", semester, row.size or "", few(parents[row.name]), periods, _grid(row)))


def rooms(data: TermData) -> Iterator[Row]:
    for row in _by_name(data.problem.rooms):
        seats, holds = "" if row.capacity is None else row.capacity, few(hold.reason[:60] for hold in row.holds)
        yield Row(row.name, (row.kind or "", seats, row.building or "", few(row.parts), holds, _grid(row)))


def subjects(data: TermData) -> Iterator[Row]:
    colours, offered = subject_colours(data.problem), Counter(row.subject for row in data.problem.offerings)
    for row in _by_name(data.problem.subjects):
        yield Row(row.name, (row.area or "", few(row.tags), Cell(offered[row.name], "subject")), colours[row.name])


def courses(data: TermData) -> Iterator[Row]:
    members = {name for row in data.problem.groups for name in row.members}
    classes = _grouped((row.course, row.name) for row in _by_name(data.problem.groups) if row.name not in members)
    for row in _by_name(data.problem.courses):
        count = len({entry.subject for entry in row.curriculum})
        taught = ngettext("%(count)s subject", "%(count)s subjects", count) % {"count": count}
        yield Row(row.name, (taught, few(classes[row.name], 10)))


def areas(data: TermData) -> Iterator[Row]:
    taught = _grouped((row.area, row.name) for row in data.problem.subjects)
    staff = _grouped((area, row.name) for row in data.problem.teachers for area in row.areas)
    return (Row(name, (few(taught[name]), few(staff[name]))) for name in sorted(data.ids("areas"), key=natural))


def buildings(data: TermData) -> Iterator[Row]:
    inside = _grouped((row.building, row.name) for row in data.problem.rooms)
    ways = [way for a, b, minutes in data.problem.distances for way in ((a, b, minutes), (b, a, minutes))]
    walks = _grouped((start, f"{end}: {minutes:g} min") for start, end, minutes in ways)
    return (Row(name, (few(inside[name]), few(walks[name]))) for name in sorted(data.ids("buildings"), key=natural))


def equipment(data: TermData) -> Iterator[Row]:
    asked = Counter(name for row in data.problem.offerings for lesson in row.lessons for name in set(lesson.equipment))
    return (Row(row.name, (row.quantity, asked[row.name])) for row in _by_name(data.problem.equipment))


def offerings(data: TermData) -> Iterator[Row]:
    colours = subject_colours(data.problem)
    assigned, nobody, left_out = _("To be assigned"), Cell(_("No teacher"), warning=True), _("Left out")
    for row in sorted(data.problem.offerings, key=lambda row: (natural("".join(row.groups[:1])), natural(row.subject))):
        staff = few(row.teachers) or row.pinned_teacher or (assigned if row.assign_teacher else nobody)
        needs = (lesson.room or lesson.room_kind or few(lesson.rooms or (), 3) for lesson in row.lessons)
        periods = sheets.hours_text(sheets.lengths_of(row)) if row.active else left_out
        cells = (row.subject, few(row.groups), staff, periods, few(filter(None, dict.fromkeys(needs)), 2))
        yield Row(row.id, cells, colours[row.subject])
