"""The rows of each table's list. Cells are worded only for the rows that are shown or searched."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from solver.problem import Bells, Course, Group, Offering, Problem, Room, Teacher, WeekSet
from timetable.names import natural, shift_name
from timetable.terms.colours import subject_colours
from timetable.terms.documents import TermData
from timetable.terms.edits import sheets, weeks
from timetable.terms.edits.loads import Load, Loads
from timetable.terms.needs import needs_of
from timetable.web.language import figure


class Cell(NamedTuple):
    """`link` is "availability" for the record's grid, "block" for its option block, or the query for its sheets."""

    text: object
    link: str = ""
    warning: bool = False

    def __str__(self) -> str:
        return str(self.text)


class Listing(NamedTuple):
    """`records` are by name, in the order of the list."""

    records: Mapping[str, Any]
    cells: Callable[[Any], Sequence[Any]]
    colour: Callable[[Any], str] = lambda record: ""


def few(names: Iterable[object], most: int = 6) -> str:
    words = list(map(str, names))
    return ", ".join(words) if len(words) <= most else f"{', '.join(words[:most])} +{len(words) - most}"


def load_words(load: Load) -> str:
    text = _("needs %(needs)s, has %(has)s") if load.excess else _("%(needs)s of %(has)s")
    return text % {"needs": figure(load.needs) if load.needs % 1 else int(load.needs), "has": load.has}


def weeks_words(problem: Problem, sheet: Offering) -> str:
    """What a sheet's hours do not say of its weeks."""
    named = dict.fromkeys(lesson.weeks for lesson in sheet.lessons if lesson.weeks)
    if not named:
        return ""
    either = weeks.fortnightly(problem)
    if sheets.hours_of(problem, sheet).half:
        named.pop(either, None)
    return ", ".join(_("fortnightly") if names == either else " / ".join(names) for names in named)


def periods_words(problem: Problem, sheet: Offering) -> str:
    if not sheet.active:
        return _("Left out")
    return " · ".join(filter(None, (str(sheets.hours_of(problem, sheet)), weeks_words(problem, sheet))))


def _grid(record: Any) -> Cell:
    return Cell(_("Painted") if record.availability else _("Not painted"), "availability")


def _shifts(record: Teacher | Group) -> str:
    return few(map(shift_name, record.shifts))


def _by_name(records: Iterable[Any]) -> dict[str, Any]:
    return {record.name: record for record in sorted(records, key=lambda record: natural(record.name))}


def _names(data: TermData, table: str) -> dict[str, str]:
    return {name: name for name in sorted(data.ids(table), key=natural)}


def _grouped(pairs: Iterable[tuple[Any, str]]) -> dict[Any, list[str]]:
    found = defaultdict(list)
    for key, name in pairs:
        found[key].append(name)
    return found


def teachers(data: TermData) -> Listing:
    loads = data.derived(Loads)

    def cells(row: Teacher) -> Sequence[Any]:
        load, planning = loads.of_teacher(row.name), loads.planning(row.name)
        needs = needs_of(data.problem, row.name)  # within the times that their classes have, as the findings count
        if short := needs.shortfall:
            load = Load(short.periods, short.open)
        elif needs.teaching:
            load = Load(load.needs, min(load.has, needs.whole.open - int(planning)))
        periods = Cell(load_words(load), "teacher", load.excess > 0)
        own = (row.email or "", _shifts(row), few(row.areas), few(row.subject_ranks))
        return (*own, periods, figure(planning) if planning else "", _grid(row))

    return Listing(_by_name(data.problem.teachers), cells)


def groups(data: TermData) -> Listing:
    loads = data.derived(Loads)
    parents = _grouped((name, row.name) for row in data.problem.groups for name in row.members)

    def cells(row: Group) -> Sequence[Any]:
        load, semester = loads.of_group(row.name), "" if row.semester is None else row.semester
        own = (_shifts(row), row.bells or "", row.home_room or "", row.course or "", semester, row.size or "")
        return (*own, few(parents[row.name]), Cell(load_words(load), "group", load.excess > 0), _grid(row))

    return Listing(_by_name(data.problem.groups), cells)


def rooms(data: TermData) -> Listing:
    def cells(row: Room) -> Sequence[Any]:
        seats, holds = "" if row.capacity is None else row.capacity, few(hold.reason[:60] for hold in row.holds)
        at_once = row.at_once if row.at_once > 1 else ""
        return (row.kind or "", seats, at_once, row.building or "", few(row.parts), holds, _grid(row))

    return Listing(_by_name(data.problem.rooms), cells)


def subjects(data: TermData) -> Listing:
    colours, offered = subject_colours(data.problem), Counter(row.subject for row in data.problem.offerings)
    return Listing(
        _by_name(data.problem.subjects),
        lambda row: (row.area or "", row.room_kind or "", few(row.tags), Cell(offered[row.name], "subject")),
        lambda row: colours[row.name],
    )


def courses(data: TermData) -> Listing:
    members = {name for row in data.problem.groups for name in row.members}
    whole = (row for row in _by_name(data.problem.groups).values() if row.name not in members)
    classes = _grouped((row.course, row.name) for row in whole)

    def cells(row: Course) -> Sequence[Any]:
        count = len({entry.subject for entry in row.curriculum})
        return ngettext("%(count)s subject", "%(count)s subjects", count) % {"count": count}, few(classes[row.name], 10)

    return Listing(_by_name(data.problem.courses), cells)


def areas(data: TermData) -> Listing:
    taught = _grouped((row.area, row.name) for row in data.problem.subjects)
    staff = _grouped((area, row.name) for row in data.problem.teachers for area in row.areas)
    return Listing(_names(data, "areas"), lambda name: (few(taught[name]), few(staff[name])))


def buildings(data: TermData) -> Listing:
    inside = _grouped((row.building, row.name) for row in data.problem.rooms)
    ways = [way for a, b, minutes in data.problem.distances for way in ((a, b, minutes), (b, a, minutes))]
    walks = _grouped((start, f"{end}: {figure(minutes)} min") for start, end, minutes in ways)
    return Listing(_names(data, "buildings"), lambda name: (few(inside[name]), few(walks[name])))


def equipment(data: TermData) -> Listing:
    asked = Counter(name for row in data.problem.offerings for lesson in row.lessons for name in set(lesson.equipment))
    return Listing(_by_name(data.problem.equipment), lambda row: (row.quantity, asked[row.name]))


def bells(data: TermData) -> Listing:
    classes = _grouped((row.bells, row.name) for row in data.problem.groups)

    def cells(row: Bells) -> Sequence[Any]:
        pairs = zip(row.periods, data.problem.periods, strict=True)
        other = (f"{own.start}–{own.end}" for own, usual in pairs if (own.start, own.end) != (usual.start, usual.end))
        return few(classes[row.name], 10) or Cell(_("None"), warning=True), few(other)

    return Listing(_by_name(data.problem.bells), cells)


def week_sets(data: TermData) -> Listing:
    problem = data.problem
    used = Counter(name for row in problem.offerings for name in {n for lesson in row.lessons for n in lesson.weeks})

    def cells(row: WeekSet) -> Sequence[Any]:
        numbers, monday = problem.index.weeks.numbers(row.name), problem.index.weeks.first_monday
        if monday is None:
            return _("one in every %(count)s") % {"count": row.every}, used[row.name]
        days = (monday.fromordinal(monday.toordinal() + 7 * number) for number in numbers)
        return few((date_format(day, "SHORT_DATE_FORMAT") for day in days), 4), used[row.name]

    return Listing(_by_name(problem.weeks), cells)


def offerings(data: TermData) -> Listing:
    """Planning hours are set on the teachers, so their sheets are not listed."""
    problem, colours = data.problem, subject_colours(data.problem)
    assigned, nobody = _("To be assigned"), Cell(_("No teacher"), warning=True)

    def cells(row: Offering) -> Sequence[Any]:
        staff = few(row.teachers) or row.pinned_teacher or (assigned if row.assign_teacher else nobody)
        if row.all_teachers or row.teacher_areas:
            staff = _("All teachers") if row.all_teachers else few(row.teacher_areas)
        needs = {lesson.room or lesson.room_kind or few(lesson.rooms or (), 3): None for lesson in row.lessons}
        block = Cell(row.parallel, "block") if row.parallel else ""
        return row.subject, few(row.groups), staff, periods_words(problem, row), block, few(filter(None, needs), 2)

    listed = [row for row in problem.offerings if not row.planning]
    listed.sort(key=lambda row: (natural(row.groups[0] if row.groups else ""), natural(row.subject)))
    return Listing({row.id: row for row in listed}, cells, lambda row: colours[row.subject])
