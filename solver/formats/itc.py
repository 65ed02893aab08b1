"""ITC-2007 track 3 (curriculum-based course timetabling): .ctt problems and .sol timetables."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterator
from typing import NamedTuple

from solver import limits
from solver.formats.collect import Collector, closed_grid
from solver.formats.export import fields_lost
from solver.formats.text import MISSING, TOO_MANY_LESSONS, TOO_MUCH, TWICE, UNKNOWN, decode, refusal, whole
from solver.messages import Text
from solver.problem import Group, Lesson, Offering, Period, Problem, Room, Subject, Teacher, Time
from solver.solution import Placement, Solution

ROOM_KIND = "classroom"
SEAT_WEIGHT, DAY_WEIGHT, LONE_WEIGHT, ROOM_WEIGHT = 1, 5, 2, 1  # the competition's
MOST_WORDS = 1_000_000
_COUNTS = {
    "COURSES": "Courses",
    "ROOMS": "Rooms",
    "CURRICULA": "Curricula",
    "UNAVAILABILITY_CONSTRAINTS": "Constraints",
}

_SHAPE = Text("expected a line like: {shape}")
_COUNT = Text("{field} announces {count}, and {found} follow")
_EXTRA = Text('"{name}" has only {count} lecture(s)')
_NOT_ITC = Text('a .sol file holds lessons of one period, each in a room, with one-word names; "{name}" does not fit')


class _Row(NamedTuple):
    line: int
    words: list[str]

    def shaped(self, shape: str) -> list[str]:
        if len(self.words) != len(shape.split()):
            raise refusal(_SHAPE.fill(shape=shape), self.line)
        return self.words

    def known(self, name: str, names: Container[str], field: str) -> str:
        if name not in names:
            raise refusal(UNKNOWN.fill(field=field, name=name[:60]), self.line)
        return name

    def time(self, days: int, periods: int) -> Time:
        day, period = self.words[-2:]
        return whole(day, "day", self.line, most=days - 1), whole(period, "period", self.line, most=periods - 1)


def _rows(data: bytes) -> Iterator[_Row]:
    text = decode(data).replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > MOST_WORDS or len(text.split(maxsplit=MOST_WORDS)) > MOST_WORDS:
        raise refusal(TOO_MUCH.fill(most=MOST_WORDS))
    return (_Row(number, words) for number, line in enumerate(text.split("\n"), 1) if (words := line.split()))


class _File:
    """The header's fields and the sections' rows, checked against each other."""

    def __init__(self, data: bytes) -> None:
        self.header: dict[str, _Row] = {}
        self.sections: dict[str, list[_Row]] = {}
        rows: list[_Row] | None = None
        for row in _rows(data):
            first = row.words[0].rstrip(":").upper()
            if len(row.words) == 1 and first == "END.":
                break
            if len(row.words) == 1 and first in _COUNTS:
                rows = self.sections.setdefault(first, [])
            elif rows is not None:
                rows.append(row)
            elif row.words[0].endswith(":"):
                self.header[first] = _Row(row.line, row.words[1:])
            else:
                raise refusal(_SHAPE.fill(shape="Days: 5"), row.line)
        else:
            raise refusal(MISSING.fill(field='"END."'))
        for section, field in _COUNTS.items():
            count, found = self.number(field, 0, limits.MAX_ROWS), len(self.sections.setdefault(section, []))
            if count != found:
                raise refusal(_COUNT.fill(field=field, count=count, found=found), self.header[field.upper()].line)

    def number(self, field: str, least: int, most: int) -> int:
        if field.upper() not in self.header:
            raise refusal(MISSING.fill(field=f'"{field}:"'))
        row = self.header[field.upper()]
        return whole(" ".join(row.words), field, row.line, least, most)

    def named(self, section: str) -> dict[str, _Row]:
        found: dict[str, _Row] = {}
        for row in self.sections[section]:
            if found.setdefault(row.words[0], row) is not row:
                raise refusal(TWICE.fill(field=section, name=row.words[0][:60]), row.line)
        return found


def read(data: bytes) -> Problem:
    file, rules = _File(data), Collector()
    days, periods = file.number("Days", 1, limits.MAX_DAYS), file.number("Periods_per_day", 1, limits.MAX_PERIODS)
    courses, curricula = file.named("COURSES"), file.named("CURRICULA")
    groups: dict[str, dict[str, None]] = defaultdict(dict)
    for name, row in curricula.items():
        count = whole("".join(row.words[1:2]), "courses", row.line)
        if count != len(row.words) - 2:
            raise refusal(_COUNT.fill(field=name[:60], count=count, found=len(row.words) - 2), row.line)
        for course in row.words[2:]:
            groups[row.known(course, courses, "course")][name] = None
    closed: dict[str, set[Time]] = defaultdict(set)
    for row in file.sections["UNAVAILABILITY_CONSTRAINTS"]:
        closed[row.known(row.shaped("course day period")[0], courses, "course")].add(row.time(days, periods))
    offerings, total = [], 0
    for name, row in courses.items():
        _, teacher, lectures, least_days, students = row.shaped("course teacher lectures days students")
        total += (count := whole(lectures, "lectures", row.line))
        if total > limits.MAX_LESSONS:
            raise refusal(TOO_MANY_LESSONS, row.line)
        offerings.append(
            Offering(
                name,
                name,
                (Lesson(1, room_kind=ROOM_KIND),) * count,
                tuple(groups[name]),
                (teacher,),
                size=whole(students, "students", row.line),
                may_overflow=True,
                availability=closed_grid(days, periods, closed[name]),
            )
        )
        if (least := whole(least_days, "days", row.line)) > min(count, 1):
            rules.add("min_days", "offerings", [name], DAY_WEIGHT, limit=least)
    rules.add("missing_seats", "offerings", courses, SEAT_WEIGHT)
    rules.add("max_rooms", "offerings", courses, ROOM_WEIGHT)
    rules.add("no_lone_lesson", "groups", curricula, LONE_WEIGHT)
    return rules.finish(
        Problem(
            days=tuple(f"Day {day + 1}" for day in range(days)),
            periods=(Period(),) * periods,
            name=" ".join(file.header["NAME"].words) if "NAME" in file.header else "",
            teachers=tuple(map(Teacher, dict.fromkeys(row.teachers[0] for row in offerings))),
            groups=tuple(map(Group, curricula)),
            rooms=tuple(
                Room(name, ROOM_KIND, whole(row.shaped("room seats")[1], "seats", row.line))
                for name, row in file.named("ROOMS").items()
            ),
            subjects=tuple(map(Subject, courses)),
            offerings=tuple(offerings),
        )
    )


def read_solution(problem: Problem, data: bytes) -> Solution:
    index = problem.index
    placements: list[Placement | None] = [None] * len(index.lessons)
    waiting = {name: iter(entries) for name, entries in index.of_offering.items()}
    for row in _rows(data):
        course, room, *_ = row.shaped("course room day period")
        entry = next(waiting[row.known(course, waiting, "course")], None)
        if entry is None:
            raise refusal(_EXTRA.fill(name=course, count=len(index.of_offering[course])), row.line)
        time = row.time(index.day_count, index.period_count)
        placements[entry.number] = Placement(*time, row.known(room, index.rooms, "room"), entry.offering.teachers)
    return Solution(tuple(placements))


def write_result(problem: Problem, solution: Solution) -> bytes:
    lines = []
    for entry, place in zip(problem.index.lessons, solution.placements, strict=True):
        if place is not None:
            words = [entry.offering.id, place.room or "", str(place.day), str(place.period)]
            if entry.length != 1 or any(len(word.split()) != 1 for word in words):
                raise refusal(_NOT_ITC.fill(name=entry.offering.id))
            lines.append(" ".join(words) + "\n")
    return "".join(lines).encode()


def not_written(problem: Problem) -> tuple[Text, ...]:
    """A .sol file holds a timetable and no demands. Of a timetable, it has no place for the weeks."""
    return tuple(fields_lost(problem, "weeks"))
