"""Choosing files to import, and confirming an import."""

from __future__ import annotations

from typing import Any

from django import forms
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from solver.limits import MAX_NAME
from timetable.exchange.reading import READABLE
from timetable.exchange.spreadsheets import EXTENSIONS
from timetable.exchange.uploads import Files

MOST_FILES = 20
ANSWER = "answer-"  # begins the name of each choice in the preview


class _SeveralFiles(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    """Its value is the name and the bytes of each file."""

    def clean(self, data: Any, initial: Any = None) -> Files:
        chosen = data if isinstance(data, list) and data else [data or None]
        if len(chosen) > MOST_FILES:
            raise forms.ValidationError(_("Send at most %(count)s files at once.") % {"count": MOST_FILES})
        files = [super(FilesField, self).clean(file) for file in chosen]
        return [(file.name, file.read()) for file in files if file]


class _UploadForm(forms.Form):
    """Files, cells pasted from a spreadsheet, or both. `files` has them all as files."""

    file_field: str

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self.fields["pasted"] = forms.CharField(
            label=_("Or paste cells from a spreadsheet"),
            required=False,
            strip=False,  # a leading tab is an empty corner cell
            widget=forms.Textarea({"rows": 3, "wrap": "off", "spellcheck": "false"}),
        )

    def clean(self) -> None:
        if self.errors:
            return
        pasted = self.cleaned_data["pasted"]
        cells = [(gettext("pasted cells") + ".tsv", pasted.encode())] if pasted.strip() else []
        self.cleaned_data["files"] = [*self.cleaned_data[self.file_field], *cells]
        if not self.cleaned_data["files"]:
            self.add_error(self.file_field, _("Choose a file, or paste some cells."))


class SpreadsheetsForm(_UploadForm):
    file_field = "sheets"
    sheets = FilesField(
        label=_("Spreadsheets to import"),
        required=False,
        widget=_SeveralFiles(attrs={"accept": ",".join(EXTENSIONS)}),
        help_text=_("Excel (.xlsx, .xls), LibreOffice (.ods) or CSV. You can choose several files at once."),
    )


class TermFileForm(_UploadForm):
    file_field = "file"
    file = FilesField(
        label=_("File"),
        required=False,
        widget=_SeveralFiles(attrs={"accept": ",".join(READABLE)}),
        help_text=_(
            "The school's own spreadsheets, several at once if you like. "
            "Or a file from aSc or SUAP (.xml), FET (.fet), Quadro (.json), XHSTT (.xml) or ITC-2007 (.ctt)."
        ),
    )


class ConfirmForm(forms.Form):
    """The preview's form. It is also sent, with `review` and without `confirm`, whenever an answer changes."""

    upload = forms.IntegerField(min_value=1, max_value=2**62)
    digest = forms.CharField(required=False)
    name = forms.CharField(required=False, max_length=MAX_NAME)

    @property
    def confirms(self) -> bool:
        return "confirm" in self.data or "review" not in self.data

    @property
    def answers(self) -> dict[str, str]:
        """By the key of their decision. A choice that was left at Quadro's guess sends nothing."""
        found = ((name.removeprefix(ANSWER), self.data[name]) for name in self.data if name.startswith(ANSWER))
        return {key: value for key, value in found if value}
