"""The weeks and rules that a new term can start from."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import time
from typing import TYPE_CHECKING, Any

from django.utils.translation import gettext_lazy as _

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
    _rule("time_preference", "teachers", 1, costs=(0, 1, 5)),
    _rule("time_preference", "groups", 1, costs=(0, 0, 5)),
    wishes.SUBJECT_RANK,
    wishes.LOAD,
)


def _secondary(periods: Sequence[Period]) -> tuple[Rule, ...]:
    return (
        _rule("max_gaps_per_week", "groups", 50, limit=0, per_shift=True),
        _rule("max_gaps_per_week", "teachers", 3, limit=0, per_shift=True),
        _rule("min_periods_per_day", "teachers", 3, limit=2),
    )


def _campus(periods: Sequence[Period]) -> tuple[Rule, ...]:
    """A teacher who ends one evening does not open the next morning."""
    late = tuple(number for number, period in enumerate(periods) if str(period.end) > "21:00")
    early = tuple(number for number, period in enumerate(periods) if str(period.start) < "09:00")
    rest = (_rule("late_then_early", "teachers", 15, late=late, early=early),) if late and early else ()
    return (
        _rule("max_gaps_per_week", "groups", 20, limit=0, per_shift=True),
        _rule("max_gaps_per_week", "teachers", 2, limit=0, per_shift=True),
        _rule("max_periods_per_day", "teachers", 20, limit=8),
        *rest,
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
