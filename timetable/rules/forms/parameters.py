"""A form field for each type of parameter in the catalogue of rules."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _

from solver.limits import MAX_NUMBER
from solver.problem import Problem
from solver.rules import Param
from timetable.names import shift_name
from timetable.rules.listing import target_labels
from timetable.terms.forms.fields import NumbersField
from timetable.terms.forms.painting import CHOSEN, TICKS, WRONG_WEEK, TimesField, WeekGrid
from timetable.terms.forms.subjects import known_tags
from timetable.terms.week_marks import Week
from timetable.web.choices import NameField, NamesField, Picker
from timetable.web.language import say

say_lazy = lazy(say, str)
_BOUND = re.compile(r"([0-9]{1,6})\s*[-–]\s*([0-9]{1,6})")


def field_for(param: Param, problem: Problem, week: Week) -> forms.Field:
    options: dict[str, Any] = {"label": say_lazy(param.label), "required": param.required}
    match param.type:
        case "number":
            return forms.IntegerField(min_value=0, max_value=MAX_NUMBER, **options)
        case "decimal":
            return forms.FloatField(min_value=0, max_value=MAX_NUMBER, **options)
        case "subject":
            subject = NameField(**options)
            subject.offer(target_labels(problem, "subjects"))
            return subject
        case "shifts":
            shifts = NamesField(widget=forms.CheckboxSelectMultiple, **options)
            shifts.offer({name: shift_name(name) for name, _periods in week.shifts if name})
            return shifts
        case "tags":
            tags = NamesField(**options)
            tags.offer(known_tags(problem))
            return tags
        case "flag":
            return forms.BooleanField(**options)
        case "periods" | "days":
            return NumbersField(enumerate(getattr(week, param.type)), **options)
        case "times":
            return TimesField(week, **options)
        case "windows":
            return StretchesField(week, **options)
        case "bounds":
            return BoundsField(help_text=_("Fewest and most for each stretch, in order, such as 0-2, 1-3."), **options)
        case "costs":
            return CostsField([say_lazy(part) for part in param.parts], **options)
        case "rooms":
            rooms = NamesField(widget=Picker(ordered=True), **options)
            rooms.offer(target_labels(problem, "rooms"))
            return rooms


class BoundsField(forms.CharField):
    def prepare_value(self, value: Any) -> Any:
        return self.describe(value) if isinstance(value, list | tuple) else value

    def describe(self, value: Sequence[Sequence[int]] | None) -> str:
        return ", ".join(f"{least}-{most}" for least, most in value or ())

    def clean(self, value: Any) -> list[list[int]]:
        pairs = []
        for part in filter(None, map(str.strip, re.split("[,;]", super().clean(value)))):
            if not (found := _BOUND.fullmatch(part)):
                raise forms.ValidationError(_('"%(text)s" is not a pair such as 0-2.') % {"text": part[:40]})
            pairs.append([int(found[1]), int(found[2])])
        return pairs

    def has_changed(self, initial: Any, data: Any) -> bool:
        return self.describe(initial) != (data or "").strip()


class CostsWidget(forms.MultiWidget):
    template_name = "web/widgets/costs.html"

    def decompress(self, value: Any) -> list[Any]:
        return list(value or [None] * len(self.widgets))


class CostsField(forms.MultiValueField):
    def __init__(self, labels: Sequence[str], **options: Any) -> None:
        self.labels = labels
        fields = [forms.IntegerField(min_value=0, max_value=MAX_NUMBER) for label in labels]
        widget = CostsWidget([forms.NumberInput({"min": 0, "title": label}) for label in labels])
        super().__init__(fields, widget=widget, require_all_fields=False, **options)

    def compress(self, data_list: Sequence[int]) -> list[int]:
        return list(data_list)

    def describe(self, value: Sequence[int] | None) -> str:
        return ", ".join(f"{label} {cost}" for label, cost in zip(self.labels, value or (), strict=False))


class StretchesWidget(forms.Widget):
    template_name = "web/widgets/stretches.html"
    use_fieldset = True

    def __init__(self, week: Week) -> None:
        super().__init__()
        self.week = week

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        grid = WeekGrid(self.week, TICKS, TICKS[0].mark, CHOSEN).render("", "")
        shifts = json.dumps([list(periods) for _name, periods in self.week.shifts])
        return super().get_context(name, value, attrs) | {"grid": grid, "shifts": shifts}


class StretchesField(forms.Field):
    """Lists of [day, period], submitted as JSON. They may overlap, so one grid of marks could not hold them."""

    def __init__(self, week: Week, **options: Any) -> None:
        self.week = week
        super().__init__(widget=StretchesWidget(week), **options)

    def prepare_value(self, value: Any) -> Any:
        return value if isinstance(value, str) else json.dumps(value or [])

    def to_python(self, value: Any) -> list[list[list[int]]]:
        days, periods = range(len(self.week.days)), range(len(self.week.periods))
        try:
            stretches = [
                [[days.index(day), periods.index(period)] for day, period in dict.fromkeys(map(tuple, stretch))]
                for stretch in json.loads(value or "[]")
            ]
        except (ValueError, TypeError, RecursionError):
            raise forms.ValidationError(WRONG_WEEK) from None
        if [] in stretches:
            cause = _("Stretch %(number)s has no period: paint it or remove it.")
            raise forms.ValidationError(cause % {"number": stretches.index([]) + 1})
        return stretches

    def has_changed(self, initial: Any, data: Any) -> bool:
        return super().has_changed(json.loads(self.prepare_value(initial)), data)

    def describe(self, value: Sequence[Sequence[Sequence[int]]] | None) -> str:
        return "\n".join(map(self.week.spoken, value or ()))
