"""Choosing records by name, from lists that may run to thousands."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from html import escape
from typing import Any
from urllib.parse import unquote

from django import forms
from django.utils.safestring import SafeString

_UNSAFE = re.compile(r"[%\x00-\x1f]")


def option_value(name: str) -> str:
    """A browser rewrites the line breaks in what it submits, so they travel escaped."""
    return _UNSAFE.sub(lambda found: f"%{ord(found[0]):02X}", name)


def options_html(options: Iterable[tuple[str, str, object]]) -> SafeString:
    """Each value, " selected" or "", and label. Django's template for each option takes a second for a few thousand."""
    html = (
        f'<option value="{escape(key)}"{selected}>{escape(str(label))}</option>' for key, selected, label in options
    )
    return SafeString("".join(html))


class Picker(forms.SelectMultiple):
    """A search box and the chosen items, which are submitted in the order shown."""

    template_name = "web/widgets/picker.html"

    def __init__(self, attrs: dict[str, Any] | None = None, choices: Any = (), ordered: bool = False) -> None:
        super().__init__(attrs, choices)
        self.ordered = ordered

    def use_required_attribute(self, initial: Any) -> bool:
        return False  # the browser could not point at the list, which is hidden

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        context = forms.Widget.get_context(self, name, value, attrs)
        labels = {str(key): label for key, label in self.choices}
        chosen = [(key, " selected", labels.pop(key)) for key in context["widget"]["value"] if key in labels]
        options = [*chosen, *((key, "", label) for key, label in labels.items())]
        return context | {
            "options": options_html(options),
            "ordered": self.ordered,
        }


class NameField(forms.ChoiceField):
    def offer(self, names: Iterable[str]) -> None:
        self.choices = [("", "—"), *((option_value(name), name) for name in names)]

    def prepare_value(self, value: Any) -> Any:
        return value and option_value(value)

    def bound_data(self, data: Any, initial: Any) -> Any:
        return initial if self.disabled else unquote(data or "")

    def clean(self, value: Any) -> str:
        return unquote(super().clean(value))

    def has_changed(self, initial: Any, data: Any) -> bool:
        return not self.disabled and (initial or "") != unquote(data or "")


class NamesField(forms.MultipleChoiceField):
    """A list of names, in the order chosen."""

    widget = Picker
    labels: Mapping[str, str] = {}

    def offer(self, names: Iterable[str] | Mapping[str, str]) -> None:
        """A mapping gives each name's label."""
        self.labels = names if isinstance(names, Mapping) else {name: name for name in names}
        self.choices = [(option_value(name), label) for name, label in self.labels.items()]

    def describe(self, value: Iterable[str] | None) -> str:
        return ", ".join(str(self.labels.get(name, name)) for name in value or ())

    def prepare_value(self, value: Any) -> list[str]:
        return [option_value(name) for name in value or ()]

    def bound_data(self, data: Any, initial: Any) -> Any:
        return initial if self.disabled else _names(data)

    def validate(self, value: list[str]) -> None:
        known = {key for key, _ in self.choices}  # type: ignore[union-attr,misc]
        if not value or not known.issuperset(value):
            super().validate(value)

    def clean(self, value: Any) -> list[str]:
        return _names(super().clean(value))

    def has_changed(self, initial: Any, data: Any) -> bool:
        return not self.disabled and list(initial or ()) != _names(data)


def _names(values: Iterable[str] | None) -> list[str]:
    return [unquote(value) for value in dict.fromkeys(values or ())]
