"""Previewing and confirming the import of spreadsheets into a term."""

from __future__ import annotations

import hashlib
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial

from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from solver.messages import Fault, Text
from solver.problem import Problem
from timetable.accounts import audit
from timetable.availability.collection import mark_answered
from timetable.exchange import reach, uploads
from timetable.exchange.spreadsheets import Change, changes, import_files
from timetable.models import Term, User
from timetable.terms.documents import Log, change_term, load_problem, locked

_MOST_LOGGED = 200
_CELL = Text("{table}: {record}: {column}")
_ADDED = Text("{count} added")


@dataclass(frozen=True)
class Preview:
    before: Problem
    after: Problem
    changes: list[Change]
    notes: tuple[Fault, ...]

    @property
    def digest(self) -> str:
        """Of what the user is shown, whatever its language."""
        return hashlib.sha256(repr(changes(self.before, self.after)).encode()).hexdigest()


def preview_import(term: Term, user: User, files: uploads.Files) -> Preview:
    """Writes nothing. Raises InputError with every fault, those of permission too."""
    before, language = load_problem(term), get_language() or "en"
    result = import_files(before, files, language, partial(reach.objections, user, term, before))
    return Preview(before, result.problem, changes(before, result.problem, language), result.notes)


def confirm_import(term: Term, user: User, upload: int, digest: str) -> tuple[Preview, bool]:
    """Imports if that would still do what the user saw. Else gives the new preview, and False."""
    files = uploads.held(user, term, upload)
    preview = preview_import(term, user, files)  # reading files is slow, so it is not done under the lock
    if preview.digest != digest:
        return preview, False
    with locked(term):
        if load_problem(term) != preview.before:
            return preview, False
        uploads.use_up(upload)
        named = (_("File"), "", ", ".join(name for name, _data in files))
        log = Log(user, _("imported a spreadsheet into"), [named, *log_details(preview.changes)])
        save_changes(term, preview.before, preview.after, log)
    return preview, True


def save_changes(term: Term, before: Problem, after: Problem, log: Log) -> None:
    """Call it under the term's lock. A teacher whose availability came in this way counts as having answered."""
    change_term(term, after, log)
    grids = {teacher.name: teacher.availability for teacher in before.teachers}
    mark_answered(term, {row.name for row in after.teachers if row.availability != grids.get(row.name)})


def log_details(found: Iterable[Change]) -> list[audit.Detail]:
    """How many records each table gained, and then the values that were replaced."""
    added: Counter[Text] = Counter()
    cells: list[audit.Detail] = []
    for change in found:
        if change.added and change.table != "availability":
            added[change.title] += 1
            continue
        for cell in change.cells:
            label = _CELL.fill(table=change.title, record=change.record[:80], column=cell.column)
            cells.append((label, cell.before[:300], cell.after[:300]))
    return [*((title, "", _ADDED.fill(count=count)) for title, count in added.items()), *cells[:_MOST_LOGGED]]
