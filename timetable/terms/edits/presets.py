"""The weeks and rules that a new term can start from."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import time
from typing import TYPE_CHECKING, Any

from django.utils.translation import gettext_lazy as _

from solver.clock import DAY, minutes_of
from solver.problem import Period, Rule, Scope
from timetable.terms.edits import wishes

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

MORNING, AFTERNOON, EVENING = _("Morning"), _("Afternoon"), _("Evening")


@dataclass(frozen=True)
class Shift:
    name: StrOrPromise
    start: time
    periods: int
    minutes: int
    pause_after: int | None = None
    pause: int | None = None  # minutes

    def spans(self) -> Iterator[tuple[int, int]]:
        """Each period's start and end, in minutes from midnight."""
        now = self.start.hour * 60 + self.start.minute
        for number in range(1, self.periods + 1):
            yield now, now + self.minutes
            now += self.minutes + ((self.pause or 0) if number == self.pause_after else 0)


def periods_of(shifts: Sequence[Shift]) -> tuple[Period, ...]:
    def clock(minutes: int) -> str:
        return "{:02}:{:02}".format(*divmod(minutes, 60))

    return tuple(Period(clock(start), clock(end), str(shift.name)) for shift in shifts for start, end in shift.spans())


def _rule(kind: str, scope: Scope, weight: Any, **params: Any) -> Rule:
    return Rule(kind, scope, "all", weight, params)


_COMMON = (
    _rule("time_preference", "teachers", 5, costs=(0, 0, 1)),
    _rule("time_preference", "groups", 5, costs=(0, 0, 1)),
    wishes.SUBJECT_RANK,
    wishes.LOAD,
)
_REST_HOURS = 11  # between two working days, by Brazil's labour law (CLT, art. 66)


def _by_the_clock(periods: Sequence[Period]) -> tuple[Rule, ...]:
    """Those of the usual rules on breaks, rest and shifts that a day with these periods could break."""
    spans = [(minutes_of(str(period.start)), minutes_of(str(period.end))) for period in periods]
    shifts = [period.shift for period in periods]
    pauses = [
        a[1] < b[0] for a, b, one, other in zip(spans, spans[1:], shifts, shifts[1:], strict=False) if one == other
    ]
    midday = tuple(number for number, (start, end) in enumerate(spans) if end > 11 * 60 + 30 and start < 13 * 60 + 30)
    wanted = (
        (any(pauses), _rule("unbroken_blocks", "groups", 10)),
        (spans[0][0] + DAY - spans[-1][1] < _REST_HOURS * 60, _rule("rest_hours", "teachers", 100, limit=_REST_HOURS)),
        (len(set(shifts)) > 2, _rule("max_shifts_per_day", "teachers", 100, limit=2)),
        (len({shifts[number] for number in midday}) > 1, _rule("lunch", "teachers", 100, periods=midday, limit=1)),
        (len(set(shifts)) > 1, _rule("travel_time", "teachers", "hard")),
    )
    return tuple(rule for applies, rule in wanted if applies)


def _secondary(periods: Sequence[Period]) -> tuple[Rule, ...]:
    return (
        _rule("max_gaps_per_week", "groups", 50, limit=0, per_shift=True),
        _rule("max_gaps_per_week", "teachers", 3, limit=0, per_shift=True),
        _rule("min_periods_per_day", "teachers", 3, limit=2),
        _rule("start_early", "groups", 10, limit=0, per_shift=True),
        *_by_the_clock(periods),
    )


def _campus(periods: Sequence[Period]) -> tuple[Rule, ...]:
    return (
        _rule("max_gaps_per_week", "groups", 20, limit=0, per_shift=True),
        _rule("max_gaps_per_week", "teachers", 2, limit=0, per_shift=True),
        *((_rule("max_periods_per_day", "teachers", 20, limit=8),) if len(periods) > 8 else ()),
        *_by_the_clock(periods),
    )


def _institute(periods: Sequence[Period]) -> tuple[Rule, ...]:
    return (*_campus(periods), _rule("max_days", "teachers", 10, limit=4))


def _university(periods: Sequence[Period]) -> tuple[Rule, ...]:
    return (*_campus(periods), _rule("max_days", "teachers", 10, limit=3), _rule("max_rooms", "offerings", 1))


def _training(periods: Sequence[Period]) -> tuple[Rule, ...]:
    return (
        _rule("in_order", "offerings", "hard"),
        _rule("travel", "teachers", "hard", limit=10),
        _rule("travel", "groups", "hard", limit=10),
        _rule("max_gaps_per_week", "groups", 10, limit=0, per_shift=True),
    )


@dataclass(frozen=True)
class Preset:
    title: StrOrPromise
    about: StrOrPromise
    shifts: tuple[Shift, ...]
    own_rules: Callable[[Sequence[Period]], tuple[Rule, ...]]

    def rules(self, periods: Sequence[Period]) -> tuple[Rule, ...]:
        return (*self.own_rules(periods), *_COMMON)


PRESETS = {
    "secondary": Preset(
        _("Secondary school"),
        _("One shift of five periods. Classes have no gaps, and teachers few."),
        (Shift(MORNING, time(7, 30), 5, 50, 3, 20),),
        _secondary,
    ),
    "state": Preset(
        _("State school, in three shifts"),
        _("Each class has its shift. Teachers get lunch and a night's rest, and the break cuts no double."),
        (
            Shift(MORNING, time(7), 6, 50, 3, 20),
            Shift(AFTERNOON, time(13), 5, 50, 3, 20),
            Shift(EVENING, time(19), 4, 45, 2, 15),
        ),
        _secondary,
    ),
    "institute": Preset(
        _("Federal institute"),
        _("Three shifts. Teachers get a day free of lessons and rest between evening and morning."),
        (
            Shift(MORNING, time(7, 30), 5, 50, 3, 20),
            Shift(AFTERNOON, time(13, 10), 5, 50, 3, 20),
            Shift(EVENING, time(19), 4, 50, 2, 10),
        ),
        _institute,
    ),
    "university": Preset(
        _("University"),
        _("Hour-long periods from morning to night. Teaching is gathered into three days, a subject into one room."),
        (Shift(MORNING, time(7), 5, 60), Shift(AFTERNOON, time(13), 5, 60), Shift(EVENING, time(18), 4, 60)),
        _university,
    ),
    "training": Preset(
        _("Training centre"),
        _("Morning and afternoon. Lessons keep their order, with time to walk between buildings."),
        (Shift(MORNING, time(8), 4, 50, 2, 20), Shift(AFTERNOON, time(13, 30), 4, 50, 2, 20)),
        _training,
    ),
}
