"""A .fet file's days and hours as Quadro's days and periods.

In the mode Mornings-Afternoons, each two of FET's days are the two shifts of one day. In every other mode a day is a
day: the terms of the mode Terms lie end to end, as they do in FET.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

from solver import limits
from solver.formats.export import distinct
from solver.formats.fet.fields import DAY, HOUR, label, name, name_of, names
from solver.formats.fet.modes import HALVES, TERMS, mode_of
from solver.formats.markup import Node
from solver.formats.text import MISSING, TOO_MUCH
from solver.messages import Text
from solver.problem import Period, Time

Window = tuple[Time, ...]
MORNING, AFTERNOON = 0, 1
SHIFTS = ("morning", "afternoon")

_CLOCK = r"([01]?[0-9]|2[0-3])\s?[:.hH]\s?([0-5][0-9])"
_HOUR = re.compile(rf"(?:^|[^0-9]){_CLOCK}(?:[^0-9]{{1,6}}{_CLOCK})?(?![0-9])")
_RENAMED = Text(
    'Line {line}: a second {field} is called "{name}". It becomes "{renamed}"; as in FET, constraints mean the first.'
)
_ODD = Text("in the mode Mornings-Afternoons the days come in pairs, and there are {count}")
_TERMS = Text("{terms} terms of {length} days do not make the file's {count} days")


class Week:
    def __init__(self, root: Node, notes: list[Text]) -> None:
        self.root, self.notes = root, notes
        self.mode, self.dialect = mode_of(root)
        self.halved = self.mode == HALVES
        self.parts = 2 if self.halved else 1  # FET's days in one of ours
        self.spellings: dict[str, list[str]] = {}  # of the days and of the hours, as the file has them
        self.fet_days = self._axis("Day", limits.MAX_DAYS * self.parts)
        self.hours = self._axis("Hour", limits.MAX_PERIODS // self.parts)
        self.days, self.periods = self._halves() if self.halved else (tuple(self.fet_days), _periods(list(self.hours)))
        self.times = tuple((day, period) for day in range(len(self.days)) for period in range(len(self.periods)))

    def _axis(self, tag: str, most: int) -> dict[str, int]:
        """Early FET 5 lists bare names."""
        parent = self.root.one(f"{tag}s_List")
        nodes = parent.each(tag, "Name")
        titles = [name_of(node) for node in nodes]
        found = titles[: parent.number(f"Number_of_{tag}s", "Number", default=len(titles))]
        if not found or len(found) > most:
            raise parent.refuse(TOO_MUCH.fill(most=most) if found else MISSING.fill(field=f"<{tag}>"))
        self.spellings[tag] = []
        for node, title, own in zip(nodes, found, distinct(found), strict=False):
            field = next(iter(node.each("Name")), node)
            if own != title:  # renamed in the tree too, so that a timetable written into it can name this one
                field.text = own
                self.notes.append(_RENAMED.fill(line=node.line, field=tag, name=title, renamed=own))
            self.spellings[tag].append(field.text or "")
        return {title: number for number, title in enumerate(distinct(found))}

    def _halves(self) -> tuple[tuple[str, ...], tuple[Period, ...]]:
        """FET 7 names the real days and hours. Before it, "Monday am" and "Monday pm" give "Monday" and "1 am"."""
        halves = list(self.fet_days)
        if len(halves) % 2:
            raise self.root.one("Days_List").refuse(_ODD.fill(count=len(halves)))
        pairs = list(zip(halves[::2], halves[1::2], strict=True))
        shared = [[word for word in first.split() if word in second.split()] for first, second in pairs]
        endings = [" ".join(word for word in half.split() if word not in shared[0]) for half in pairs[0]]
        days = _first_distinct(
            len(pairs),
            [name_of(node) for node in self.root.each("Real_Days_List/Real_Day")],
            [" ".join(words).strip(" -–_/") for words in shared],
            [" / ".join(pair)[: limits.MAX_NAME] for pair in pairs],
        )
        hours = _first_distinct(
            2 * len(self.hours),
            [name_of(node) for node in self.root.each("Real_Hours_List/Real_Hour")],
            [f"{hour} {ending}".strip() for ending in endings for hour in self.hours] if shared[0] else [],
            [f"{hour} ({half})" for half in (1, 2) for hour in self.hours],
        )
        return tuple(days), _periods(list(map(label, hours)), [shift for shift in SHIFTS for _ in self.hours])

    def time(self, fet_day: int, hour: int) -> Time:
        day, half = divmod(fet_day, self.parts)
        return day, half * len(self.hours) + hour

    def names(self, time: Time) -> tuple[str, str]:
        """The day and the hour as the file calls them."""
        half, hour = divmod(time[1], len(self.hours))
        return self.spellings["Day"][time[0] * self.parts + half], self.spellings["Hour"][hour]

    def listed(self, node: Node, tag: str) -> Window:
        """Early FET 5 gives one stretch of one day in place of a list."""
        if node.find("Start_Hour") is not None:
            day = self.fet_days[name(node, self.fet_days, "Day")]
            return tuple(self.time(day, hour) for hour in self.interval(node, ""))
        slots = [(name(slot, self.fet_days, *DAY), name(slot, self.hours, *HOUR)) for slot in node.each(tag)]
        return tuple(sorted({self.time(self.fet_days[day], self.hours[hour]) for day, hour in slots}))

    def others(self, times: Iterable[Time]) -> Window:
        return tuple(sorted(set(self.times).difference(times)))

    def interval(self, node: Node, prefix: str = "Interval_") -> range:
        """A constraint's hours. The end is not one of them, and an empty end is the end of the day."""
        start = self.hours[name(node, self.hours, f"{prefix}Start_Hour")]
        ends = (self.hours[hour] for hour in names(node, self.hours, f"{prefix}End_Hour"))
        return range(start, next(ends, len(self.hours)))

    def half(self, which: int, hours: Iterable[int] | None = None) -> tuple[int, ...]:
        """The periods of the morning or the afternoon. Outside that mode, the whole day is the "morning"."""
        return tuple(which * len(self.hours) + hour for hour in (self.hours.values() if hours is None else hours))

    def on_each_day(self, periods: Sequence[int]) -> tuple[Window, ...]:
        return tuple(tuple((day, period) for period in periods) for day in range(len(self.days)) if periods)

    def fet_day_windows(self, hours: Sequence[int] | None = None) -> tuple[Window, ...]:
        """Each of FET's days, or these hours of it."""
        hours = range(len(self.hours)) if hours is None else hours
        return tuple(tuple(self.time(day, hour) for hour in hours) for day in self.fet_days.values() if hours)

    def terms(self) -> tuple[Window, ...]:
        """The build of FET 5 for terms always had five of five days."""
        count, length = (self.root.number(f"Number_of_{what}", default=5) for what in ("Terms", "Days_Per_Term"))
        if self.mode != TERMS or count * length != len(self.days):
            raise self.root.refuse(_TERMS.fill(terms=count, length=length, count=len(self.days)))
        size = length * len(self.periods)
        return tuple(self.times[first : first + size] for first in range(0, len(self.times), size))


def _first_distinct(count: int, *candidates: list[str]) -> list[str]:
    return next(
        (titles for titles in candidates if len(set(filter(None, titles))) == len(titles) == count), candidates[-1]
    )


def _periods(titles: list[str], shifts: Sequence[str | None] = ()) -> tuple[Period, ...]:
    """FET's hours are only names. Where they all hold a time of day, and in order, the periods get those times.

    An end after the next start is dropped: for FET, different hours never overlap.
    """
    shifts = shifts or [None] * len(titles)
    found = [match for title in titles if (match := _HOUR.search(title))]
    starts = [f"{int(match[1]):02}:{match[2]}" for match in found]
    if len(found) < len(titles) or any(later <= earlier for earlier, later in pairwise(starts)):
        return tuple(Period(shift=shift, name=title) for title, shift in zip(titles, shifts, strict=True))
    ends = [f"{int(match[3]):02}:{match[4]}" if match[3] else "" for match in found]
    return tuple(
        Period(start, end if start < end <= following else None, shift, title)
        for title, shift, start, end, following in zip(titles, shifts, starts, ends, [*starts[1:], "24"], strict=True)
    )
