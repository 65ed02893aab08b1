"""Form fields that are painted on the week. A grid is submitted as its days' marks, joined by "/"."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from django import forms
from django.utils.translation import gettext_lazy as _

from solver.problem import AVAILABLE, PREFERRED, RELUCTANT, UNAVAILABLE
from timetable.models import Term
from timetable.names import shift_name
from timetable.terms.documents import load_problem
from timetable.terms.week_marks import KEEP, Week, times_marked

CHOSEN = "#"
WRONG_WEEK = _("The term's days or periods have changed since this page was opened. Paint the grid again.")


class Level(NamedTuple):
    mark: str
    style: str
    symbol: str
    label: Any


LEVELS = (
    Level(PREFERRED, "preferred", "★", _("Preferred")),
    Level(AVAILABLE, "available", "", _("Available")),
    Level(RELUCTANT, "reluctant", "?", _("Rather not")),
    Level(UNAVAILABLE, "unavailable", "✕", _("Unavailable")),
)
TICKS = (Level(AVAILABLE, "available", "", _("Not chosen")), Level(CHOSEN, "chosen", "✓", _("Chosen")))


class WeekGrid(forms.Widget):
    """`blank` is the mark of a cell that nobody painted, and `brush` the one in hand at first."""

    template_name = "web/widgets/week_grid.html"
    use_fieldset = True

    def __init__(self, week: Week, levels: Sequence[Level], blank: str, brush: str) -> None:
        super().__init__()
        self.week, self.levels, self.blank, self.brush = week, {level.mark: level for level in levels}, blank, brush

    def get_context(self, name: str, value: Any, attrs: dict[str, Any] | None) -> dict[str, Any]:
        grid = str(value or "").split("/")
        if not self.week.holds(grid, self.levels):
            grid = self.week.filled(self.blank)
        shifts = [
            {
                "name": shift_name(shift),
                "periods": periods,
                "rows": [self._row(grid, period) for period in periods],
            }
            for shift, periods in self.week.shifts
        ]
        days, short = self.week.days, [day[:3] for day in self.week.days]
        headings = list(zip(days, short if len(set(short)) == len(days) else days, strict=True))
        return super().get_context(name, "/".join(grid), attrs) | {"grid": self, "shifts": shifts, "headings": headings}

    def _row(self, grid: list[str], period: int) -> dict[str, Any]:
        cells = [
            (day, name, self.levels[grid[day][period]], (day, period) in self.week.breaks)
            for day, name in enumerate(self.week.days)
        ]
        return {"period": period, "name": self.week.periods[period], "cells": cells}


class _GridField(forms.Field):
    levels: Sequence[Level] = LEVELS
    blank, brush = AVAILABLE, UNAVAILABLE

    def __init__(self, term: Term | Week, *, required: bool = False, **options: Any) -> None:
        self.week = term if isinstance(term, Week) else Week.of(load_problem(term))
        widget = WeekGrid(self.week, self.levels, self.blank, self.brush)
        super().__init__(required=required, widget=widget, **options)

    def grid(self, value: Any) -> list[str] | None:
        """What was painted, or None for nothing."""
        if not value:
            return None
        grid = value.split("/") if isinstance(value, str) else list(value)
        if not self.week.holds(grid, {level.mark for level in self.levels}):
            raise forms.ValidationError(WRONG_WEEK)
        return None if grid == self.week.filled(self.blank) else grid

    def has_changed(self, initial: Any, data: Any) -> bool:
        try:
            return not self.disabled and self.grid(self.prepare_value(initial)) != self.grid(data)
        except forms.ValidationError:
            return True


class AvailabilityField(_GridField):
    """A list of strings, or None where every period is simply available."""

    def prepare_value(self, value: Any) -> Any:
        return "/".join(value) if isinstance(value, list | tuple) else value

    def to_python(self, value: Any) -> list[str] | None:
        return self.grid(value)

    def describe(self, value: Sequence[str] | None) -> str:
        marked = [(level, times_marked(value or (), level.mark)) for level in LEVELS if level.mark != self.blank]
        parts = [f"{level.label}: {self.week.spoken(times)}" for level, times in marked if times]
        return "\n".join(parts) or str(_("Always available"))


class OverlayField(AvailabilityField):
    """Marks to lay over many people's grids. A cell left at KEEP changes nobody's."""

    levels = (*LEVELS, Level(KEEP, "keep", "·", _("Leave as it is")))
    blank = KEEP


class TimesField(_GridField):
    """A list of [day, period]."""

    levels, brush = TICKS, CHOSEN

    def prepare_value(self, value: Any) -> Any:
        if not isinstance(value, list | tuple):
            return value
        times, periods = set(map(tuple, value)), range(len(self.week.periods))
        return "/".join(
            "".join(CHOSEN if (day, period) in times else self.blank for period in periods)
            for day in range(len(self.week.days))
        )

    def to_python(self, value: Any) -> list[list[int]]:
        return times_marked(self.grid(self.prepare_value(value)) or (), CHOSEN)

    def describe(self, value: Sequence[Sequence[int]] | None) -> str:
        return self.week.spoken(value or ())
