"""A section as an HTML table. A template would take ten times as long over a campus's thousands of cells."""

from __future__ import annotations

from html import escape

from django.utils.safestring import SafeString, mark_safe

from timetable.reports.printout import Cell, Section


def to_html(section: Section, time_url: str = "") -> SafeString:
    """A cell that has a time links to `time_url`, with its day and period."""
    rows = [
        ('<tr class="heavy">' if r in section.heavy else "<tr>")
        + "".join(_cell(cell, r == 0, c in section.numeric, time_url) for c, cell in enumerate(row) if cell)
        + "</tr>"
        for r, row in enumerate(section.rows)
    ]
    style = "grid report-master" if section.heavy else "grid" if section.grid else "list"
    columns = "<col>" * len(section.widths)
    return mark_safe(
        f'<table class="report-table report-{style}">'
        f'<caption class="visually-hidden">{escape(section.title)}</caption><colgroup>{columns}</colgroup>'
        f"<thead>{''.join(rows[:1])}</thead><tbody>{''.join(rows[1:])}</tbody></table>"
    )


def _cell(cell: Cell, header: bool, numeric: bool, time_url: str) -> str:
    tag = "th" if cell.head and cell.text else "td"
    looks = {"number": numeric, "conflict": cell.conflict, "pause": cell.pause}
    attributes = {
        "scope": tag == "th" and ("col" if header else "row"),
        "rowspan": cell.rows > 1 and cell.rows,
        "colspan": cell.columns > 1 and cell.columns,
        "data-colour": cell.colour,
        "class": " ".join(name for name, on in looks.items() if on),
    }
    content = escape(cell.text) + "".join(f" <small>{escape(line)}</small>" for line in cell.details)
    if cell.time and time_url:
        content = f'<a href="{escape(time_url)}?day={cell.time[0]}&amp;period={cell.time[1]}">{content}</a>'
    written = "".join(f' {name}="{escape(str(value))}"' for name, value in attributes.items() if value)
    return f"<{tag}{written}>{content}</{tag}>"
