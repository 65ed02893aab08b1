"""The searchable list of each table."""

from __future__ import annotations

from collections.abc import Iterable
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
from timetable.terms.views.listings import Cell, Listing
from timetable.terms.views.registry import TABLES, Table
from timetable.web.paging import matching, page_of


@planners_only
@in_term
def record_list(request: HttpRequest, term: Term, table: Table) -> HttpResponse:
    data, user = TermData(term), request.user
    listing, ids = table.listing(data), data.ids(table.name)
    whose, found = found_records(request, data, table, listing)
    page = page_of(request, found)
    cells = {name: listing.cells(listing.records[name]) for name in page}
    used = [any(row[place] != "" for row in cells.values()) for place in range(len(table.columns) - 1)]
    rows = [
        _linked(request, term, table, ids[name], compress(row, used))
        | {"name": name, "colour": listing.colour(listing.records[name])}
        for name, row in cells.items()
    ]
    can_add = table.can_add(user, term)
    context = {
        "term": term,
        "table": table,
        "section": table.section,
        "tabs": [TABLES[name] for name in table.tabs],
        "any": bool(listing.records),
        "whose": whose,
        "columns": list(compress(table.columns, [True, *used])),
        "page": page,
        "rows": rows,
        "can_add": can_add,
        "in_bulk": can_add and bool(table.form.in_bulk),
    }
    if table.name in ("offerings", "groups"):
        context |= curriculum_offer(request, data)
    return render(request, "terms/tables/list.html", context)


def found_records(request: HttpRequest, data: TermData, table: Table, listing: Listing) -> tuple[str | None, list[str]]:
    """The names of the records that the query finds, after that of the one whose offer sheets it asks for."""
    whose, codes = _chosen_sheets(request, data) if table.name == "offerings" else (None, None)
    names = [name for name in listing.records if codes is None or name in codes]
    return whose, matching(request, names, lambda name: (name, *listing.cells(listing.records[name])))


def _linked(request: HttpRequest, term: Term, table: Table, pk: int, row: Iterable[Any]) -> dict[str, Any]:
    cells = []
    for cell in row:
        text, link, warning = cell if isinstance(cell, Cell) else Cell(cell)
        if link in ("availability", "block"):
            link = reverse(table.routes.get(link, "option_block_edit"), args=[term.pk, pk])
        elif link:
            link = f"{reverse('offering_list', args=[term.pk])}?{link}={pk}"
        cells.append((text, link, warning))
    back = "?" + urlencode({"next": request.get_full_path()}) if request.GET else ""
    return {"pk": pk, "url": reverse(table.routes["edit"], args=[term.pk, pk]) + back, "cells": cells}


def chosen(request: HttpRequest, data: TermData, key: str, table: str) -> str | None:
    """The name of the record whose id is in the query."""
    wanted = request.GET.get(key)
    return next((name for name, pk in data.ids(table).items() if str(pk) == wanted), None) if wanted else None


def _chosen_sheets(request: HttpRequest, data: TermData) -> tuple[str | None, set[str] | None]:
    offerings = data.problem.offerings
    if name := chosen(request, data, "teacher", "teachers"):
        return name, {row.id for row in offerings if name in (*row.teachers, row.pinned_teacher)}
    if name := chosen(request, data, "subject", "subjects"):
        return name, {row.id for row in offerings if row.subject == name}
    if name := chosen(request, data, "group", "groups"):
        leaves_of = data.problem.index.leaves_of
        leaves = set(leaves_of([name]))
        return name, {row.id for row in offerings if not leaves.isdisjoint(leaves_of(row.groups))}
    return None, None


def curriculum_offer(request: HttpRequest, data: TermData, only: str | None = None) -> dict[str, Any]:
    """The context of tables/curriculum.html: the user's classes that lack sheets which their curriculum has."""
    courses = own_course_names(request.user, data.term)
    missing = curriculum.missing_sheets(data.problem, None if only is None else [only])
    names = [group.name for group, _entries in missing if courses is None or group.course in courses]
    ids = data.ids("groups")
    return {
        "missing_count": len(names),
        "missing_classes": [(ids[name], name) for name in dict.fromkeys(names)],
        "doubles": names and curriculum.prefers_doubles(data.problem),
    }
