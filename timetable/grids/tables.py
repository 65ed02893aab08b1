"""A week, and a band of the board, as HTML tables.

The headers carry `data-day` and `data-period`. From where they stand, the editor's script knows where each time is.
"""

from __future__ import annotations

from collections.abc import Sequence
from html import escape

from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext, pgettext

from timetable.grids.bells import BellTimes, Step
from timetable.grids.board import Band
from timetable.grids.cards import Cards, attributes
from timetable.grids.layout import Box, columns_for
from timetable.grids.results import grid_address
from timetable.grids.week import Week, own_hours

_ROOMY = 2  # lessons in one box that keep their full size


def break_name() -> str:
    return pgettext("between lessons", "Break")


def week_table(week: Week, cards: Cards, periods: Sequence[int] | None = None, style: str = "") -> SafeString:
    """Periods down and days across. A period that has no lesson on any day is a thin row."""
    days, steps = week.schedule.problem.days, week.times.steps(week.periods if periods is None else periods)
    layouts = [week.layout(day) for day in range(len(days))]
    columns, used = columns_for(layouts), {period for block in week.blocks for period in block.periods}
    cells = _Cells(week, cards, week.times)
    rows = [[_period_header(step)] for step in steps]
    for day, layout in enumerate(layouts):
        for box in layout.boxes([step.period for step in steps], columns):
            rows[box.step].append(cells.draw(day, box, box.length, box.width))
    body = []
    for step, row in zip(steps, rows, strict=True):
        kind = "break" if step.period is None else "unused" if used and step.period not in used else ""
        values = {"class": f"{kind} {'new-shift' * step.new_shift}".strip(), "data-period": step.period}
        body.append(f"<tr{attributes(values | {'data-name': step.start})}>{''.join(row)}</tr>")
    heads = "".join(
        f'<th scope="col" colspan="{columns}" data-day="{day}" data-name="{escape(name)}">{cards.day(day, name)}</th>'
        for day, name in enumerate(days)
    )
    return mark_safe(
        f'<table class="{f"grid week {style}".strip()}"><caption class="visually-hidden">{escape(week.name)}</caption>'
        f'<thead><tr><th scope="col" class="period"><span class="visually-hidden">{gettext("Period")}</span></th>'
        f"{heads}</tr></thead><tbody{_owner(week)}>{''.join(body)}</tbody></table>"
    )


def _period_header(step: Step) -> str:
    if step.period is None:
        hours = escape(f"{step.start}–{step.end}")
        return f'<th scope="row" class="period" title="{hours}">{break_name()}</th>'
    end = f" <small>{escape(step.end)}</small>" if step.end else ""
    return f'<th scope="row" class="period">{escape(step.start)}{end}</th>'


def _owner(week: Week) -> str:
    return attributes({"data-by": week.scope, "data-name": week.name})


def band_table(band: Band, cards: Cards) -> SafeString:
    """Names down and the week across. A period that no row uses is a thin column."""
    days, title = band.schedule.problem.days, escape(band.title)
    heads = "".join(
        f'<th scope="colgroup" colspan="{len(steps)}" class="day">{cards.day(day, days[day])}</th>'
        for day, steps in band.days.items()
    )
    periods = "".join(_column_header(band, day, at) for day, steps in band.days.items() for at in range(len(steps)))
    return mark_safe(
        f'<table class="grid board{" dense" * band.dense}"><caption class="visually-hidden">{title}</caption><thead>'
        f'<tr><td rowspan="2" class="name">{title}</td>{heads}</tr><tr>{periods}</tr></thead>'
        f"{''.join(_board_row(band, week, cards) for week in band.weeks)}</table>"
    )


def _column_header(band: Band, day: int, at: int) -> str:
    step = band.days[day][at]
    kind = "break" if step.period is None else "used" if not band.used or (day, step.period) in band.used else "unused"
    name = break_name() if step.period is None else step.start
    values = {
        "class": f"{kind} {_edge(band.days[day], at)}".strip(),
        "title": f"{name} {step.start}–{step.end}" if kind == "break" else f"{name}–{step.end}" if step.end else name,
    }
    if step.period is not None:
        values |= {
            "data-day": str(day),
            "data-period": str(step.period),
            "data-name": f"{band.schedule.problem.days[day]} {name}",
        }
    text = f'<span class="{"clock" if kind == "used" else "visually-hidden"}">{escape(name)}</span>'
    if kind == "used" and band.dense and step.period is not None:
        shifts = band.schedule.index.shifts
        text += f'<span class="ordinal" aria-hidden="true">{step.period - shifts.index(shifts[step.period]) + 1}</span>'
    return f'<th scope="col"{attributes(values)}>{text}</th>'


def _edge(steps: Sequence[Step], at: int) -> str:
    return "new-day" if at == 0 else "new-shift" * steps[at].new_shift


def _board_row(band: Band, week: Week, cards: Cards) -> str:
    layouts = {day: week.layout(day) for day in band.days}
    lines: list[list[str]] = [[] for _ in range(columns_for(layouts.values()))]
    cells = _Cells(week, cards, band.times)
    for day, steps in band.days.items():
        for box in layouts[day].boxes([step.period for step in steps], len(lines)):
            lines[box.column].append(cells.draw(day, box, box.width, box.length, _edge(steps, box.step)))
    link = attributes({"href": grid_address(week.scope, week.name), "title": week.name})
    teacher = cards.teacher_numbers[week.name] if week.scope == "teachers" else None
    head = attributes({"rowspan": len(lines), "data-teacher": teacher})
    name = f"{cards.row(week.name)}<a{link}>{escape(week.index.short(week.scope, week.name))}</a>"
    lines[0].insert(0, f'<th scope="row" class="name"{head}><div>{name}</div></th>')
    return f"<tbody{_owner(week)}>{''.join('<tr>' + ''.join(line) + '</tr>' for line in lines)}</tbody>"


class _Cells:
    """The cells of one owner's week."""

    def __init__(self, week: Week, cards: Cards, times: BellTimes) -> None:
        self.week, self.cards, self.times = week, cards, times
        self.unavailable = "" if cards.tight else f'<span class="visually-hidden">{gettext("Unavailable")}</span>'

    def draw(self, day: int, box: Box, rows: int, columns: int, edge: str = "") -> str:
        if box.blocks:
            kind, content = "lessons", self._stack(box)
        elif box.period is None:
            kind, content = "break", ""
        else:
            kind, content = ("closed", self.unavailable) if (day, box.period) in self.week.closed else ("", "")
        spans = f' rowspan="{rows}"' * (rows > 1) + f' colspan="{columns}"' * (columns > 1)
        return f'<td{spans} class="{f"{kind} {edge}".strip()}">{content}</td>'

    def _stack(self, box: Box) -> str:
        """On the board, a box of many lessons shows the first, and a button that opens the rest."""
        week, blocks = self.week, box.blocks
        drawn = [self.cards.draw(b, week.scope, week.name, own_hours(week.schedule, b, self.times)) for b in blocks]
        labels = {block.offering.parallel for block in blocks}
        option = labels.pop() if len(blocks) > 1 and len(labels) == 1 else None
        size = "one" if len(blocks) == 1 else "few" if len(blocks) <= _ROOMY else "many"
        if size == "many" and self.cards.tight:
            label = gettext("%(count)s at once") % {"count": len(blocks)}
            values = {"aria-expanded": "false", "aria-label": label, "title": f"{option}: {label}" if option else label}
            drawn.insert(1, f'<button type="button" class="unfold"{attributes(values)}>+{len(blocks) - 1}</button>')
        elif option and not self.cards.tight:
            drawn.insert(0, f'<span class="option">{escape(option)}</span>')
        return f'<div class="stack {size}">{"".join(drawn)}</div>'
