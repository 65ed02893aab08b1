"""Offer sheets, with what all the lessons of one have in common."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Hashable

from solver import limits
from solver.messages import Text
from solver.rules import CATALOGUE
from timetable.exchange.spreadsheets.cells import FLAG, NOTE, TEXT, WHOLE, name_in, names_in, several, word
from timetable.exchange.spreadsheets.context import Context, Record
from timetable.exchange.spreadsheets.fortnights import has_a_half, weeks_a_and_b
from timetable.exchange.spreadsheets.table import EMPTY, Column, Row, Table, WorkingCopy, assign
from timetable.exchange.spreadsheets.tables.load_lists import clarified
from timetable.exchange.spreadsheets.tables.named import TAGS
from timetable.exchange.spreadsheets.time_cells import BLOCKS, WEEKLY
from timetable.terms.edits.lessons import origins_by_length

_NO_HOURS = Text("give the periods a week, or the blocks")
_SUM = Text("the blocks add up to {total}, not {weekly}")
_NO_SINGLE = Text("the half is a lesson of one period every other week, and the blocks have none")
_RULE_LOST = Text('the rule "{rule}" is only about lessons that this would remove; delete the rule first')
_BOTH = Text("name the teachers or have one assigned, not both")
_TOO_MANY = Text("a term has at most {most} lessons")
_OR_BLOCKS = Text("Lessons of one period each; or give the blocks")

NEEDS = (
    Column("room_kind", Text("Room kind"), word("room_kinds")),
    Column("rooms", Text("Rooms"), names_in("rooms"), "Room, Sala", about=Text("Best first")),
    Column("room_optional", Text("Room is optional"), FLAG),
    Column("equipment", Text("Equipment"), names_in("equipment"), "Equipamento"),
    Column(
        "weeks",
        Text("In weeks"),
        names_in("weeks"),
        about=Text("Of several, the search picks one"),
    ),
)


def shared_needs(offering: Record) -> Record:
    """The needs on which all of a sheet's lessons agree."""
    lessons = offering["lessons"]
    names = [column.field for column in NEEDS] if lessons else []
    return {n: lessons[0].get(n) for n in names if all(lesson.get(n) == lessons[0].get(n) for lesson in lessons)}


def _flat(offering: Record) -> Record:
    lengths = [lesson["length"] for lesson in offering["lessons"]]
    hours = {"weekly": len(lengths)} if set(lengths) == {1} else {"lessons": lengths}
    return offering | {"groups": offering.get("groups") or None, "lessons": None} | hours | shared_needs(offering)


def _rules_follow(work: WorkingCopy, row: Row, code: str, origins: list[int | None]) -> None:
    """Rules that name single lessons of a sheet follow them to their new places, and forget those that are gone."""
    for rule in [rule for rule in work.document["rules"] if isinstance(rule.get("lessons"), list) and rule["lessons"]]:
        kept = [(name, place) for name, place in rule["lessons"] if name != code or place in origins]
        rule["lessons"] = [[name, origins.index(place) if name == code else place] for name, place in kept]
        if not kept:  # an import never deletes
            work.fail(
                row,
                "lessons" if "lessons" in row.cells else "weekly",
                _RULE_LOST.fill(rule=CATALOGUE[rule["kind"]].menu_title),
            )


class Offerings(Table):
    name, title, key = "offerings", Text("Offer sheets"), ("id",)
    aliases = "Oferta de disciplinas, Distribuição de aulas, Atribuição de aulas"
    about = Text("Who has which subject with whom, and how much.")
    columns = (
        Column(
            "id",
            Text("Code"),
            TEXT,
            "Offer sheet, Oferta",
            about=Text("Without one, a row is known by its subject and classes"),
        ),
        Column("subject", Text("Subject"), name_in("subjects"), "Matéria, Componente curricular"),
        Column("groups", Text("Classes"), names_in("groups"), "Class, Turma"),
        Column(
            "teachers",
            Text("Teachers"),
            names_in("teachers"),
            "Teacher, Docente, Professor, Professores, Professor(a)",
        ),
        Column("assign_teacher", Text("Assign a teacher"), FLAG),
        Column(
            "weekly",
            Text("Periods a week"),
            WEEKLY,
            "Aulas por semana, Aulas semanais, Aulas, Nº de aulas, Lessons a week, Lessons",
            about=_OR_BLOCKS,
        ),
        Column("lessons", Text("Blocks"), BLOCKS, "Divisão, Split"),
        *NEEDS,
        Column("size", Text("Places", context="spreadsheet"), WHOLE),
        Column("may_overflow", Text("Room may be too small"), FLAG),
        Column("cross_shifts", Text("May cross shifts"), FLAG),
        Column("pinned_teacher", Text("Assigned teacher"), name_in("teachers")),
        TAGS,
        Column("course", Text("Course"), name_in("courses")),
        Column(
            "parallel",
            Text("Option block", context="spreadsheet"),
            word("option_blocks"),
            about=Text("Offer sheets with the same word run side by side"),
        ),
        Column("planning", Text("Is planning hours"), FLAG),
        Column("all_teachers", Text("All teachers attend"), FLAG),
        Column("teacher_areas", Text("Areas that attend"), several(word("areas"))),
        Column("active", Text("Active"), FLAG),
        Column("note", Text("Note"), NOTE, "Notes, Observações, Obs"),
    )

    def records(self, document: Record) -> list[Record]:
        return [_flat(o) | {"has_a_half": has_a_half(o, document)} for o in document["offerings"]]

    def describe(self, record: Record, context: Context) -> tuple[str, dict[Text, str]]:
        """A code alone tells a reader little."""
        half = {"weekly": record["weekly"] - 0.5} if record["has_a_half"] and "weekly" in record else {}
        code, cells = super().describe(record | half, context)
        return " · ".join(
            [code, *(name for name in (record["subject"], *(record["groups"] or ())) if name not in code)]
        ), cells

    def merge(self, rows: list[Row], work: WorkingCopy) -> None:
        self.write(clarified(rows, work), work, match=True)

    def write(self, rows: list[Row], work: WorkingCopy, match: bool) -> None:
        """With `match`, a row without a code changes the sheet that has its subject and classes."""
        offerings, names = work.document["offerings"], work.context.names["offerings"]
        positions = {offering["id"]: position for position, offering in enumerate(offerings)}
        coded = {names.find(row.cells["id"]) for row in rows if "id" in row.cells}
        unclaimed: dict[Hashable, list[Record]] = defaultdict(list)
        for offering in offerings:
            if match and offering["id"] not in coded:
                unclaimed[offering["subject"], frozenset(offering["groups"])].append(offering)
        lessons = sum(len(offering["lessons"]) for offering in offerings)
        for row in sorted(rows, key=lambda row: "id" not in row.cells):  # so that no made-up code takes a given one
            code = self._code(row, work, unclaimed)
            if code is None:
                work.changes(row, {}, but=[name for name in row.failed if name])
                continue
            if not work.is_first(row, "id", code):
                continue
            if is_new := code not in positions:
                positions[names.add(code)] = len(offerings)
                offerings.append({"id": code, "subject": "", "lessons": []})
            offering = offerings[positions[code]]
            work.origins[f"offerings[{positions[code]}]"] = row
            lessons -= len(offering["lessons"])
            self._fill(offering, row, work, is_new, limits.MAX_LESSONS - lessons)
            lessons += len(offering["lessons"])

    def _code(self, row: Row, work: WorkingCopy, unclaimed: dict[Hashable, list[Record]]) -> str | None:
        names = work.context.names["offerings"]
        if code := names.find(row.cells.get("id", "")) or work.read(row, "id"):
            return str(code)
        subject, groups = work.read(row, "subject"), work.read(row, "groups") or []
        if subject is None and "subject" not in row.failed:
            work.fail(row, "subject", EMPTY)
        if row.failed:
            return None
        if alike := unclaimed[subject, frozenset(groups)]:
            teachers = row.cells.get("teachers", "")
            same = [o for o in alike if o.get("teachers") == [work.context.names["teachers"].find(teachers)]]
            found = (same or alike)[0]
            alike.remove(found)
            return str(found["id"])
        stem = "-".join(filter(None, ["+".join(groups), subject]))[: limits.MAX_NAME - 10]
        codes = (stem if number == 1 else f"{stem}-{number}" for number in work.numbering[stem])
        return next(code for code in codes if names.find(code) is None)

    def _fill(self, offering: Record, row: Row, work: WorkingCopy, is_new: bool, lessons_left: int) -> None:
        present, shared = {} if is_new else _flat(offering), shared_needs(offering)
        if re.fullmatch(r"\d+( ?[+x×] ?\d+)+", row.cells.get("weekly", "")) and "lessons" not in row.cells:
            row.cells["lessons"] = row.cells.pop("weekly")
            row.headers = row.headers | {"lessons": row.headers["weekly"]} if "weekly" in row.headers else row.headers
        values = work.changes(row, present, but=["id"])
        weekly = values.pop("weekly", None)
        if not values.get("subject", offering["subject"]):
            values.pop("subject", None)
            if "subject" not in row.failed:
                work.fail(row, "subject", EMPTY)
        lengths = self._lengths(offering, row, work, weekly and math.ceil(weekly), values.pop("lessons", None))
        if lengths is None and is_new and not row.failed & {"weekly", "lessons"}:
            work.fail(row, "lessons" if "lessons" in row.headers else "weekly", _NO_HOURS)
        elif lengths is not None and len(lengths) > lessons_left:
            work.fail(row, "lessons" if "lessons" in row.cells else "weekly", _TOO_MANY.fill(most=limits.MAX_LESSONS))
        elif lengths is not None:
            kept, needs = offering["lessons"], {name: value for name, value in shared.items() if value is not None}
            origins = origins_by_length([lesson["length"] for lesson in kept], lengths)
            pairs = zip(origins, lengths, strict=True)
            offering["lessons"] = [(needs if was is None else kept[was]) | {"length": n} for was, n in pairs]
            _rules_follow(work, row, offering["id"], origins)
        needs = {column.field: values.pop(column.field) for column in NEEDS if column.field in values}
        for lesson in offering["lessons"]:
            assign(lesson, needs)
        if weekly and weekly % 1 and not row.failed:
            self._make_one_fortnightly(offering, row, work)
        elif "weekly" in row.cells and not row.cells.keys() & {"id", "weeks"} and has_a_half(offering, work.document):
            for lesson in offering["lessons"]:  # a load list that said 2.5 now says 3
                lesson.pop("weeks", None)
        if values.get("teachers") and "assign_teacher" not in row.cells:
            values |= {"assign_teacher": None, "pinned_teacher": None}
        assign(offering, values)
        if offering.get("teachers") and offering.get("assign_teacher"):
            work.fail(row, "teachers", _BOTH)

    def _make_one_fortnightly(self, offering: Record, row: Row, work: WorkingCopy) -> None:
        singles = [lesson for lesson in offering["lessons"] if lesson["length"] == 1]
        if not singles:
            work.fail(row, "weekly", _NO_SINGLE)
        elif not any(lesson.get("weeks") for lesson in offering["lessons"]):
            singles[-1]["weeks"] = weeks_a_and_b(work, row)

    def _lengths(
        self, offering: Record, row: Row, work: WorkingCopy, weekly: int | None, blocks: list[int] | None
    ) -> list[int] | None:
        """The new lengths, if the row changes them."""
        present = [lesson["length"] for lesson in offering["lessons"]]
        if weekly is None:
            return blocks
        if blocks is None and (row.cells.get("lessons", "-").strip() == "-" or "lessons" in row.failed):
            return None if weekly == sum(present) and "lessons" not in row.cells else [1] * weekly
        if weekly != sum(blocks or present):
            work.fail(row, "weekly", _SUM.fill(total=sum(blocks or present), weekly=weekly))
        return blocks
