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
from timetable.accounts import audit
from timetable.names import folded
from timetable.terms.documents import Log, TermData, change_term, completed
from timetable.terms.edits import matrix, sheets
from timetable.terms.forms.base import fault_words
from timetable.terms.forms.fields import KnownNameField, tidy

ASSIGN = _("* Assign for me")
_KEY = re.compile(r"hours-([0-9]{1,18})-([0-9]{1,18})")


class Typed(NamedTuple):
    hours: str = ""
    teacher: str = ""

    @classmethod
    def of(cls, value: matrix.Value) -> Typed:
        teacher = str(ASSIGN) if value.assign else tidy(value.teacher or "")
        return cls(sheets.hours_text(value.lengths), teacher) if value.lengths else cls()

    def __str__(self) -> str:
        return ", ".join(filter(None, self))


class MatrixForm:
    """The page sends back what each cell showed. Only cells that differ from that are written, and only if nobody
    else has changed them since. `courses` are those that the person may edit, or None for all.
    """

    def __init__(self, data: Any, source: TermData, courses: list[str] | None) -> None:
        self.source, self.courses = source, courses
        self.problem: Problem = source.problem
        self.cells = matrix.cells_of(source.problem)
        self.typed: dict[str, Typed] = {}
        self.errors: dict[str, str] = {}  # by cell
        self.changes: list[audit.Detail] = []
        if data is not None:
            self._read(data)

    def may_edit(self, group: Group) -> bool:
        return self.courses is None or group.course in self.courses

    def _read(self, data: Any) -> None:
        groups = {key: self.problem.index.groups[name] for name, key in self.source.ids("groups").items()}
        subjects = {key: name for name, key in self.source.ids("subjects").items()}
        self.teacher = KnownNameField().suggest(row.name for row in self.problem.teachers)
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
            try:
                self._change(group, subject, typed, seen.get(key, ["", ""]))
            except forms.ValidationError as error:
                self.errors[key] = f"{group.name}, {subject}: {' '.join(error.messages)}"

    def _change(self, group: Group, subject: str, typed: Typed, seen: object) -> None:
        offerings = self.cells.get((group.name, subject), [])
        stored = matrix.value_of(offerings)
        if stored is None or not self.may_edit(group):
            raise forms.ValidationError(_("This cell cannot be changed here."))
        now = Typed.of(stored)
        if typed == now:
            return
        if list(now) != seen:
            text = _("Someone changed it to %(value)s while you were editing. Save again to keep your version.")
            raise forms.ValidationError(text % {"value": str(now) or "—"})
        value = self._value(typed, stored)
        self.problem = matrix.with_value(self.problem, group, subject, offerings[0] if offerings else None, value)
        self.changes.append((f"{group.name}, {subject}", str(now), str(Typed.of(value))))

    def _value(self, typed: Typed, stored: matrix.Value) -> matrix.Value:
        if typed.hours in ("", "0"):
            if not stored.lengths and typed.teacher:
                raise forms.ValidationError(_("Say how many periods a week."))
            return matrix.Value()
        lengths = sheets.parse_hours(typed.hours)
        if lengths is None:
            raise forms.ValidationError(_("Write a number of periods, or blocks such as 2+2."))
        if sum(len(row.lessons) for row in self.problem.offerings) > MAX_LESSONS:
            raise forms.ValidationError(_("A term holds at most %(most)s lessons.") % {"most": MAX_LESSONS})
        if typed.teacher == Typed.of(stored).teacher:
            return stored._replace(lengths=lengths)
        if folded(typed.teacher) in ("*", folded(str(ASSIGN))):
            return matrix.Value(lengths, assign=True)
        return matrix.Value(lengths, self.teacher.clean(typed.teacher))

    def is_valid(self) -> bool:
        try:
            completed(self.source.problem, self.problem)
        except InputError as error:
            words = dict.fromkeys(fault_words(self.problem, fault) for fault in error.faults)
            self.errors |= {f"fault{number}": text for number, text in enumerate(words)}
        return not self.errors

    def commit(self, user: Any) -> bool:
        """Hold the term's lock from `source` to here."""
        if not self.is_valid():
            return False
        change_term(self.source.term, self.problem, Log(user, _("changed the matrix of"), self.changes))
        return True
