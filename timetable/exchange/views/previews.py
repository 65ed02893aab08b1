"""What the previews of both kinds of import show: how the files were read, and what would change."""

from __future__ import annotations

from itertools import groupby
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from timetable.exchange.imports import Preview
from timetable.models import Term, Timetable

_MOST_SHOWN = 300  # of one table's records, of the guesses, and of the notes
_FOLDED = ("days", "periods", "weeks", "lessons", "rules")  # while they only gain records
_MOST_OPEN = 3  # layouts that are shown unfolded


def review_context(preview: Preview, upload: int | None) -> dict[str, Any]:
    review = preview.review
    questions = [decision for decision in review.decisions.values() if decision.is_open]
    guesses = [decision for decision in review.general() if not decision.is_open]
    layouts = [
        {
            "layout": layout,
            "columns": [layout.columns.get(position) for position in range(len(layout.labels))],
            "others": [decision for decision in layout.others.values() if not decision.is_open],
            "is_open": len(review.layouts) <= _MOST_OPEN or any(d.source != "guess" for d in layout.decisions()),
        }
        for layout in review.layouts.values()
    ]
    asked = review.questions()
    return {
        "preview": preview,
        "upload": upload,
        "faults": [fault for fault in preview.faults if fault not in asked],
        "questions": questions[:_MOST_SHOWN],
        "layouts": layouts,
        "guesses": guesses[:_MOST_SHOWN],
        "hidden_guesses": max(0, len(guesses) - _MOST_SHOWN),
        "notes": preview.notes[:_MOST_SHOWN],
        "hidden_notes": max(0, len(preview.notes) - _MOST_SHOWN),
    }


def changed_tables(preview: Preview) -> list[dict[str, Any]]:
    tables = []
    for title, group in groupby(preview.changes, lambda change: change.title):
        rows = sorted(group, key=lambda change: change.added)  # what is overwritten deserves the first look
        added, shown = sum(change.added for change in rows), rows[:_MOST_SHOWN]
        tables.append(
            {
                "title": title,
                "rows": [change for change in shown if change.cells],
                "names": [change.record for change in shown if not change.cells],
                "is_open": added < len(rows)
                or (sum(bool(change.cells) for change in rows) <= 12 and rows[0].table not in _FOLDED),
                "in_summary": rows[0].table not in ("weeks", "lessons"),  # details of the offer sheets
                "added": added,
                "rows_in_all": len(rows),
                "changed": len(rows) - added,
                "hidden": len(rows) - len(shown),
            }
        )
    return tables


def imported(request: HttpRequest, result: Term | Timetable) -> HttpResponse:
    if isinstance(result, Timetable):
        messages.info(request, _("The file's timetable is this draft. You can edit it, or have Quadro improve it."))
    return redirect(result)
