"""Naming an API token."""

from __future__ import annotations

from django import forms
from django.utils.translation import gettext_lazy as _

from solver.limits import MAX_NAME


class TokenForm(forms.Form):
    name = forms.CharField(
        label=_("What will use it"), max_length=MAX_NAME, help_text=_("For example: records system.")
    )
