"""A field whose value is a small table, in which rows are added, removed and reordered."""

from __future__ import annotations

from itertools import zip_longest
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from timetable.terms.forms.fields import datalist
from timetable.web.wording import shown

Row = dict[str, Any]
_MOST_ROWS = 500


class RowsWidget(forms.Widget):
    """The inputs of a column share one name, so the order of the rows on the page is the order submitted."""

    template_name = "web/widgets/rows.html"
    use_fieldset = True

    def __init__(self, columns: dict[str, forms.Field], add: Any, ordered: bool) -> None:
        super().__init__()
        self.columns, self.add, self.ordered = columns, add, ordered

    def use_required_attribute(self, initial: Any) -> bool:
        return False

    def id_for_label(self, id_: str) -> str:
        return ""

    def value_from_datadict(self, data: Any, files: Any, name: str) -> list[Row]:
        columns = (data.getlist(f"{name}-{column}") for column in self.columns)
        rows = [dict(zip(self.columns, cells, strict=True)) for cells in zip_longest(*columns, fillvalue="")]
        return [row for row in rows if any(cell.strip() for cell in row.values())]

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        disabled = bool((attrs or {}).get("disabled"))
        lists = [
            datalist(f"{name}-{column}-names", names)
            for column, field in self.columns.items()
            if (names := getattr(field, "names", ()))
        ]
        return {
            "table": self,
            "name": name,
            "disabled": disabled,
            "lists": lists,
            "rows": [self._cells(name, row, disabled) for row in value or ()],
            "blank": self._cells(name, {}, disabled),
        }

    def _cells(self, name: str, row: Row, disabled: bool) -> list[tuple[bool, str]]:
        cells = []
        for column, field in self.columns.items():
            style = "form-select" if isinstance(field.widget, forms.Select) else "form-control"
            attrs: dict[str, Any] = {"class": f"{style} {style}-sm", "aria-label": field.label, "disabled": disabled}
            if getattr(field, "names", ()):
                attrs |= {"list": f"{name}-{column}-names", "autocomplete": "off"}
            hidden, value = field.widget.is_hidden, field.prepare_value(row.get(column))
            cells.append((hidden, field.widget.render(f"{name}-{column}", value, {} if hidden else attrs)))
        return cells


class RowsField(forms.Field):
    """A list of dicts, with a key for each of `columns`. Rows left blank are not in it.

    `add` is the words on the button that adds a row. With None, the rows are fixed.
    """

    def __init__(
        self, label: Any, columns: dict[str, forms.Field], add: Any, *, ordered: bool = False, **options: Any
    ) -> None:
        self.columns = columns
        options.setdefault("required", False)
        super().__init__(label=label, widget=RowsWidget(columns, add, ordered), **options)

    def clean(self, value: Any) -> list[Row]:
        self.validate(value)
        if len(value) > _MOST_ROWS:
            raise forms.ValidationError(_("At most %(most)s rows.") % {"most": _MOST_ROWS})
        rows: list[Row] = [{} for _row in value]
        errors = []
        for number, (typed, row) in enumerate(zip(value, rows, strict=True), 1):
            for column, field in self.columns.items():
                try:
                    row[column] = field.clean(typed.get(column))
                except forms.ValidationError as error:
                    errors.append(row_error(number, " ".join(error.messages), field.label))
        if errors:
            raise forms.ValidationError(errors[:20])
        return rows

    def has_changed(self, initial: Any, data: Any) -> bool:
        if self.disabled or len(initial or ()) != len(data):
            return not self.disabled
        pairs = zip(initial or (), data, strict=True)
        return any(
            field.has_changed(old.get(key), new[key]) for old, new in pairs for key, field in self.columns.items()
        )

    def describe(self, value: Any) -> str:
        visible = {key: field for key, field in self.columns.items() if not field.widget.is_hidden}
        rows = (filter(None, (shown(field, row.get(key)) for key, field in visible.items())) for row in value or ())
        return "; ".join(", ".join(cells) for cells in rows)


def row_error(number: int, cause: str, column: Any = None) -> str:
    text = _("Row %(number)s, %(column)s: %(cause)s") if column else _("Row %(number)s: %(cause)s")
    return text % {"number": number, "column": column, "cause": cause}
