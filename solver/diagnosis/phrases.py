"""Lessons and sets of times, in a few words."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from solver.index import Entry, Index
from solver.messages import Text
from solver.problem import Time
from solver.rules.basics import audience
from solver.rules.day import runs
from solver.rules.wording import few

_SHEET = Text("{subject} for {who}")
_LESSON = Text("lesson {number} of {sheet}")
_ALL_DAY = Text("{days}, all day")
_AT = Text("{days} at {periods}")
_EVERY_DAY = Text("all days")
_ALL_WEEK = Text("the whole week")


def sheet(entry: Entry) -> Text:
    return _SHEET.fill(subject=entry.offering.subject, who=audience(entry))


def lesson(entry: Entry) -> Text:
    return _LESSON.fill(number=entry.position + 1, sheet=sheet(entry))


def sheet_list(entries: Iterable[Entry], most: int = 4) -> list[object]:
    return few([sheet(entry) for entry in {entry.offering.id: entry for entry in entries}.values()], most)


def times(index: Index, found: Iterable[Time]) -> Text:
    """Days with the same periods are named together."""
    by_day = defaultdict(list)
    for day, period in sorted(found):
        by_day[day].append(period)
    alike = defaultdict(list)
    for day, periods in by_day.items():
        alike[tuple(periods)].append(index.problem.days[day])
    parts = []
    for pattern, names in alike.items():
        days = _EVERY_DAY if len(names) == index.day_count > 1 else names
        template = _AT if len(pattern) < max(2, index.period_count) else _ALL_WEEK if days is _EVERY_DAY else _ALL_DAY
        parts.append(template.fill(days=days, periods=[_stretch(index, run) for run in runs(pattern)]))
    return Text.joined("; ", parts)


def _stretch(index: Index, run: list[int]) -> str:
    last = index.problem.periods[run[-1]].end or index.period_name(run[-1])
    return index.period_name(run[0]) if len(run) == 1 else f"{index.period_name(run[0])}–{last}"


def addition(numbers: Iterable[int]) -> str:
    """As 4 + 4 + 2 = 10. A long list is given by its sum alone."""
    parts = list(numbers)
    return f"{' + '.join(map(str, parts))} = {sum(parts)}" if 1 < len(parts) <= 12 else str(sum(parts))
