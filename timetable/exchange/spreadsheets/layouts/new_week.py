"""A week for a new term, from what its spreadsheets say of days, shifts, bells and loads."""

from __future__ import annotations

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise

from solver.messages import Text
from timetable.exchange.spreadsheets.context import Record
from timetable.exchange.spreadsheets.layouts.contents import is_blank, number_of
from timetable.exchange.spreadsheets.named_shifts import shift_in_name
from timetable.exchange.spreadsheets.review import Review, key_of
from timetable.exchange.spreadsheets.table import Row
from timetable.exchange.spreadsheets.time_phrases import When, minutes_of, read_times
from timetable.exchange.spreadsheets.week import WEEKDAYS
from timetable.exchange.spreadsheets.words import fold
from timetable.terms.time_codes import SHIFTS, part_of_day

# The usual start of each shift, and the latest that it may end, in minutes from midnight.
_WINDOWS = {
    "morning": (7 * 60 + 30, 12 * 60 + 55),
    "afternoon": (13 * 60, 18 * 60 + 25),
    "evening": (19 * 60, 23 * 60 + 30),
}
_USUAL_PERIODS = {"morning": 5, "afternoon": 5, "evening": 4}
_MINUTES, _BREAK, _BREAK_AFTER, _MOST = 50, 20, 3, 12

_WHICH_SHIFTS = Text("Which shifts does the new term have?")
_HOW_MANY = Text("How many periods does the {shift} have?")


@dataclass
class Evidence:
    lessons: list[When] = field(default_factory=list)  # the times of lessons
    others: list[When] = field(default_factory=list)  # times of availability, and the shifts of classes
    loads: dict[str, float] = field(default_factory=lambda: defaultdict(float))  # each class's periods a week
    teachers: dict[str, float] = field(default_factory=lambda: defaultdict(float))  # and each teacher's
    longest: int = 1  # of the blocks

    def add_teaching(self, teacher: str, periods: float) -> None:
        self.teachers[fold(teacher)] += 0 if is_blank(teacher) else periods


def evidence_in(rows: Iterable[Row]) -> Evidence:
    """What the rows of Quadro's own tables say."""
    evidence = Evidence()
    for row in rows:
        for name in row.cells.keys() & {"shifts", "from"}:
            evidence.others += read_times(row.cells[name], letters=True) or ()
        if row.table.name == "offerings":
            blocks = re.findall(r"(?:([0-9]{1,3}) ?[x×*] ?)?([0-9]{1,2})", row.cells.get("lessons", ""))
            evidence.longest = max([evidence.longest, *(int(length) for _, length in blocks)])
            periods = number_of(row.cells.get("weekly", "")) or sum(int(times or 1) * int(n) for times, n in blocks)
            evidence.loads[fold(row.cells.get("groups", ""))] += periods if "groups" in row.cells else 0
            evidence.add_teaching(row.cells.get("teachers", ""), periods)
    return evidence


def new_week(evidence: Evidence, language: str, review: Review) -> Record:
    """The `days`, `periods` and `calendar` of a document."""
    weekdays = sorted({0, 1, 2, 3, 4} | {day for when in evidence.lessons for day in when.days if isinstance(day, int)})
    calendar: Record = {"weekdays": weekdays}
    if dates := [date for when in evidence.lessons for date in when.dates or ()]:
        calendar |= {"starts": min(dates), "ends": max(dates)}
    days = [WEEKDAYS[day].say(language).capitalize().removesuffix("-feira") for day in weekdays]
    return {"days": days, "periods": _periods(evidence, len(days), review), "calendar": calendar}


def _periods(evidence: Evidence, days: int, review: Review) -> list[Record]:
    rung = _bells(evidence.lessons) or _bells(
        when for when in evidence.others if when.days and len(when.spans) == 1 and _is_short(when)
    )
    spans = [span for when in (*evidence.lessons, *evidence.others) for span in when.spans]
    lesson_parts = {span.shift for when in evidence.lessons for span in when.spans if span.shift}
    parts = (lesson_parts | rung.keys()) or {span.shift for span in spans if span.shift}
    parts |= {span.shift for when in evidence.others if not when.days for span in when.spans if span.shift}
    if not evidence.lessons:
        parts |= _shifts_in_names(evidence, parts)
    if not evidence.lessons:  # "das 19:00 às 22:30" speaks of an evening too
        parts |= {part_of_day(None, span.start) for span in spans if span.start and span.start != "00:00"}
    numbered: Counter[str | None] = Counter()
    for span in spans:
        numbered[span.shift] = max([numbered[span.shift], *(number for number in span.numbers if number <= 20)])
    daily = max(math.ceil(max(evidence.loads.values(), default=0) / days), numbered[None], evidence.longest)
    if not parts or (daily > 7 and len(parts) == 1 and not rung):
        parts = parts | {"morning"} | ({"afternoon"} if daily > 7 else set())
    busiest = max(evidence.teachers.values(), default=0)
    if parts == {"morning"} and not rung and busiest > days * max(daily, _USUAL_PERIODS["morning"]):
        parts.add("afternoon")  # some classes must be in another shift, though the files do not say which
    combinations = [[part for bit, part in enumerate(SHIFTS) if mask >> bit & 1] for mask in (1, 2, 4, 3, 5, 6, 7)]
    options = {
        " ".join(found): Text("{shifts}").fill(shifts=[SHIFTS[part] for part in found]) for found in combinations
    }
    default = " ".join(part for part in SHIFTS if part in parts)
    chosen = review.decide(key_of("shifts"), "", _WHICH_SHIFTS, options, default).chosen.split()
    periods = []
    for part in chosen:
        share = math.ceil(daily / len(chosen)) if daily > 7 else daily if part != "evening" or len(chosen) == 1 else 0
        least = len(rung[part]) if part in rung else 0
        usual = min(_MOST, max(numbered[part], share, _USUAL_PERIODS[part] if least < 4 else 0))
        counts = {str(count): Text(str(count), wordings={}) for count in range(max(1, least), max(_MOST, least) + 1)}
        count = review.decide(
            key_of("periods", part), "", _HOW_MANY.fill(shift=SHIFTS[part]), counts, str(max(usual, least))
        ).chosen
        clock = _filled(rung[part], int(count)) if part in rung else _usual(part, int(count))
        periods += [{"start": _clock(start), "end": _clock(end), "shift": part} for start, end in clock]
    return periods


def _shifts_in_names(evidence: Evidence, known: set[str]) -> set[str]:
    """Schools name the exceptions: beside "1º EM Noite", a plain "6º A" is taken to come in the morning."""
    found = {shift_in_name(name) for name in evidence.loads if name}
    named = set(filter(None, found))
    return named | {"morning"} if named and None in found and known <= named else named


def _is_short(when: When) -> bool:
    span = when.spans[0]
    return bool(span.start and span.end) and minutes_of(span.end or "") - minutes_of(span.start or "") <= 60


def _bells(whens: Iterable[When]) -> dict[str, list[tuple[int, int]]]:
    """The periods that the file's clock times make, by shift. A long stretch is cut into equal ones."""
    found: Counter[tuple[int, int | None]] = Counter()
    for span in (span for when in whens for span in when.spans if span.start):
        start, end = minutes_of(span.start or ""), span.end and minutes_of(span.end)
        if not end or end <= start:
            found[start, None] += 1
            continue
        count = max(1, round((end - start) / 55))
        found.update(
            (start + (end - start) * i // count, start + (end - start) * (i + 1) // count) for i in range(count)
        )
    kept: dict[int, int | None] = {}
    for (start, closes), _ in found.most_common(200):
        if all(abs(start - other) >= 30 for other in kept):
            kept[start] = closes
    starts = sorted(kept)
    steps = Counter(later - start for start, later in pairwise(starts) if later - start <= 60)
    usual = steps.most_common(1)[0][0] if steps else _MINUTES
    bells = defaultdict(list)
    for start, later in zip(starts, [*starts[1:], 24 * 60 - 1], strict=False):
        bells[part_of_day(None, _clock(start))].append((start, min(kept[start] or start + usual, later)))
    return {part: _without_holes(periods) for part, periods in bells.items()}


def _without_holes(periods: list[tuple[int, int]]) -> list[tuple[int, int]]:
    """A period in which nobody has a lesson is not in the file."""
    filled = periods[:1]
    for start, end in periods[1:]:
        while start - filled[-1][1] >= max(30, length := filled[-1][1] - filled[-1][0]) and length:
            filled.append((filled[-1][1], filled[-1][1] + length))
        filled.append((start, end))
    return filled


def _filled(periods: list[tuple[int, int]], count: int) -> list[tuple[int, int]]:
    periods, latest = list(periods), _WINDOWS[part_of_day(None, _clock(periods[0][0]))][1]
    while len(periods) < count and (end := 2 * periods[-1][1] - periods[-1][0]) <= latest:
        periods.append((periods[-1][1], end))
    return periods


def _usual(part: str, count: int) -> list[tuple[int, int]]:
    opens, closes = _WINDOWS[part]
    minutes = min(_MINUTES, (closes - opens - _BREAK) // count // 5 * 5)
    starts = [opens + number * minutes + (_BREAK if number >= _BREAK_AFTER else 0) for number in range(count)]
    return [(start, start + minutes) for start in starts]


def _clock(minutes: int) -> str:
    return "{:02}:{:02}".format(*divmod(min(minutes, 24 * 60 - 1), 60))
