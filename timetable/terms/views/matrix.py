"""The class-by-subject matrix. A large school's comes in bands of classes, each fetched as it is scrolled to."""

from __future__ import annotations

import json
from functools import cached_property
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from solver.problem import Group, Offering
from timetable.accounts.views.access import planners_only
from timetable.models import Term
from timetable.names import folded, natural
from timetable.terms.colours import subject_colours
from timetable.terms.documents import TermData
from timetable.terms.edits import matrix as cells
from timetable.terms.edits.loads import Loads
from timetable.terms.forms.matrix import ASSIGN, MatrixForm, Typed
from timetable.terms.forms.people import own_course_names
from timetable.terms.views.common import in_term, posted
from timetable.terms.views.listings import few, load_words, periods_words, weeks_words
from timetable.web.paging import matching, page_of

_SHORT_LIST = 30  # with no more subjects or teachers than this, all are shown
_WIDE_BAND, _NARROW_BAND = 40, 6  # classes in a band that shows every subject, and in one that shows only theirs


@planners_only
@in_term
def matrix(request: HttpRequest, term: Term) -> HttpResponse:
    """The page's script posts each cell as it is left, and asks for JSON. Without it, the whole form is posted."""
    form = MatrixForm(posted(request), TermData(term), own_course_names(request.user, term))
    if request.method == "POST":
        count = form.commit(request.user)
        if request.headers.get("Accept") == "application/json":
            return JsonResponse(_Band(request, form).answers())
        messages.success(request, ngettext("%(count)s cell saved.", "%(count)s cells saved.", count) % {"count": count})
        if not form.errors:
            return redirect(request.get_full_path())
    band = _Band(request, form)
    template = "terms/matrix/band.html" if request.headers.get("HX-Request") else "terms/matrix/page.html"
    return render(request, template, band.totals(band.groups) | band.grid())


@planners_only
@require_POST
def matrix_totals(request: HttpRequest, term_id: int) -> HttpResponse:
    """The totals of the posted `classes`, and of their teachers. Nothing is written."""
    data, wanted = TermData(get_object_or_404(Term, pk=term_id)), set(request.POST.getlist("classes"))
    groups = [row for pk, row in zip(data.row_ids("groups"), data.problem.groups, strict=True) if str(pk) in wanted]
    return render(request, "terms/matrix/totals.html", _Band(request, MatrixForm(None, data, None)).totals(groups))


class _Band:
    def __init__(self, request: HttpRequest, form: MatrixForm) -> None:
        self.request, self.form, self.data, self.problem = request, form, form.source, form.source.problem
        self.ids = {table: self.data.ids(table) for table in ("groups", "subjects", "offerings")}
        self.back = urlencode({"next": request.path})

    @cached_property
    def page(self) -> Any:
        columns, may_edit = cells.columns_of(self.problem, self.form.cells), self.form.may_edit
        columns.sort(key=lambda row: (not may_edit(row), natural(row.course or ""), natural(row.name)))
        found = matching(self.request, columns, lambda row: (row.name, row.course or ""))
        return page_of(self.request, found, _WIDE_BAND if len(self.problem.subjects) <= _SHORT_LIST else _NARROW_BAND)

    @cached_property
    def groups(self) -> list[Group]:
        return list(self.page)

    def totals(self, groups: list[Group]) -> dict[str, Any]:
        problem, names = self.problem, {group.name for group in groups}
        loads, staff = self.data.derived(Loads), {row.name for row in problem.teachers}
        if len(staff) > _SHORT_LIST:
            here = (row for row in problem.offerings if not names.isdisjoint(row.groups))
            staff &= {name for row in here for name in (*row.teachers, row.pinned_teacher)}
        columns = [(self.ids["groups"][row.name], row.name, loads.of_group(row.name)) for row in groups]
        teachers = [(name, loads.of_teacher(name)) for name in sorted(staff, key=natural)]
        return {
            "columns": [(pk, name, load, load_words(load)) for pk, name, load in columns],
            "teachers": [(name, load, load_words(load)) for name, load in teachers],
        }

    def subjects(self) -> list[str]:
        """Those of these classes' sheets and curricula, and those that the person asked for or typed in."""
        problem = self.problem
        planning = {row.subject for row in problem.offerings if row.planning}
        planning -= {subject for _name, subject in self.form.cells}
        names = sorted(self.ids["subjects"].keys() - planning, key=natural)
        if len(problem.subjects) <= _SHORT_LIST:
            return names
        classes, stages = {row.name for row in self.groups}, {(row.course, row.semester) for row in self.groups}
        used = {subject for name, subject in (*self.form.cells, *self.form.places.values()) if name in classes}
        used |= {e.subject for row in problem.courses for e in row.curriculum if (row.name, e.semester) in stages}
        asked = set(map(folded, self.request.GET.getlist("subject")))
        return [name for name in names if name in used or (asked and folded(name) in asked)]

    def grid(self) -> dict[str, Any]:
        problem, subjects = self.problem, self.subjects()
        colours = subject_colours(problem)
        rows = [(name, colours[name], [self.cell(group, name) for group in self.groups]) for name in subjects]
        seen = {cell["key"]: cell["stored"] for _, _, row in rows for cell in row if any(cell.get("stored", ()))}
        return {
            "term": self.data.term,
            "page": self.page,
            "rows": rows,
            "seen": json.dumps(seen),
            "errors": self.form.errors,
            "ready": bool(problem.groups and problem.subjects),
            "editable": any(map(self.form.may_edit, self.groups)),
            "choices": [ASSIGN, *sorted((row.name for row in problem.teachers), key=natural)],
            "subjects": sorted(self.ids["subjects"], key=natural) if len(problem.subjects) > _SHORT_LIST else [],
        }

    def cell(self, group: Group, subject: str) -> dict[str, Any]:
        key = f"{self.ids['groups'][group.name]}-{self.ids['subjects'][subject]}"
        offerings = self.form.cells.get((group.name, subject), [])
        value = cells.value_of(self.problem, offerings)
        if value is None or not self.form.may_edit(group):
            links = [(self.url(row), periods_words(self.problem, row), few(row.teachers, 2)) for row in offerings]
            return {"links": links}
        stored, wrong = Typed.of(value), key in self.form.errors
        return {
            "key": key,
            "group": group.name,
            "stored": stored,
            "typed": self.form.typed[key] if wrong else stored,
            "url": self.url(offerings[0]) if offerings else "",
            "weeks": weeks_words(self.problem, offerings[0]) if offerings else "",
            "wrong": wrong,
        }

    def url(self, sheet: Offering) -> str:
        route = "option_block_edit" if sheet.parallel else "offering_edit"
        return f"{reverse(route, args=[self.data.term.pk, self.ids['offerings'][sheet.id]])}?{self.back}"

    def answers(self) -> dict[str, Any]:
        """For each cell that was sent: what is now stored in it, and why it was refused, if it was."""
        groups, found = {row.name: row for row in self.problem.groups}, {}
        for key in self.form.typed:
            place = self.form.places.get(key)
            cell = self.cell(groups[place[0]], place[1]) if place else {}
            found[key] = {name: cell.get(name) for name in ("stored", "url", "weeks")}
            found[key]["error"] = self.form.errors.get(key)
        return found
