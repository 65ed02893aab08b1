"""The parts of a grid that are drawn too many times for a template to be quick."""

from __future__ import annotations

from collections.abc import Sequence

from django import template
from django.utils.html import format_html, format_html_join
from django.utils.safestring import mark_safe
from django.utils.translation import gettext

from timetable.grids.blocks import Tile
from timetable.grids.lanes import Cell
from timetable.grids.results import grid_address
from timetable.web.language import say

register = template.Library()

_MOST_SENTENCES = 6  # in one tooltip
_SIGNS = {"hard": "!", "soft": "▲"}


@register.simple_tag
def breach_mark(tile: Tile) -> str:
    if not tile.mark:
        return ""
    label = gettext("Conflict") if tile.mark == "hard" else gettext("Wish not met")
    worst = sorted(tile.violations, key=lambda row: (not row.hard, -row.cost))[:_MOST_SENTENCES]
    sentences = "\n".join(say(row.text) for row in worst)
    html = '<span class="sign sign-{}" role="img" aria-label="{}" title="{}">{}</span>'
    return format_html(html, tile.mark, label, sentences, _SIGNS[tile.mark])


@register.simple_tag
def grid_names(scope: str, names: str | Sequence[str], linked: bool) -> str:
    names = [names] if isinstance(names, str) else names
    html = '<a href="{0}">{1}</a>' if linked else "{1}"
    joined = format_html_join(", ", html, ((grid_address(scope, name), name) for name in names))
    return format_html('<span class="{}">{}</span>', scope, joined) if names else ""


@register.simple_tag
def master_cells(cells: list[Cell], scope: str) -> str:
    return mark_safe("".join(_master_cell(cell, scope) for cell in cells))


def _master_cell(cell: Cell, scope: str) -> str:
    classes = "new-day " if cell.step == 0 else ""
    if (tile := cell.tile) is None:
        return f'<td rowspan="{cell.width}" class="{classes}{"closed" if cell.closed else ""}"></td>'
    block = tile.block
    return format_html(
        '<td colspan="{}" rowspan="{}" class="{}" data-colour="{}" title="{}"><div>{}<strong>{}</strong>'
        "<span>{}</span></div></td>",
        cell.length,
        cell.width,
        f"{classes}block {tile.mark}{' highlighted' if tile.highlighted else ''}",
        tile.colour,
        "\n".join((block.offering.subject, tile.hours, *block.details())),
        breach_mark(tile),
        block.offering.subject,
        ", ".join(block.teachers if scope == "groups" else block.offering.groups),
    )
