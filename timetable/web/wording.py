"""A form field's value as a person would read it."""

from __future__ import annotations

from typing import Any

from django import forms
from django.db.models import Model, QuerySet
from django.utils.translation import gettext as _


def shown(field: forms.Field, value: Any) -> str:
    """A field with an unusual value words it itself, in a method `describe(value)`."""
    if hasattr(field, "describe"):
        return str(field.describe(value))
    if isinstance(field, forms.BooleanField):
        return _("yes") if value else _("no")
    values = list(value) if isinstance(value, list | tuple | QuerySet) else [] if value in (None, "") else [value]
    if isinstance(field, forms.ModelChoiceField):
        if field.queryset is not None and not all(isinstance(item, Model) for item in values):
            values = list(field.queryset.filter(**{f"{field.to_field_name or 'pk'}__in": values}))
    elif isinstance(field, forms.ChoiceField):
        labels = {str(key): label for key, label in field.choices}  # type: ignore[union-attr,misc]
        values = [labels.get(str(item), item) for item in values]
    return ", ".join(f"{item:g}" if isinstance(item, float) else str(item) for item in values)
