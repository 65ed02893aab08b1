"""Lays the times of an imported timetable on the lessons of offer sheets, as their `previous`."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import dataclass, replace
from datetime import date

from solver.messages import Text
from timetable.exchange.spreadsheets.context import Record
from timetable.exchange.spreadsheets.fortnights import weeks_a_and_b
from timetable.exchange.spreadsheets.review import key_of
from timetable.exchange.spreadsheets.table import Row, WorkingCopy

_MOST_STRETCHES = 12  # of dates; each is a set of weeks, and more would make too many kinds of week
_SLACK = 10  # days by which a stretch of dates may fall short of the term and still be all of it

_WHAT_FOR = Text("The file has the times of its lessons. What becomes of them?")
USES = {
    "draft": Text("Keep them as a draft"),
    "near": Text("Keep them as a draft, and keep new timetables close to it"),
    "fixed": Text("Keep them as a draft, and fix each lesson at its time"),
    "drop": Text("Drop them"),
}
_LEFT_OVER = Text('{count} period(s) of "{name}" found no lesson in its offer sheet, and stayed out of the draft')
_DATES_UNUSED = Text("the dates beside the time codes were not used, so each lesson is taken to run every week")
NEAR = {"kind": "keep_previous", "offerings": "all", "weight": 2}


@dataclass(frozen=True)
class Meeting:
    """One lesson of a timetable. It has no day or period if the term lacks them."""

    day: int | None
    period: int | None
    length: int
    room: str | None = None
    dates: tuple[str, str] | None = None
    fortnight: str | None = None  # "a", "b" or "either"
    merged: object = None  # the same for the periods of one merged cell
    shared: bool = False  # its cell holds another lesson too
    said: Hashable = None  # the file's own time, where the term lacks it

    @property
    def time(self) -> Hashable:
        return self.day, self.period, self.length, self.said


class Placer:
    def __init__(self, work: WorkingCopy) -> None:
        self.work, self.document = work, work.document
        self.use = work.review.decide(key_of("timetable"), "", _WHAT_FOR, USES, "draft").chosen
        self.shifts: dict[str, set[str | None]] = defaultdict(set)  # those in which each class has lessons
        self.side_by_side: dict[Hashable, list[Record]] = defaultdict(list)
        self.stretches: dict[tuple[str, str], list[Record]] = defaultdict(list)  # the lessons of each

    def place(self, offering: Record, meetings: list[Meeting], teachers: list[str], row: Row, is_new: bool) -> None:
        """With `is_new`, the sheet's lessons were made from these meetings, one for each."""
        lessons = offering["lessons"]
        pairs = list(zip(lessons, meetings, strict=False)) if is_new else self._fitted(offering, meetings, row)
        rooms = list(dict.fromkeys(meeting.room for meeting in meetings if meeting.room))
        for lesson in lessons if self.use != "drop" else ():
            lesson.pop("previous", None)
        for lesson, meeting in pairs:
            if meeting.room and not lesson.keys() & {"room_kind", "room"} and (is_new or "rooms" not in lesson):
                lesson["rooms"] = [meeting.room, *(room for room in rooms if room != meeting.room)]
            if is_new and meeting.fortnight:
                a, b = weeks_a_and_b(self.work, row)
                lesson["weeks"] = {"a": [a], "b": [b]}.get(meeting.fortnight, [a, b])
            elif is_new and meeting.dates:
                self.stretches[meeting.dates].append(lesson)
            if meeting.period is not None:
                self._remember(offering, lesson, meeting, teachers)
        if is_new and meetings and all(meeting.shared and not meeting.fortnight for meeting in meetings):
            self.side_by_side[frozenset(offering.get("groups", ())), tuple(m.time for m in meetings)].append(offering)

    def _remember(self, offering: Record, lesson: Record, meeting: Meeting, teachers: list[str]) -> None:
        assert meeting.period is not None
        periods = self.document["periods"][meeting.period : meeting.period + lesson["length"]]
        if len({period.get("shift") for period in periods}) > 1:
            offering["cross_shifts"] = True
        for group in offering.get("groups", ()):
            self.shifts[group].update(period.get("shift") for period in periods)
        if self.use == "drop":
            return
        at = [meeting.day, meeting.period]
        lesson["previous"] = {"at": at, "teachers": teachers} | ({"room": meeting.room} if meeting.room else {})
        if self.use == "fixed":
            lesson["at"] = at
        self.work.has_timetable = True

    def _fitted(self, offering: Record, meetings: list[Meeting], row: Row) -> list[tuple[Record, Meeting]]:
        """Lessons of any lengths on the periods that the timetable fills: the longest first, on an exact fit if any."""
        free = {(m.day, m.period + i): m for m in meetings if m.period is not None for i in range(m.length)}
        pairs = []
        for lesson in sorted(offering["lessons"], key=lambda lesson: -lesson["length"]):
            length = lesson["length"]
            starts = [
                (d, p) for d, p in free if all((d, p + i) in free for i in range(length)) and (d, p - 1) not in free
            ]
            if starts:
                day, period = min(starts, key=lambda time: ((time[0], time[1] + length) in free and length > 1, time))
                pairs.append((lesson, replace(free[day, period], period=period, length=length)))
                for step in range(length):
                    del free[day, period + step]
        if free and self.use != "drop":
            self.work.review.note(row.place(), _LEFT_OVER.fill(count=len(free), name=offering["id"]))
        return pairs

    def finish(self) -> None:
        work, document = self.work, self.document
        known = list(dict.fromkeys(period.get("shift") for period in document["periods"]))
        for group in document["groups"] if len(known) > 1 and all(known) else ():
            if group["name"] in work.added["groups"] and self.shifts[group["name"]]:
                group.setdefault("shifts", [shift for shift in known if shift in self.shifts[group["name"]]])
        for offerings in (offerings for offerings in self.side_by_side.values() if len(offerings) > 1):
            for offering in offerings:
                offering["parallel"] = offerings[0]["id"]
        self._set_dates()
        if self.use == "near" and all(rule["kind"] != NEAR["kind"] for rule in document["rules"]):
            document["rules"].append(dict(NEAR))

    def _set_dates(self) -> None:
        """Lessons that run for only a part of the term get a set of weeks."""
        calendar = self.document.get("calendar", {})
        if not (calendar.get("starts") and calendar.get("ends")):
            if len(self.stretches) > 1:
                self.work.review.note("", _DATES_UNUSED)
            return
        starts, ends = (date.fromisoformat(calendar[side]) for side in ("starts", "ends"))
        stretches = {dates: tuple(map(date.fromisoformat, dates)) for dates in self.stretches}
        parts = {d: (a, b) for d, (a, b) in stretches.items() if (a - starts).days > _SLACK or (ends - b).days > _SLACK}
        if len(parts) > _MOST_STRETCHES or any(a > ends or b < starts or a > b for a, b in parts.values()):
            self.work.review.note("", _DATES_UNUSED)
            return
        for dates, (first, last) in parts.items():
            name = f"{first:%d/%m}–{last:%d/%m}"
            if all(weeks["name"] != name for weeks in self.document.setdefault("weeks", [])):
                self.document["weeks"].append({"name": name, "starts": dates[0], "ends": dates[1]})
            for lesson in self.stretches[dates]:
                lesson["weeks"] = [name]
