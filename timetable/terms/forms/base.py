"""Forms that edit a term's problem: what a person did not touch is never written, and the result is always valid."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import fields, replace
from typing import Any, ClassVar, NamedTuple

from django import forms
from django.core.exceptions import NON_FIELD_ERRORS
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from solver.limits import MAX_ROWS
from solver.messages import Fault, InputError
from solver.problem import Problem
from solver.rules import CATALOGUE
from timetable.accounts import audit
from timetable.accounts.forms.revisions import RevisionedForm
from timetable.names import natural
from timetable.terms.documents import Log, TermData, change_term, completed, table_of
from timetable.terms.edits.references import NAME_ONLY, NAMED, find, key_of, renamed, with_record
from timetable.terms.forms.fields import LineField
from timetable.terms.forms.parts import Part
from timetable.web.language import say

TAKEN = _('"%(name)s" already exists.')
FULL = _("A table holds at most %(most)s records.")
_PLACE = re.compile(r"(\w+)(?:\[(\d+)\])?(?:\.(\w+))?")


class Section(NamedTuple):
    title: Any
    fields: Sequence[tuple[Any, int]]  # each field, and the twelfths of the width that it takes
    folded: bool = False


def fault_cause(fault: Fault) -> str:
    return f"{capfirst(say(fault.cause))}."


def fault_words(problem: Problem, fault: Fault) -> str:
    """The cause, after the name of the record or the rule that it is in."""
    table, number, _field = place_of(fault)
    if number is None or table not in (*NAMED, "rules") or number >= len(getattr(problem, table)):
        return fault_cause(fault)
    record = getattr(problem, table)[number]
    return f"{say(CATALOGUE[record.kind].menu_title) if table == 'rules' else key_of(record)}: {fault_cause(fault)}"


def place_of(fault: Fault) -> tuple[str, int | None, str | None]:
    found = _PLACE.match(str(fault.place))
    return (found[1], int(found[2]) if found[2] else None, found[3]) if found else ("", None, None)


class ProblemForm(RevisionedForm):
    """Subclasses say in `apply` what the answers do to the problem. Hold the term's lock from `source` to `commit`."""

    layout: ClassVar[Sequence[Section]] = ()
    remarks: Sequence[Any] = ()  # what the person should know of a change that was saved

    def __init__(self, data: Any, *, source: TermData, instance: Any, user: Any, initial: Any = None) -> None:
        super().__init__(data, instance=instance)
        self.source, self.user, self.term = source, user, source.term
        self.problem = self.after = source.problem
        self.adding = instance.pk is None
        self.prepare()
        self.initial.update(initial or {})

    def prepare(self) -> None:
        """Sets the fields' choices and initial values."""

    def apply(self, problem: Problem) -> Problem:
        raise NotImplementedError

    def field_for(self, fault: Fault) -> str | None:
        """The field at which to show an inconsistency."""
        return None

    def touched(self, *names: str) -> bool:
        return self.adding or any(name in self.changed_data for name in names)

    def answers(self, names: Iterable[str]) -> dict[str, Any]:
        """The values of those of these fields that were changed, as the document has them."""
        values = {name: self.cleaned_data[name] for name in names if name in self.cleaned_data and self.touched(name)}
        return {name: tuple(value) if isinstance(value, list) else value for name, value in values.items()}

    def names(self, table: str) -> list[str]:
        return sorted(self.source.ids(table), key=natural)

    def clean(self) -> dict[str, Any]:
        for name in [name for name in self.errors if name in self.fields and not self.touched(name)]:
            del self.errors[name]  # an imported value need not be one that the form would take
            self.cleaned_data[name] = self[name].initial
        if not self.errors:
            self.after = self.apply(self.problem)
        if not self.errors:
            try:
                completed(self.problem, self.after, self.known().get("renames"))
            except InputError as error:
                for fault in error.faults[:10]:
                    field, words = self.field_for(fault), fault_words(self.after, fault)
                    if words not in self.errors.get(field or NON_FIELD_ERRORS, ()):
                        self.add_error(field, words)
        return self.cleaned_data

    def _post_clean(self) -> None:
        """The row only lends its revision. The answers go to the problem, so there is nothing to check on it."""

    def known(self) -> dict[str, Any]:
        """What the form knows of the change that `change_term` could not see in its result, as its arguments."""
        return {}

    def subject_of_log(self) -> Any:
        """The `target` of the log's entry."""
        return self.instance

    def commit(self, user: Any) -> bool:
        """Validates, saves and logs. On False nothing was written: show the form again, and it says why."""
        if not self.is_valid():
            return False
        if not self.adding and self.cleaned_data["revision"] != self.instance.revision:
            self._refuse_stale()
            return False
        log = Log(user, audit.ADDED if self.adding else audit.CHANGED, self.differences(), self.subject_of_log())
        change_term(self.term, self.after, log, **self.known())
        return True

    def sections(self) -> list[Section]:
        """`layout` with bound fields. A folded section opens when it holds a value or an error."""
        found = []
        for title, names, folded in self.layout:
            bound = [(self[name], width) for name, width in names if name in self.fields]
            used = any(
                row.errors or row.initial or (self.is_bound and row.name in self.changed_data) for row, _ in bound
            )
            found += [Section(title, bound, folded and not used)] if bound else []
        return found


class RecordForm(ProblemForm):
    """A named record. A field that has the name of one of the record's is read from it and written to it."""

    blank: ClassVar[Any] = None  # the record that a new one starts from; None where the document has no such table
    parts: ClassVar[Sequence[Part]] = ()  # of this form
    pasted: ClassVar[Sequence[Part]] = ()  # of "Add several": the columns of a line, after the name,
    shared: ClassVar[Sequence[Part]] = ()  # and what is asked once for all the lines
    in_bulk: ClassVar[Sequence[Part]] = ()  # of "Change several"
    remembered: ClassVar[Sequence[str]] = ()  # fields that "Save and add another" carries to the next record

    name = LineField(_("Name"), required=True)

    def prepare(self) -> None:
        self.table = table_of(self.instance)
        stored = None if self.adding or self.table in NAME_ONLY else find(self.problem, self.table, self.instance.name)
        self.record: Any = stored or self.blank
        self.own = [field.name for field in fields(self.record) if field.name != "name"] if self.record else []
        self.initial = {name: getattr(self.record, name) for name in self.own} | {"name": self.instance.name}
        self.part_fields = [(part, part.fields(self.problem, self.record)) for part in self.parts]
        for part, found in self.part_fields:
            self.fields.update(found)
            self.initial.update(part.initial(self.problem, self.record))
            self.own = [name for name in self.own if name not in found]

    @property
    def key(self) -> str:
        """The name that the record will have."""
        return str(self.cleaned_data["name"] if self.touched("name") else self.instance.name)

    def clean_name(self) -> str | None:
        name: str | None = self.cleaned_data["name"]
        taken = self.source.ids(self.table)
        if name is not None and name in taken and taken[name] != self.instance.pk:
            raise forms.ValidationError(TAKEN % {"name": name})
        if self.adding and len(taken) >= MAX_ROWS:
            raise forms.ValidationError(FULL % {"most": MAX_ROWS})
        return name

    def apply(self, problem: Problem) -> Problem:
        if not self.adding and self.key != self.instance.name:
            problem = renamed(problem, self.table, self.instance.name, self.key)
        return self.edit(problem)

    def edit(self, problem: Problem) -> Problem:
        """`problem` already has the record's new name."""
        if self.record is None:
            return problem
        record = replace(self.record, name=self.key, **self.answers(self.own))
        for part, found in self.part_fields:
            if found and self.touched(*found):
                record = replace(record, **part.changes(problem, record, self.cleaned_data))
        return with_record(problem, self.table, record)

    def field_for(self, fault: Fault) -> str | None:
        table, number, field = place_of(fault)
        mine = table == self.table and number is not None and key_of(getattr(self.after, table)[number]) == self.key
        return field if mine and field in self.fields else None

    def known(self) -> dict[str, Any]:
        if self.adding:
            return {"spare": {self.table: [self.key]}} if self.record is None else {}
        return {} if self.key == self.instance.name else {"renames": {self.table: {self.instance.name: self.key}}}

    def subject_of_log(self) -> Any:
        return self.table, self.key
