"""Lessons and sets of times, in a few words."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence

from solver.index import Entry, Index
from solver.messages import Text
from solver.problem import Time
from solver.rules.day import runs
from solver.rules.wording import few, sheet_name

_LESSON = Text("lesson {number} of {sheet}")
_IN_WEEKS = Text("{sentence} This is in the weeks of {sets}.")
_IN_SOME_WEEKS = Text("{sentence} This is in some of the weeks.")
_SHIFTS = Text("{who}: lessons only in the shift {shifts}.")
_DAY_LENGTHS = Text("{who}: days of {lengths} periods, from {time}.")
_PLANNING_SHIFTS = Text("{who}: planning hours only in a shift with lessons to teach, {shifts}.")
_USUAL_SHIFTS = {
    "morning": Text("morning", context="shift"),
    "afternoon": Text("afternoon", context="shift"),
    "evening": Text("evening", context="shift"),
    "night": Text("night", context="shift"),
}
_QUOTED, _OR = Text("“{name}”"), Text("{others} or {last}")
_ALL_DAY = Text("{days}, all day")
_AT = Text("{days} at {periods}")
_EVERY_DAY = Text("all days")
_ALL_WEEK = Text("the whole week")


def sheet(entry: Entry) -> Text:
    return sheet_name(entry.offering)


def lesson(entry: Entry) -> Text:
    return _LESSON.fill(number=entry.position + 1, sheet=sheet(entry))


def sheet_list(entries: Iterable[Entry], most: int = 4) -> list[object]:
    return few([sheet(entry) for entry in {entry.offering.id: entry for entry in entries}.values()], most)


def either(names: Iterable[object]) -> Text:
    """As “A” or “B”."""
    *others, last = (_QUOTED.fill(name=name) for name in names)
    return _OR.fill(others=Text.joined(", ", others), last=last) if others else last


def in_weeks(index: Index, weeks: int, sentence: Text) -> Text:
    """Adds the weeks that a sentence is about, unless that is all of them."""
    if weeks == index.weeks.mask(None):
        return sentence
    sets = [_QUOTED.fill(name=name) for name in index.weeks.names_for(weeks)]
    return (_IN_WEEKS if sets else _IN_SOME_WEEKS).fill(sentence=sentence, sets=Text.joined(" + ", sets))


def shifts(index: Index, scope: str, names: Sequence[str]) -> Text:
    """The shifts that bind these teachers, classes or planning sheets, which have the same."""
    record = getattr(index, scope)[names[0]]
    if scope == "offerings":
        teachers = [index.offerings[name].teachers[0] for name in names]
        worked = [shift for shift in dict.fromkeys(index.shifts) if shift in index.teaching_shifts(teachers[0])]
        return _PLANNING_SHIFTS.fill(who=few(teachers, 12), shifts=either(map(_shift_name, worked)))
    if lengths := getattr(record, "day_lengths", ()):
        first = min(map(index.shifts.index, record.shifts), default=0)
        return _DAY_LENGTHS.fill(who=few(names, 12), lengths=list(lengths), time=index.period_name(first))
    return _SHIFTS.fill(who=few(names, 12), shifts=either(map(_shift_name, record.shifts)))


def _shift_name(shift: str | None) -> Text | str:
    """The usual shifts are stored in English and said in the reader's language. A school's own are as it wrote them."""
    return _USUAL_SHIFTS.get(shift or "", shift or "–")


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
