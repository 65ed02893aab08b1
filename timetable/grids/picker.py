"""The list from which a grid is chosen. Sub-groups sit under their class, and a script searches it."""

from __future__ import annotations

from collections.abc import Iterator
from html import escape

from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import get_language, gettext

from solver.index import Index
from timetable.grids.results import grid_address
from timetable.grids.schedule import Schedule
from timetable.names import natural


def picker_list(schedule: Schedule, scope: str) -> SafeString:
    return schedule.kept(("picker", scope, get_language()), lambda: mark_safe("".join(_items(schedule, scope))))


def _items(schedule: Schedule, scope: str) -> Iterator[str]:
    sign = f' <span class="sign sign-hard" role="img" aria-label="{gettext("has a conflict")}">!</span>'

    def link(name: str) -> str:
        marked = sign if (scope, name) in schedule.owners_in_conflict else ""
        return f'<a href="{escape(grid_address(scope, name))}">{escape(name)}{marked}</a>'

    def folder(label: str, names: list[str]) -> str:
        inner = "".join(f"<li>{link(name)}</li>" for name in names)
        return f"<details><summary>{label} ({len(names)})</summary><ul>{inner}</ul></details>" if names else ""

    if scope != "groups":
        yield from (f"<li>{link(name)}</li>" for name in schedule.names(scope))
        return
    listed, sub_groups = set(schedule.classes), gettext("Sub-groups")
    for name in schedule.classes:
        below = sorted(_below(schedule.index, name), key=natural)
        listed.update(below)
        yield f"<li>{link(name)}{folder(sub_groups, below)}</li>"
    if others := [name for name in schedule.names(scope) if name not in listed]:
        yield f"<li>{folder(gettext('Years and other groups'), others)}</li>"


def _below(index: Index, name: str) -> set[str]:
    return {found for member in index.groups[name].members for found in (member, *_below(index, member))}
