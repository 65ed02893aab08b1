"""What was typed in the class-by-subject matrix."""

from __future__ import annotations

import json
import re
from typing import Any, NamedTuple

from django import forms
from django.utils.translation import gettext_lazy as _

from solver.limits import MAX_LESSONS
from solver.messages import InputError
from solver.problem import Group, Problem
from timetable.names import folded
from timetable.terms.documents import Log, TermData, change_term, completed
from timetable.terms.edits import matrix
from timetable.terms.forms.base import fault_cause
from timetable.terms.forms.fields import TeacherField, tidy
from timetable.terms.forms.sheet_parts import HoursField

ASSIGN = _("* Let Quadro assign")
_KEY = re.compile(r"hours-([0-9]{1,18})-([0-9]{1,18})")


class Typed(NamedTuple):
    hours: str = ""
    teacher: str = ""

    @classmethod
    def of(cls, value: matrix.Value) -> Typed:
        teacher = str(ASSIGN) if value.assign else tidy(value.teacher or "")
        return cls(str(value.hours), teacher) if value.hours else cls()

    def __str__(self) -> str:
        return ", ".join(filter(None, self))


class _Edit(NamedTuple):
    group: Group
    subject: str
    old: matrix.Value
    new: matrix.Value


class MatrixForm:
    """The page sends back what each cell showed. Only cells that differ from that are written, and only if nobody
    else has changed them since. A bad cell keeps no other from being saved.

    `courses` are those that the person may edit, or None for all.
    """

    def __init__(self, data: Any, source: TermData, courses: list[str] | None) -> None:
        self.source, self.courses = source, courses
        self.cells = source.derived(matrix.cells_of)
        self.places: dict[str, tuple[str, str]] = {}  # the class and subject of each cell that was sent
        self.typed: dict[str, Typed] = {}
        self.errors: dict[str, str] = {}
        self.edits: dict[str, _Edit] = {}
        if data is not None:
            self._read(data)

    def may_edit(self, group: Group) -> bool:
        return self.courses is None or group.course in self.courses

    def _read(self, data: Any) -> None:
        problem = self.source.problem
        groups = dict(zip(self.source.row_ids("groups"), problem.groups, strict=True))
        subjects = {key: name for name, key in self.source.ids("subjects").items()}
        self.teacher = TeacherField().suggest(row.name for row in problem.teachers)
        self.lessons = sum(len(row.lessons) for row in problem.offerings)
        try:
            seen = dict(json.loads(data.get("seen", "")))
        except (ValueError, TypeError, RecursionError):
            seen = {}
        for found in filter(None, map(_KEY.fullmatch, data)):
            key = f"{found[1]}-{found[2]}"
            typed = Typed(tidy(data[f"hours-{key}"]), tidy(data.get(f"teacher-{key}", "")))
            if list(typed) == seen.get(key, ["", ""]):
                continue
            self.typed[key] = typed
            group, subject = groups.get(int(found[1])), subjects.get(int(found[2]))
            if group is None or subject is None:
                self.errors[key] = str(_("A class or a subject was deleted while you were editing it."))
                continue
            self.places[key] = group.name, subject
            try:
                self._read_cell(key, group, subject, seen.get(key, ["", ""]))
            except forms.ValidationError as error:
                self._refuse(key, " ".join(error.messages))

    def _refuse(self, key: str, cause: str) -> None:
        self.errors[key] = f"{', '.join(self.places[key])}: {cause}"
        self.edits.pop(key, None)

    def _read_cell(self, key: str, group: Group, subject: str, seen: object) -> None:
        stored = matrix.value_of(self.source.problem, self.cells.get((group.name, subject), []))
        if stored is None or not self.may_edit(group):
            raise forms.ValidationError(_("This cell cannot be changed here."))
        now = Typed.of(stored)
        if self.typed[key] == now:
            return
        if list(now) != seen:
            text = _("Someone changed it to %(value)s while you were editing. Save again to keep your version.")
            raise forms.ValidationError(text % {"value": str(now) or "—"})
        if (value := self._value(self.typed[key], stored)) != stored:
            self.edits[key] = _Edit(group, subject, stored, value)

    def _value(self, typed: Typed, stored: matrix.Value) -> matrix.Value:
        if typed.hours in ("", "0"):
            if not stored.hours and typed.teacher:
                raise forms.ValidationError(_("Say how many periods a week."))
            return matrix.Value()
        hours = HoursField().clean(typed.hours)
        self.lessons += len(hours.lengths) if hours else 0
        if self.lessons > 2 * MAX_LESSONS:  # the exact limit is checked with the rest; this one bounds the work
            raise forms.ValidationError(_("A term holds at most %(most)s lessons.") % {"most": MAX_LESSONS})
        if typed.teacher == Typed.of(stored).teacher:
            return stored._replace(hours=hours)
        if folded(typed.teacher) in ("*", folded(str(ASSIGN))):
            return matrix.Value(hours, assign=True)
        return matrix.Value(hours, self.teacher.clean(typed.teacher))

    def result(self) -> Problem:
        """The term with every good cell. Cells are tried in halves, until each bad one is found and set aside."""
        return self._with_cells(self.source.problem, list(self.edits))

    def _with_cells(self, problem: Problem, keys: list[str]) -> Problem:
        after = problem
        for group, subject, _old, new in map(self.edits.__getitem__, keys):
            sheet = next(iter(self.cells.get((group.name, subject), ())), None)
            after = matrix.with_value(after, group, subject, sheet, new)
        try:
            completed(problem, after)
        except InputError as error:
            if len(keys) > 1:
                half = len(keys) // 2
                return self._with_cells(self._with_cells(problem, keys[:half]), keys[half:])
            for key in keys:
                self._refuse(key, fault_cause(error.faults[0]))
            return problem
        return after

    def commit(self, user: Any) -> int:
        """Saves the good cells, and returns how many. Hold the term's lock from `source` to here."""
        after = self.result()
        details = [
            (f"{group.name}, {subject}", str(Typed.of(old)), str(Typed.of(new)))
            for group, subject, old, new in self.edits.values()
        ]
        change_term(self.source.term, after, Log(user, _("changed the matrix of"), details))
        self.source = TermData(self.source.term)
        self.cells = self.source.derived(matrix.cells_of)
        return len(self.edits)
