"""What the editor's script sends."""

from __future__ import annotations

from dataclasses import asdict
from typing import Any

from django import forms
from django.core import signing
from django.utils.translation import gettext

from solver.check import Resource
from solver.editing.board import Changes
from solver.solution import Placement
from timetable.editor.history import Refused
from timetable.editor.open_draft import OpenDraft
from timetable.grids.blocks import SCOPES


class EditorRequest(forms.Form):
    """`seen` is the `OpenDraft.state` that the page shows, and `by` and `name` are the week, or the
    board's row, that the lesson was picked from.
    """

    seen = forms.CharField(required=False)
    by = forms.CharField(required=False)
    name = forms.CharField(required=False, strip=False)
    view = forms.CharField(required=False)
    conflict = forms.IntegerField(required=False, min_value=0)
    action = forms.CharField(required=False)
    lesson = forms.IntegerField(required=False, min_value=0)
    day = forms.IntegerField(required=False)
    period = forms.IntegerField(required=False)
    value = forms.CharField(required=False, strip=False)
    instead_of = forms.CharField(required=False, strip=False)

    def __init__(self, data: Any) -> None:
        super().__init__(data)
        self.is_valid()

    def text(self, field: str) -> str:
        return self.cleaned_data.get(field) or ""

    def number(self, opened: OpenDraft) -> int:
        number = self.cleaned_data.get("lesson")
        if number is None or number >= len(opened.index.lessons):
            raise Refused(gettext("This draft has no such lesson."))
        return int(number)

    def time(self) -> tuple[int, int] | None:
        day, period = self.cleaned_data.get("day"), self.cleaned_data.get("period")
        return None if day is None or period is None else (day, period)

    def grid(self, opened: OpenDraft) -> Resource | None:
        scope = self.text("by")
        name = opened.schedule.find(scope, self.text("name")) if scope in SCOPES else None
        return None if name is None else (scope, name)

    def changes(self, opened: OpenDraft) -> Changes:
        try:
            rows = signing.loads(self.text("value"), salt=_salt(opened))
        except signing.BadSignature:
            raise Refused(gettext("That chain of moves is not for this draft as it is now.")) from None
        return {number: place and Placement(**place | {"teachers": tuple(place["teachers"])}) for number, place in rows}


def sealed(opened: OpenDraft, changes: Changes) -> str:
    """A chain as the page holds it: good for one state of one draft."""
    rows = [[number, place and asdict(place)] for number, place in changes.items()]
    return signing.dumps(rows, salt=_salt(opened), compress=True)


def _salt(opened: OpenDraft) -> str:
    return f"chain:{opened.draft.pk}:{opened.state}"
