"""Fields that hold no more than the document does."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from difflib import get_close_matches
from functools import cached_property
from typing import Any

from django import forms
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from solver.limits import MAX_NAME, MAX_NUMBER, MAX_TEXT, WEIGHT_DECIMALS
from solver.problem import Problem
from timetable.names import folded, natural
from timetable.web.choices import NameField, options_html


def tidy(text: str) -> str:
    return unicodedata.normalize("NFC", " ".join(text.split()))


def sorted_names(problem: Problem, table: str) -> list[str]:
    return sorted((record.name for record in getattr(problem, table)), key=natural)


def datalist(id_: str, names: Iterable[str]) -> SafeString:
    options = options_html((name, "", "") for name in names)
    return format_html('<datalist id="{}">{}</datalist>', id_, options)


class SuggestingInput(forms.TextInput):
    suggestions: tuple[str, ...] = ()

    def render(self, name: str, value: Any, attrs: dict[str, Any] | None = None, renderer: Any = None) -> SafeString:
        if not self.suggestions or "list" in (attrs or {}):
            return super().render(name, value, attrs, renderer)
        attrs = {**(attrs or {}), "list": f"{name}-names", "autocomplete": "off"}
        return super().render(name, value, attrs, renderer) + datalist(attrs["list"], self.suggestions)


class LineField(forms.CharField):
    """One line, or None. What is typed takes the spelling of the suggestion that it stands for, if there is one."""

    widget = SuggestingInput

    def __init__(self, label: Any = None, *, required: bool = False, **options: Any) -> None:
        options.setdefault("max_length", MAX_NAME)
        super().__init__(label=label, required=required, empty_value=None, **options)
        self.names: tuple[str, ...] = ()
        self.respell = True

    def suggest(self, names: Iterable[str | None], respell: bool = True) -> Any:
        self.respell = respell
        self.names = self.widget.suggestions = tuple(dict.fromkeys(filter(None, names)))
        return self

    @cached_property
    def _by_folded(self) -> dict[str, str]:
        return {folded(name): name for name in reversed(self.names) if self.respell}

    def to_python(self, value: Any) -> Any:
        if not value or value in self.names:
            return value or None
        return self._by_folded.get(folded(value), tidy(value)) or None

    def has_changed(self, initial: Any, data: Any) -> bool:
        """A browser drops the line breaks of an imported name, and that is not an edit."""
        was = initial or ""
        same = tidy(data or "") in (tidy(was), tidy(re.sub("[\r\n]", "", was)))
        return not self.disabled and not same and (self.to_python(data) or "") != was


class KnownNameField(LineField):
    """One of the suggestions."""

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value and value not in self.names:
            nearest = get_close_matches(value[:MAX_NAME], self.names[:5000], n=1)
            text = _('There is no "%(name)s". Did you mean "%(nearest)s"?') if nearest else _('There is no "%(name)s".')
            raise forms.ValidationError(text % {"name": value[:MAX_NAME], "nearest": "".join(nearest)})


class TeacherField(KnownNameField):
    """A teacher's name, or its first words where only one teacher has them: "ana" for "Ana Lima"."""

    def to_python(self, value: Any) -> Any:
        name = super().to_python(value)
        if not name or name in self.names:
            return name
        words = [folded(word) for word in name.split()]
        found = [full for full in self.names if [folded(word) for word in full.split()[: len(words)]] == words]
        if len(found) > 1:
            text = _('"%(name)s" could be %(names)s. Type more of the name.')
            raise forms.ValidationError(text % {"name": name, "names": ", ".join(found[:5])})
        return found[0] if found else name


class OptionalNameField(NameField):
    """A name, or None."""

    def clean(self, value: Any) -> Any:
        return super().clean(value) or None


class NumbersField(forms.TypedMultipleChoiceField):
    def __init__(self, choices: Iterable[tuple[int, str]], **options: Any) -> None:
        super().__init__(choices=list(choices), coerce=int, widget=forms.CheckboxSelectMultiple, **options)

    def clean(self, value: Any) -> list[int]:
        return sorted(set(super().clean(value)))

    def has_changed(self, initial: Any, data: Any) -> bool:
        return not self.disabled and set(map(str, initial or ())) != set(data or ())


class NoteField(forms.CharField):
    def __init__(self, label: Any, **options: Any) -> None:
        super().__init__(
            label=label, required=False, max_length=MAX_TEXT, widget=forms.Textarea({"rows": 2}), **options
        )

    def to_python(self, value: Any) -> str:
        return str(value or "").replace("\r\n", "\n").strip()

    def has_changed(self, initial: Any, data: Any) -> bool:
        return not self.disabled and self.to_python(initial) != self.to_python(data)


class WordsField(LineField):
    """Names with commas between them, as a tuple."""

    def __init__(self, label: Any, **options: Any) -> None:
        super().__init__(label, max_length=MAX_TEXT, **options)

    def prepare_value(self, value: Any) -> Any:
        return ", ".join(value) if isinstance(value, list | tuple) else value

    def clean(self, value: Any) -> tuple[str, ...]:
        self.run_validators(value)
        line = LineField().suggest(self.names)
        return tuple(dict.fromkeys(filter(None, map(line.clean, re.split("[,;]", value or "")))))

    def has_changed(self, initial: Any, data: Any) -> bool:
        return super().has_changed(self.prepare_value(initial), data)


class CountField(forms.IntegerField):
    def __init__(
        self, label: Any, least: int = 0, most: int = MAX_NUMBER, required: bool = False, **options: Any
    ) -> None:
        super().__init__(label=label, min_value=least, max_value=most, required=required, **options)


class AmountField(forms.FloatField):
    def __init__(self, label: Any, **options: Any) -> None:
        super().__init__(label=label, min_value=0, max_value=MAX_NUMBER, **options)

    def clean(self, value: Any) -> float | None:
        amount = super().clean(value)
        return None if amount is None else float(round(amount, WEIGHT_DECIMALS))


class TickField(forms.BooleanField):
    def __init__(self, label: Any, **options: Any) -> None:
        super().__init__(label=label, required=False, **options)


class NumberChoiceField(forms.TypedChoiceField):
    """The place of one of `names` in their list, or None."""

    def __init__(self, label: Any, names: Iterable[Any], required: bool = False, **options: Any) -> None:
        choices = [("", "—"), *enumerate(names)]
        super().__init__(label=label, choices=choices, coerce=int, empty_value=None, required=required, **options)


class DayField(forms.DateField):
    def __init__(self, label: Any, required: bool = False, **options: Any) -> None:
        widget = forms.DateInput({"type": "date"}, format="%Y-%m-%d")
        super().__init__(label=label, widget=widget, required=required, **options)


class ClockField(forms.TimeField):
    def __init__(self, label: Any, required: bool = False, **options: Any) -> None:
        widget = forms.TimeInput({"type": "time"}, format="%H:%M")
        super().__init__(label=label, widget=widget, input_formats=["%H:%M"], required=required, **options)
