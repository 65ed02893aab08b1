"""A timetable on screen: one grid or the master sheet, its conflicts, and its cost by rule."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_GET

from solver.check import Violation, check
from timetable.accounts.views.access import planners_only
from timetable.grids.blocks import SCOPES, Sheet
from timetable.grids.results import address_of, cost_by_rule, rule_key, violations_in, worst_first
from timetable.models import Timetable
from timetable.terms.timetables import read_version
from timetable.web.paging import matching, page_of

TABS = {"groups": _("By class"), "teachers": _("By teacher"), "rooms": _("By room")}
_MASTER_ROWS = 60
_SENTENCES = 15


@planners_only
@require_GET
def timetable_page(request: HttpRequest, pk: int) -> HttpResponse:
    timetable = get_object_or_404(Timetable.objects.select_related("term"), pk=pk)
    context = {"term": timetable.term, "section": "versions", **result_context(request, timetable)}
    return render(request, "grids/timetable.html", context)


def result_context(request: HttpRequest, timetable: Timetable) -> dict[str, Any]:
    """For grids/result.html. The query chooses the grid, the lessons to highlight and the rule to list."""
    problem, solution = read_version(timetable)
    report = check(problem, solution)
    sheet = Sheet(problem, solution, report, set(numbers_in(request.GET.get("lessons", ""))))
    scopes = [scope for scope in SCOPES if sheet.schedule.names(scope)]
    by, name = request.GET.get("by", ""), request.GET.get("name", "")
    by = by if by in (*scopes, "master") else scopes[0] if scopes else "master"
    rules = cost_by_rule(problem, report)
    rule = next((row for row in rules if row.key == request.GET.get("rule")), None)
    listed = (row for row in report.violations if rule is None or rule_key(row.kind, row.rule) == rule.key)
    page = page_of(request, worst_first(listed), _SENTENCES)
    return {
        "timetable": timetable,
        "report": report,
        "unplaced": solution.placements.count(None),
        "by": by,
        "tabs": {scope: TABS[scope] for scope in scopes},
        "rules": rules,
        "chosen_rule": rule,
        "sentence_page": page,
        "sentences": _linked(sheet, page),
        **(_master(request, sheet, name if name in scopes else (*scopes, "groups")[0]) if by == "master" else {}),
        **(_week(sheet, by, name) if by != "master" else {}),
    }


def numbers_in(text: str) -> list[int]:
    return [int(digits) for digits in re.findall(r"[0-9]{1,9}", text)]


def _linked(sheet: Sheet, violations: Iterable[Violation]) -> list[tuple[Violation, str | None]]:
    return [(violation, address_of(sheet, violation)) for violation in violations]


def _week(sheet: Sheet, scope: str, asked: str) -> dict[str, Any]:
    """Opens on the first conflict, unless a name is asked for. A form may respell the line breaks in that name."""
    names = sheet.schedule.names(scope)
    owners = sheet.schedule.owners(scope)
    troubled = {name for name in names if any(tile.mark == "hard" for tile in sheet.tiles(scope, name))}
    found = asked if asked in names else next((row for row in names if row.splitlines() == asked.splitlines()), None)
    candidates = set(owners or names)
    in_term_order = (row for row in getattr(sheet.index, scope) if row in candidates)
    name = found or min(in_term_order, key=lambda row: row not in troubled)
    order = owners if name in owners else names  # the arrows step over sub-groups and empty weeks
    at = order.index(name)
    violations = violations_in(sheet, scope, name)
    return {
        "week": sheet.week(scope, name),
        "unknown_name": "" if found else asked,
        "names": [(row, row in troubled) for row in names],
        "previous_name": order[at - 1],
        "next_name": order[(at + 1) % len(order)],
        "own_sentences": _linked(sheet, violations[:_SENTENCES]),
        "own_count": len(violations),
    }


def _master(request: HttpRequest, sheet: Sheet, scope: str) -> dict[str, Any]:
    def texts(name: str) -> tuple[str, ...]:
        return (name, sheet.index.groups[name].course or "") if scope == "groups" else (name,)

    names = matching(request, sheet.schedule.owners(scope), texts)
    if highlighted := [name for name in names if any(tile.highlighted for tile in sheet.tiles(scope, name))]:
        names = highlighted
    first = min((*numbers_in(request.GET.get("from", "")), 0)[0], max(len(names) - 1, 0))
    first -= first % _MASTER_ROWS
    parts = [(at, names[at], names[at : at + _MASTER_ROWS][-1]) for at in range(0, len(names), _MASTER_ROWS)]
    return {"master": sheet.master(scope, names[first : first + _MASTER_ROWS]), "parts": parts, "first_row": first}
