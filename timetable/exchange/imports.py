"""Previewing and confirming the import of spreadsheets into a term."""

from __future__ import annotations

import hashlib
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, partial

from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _

from solver.derive import previous_timetable
from solver.limits import MAX_NAME
from solver.messages import Fault, InputError, Text
from solver.problem import Problem
from solver.solution import to_rows
from timetable.accounts import audit
from timetable.availability.collection import mark_answered
from timetable.exchange import reach, uploads
from timetable.exchange.spreadsheets import Change, Review, changes, import_files
from timetable.models import ImportAnswer, Term, Timetable, User
from timetable.terms.documents import Log, change_term, completed, load_problem, locked

_MOST_LOGGED = 200
_CELL = Text("{table}: {record}: {column}")
_ADDED = Text("{count} added")


@dataclass(frozen=True)
class Preview:
    """What an import would do, and how its files were read. If it has faults, `after` is `before`."""

    before: Problem
    after: Problem
    review: Review
    notes: tuple[Fault, ...] = ()
    faults: tuple[Fault, ...] = ()  # open questions too
    has_timetable: bool = False

    @cached_property
    def changes(self) -> list[Change]:
        return [] if self.faults else changes(self.before, self.after, get_language() or "en")

    @cached_property
    def digest(self) -> str:
        """Of what the user is shown."""
        shown = [
            (c.table, c.record, c.added, [(d.column.en, d.before, d.after) for d in c.cells]) for c in self.changes
        ]
        return hashlib.sha256(repr((shown, self.has_timetable)).encode()).hexdigest()


def review_with(answers: Mapping[str, str]) -> Review:
    return Review(answers, dict(ImportAnswer.objects.values_list("key", "value")))


def remember(review: Review) -> None:
    rows = [ImportAnswer(key=key, value=value) for key, value in review.to_remember().items()]
    ImportAnswer.objects.bulk_create(rows, update_conflicts=True, unique_fields=["key"], update_fields=["value"])


def preview_import(term: Term, user: User, files: uploads.Files, answers: Mapping[str, str]) -> Preview:
    """Writes nothing. Its faults are all that stop the import, those of permission too."""
    before, review, language = load_problem(term), review_with(answers), get_language() or "en"
    try:
        result = import_files(before, files, language, partial(reach.objections, user, term, before), review)
        return Preview(before, completed(before, result.problem), review, result.notes, (), result.has_timetable)
    except InputError as error:
        return Preview(before, before, review, faults=error.faults)


def confirm_import(term: Term, user: User, upload: int, preview: Preview) -> Term | Timetable | None:
    """Gives the draft of the files' timetable, or else the term. None if the term changed since the preview."""
    files = ", ".join(uploads.names(upload))
    details = [(_("File"), "", files), *log_details(preview.changes)]
    with locked(term):
        if load_problem(term) != preview.before:
            return None
        uploads.use_up(upload)
        save_changes(term, preview.before, preview.after, Log(user, _("imported a spreadsheet into"), details))
        remember(preview.review)
        return save_draft(term, user, files) if preview.has_timetable else term


def save_draft(term: Term, user: User, source: str) -> Timetable:
    """The timetable in the lessons' `previous`, as a draft."""
    problem, name = load_problem(term), gettext("Imported from %(file)s") % {"file": source}
    rows = to_rows(problem, previous_timetable(problem))
    draft = term.timetables.create(name=name[:MAX_NAME], lessons=rows, created_by=user)
    audit.record(user, audit.ADDED, draft)
    return draft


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
