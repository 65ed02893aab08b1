"""Choosing files to import, and confirming an import."""

from __future__ import annotations

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from solver.formats import PROBLEM_READERS
from solver.limits import MAX_NAME
from timetable.exchange.spreadsheets import EXTENSIONS
from timetable.exchange.uploads import Files

MOST_FILES = 20


class _SeveralFiles(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    """Its value is the name and the bytes of each file."""

    def clean(self, data: Any, initial: Any = None) -> Files:
        chosen = data if isinstance(data, list) and data else [data or None]
        if len(chosen) > MOST_FILES:
            raise forms.ValidationError(_("Send at most %(count)s files at once.") % {"count": MOST_FILES})
        files = [super(FilesField, self).clean(file) for file in chosen]
        return [(file.name, file.read()) for file in files]


class SpreadsheetsForm(forms.Form):
    sheets = FilesField(
        label=_("Spreadsheets to import"),
        widget=_SeveralFiles(attrs={"accept": ",".join(EXTENSIONS)}),
        help_text=_("Excel (.xlsx, .xls), LibreOffice (.ods) or CSV. You can choose several files at once."),
    )


class TermFileForm(forms.Form):
    file = FilesField(
        label=_("File"),
        widget=forms.FileInput(attrs={"accept": ",".join(PROBLEM_READERS)}),
        help_text=_("From aSc or SUAP (.xml), FET (.fet), Quadro (.json), XHSTT (.xml) or ITC-2007 (.ctt)."),
    )


class ConfirmForm(forms.Form):
    upload = forms.IntegerField(min_value=1, max_value=2**62)
    digest = forms.CharField(required=False)
    name = forms.CharField(required=False, max_length=MAX_NAME)
