"""The searchable list of each table."""

from __future__ import annotations

from itertools import compress
from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse

from timetable.accounts.views.access import planners_only
from timetable.models import Term
from timetable.terms.documents import TermData
from timetable.terms.edits import curriculum
from timetable.terms.forms.people import own_course_names
from timetable.terms.views.common import in_term
from timetable.terms.views.listings import Cell, Row
from timetable.terms.views.registry import TABLES, Table
from timetable.web.paging import matching, page_of


@planners_only
@in_term
def record_list(request: HttpRequest, term: Term, table: Table) -> HttpResponse:
    data = TermData(term)
    rows, ids = list(table.rows(data)), data.ids(table.name)
    used = [any(row.cells[place] != "" for row in rows) for place in range(len(table.columns) - 1)]
    rows = [row._replace(cells=list(compress(row.cells, used))) for row in rows]
    context: dict[str, Any] = {"any": bool(rows), "columns": list(compress(table.columns, [True, *used]))}
    if table.name == "offerings":
        context["whose"], codes = _chosen_sheets(request, data)
        rows = [row for row in rows if row.name in codes]
    if table.name in ("offerings", "groups"):
        context |= curriculum_offer(request, data)
    page = page_of(request, matching(request, rows, lambda row: (row.name, *row.cells)))
    context |= {
        "term": term,
        "table": table,
        "section": table.section,
        "tabs": [TABLES[name] for name in table.tabs],
        "page": page,
        "rows": [_linked(request, term, table, row, ids[row.name]) for row in page],
        "can_add": table.can_add(request.user, term),
    }
    return render(request, "terms/tables/list.html", context)


def _linked(request: HttpRequest, term: Term, table: Table, row: Row, pk: int) -> dict[str, Any]:
    cells = []
    for cell in row.cells:
        text, link, warning = cell if isinstance(cell, Cell) else Cell(cell)
        if link == "availability":
            link = reverse(table.routes[link], args=[term.pk, pk])
        elif link:
            link = f"{reverse('offering_list', args=[term.pk])}?{link}={pk}"
        cells.append((text, link, warning))
    url = reverse(table.routes["edit"], args=[term.pk, pk])
    back = "?" + urlencode({"next": request.get_full_path()}) if request.GET else ""
    return {"name": row.name, "url": url + back, "colour": row.colour, "cells": cells}


def chosen(request: HttpRequest, data: TermData, key: str, table: str) -> str | None:
    """The name of the record whose id is in the query."""
    wanted = request.GET.get(key)
    return next((name for name, pk in data.ids(table).items() if str(pk) == wanted), None) if wanted else None


def _chosen_sheets(request: HttpRequest, data: TermData) -> tuple[str | None, set[str]]:
    offerings = data.problem.offerings
    if name := chosen(request, data, "teacher", "teachers"):
        return name, {row.id for row in offerings if name in (*row.teachers, row.pinned_teacher)}
    if name := chosen(request, data, "subject", "subjects"):
        return name, {row.id for row in offerings if row.subject == name}
    if name := chosen(request, data, "group", "groups"):
        leaves_of = data.problem.index.leaves_of
        leaves = set(leaves_of([name]))
        return name, {row.id for row in offerings if not leaves.isdisjoint(leaves_of(row.groups))}
    return None, {row.id for row in offerings}


def curriculum_offer(request: HttpRequest, data: TermData, only: str | None = None) -> dict[str, Any]:
    """The context of tables/curriculum.html: the user's classes that lack sheets which their curriculum has."""
    courses = own_course_names(request.user, data.term)
    missing = curriculum.missing_sheets(data.problem, None if only is None else [only])
    names = [group.name for group, _entries in missing if courses is None or group.course in courses]
    ids = data.ids("groups")
    return {
        "missing_count": len(names),
        "missing_classes": [(ids[name], name) for name in dict.fromkeys(names)],
        "doubles": curriculum.prefers_doubles(data.problem),
    }
