"""A timetable on screen: one grid or the master sheet, its figures, and what is marked on it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from typing import Any
from urllib.parse import urlencode

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_GET

from solver.check import Violation
from timetable.accounts.views.access import planners_only
from timetable.grids.blocks import SCOPES
from timetable.grids.board import ROWS_ON_A_PAGE, Board, Filters
from timetable.grids.cards import Cards
from timetable.grids.marks import worst_first
from timetable.grids.overview import overview_context
from timetable.grids.picker import picker_list
from timetable.grids.results import address_of, cost_by_rule, rule_key, violations_in
from timetable.grids.schedule import Schedule
from timetable.grids.stored import schedule_of
from timetable.grids.tables import band_table, week_table
from timetable.grids.week import Week
from timetable.models import Timetable
from timetable.names import shift_name
from timetable.terms.fit import misfit, misfit_context
from timetable.web.paging import page_of

TABS = {"groups": _("By class"), "teachers": _("By teacher"), "rooms": _("By room")}
_SENTENCES, _RULES = 15, 100
_PARTS = ("conflicts", "unplaced", "unstaffed", "wishes")  # of `Marks`


@planners_only
@require_GET
def timetable_page(request: HttpRequest, pk: int) -> HttpResponse:
    timetable = get_object_or_404(Timetable.objects.select_related("term"), pk=pk)
    if "misfit" in request.GET:
        return render(request, "versions/misfit.html", {"misfit": misfit(timetable)})
    context = {"term": timetable.term, "section": "versions", **result_context(request, timetable)}
    context |= misfit_context(None if timetable.is_draft else timetable)
    return render(request, "grids/timetable.html", context)


def result_context(request: HttpRequest, timetable: Timetable) -> dict[str, Any]:
    """For grids/result.html and overview.html. The query chooses the grid, what to highlight and what to list."""
    schedule = schedule_of(timetable)
    report, highlighted = schedule.report, set(numbers_in(request.GET.get("lessons", "")))
    scopes = [scope for scope in SCOPES if schedule.names(scope)]
    by, name = request.GET.get("by", ""), request.GET.get("name", "")
    by = by if by in (*scopes, "master") else scopes[0] if scopes else "master"
    rules = schedule.kept("cost by rule", lambda: cost_by_rule(schedule.problem, report))
    rule = next((row for row in rules if row.key == request.GET.get("rule")), None)
    marks, part = schedule.marks, request.GET.get("list", "")
    listed = worst_first(getattr(marks, part)) if part in _PARTS else marks.everything
    if asked := request.GET.get("rule"):
        listed = [row for row in listed if rule_key(row.kind, row.rule) == asked]
    page = page_of(request, listed, _SENTENCES)
    cards = Cards(schedule, tight=by == "master", highlighted=highlighted)
    if by == "master":
        filters = filters_in(request.GET, name if name in scopes else (*scopes, "groups")[0])
        grid = board_context(Board(schedule, filters, only=highlighted), cards, {"by": by, "name": filters.scope})
    else:
        grid = _week_context(schedule, by, name, cards)
    return (
        grid
        | overview_context(request, timetable, schedule)
        | {
            "timetable": timetable,
            "report": report,
            "marks": marks,
            "filtered": part in _PARTS or bool(asked),
            "by": by,
            "tabs": {scope: TABS[scope] for scope in scopes},
            "rules": rules[:_RULES],
            "more_rules": len(rules[_RULES:]),
            "chosen_rule": rule,
            "sentence_page": page,
            "sentences": _linked(schedule, page),
        }
    )


def numbers_in(text: str) -> list[int]:
    return [int(digits) for digits in re.findall(r"[0-9]{1,9}", text)]


def filters_in(query: Mapping[str, Any], scope: str) -> Filters:
    """`from` is the number of the first row."""
    first = (*numbers_in(query.get("from", "")), 0)[0]
    return Filters(
        scope, query.get("shift", ""), query.get("course", ""), query.get("q", ""), first // ROWS_ON_A_PAGE + 1
    )


def board_context(board: Board, cards: Cards, query: dict[str, str]) -> dict[str, Any]:
    """For grids/board.html and grids/board_bar.html. `query` is the board's address without its filters."""
    filtered = query | {"shift": board.shift, "course": board.course, "q": board.words}
    return {
        "board": board,
        "board_query": query,
        "bands": [band_table(band, cards) for band in board.bands],
        "shifts": [(shift, shift_name(shift)) for shift in board.shifts],
        "parts": [
            ("?" + urlencode(filtered | {"from": number * ROWS_ON_A_PAGE}), names[0], names[-1])
            for number, names in enumerate(board.pages)
        ],
    }


def _linked(schedule: Schedule, violations: Iterable[Violation]) -> list[tuple[Violation, str | None]]:
    return [(violation, address_of(schedule, violation)) for violation in violations]


def _week_context(schedule: Schedule, scope: str, asked: str, cards: Cards) -> dict[str, Any]:
    """Opens on the first conflict, unless a name is asked for."""
    names, owners, found = schedule.names(scope), schedule.owners(scope), schedule.find(scope, asked)
    candidates = set(owners or names)
    in_term_order = (row for row in getattr(schedule.index, scope) if row in candidates)
    name = found or min(in_term_order, key=lambda row: (scope, row) not in schedule.owners_in_conflict)
    order = owners if name in owners else names  # the arrows step over sub-groups and empty weeks
    at, week = order.index(name), Week(schedule, scope, name)
    violations = violations_in(week)
    return {
        "week": week,
        "table": week_table(week, cards),
        "unknown_name": "" if found else asked,
        "picker": picker_list(schedule, scope),
        "previous_name": order[at - 1],
        "next_name": order[(at + 1) % len(order)],
        "own_sentences": _linked(schedule, violations[:_SENTENCES]),
        "own_count": len(violations),
    }
