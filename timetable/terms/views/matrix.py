"""The class-by-subject matrix."""

from __future__ import annotations

import json
from typing import Any
from urllib.parse import quote

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from solver.problem import Group
from timetable.accounts.views.access import planners_only
from timetable.models import Term
from timetable.names import folded, natural
from timetable.terms.colours import subject_colours
from timetable.terms.documents import TermData
from timetable.terms.edits import matrix as cells
from timetable.terms.edits import sheets
from timetable.terms.edits.loads import Loads
from timetable.terms.forms.matrix import ASSIGN, MatrixForm, Typed
from timetable.terms.forms.people import own_course_names
from timetable.terms.views.common import in_term, posted
from timetable.terms.views.listings import few, load_words
from timetable.web.paging import matching, page_of

_ONE_PAGE, _CLASSES_A_PAGE = 8, 6  # a few more than a page holds are squeezed in
_SHORT_LIST = 30  # with no more subjects or teachers than this, all are shown


@planners_only
@in_term
def matrix(request: HttpRequest, term: Term) -> HttpResponse:
    form = MatrixForm(posted(request), TermData(term), own_course_names(request.user, term))
    if request.method == "POST" and "row" not in request.POST and form.commit(request.user):
        count = len(form.changes)
        messages.success(request, ngettext("%(count)s cell saved.", "%(count)s cells saved.", count) % {"count": count})
        return redirect(request.get_full_path())
    view = _View(request, form)
    return render(request, "terms/tables/matrix.html", view.totals() | view.grid())


@planners_only
@require_POST
def matrix_totals(request: HttpRequest, term_id: int) -> HttpResponse:
    """The totals as they would be after saving. Nothing is written."""
    term = get_object_or_404(Term, pk=term_id)
    form = MatrixForm(request.POST, TermData(term), own_course_names(request.user, term))
    form.is_valid()
    return render(request, "terms/tables/matrix_totals.html", _View(request, form).totals())


class _View:
    def __init__(self, request: HttpRequest, form: MatrixForm) -> None:
        self.request, self.form, self.data = request, form, form.source
        self.ids = {table: self.data.ids(table) for table in ("groups", "subjects", "offerings")}
        columns = cells.columns_of(self.data.problem, form.cells)
        columns.sort(key=lambda row: (not form.may_edit(row), natural(row.course or ""), natural(row.name)))
        found = matching(request, columns, lambda row: (row.name, row.course or ""))
        self.page = page_of(request, found, _ONE_PAGE if len(found) <= _ONE_PAGE else _CLASSES_A_PAGE)
        self.groups: list[Group] = list(self.page)

    def totals(self) -> dict[str, Any]:
        problem, names = self.form.problem, {group.name for group in self.groups}
        loads, staff = Loads(problem), {row.name for row in problem.teachers}
        if len(staff) > _SHORT_LIST:
            here = (row for row in problem.offerings if not names.isdisjoint(row.groups))
            staff &= {name for row in here for name in (*row.teachers, row.pinned_teacher)}
        columns = [(self.ids["groups"][row.name], row.name, loads.of_group(row.name)) for row in self.groups]
        teachers = [(name, loads.of_teacher(name)) for name in sorted(staff, key=natural)]
        return {
            "columns": [(pk, name, load, load_words(load)) for pk, name, load in columns],
            "teachers": [(name, load, load_words(load)) for name, load in teachers],
            "errors": list(self.form.errors.values())[:20],
        }

    def subjects(self) -> list[str]:
        """Those of these classes' sheets and curricula, and those that the person asked for or typed in."""
        problem, post = self.data.problem, self.request.POST
        names = sorted(self.ids["subjects"], key=natural)
        if len(names) <= _SHORT_LIST:
            return names
        classes, stages = {row.name for row in self.groups}, {(row.course, row.semester) for row in self.groups}
        used = {subject for name, subject in self.form.cells if name in classes}
        used |= {e.subject for row in problem.courses for e in row.curriculum if (row.name, e.semester) in stages}
        shown, asked = (
            {key.rpartition("-")[2] for key in post if key.startswith("hours-")},
            folded(post.get("subject", "")),
        )
        return [
            name for name in names if name in used or str(self.ids["subjects"][name]) in shown or folded(name) == asked
        ]

    def grid(self) -> dict[str, Any]:
        problem, subjects = self.data.problem, self.subjects()
        colours = subject_colours(problem)
        self.seen: dict[str, Typed] = {}
        rows = [(name, colours[name], [self.cell(group, name) for group in self.groups]) for name in subjects]
        return {
            "term": self.data.term,
            "page": self.page,
            "squeezed": len(self.groups) > _CLASSES_A_PAGE,
            "rows": rows,
            "seen": json.dumps(self.seen),
            "ready": bool(problem.groups and problem.subjects),
            "editable": any(map(self.form.may_edit, self.groups)),
            "choices": [ASSIGN, *sorted((row.name for row in problem.teachers), key=natural)],
            "other_subjects": sorted(set(self.ids["subjects"]).difference(subjects), key=natural),
            "unsaved": bool(self.form.typed),
            "here": quote(self.request.get_full_path()),
        }

    def cell(self, group: Group, subject: str) -> dict[str, Any]:
        key = f"{self.ids['groups'][group.name]}-{self.ids['subjects'][subject]}"
        offerings = self.form.cells.get((group.name, subject), [])
        links = [
            {
                "url": reverse("offering_edit", args=[self.data.term.pk, self.ids["offerings"][row.id]]),
                "hours": sheets.hours_text(sheets.lengths_of(row)) if row.active else "—",
                "teachers": few(row.teachers, 2),
            }
            for row in offerings
        ]
        value = cells.value_of(offerings)
        if value is None or not self.form.may_edit(group):
            return {"links": links}
        if offerings:
            self.seen[key] = Typed.of(value)
        typed = self.form.typed.get(key) or Typed.of(value)
        return {"key": key, "group": group.name, "typed": typed, "links": links, "wrong": key in self.form.errors}
