"""Columns that repeat side by side, as "Turma 1, Aulas, Turma 2, Aulas" do: each group is a table of its own."""

from __future__ import annotations

import re

from timetable.exchange.spreadsheets.context import Context
from timetable.exchange.spreadsheets.files import HEADER_ROWS
from timetable.exchange.spreadsheets.layouts.area import Area, Line
from timetable.exchange.spreadsheets.layouts.contents import Contents, looks_of
from timetable.exchange.spreadsheets.layouts.header_words import is_header_word, meanings_of
from timetable.exchange.spreadsheets.words import fold

_NUMBERING = re.compile(r"^\d[ºª°]? |[ _]?\d$")
_WIDEST = 8  # columns of one group


def by_column_group(area: Area, context: Context) -> list[Area]:
    """An area for each group, with the columns that they all share."""
    for line in (line for line in area.lines[:HEADER_ROWS] if not line.is_lone):
        headers = {position: _NUMBERING.sub("", text) for position, text in line.distinct.items()}
        groups = _groups(headers)
        if groups and _are_lists(area, line, headers, groups, context):
            return [_area_of(area, line, headers, groups, group) for group in groups]
        if sum(map(is_header_word, headers.values())) > 1 or any(
            looks_of(text) & {"class", "grade", "day", "shift"} for text in line.cells.values()
        ):
            break  # the table's header, or an axis that tells the groups under it apart
    return [area]


def _groups(headers: dict[int, str]) -> list[list[int]]:
    positions = sorted(headers)
    words = [fold(headers[position]) for position in positions]
    for start in range(min(len(words), _WIDEST)):
        for width in range(2, _WIDEST + 1):
            unit, end = words[start : start + width], start + width
            while words[end : end + width] == unit:
                end += width
            if end > start + width and len(set(unit)) == width and all(map(meanings_of, unit)):
                return [positions[at : at + width] for at in range(start, end, width)]
    return []


def _are_lists(area: Area, top: Line, headers: dict[int, str], groups: list[list[int]], context: Context) -> bool:
    """Not so if "Turma 1" is a class with its teachers under it, or "Professor 2" shares the row's lessons."""
    own = {meanings_of(headers[position])[0]: at for at, position in enumerate(groups[0])}
    shared = {m for p, text in headers.items() if not any(p in group for group in groups) for m in meanings_of(text)}
    if not all(is_header_word(headers[position]) for position in groups[0]):
        return False
    if "class" in own:
        lines = [line for line in area.lines if line.index > top.index]
        cells = Contents((line.cells.get(group[own["class"]], "") for line in lines for group in groups), context)
        return cells["class"] >= 0.5 or not cells.mostly("teacher", "subject", "number", share=0.3)
    if "subject" in own:
        return bool(own.keys() & {"hours", "teacher"}) and not shared & {"day", "times", "start", "period_or_hours"}
    return bool(own.keys() & {"teacher", "name"}) and not shared - {"ignore", "note", "number"}


def _area_of(area: Area, top: Line, headers: dict[int, str], groups: list[list[int]], group: list[int]) -> Area:
    others = {position for other in groups if other is not group for position in other}
    cells: dict[int, dict[int, str]] = {}
    for line, following in zip(area.lines, [*area.lines[1:], None], strict=True):
        kept = {p: text for p, text in line.cells.items() if p not in others}
        if line.index <= top.index:
            kept |= {p: headers[p] for p in group if line is top}
        elif kept.keys().isdisjoint(group):
            is_bare = group is groups[0] and others.isdisjoint(line.cells)
            leads = following is not None and kept.keys() - following.cells.keys()  # it may hold for the rows under it
            if not (is_bare or leads):
                continue
        cells[line.index] = kept
    found = Area(area.tab, cells, area.merged, area.sideways)
    found.of_other_groups = {
        line.index
        for line in area.lines
        if line.cells.keys().isdisjoint(group) and (group is not groups[0] or not others.isdisjoint(line.cells))
    }
    return found
