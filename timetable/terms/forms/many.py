"""Adding many records from pasted lines, and changing many at once."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from solver.limits import MAX_ROWS
from solver.messages import InputError
from solver.problem import Problem
from timetable.accounts import audit
from timetable.names import folded
from timetable.terms.documents import Log, TermData, change_term, completed
from timetable.terms.edits.references import key_of, with_record
from timetable.terms.forms.base import FULL, RecordForm, Section, fault_words
from timetable.terms.forms.fields import LineField, TickField
from timetable.terms.forms.parts import Part
from timetable.terms.forms.rows import row_error
from timetable.web.wording import shown

_ADDRESS = re.compile(r"[<(\[]?([^\s<>()\[\],;\"]+@[^\s<>()\[\],;\"]+)[>)\]]?")


class _ManyForm(forms.Form):
    """`kind` is the form of one such record. Hold the term's lock from `source` to `commit`."""

    def __init__(self, data: Any, source: TermData, table: str, kind: type[RecordForm], parts: Iterable[Part]) -> None:
        super().__init__(data)
        self.source, self.problem, self.table, self.kind = source, source.problem, table, kind
        self.after = self.problem
        self.parts = [(part, found) for part in parts if (found := part.fields(self.problem, kind.blank))]
        for _part, found in self.parts:
            self.fields.update(found)

    def apply(self) -> Problem:
        raise NotImplementedError

    def with_parts(self, problem: Problem, parts: Iterable[Part], keys: Sequence[str]) -> Problem:
        for part in parts:
            records = {key_of(record): record for record in getattr(problem, self.table)}
            problem = part.apply(problem, self.table, [records[key] for key in keys], self.cleaned_data)
        return problem

    def clean(self) -> None:
        if self.errors:
            return
        self.after = self.apply()
        try:
            completed(self.problem, self.after)
        except InputError as error:
            words = dict.fromkeys(fault_words(self.after, fault) for fault in error.faults[:10])
            raise forms.ValidationError(list(words)) from None

    def layout_of(self, part: Part, names: Iterable[str]) -> list[tuple[Any, int]]:
        return [(self[name], part.widths.get(name, 6)) for name in names]

    def answers_of(self, names: Iterable[str]) -> list[audit.Detail]:
        return [(self[name].label, "", partial(shown, self.fields[name], self.cleaned_data[name])) for name in names]


class SeveralForm(_ManyForm):
    """A line is a name and, after tabs or semicolons, the values of the record form's `pasted` parts."""

    names = forms.CharField(label=_("Names, one on each line"), widget=forms.Textarea({"rows": 12, "autofocus": True}))

    def __init__(self, data: Any, source: TermData, table: str, kind: type[RecordForm]) -> None:
        super().__init__(data, source, table, kind, kind.shared)
        found = ((part, part.fields(self.problem, kind.blank)) for part in kind.pasted)
        self.columns = [(part, *column) for part, fields in found for column in fields.items()]
        order = "; ".join(str(label) for label in (_("Name"), *(field.label for _, _, field in self.columns)))
        text = _("You can paste columns from a spreadsheet, in this order: %(order)s. Only the name is needed.")
        self.fields["names"].help_text = text % {"order": order}
        self.skipped: list[str] = []

    def sections(self) -> list[Section]:
        shared = [pair for part, names in self.parts for pair in self.layout_of(part, names)]
        return [Section(None, [(self["names"], 12)]), *([Section(_("For all of them"), shared)] if shared else [])]

    def clean_names(self) -> list[Any]:
        taken, records, errors = set(map(folded, self.source.ids(self.table))), [], []
        for number, line in enumerate(self.cleaned_data["names"].splitlines(), 1):
            try:
                record = self.read(line) if line.strip("\t ;") else None
            except forms.ValidationError as error:
                errors.append(row_error(number, " ".join(error.messages)))
                continue
            if record and folded(record.name) in taken:
                self.skipped.append(record.name)
            elif record:
                taken.add(folded(record.name))
                records.append(record)
            if len(taken) > MAX_ROWS:
                raise forms.ValidationError(FULL % {"most": MAX_ROWS})
        if errors:
            raise forms.ValidationError(errors[:20])
        return records

    def read(self, line: str) -> Any:
        name, *cells = (cell.strip() for cell in _cells(line, self.table == "teachers"))
        if any(cells[len(self.columns) :]):
            raise forms.ValidationError(_("There are more columns than this page reads."))
        record = replace(self.kind.blank, name=LineField(required=True).clean(name))
        for (part, key, field), cell in zip(self.columns, cells, strict=False):
            try:
                answers = {key: field.clean(_as_offered(field, cell))}
                record = replace(record, **part.changes(self.problem, record, answers))
            except forms.ValidationError as error:
                raise forms.ValidationError(f"{field.label}: {' '.join(error.messages)}") from None
        return record

    def apply(self) -> Problem:
        records = self.cleaned_data["names"]
        problem = with_record(self.problem, self.table, *records)
        answered = (part for part, names in self.parts if set(names) & set(self.changed_data))
        return self.with_parts(problem, answered, [record.name for record in records])

    def commit(self, user: Any) -> bool:
        if not self.is_valid():
            return False
        noun = self.kind._meta.model._meta.verbose_name_plural
        added = (noun, "", ", ".join(record.name for record in self.cleaned_data["names"]))
        details = [added, *self.answers_of(name for name in self.changed_data if name != "names")]
        change_term(self.source.term, self.after, Log(user, _("added records to"), details))
        return True


def _cells(line: str, with_address: bool) -> list[str]:
    """An e-mail address is found wherever it stands, as in "Ana Lima <ana@example.org>" or "ana@example.org, Ana"."""
    address = _ADDRESS.search(line) if with_address else None
    if address is None:
        return line.split("\t" if "\t" in line else ";")
    around = (line[: address.start()], line[address.end() :])
    cells = [cell for part in around for cell in re.split("[\t;]", part.strip(' \t;,:-–"')) if part.strip(' \t;,:-–"')]
    return [cells[0] if cells else "", address[1], *cells[1:]]


def _as_offered(field: Any, cell: str) -> str:
    """The choice that a cell stands for, whatever its case and accents."""
    choices = getattr(field, "choices", ()) if cell else ()
    return next((key for key, label in choices if folded(str(label)) == folded(cell)), cell)


class ChangeManyForm(_ManyForm):
    """Each part has a tick, and only the ticked ones change the records with these `keys`."""

    def __init__(self, data: Any, source: TermData, table: str, kind: type[RecordForm], keys: Sequence[str]) -> None:
        super().__init__(data, source, table, kind, kind.in_bulk)
        self.keys = keys
        for part, names in self.parts:
            self.fields[_tick(names)] = TickField(part.title)

    def rows(self) -> list[tuple[Any, list[tuple[Any, int]]]]:
        return [(self[_tick(names)], self.layout_of(part, names)) for part, names in self.parts]

    def ticked(self) -> list[tuple[Part, dict[str, forms.Field]]]:
        return [(part, names) for part, names in self.parts if self.cleaned_data[_tick(names)]]

    def clean(self) -> None:
        for _part, names in self.parts:
            for name in () if self.cleaned_data[_tick(names)] else names:
                self.errors.pop(name, None)
        super().clean()

    def apply(self) -> Problem:
        if not self.ticked():
            raise forms.ValidationError(_("Tick what to change."))
        return self.with_parts(self.problem, (part for part, _names in self.ticked()), self.keys)

    def commit(self, user: Any) -> bool:
        if not self.is_valid():
            return False
        whom = (self.kind._meta.model._meta.verbose_name_plural, "", ", ".join(self.keys))
        details = [whom, *self.answers_of(name for _part, names in self.ticked() for name in names)]
        change_term(self.source.term, self.after, Log(user, _("changed records of"), details))
        return True


def _tick(names: Iterable[str]) -> str:
    return f"change_{next(iter(names))}"
