"""What the editor's script sends."""

from __future__ import annotations

from typing import Any

from django import forms
from django.core import signing
from django.utils.translation import gettext

from solver.check import Resource
from solver.editing.board import Changes
from solver.solution import Placement
from timetable.editor.desk import Desk
from timetable.editor.history import Refused
from timetable.grids.blocks import SCOPES


class EditorRequest(forms.Form):
    """`seen` is the `Desk.state` that the page shows, and `by` and `name` are its grid."""

    seen = forms.CharField(required=False)
    by = forms.CharField(required=False)
    name = forms.CharField(required=False, strip=False)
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

    def number(self, desk: Desk) -> int:
        number = self.cleaned_data.get("lesson")
        if number is None or number >= len(desk.index.lessons):
            raise Refused(gettext("This draft has no such lesson."))
        return int(number)

    def time(self) -> tuple[int, int] | None:
        day, period = self.cleaned_data.get("day"), self.cleaned_data.get("period")
        return None if day is None or period is None else (day, period)

    def grid(self, desk: Desk) -> Resource | None:
        scope, name = self.text("by"), self.text("name")
        return (scope, name) if scope in SCOPES and name in getattr(desk.index, scope) else None

    def changes(self, desk: Desk) -> Changes:
        try:
            rows = signing.loads(self.text("value"), salt=_salt(desk))
        except signing.BadSignature:
            raise Refused(gettext("That chain of moves is not for this draft as it is now.")) from None
        return {number: Placement(day, period, room, tuple(staff)) for number, day, period, room, staff in rows}


def sealed(desk: Desk, changes: Changes) -> str:
    """A chain as the page holds it: good for one state of one draft."""
    rows = [[n, place.day, place.period, place.room, place.teachers] for n, place in changes.items() if place]
    return signing.dumps(rows, salt=_salt(desk))


def _salt(desk: Desk) -> str:
    return f"chain:{desk.draft.pk}:{desk.state}"
