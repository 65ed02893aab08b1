"""Offer sheets that come with the times of their lessons. It is no table of the workbook: `layouts` makes its rows."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable
from dataclasses import dataclass, field, replace

from solver.messages import Text
from timetable.exchange.spreadsheets.context import Record
from timetable.exchange.spreadsheets.placing import Meeting, Placer
from timetable.exchange.spreadsheets.review import key_of
from timetable.exchange.spreadsheets.table import Row, WorkingCopy
from timetable.exchange.spreadsheets.tables.offerings import Offerings
from timetable.exchange.spreadsheets.words import fold, quote

__all__ = ["TIMETABLE", "Meeting", "TimedRow"]

_LESSONS_OF = Text("Lessons of {teacher}")
_NO_SUBJECT = Text(
    'the timetable names no subject, so subjects such as "{name}" were made; rename them, or import the load list first'
)
_SAME_TIMES = Text("{teacher} has {subject} with {classes} at the very same times. Is that one joint lesson?")
_JOINT = {
    "joint": Text("Yes, here and in such other cases"),
    "conflict": Text("No, it is a conflict"),
}
_DIFFERS = Text('The timetable gives "{name}" other periods or teachers than its offer sheet does. Which holds?')
_WHICH_HOLDS = {
    "sheets": Text("The offer sheets, here and wherever they differ"),
    "timetable": Text("The timetable"),
}


@dataclass
class TimedRow(Row):
    meetings: list[Meeting] = field(default_factory=list)
    is_offer: bool = False  # from a list of sections, which says what the sheet is and not only where it was


@dataclass
class _Sheet:
    """All the rows of one offer sheet."""

    row: TimedRow
    subject: str | None
    groups: list[str]
    teachers: list[str]
    meetings: list[Meeting] = field(default_factory=list)

    @property
    def times(self) -> frozenset[tuple[int | None, int]]:
        return frozenset((m.day, m.period + i) for m in self.meetings if m.period is not None for i in range(m.length))


class Timetable(Offerings):
    def merge(self, rows: list[Row], work: WorkingCopy) -> None:
        known: dict[Hashable, list[Record]] = defaultdict(list)
        for offering in work.document["offerings"]:
            for group in offering.get("groups") or [""]:
                known[group].append(offering)
        sheets = self._joined(self._sheets(rows, work), work)
        by_offering: dict[str, tuple[Record, list[_Sheet]]] = {}
        new = []
        for sheet in sheets:
            found = (
                [] if "id" in sheet.row.cells else [self._match(sheet, known[group]) for group in sheet.groups or [""]]
            )
            for offering in filter(None, found):
                by_offering.setdefault(offering["id"], (offering, []))[1].append(sheet)
            if not any(found):
                new.append(sheet)
        placer = Placer(work)
        for offering, found_sheets in by_offering.values():
            whole = replace(found_sheets[0], meetings=_tidied([m for sheet in found_sheets for m in sheet.meetings]))
            whole.teachers = list(dict.fromkeys(name for sheet in found_sheets for name in sheet.teachers))
            if self._replaces(whole, offering, work):
                whole.row.cells["id"], whole.subject, whole.groups = (
                    offering["id"],
                    offering["subject"],
                    offering["groups"],
                )
                new.append(whole)
            else:
                if whole.teachers and not offering.get("teachers") and not offering.get("assign_teacher"):
                    offering["teachers"] = whole.teachers
                placer.place(offering, whole.meetings, whole.teachers, whole.row, is_new=False)
        self._add(new, work, placer)
        placer.finish()

    def _sheets(self, rows: list[Row], work: WorkingCopy) -> list[_Sheet]:
        sheets: dict[Hashable, _Sheet] = {}
        for row in rows:
            assert isinstance(row, TimedRow)
            subject, groups, teachers, rooms = (
                work.read(row, name) for name in ("subject", "groups", "teachers", "rooms")
            )
            if row.failed:
                continue
            row.cells.pop("rooms", None)
            key: Hashable = (subject, frozenset(groups or ()), frozenset(teachers or ()))
            if row.is_offer:  # a row for each teacher of a section
                key = (
                    fold(row.cells["id"])
                    if "id" in row.cells
                    else (subject, tuple(m.time for m in row.meetings) or id(row))
                )
            sheet = sheets.setdefault(key, _Sheet(row, subject, groups or [], []))
            sheet.teachers += [name for name in teachers or () if name not in sheet.teachers]
            sheet.meetings += [replace(meeting, room=rooms[0] if rooms else None) for meeting in row.meetings]
        for sheet in sheets.values():
            sheet.meetings = _tidied(sheet.meetings)
        return _with_teachers_filled(list(sheets.values()))

    def _joined(self, sheets: list[_Sheet], work: WorkingCopy) -> list[_Sheet]:
        """Classes that always have one subject with one teacher at the same times have it together."""
        alike: dict[Hashable, list[_Sheet]] = defaultdict(list)
        for sheet in sheets:
            comparable = sheet.groups and sheet.teachers and sheet.times and not sheet.row.is_offer
            alike[(sheet.subject, frozenset(sheet.teachers), sheet.times) if comparable else id(sheet)].append(sheet)
        found = []
        for first, *others in alike.values():
            classes = list(dict.fromkeys(name for sheet in (first, *others) for name in sheet.groups))
            one_cell = any(
                m.merged and m.merged == n.merged for m in first.meetings for o in others for n in o.meetings
            )
            default = "joint" if len(first.times) > 1 or one_cell else "conflict"
            question = _SAME_TIMES.fill(teacher=first.teachers, subject=first.subject or "", classes=classes)
            if (
                others
                and work.review.decide(key_of("joint", default), first.row.place(), question, _JOINT, default).chosen
                == "joint"
            ):
                found.append(replace(first, groups=classes))
            else:
                found += [first, *others]
        return found

    def _match(self, sheet: _Sheet, offerings: list[Record]) -> Record | None:
        """The class's offer sheet of that subject, and if it has several, of that teacher."""
        alike = [o for o in offerings if o["subject"] == sheet.subject or sheet.subject is None]
        staffed = [o for o in alike if set(sheet.teachers) & {*o.get("teachers", ()), o.get("pinned_teacher")}]
        return next(iter(staffed or (alike if sheet.subject and sheet.groups else ())), None)

    def _replaces(self, sheet: _Sheet, offering: Record, work: WorkingCopy) -> bool:
        periods = sum(meeting.length for meeting in sheet.meetings)
        other_teachers = (
            sheet.teachers and offering.get("teachers") and set(sheet.teachers) != set(offering["teachers"])
        )
        if sheet.row.is_offer or not (
            other_teachers or periods != sum(lesson["length"] for lesson in offering["lessons"])
        ):
            return sheet.row.is_offer
        question = _DIFFERS.fill(name=offering["id"])
        return (
            work.review.decide(key_of("differs"), sheet.row.place(), question, _WHICH_HOLDS, "sheets").chosen
            != "sheets"
        )

    def _add(self, sheets: list[_Sheet], work: WorkingCopy, placer: Placer) -> None:
        for sheet in sheets:
            self._write_cells(sheet, work)
        # Each row makes a sheet of its own, unless its code names one.
        self.write([sheet.row for sheet in sheets], work, match=False)
        offerings = work.document["offerings"]
        made = {id(work.origins.get(f"offerings[{position}]")): offering for position, offering in enumerate(offerings)}
        for sheet in sheets:
            if (offering := made.get(id(sheet.row))) and not sheet.row.failed:
                placer.place(offering, sheet.meetings, sheet.teachers, sheet.row, is_new=True)

    def _write_cells(self, sheet: _Sheet, work: WorkingCopy) -> None:
        row, subjects = sheet.row, work.context.names["subjects"]
        if sheet.subject is None and sheet.teachers:
            sheet.subject = _LESSONS_OF.fill(teacher=sheet.teachers[0][:150]).say(work.context.language)
            work.review.note(row.tab, _NO_SUBJECT.fill(name=sheet.subject), once="no subject")
            if subjects.find(sheet.subject) is None:
                work.origins[f"subjects[{len(work.document['subjects'])}]"] = row
                work.document["subjects"].append({"name": subjects.add(sheet.subject)})
        cells = {
            "subject": sheet.subject,
            "groups": "; ".join(map(quote, sheet.groups)),
            "teachers": "; ".join(map(quote, sheet.teachers)),
        }
        row.cells |= {name: text for name, text in cells.items() if text}
        if lengths := [meeting.length for meeting in sheet.meetings]:
            weekly = work.read(row, "weekly") if row.cells.get("weekly", "0") != "0" else None
            if weekly and len(lengths) == 1 == lengths[0] and sheet.row.is_offer and weekly <= 6:
                lengths = [int(weekly)]  # the list gives only when the lesson starts
                sheet.meetings = [replace(sheet.meetings[0], length=lengths[0])]
            row.cells["lessons"] = "+".join(map(str, lengths + [1] * int((weekly or 0) - sum(lengths))))
            row.cells.pop("weekly", None)


def _tidied(meetings: list[Meeting]) -> list[Meeting]:
    """In the week's order and each once, with the periods of a merged cell as one lesson."""
    found: list[Meeting] = []
    distinct = {(meeting.time, meeting.fortnight): meeting for meeting in reversed(meetings)}
    dates = Counter((time, fortnight) for time, fortnight, _ in {(m.time, m.fortnight, m.dates) for m in meetings})
    for key, meeting in sorted(distinct.items(), key=lambda pair: (pair[1].day is None, pair[1].day, pair[1].period)):
        if dates[key] > 1:  # one time in several stretches of dates, such as around a recess
            stretches = [m.dates for m in meetings if m.time == meeting.time and m.dates]
            meeting = replace(meeting, dates=(min(stretches)[0], max(last for _, last in stretches)))
        last = found[-1] if found else None
        if (
            last
            and meeting.merged
            and (last.merged, last.day) == (meeting.merged, meeting.day)
            and last.period is not None
            and last.period + last.length == meeting.period
        ):
            found[-1] = replace(last, length=last.length + meeting.length)
        else:
            found.append(meeting)
    return found


def _with_teachers_filled(sheets: list[_Sheet]) -> list[_Sheet]:
    """A cell that leaves out the teacher belongs to the class's one sheet of that subject that has a teacher."""
    staffed: dict[Hashable, list[_Sheet]] = defaultdict(list)
    for sheet in sheets:
        if sheet.teachers and not sheet.row.is_offer:
            staffed[sheet.subject, frozenset(sheet.groups)].append(sheet)
    kept = []
    for sheet in sheets:
        alike = staffed[sheet.subject, frozenset(sheet.groups)]
        if sheet.teachers or sheet.row.is_offer or len(alike) != 1:
            kept.append(sheet)
        else:
            alike[0].meetings = _tidied(alike[0].meetings + sheet.meetings)
    return kept


TIMETABLE = Timetable()
