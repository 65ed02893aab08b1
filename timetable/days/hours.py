"""Hours given against hours owed, for each offer sheet. All figures are periods, counted from `lessons_on`."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date, timedelta

from django.utils.translation import gettext_lazy

from solver.day.board import SUPERVISED
from solver.problem import Offering
from solver.rules.wording import sheet_name
from timetable.accounts import audit
from timetable.days.calendar import Cycle
from timetable.days.changes import UNCOVERED
from timetable.days.diary import settings_of
from timetable.days.lessons import SchoolDay, lessons_on, usual_lessons_on
from timetable.days.offers import Offer, teaching_days
from timetable.days.published import Published
from timetable.days.term_calendar import MOST_DATES
from timetable.days.wording import status_of
from timetable.grids.blocks import Block
from timetable.grids.schedule import Schedule
from timetable.models import Term, User
from timetable.names import natural
from timetable.terms.documents import locked

DAYS_SEARCHED = 42  # for dates that would make a shortfall up


@dataclass
class SheetHours:
    key: int
    offering: Offering  # as the latest version that has it
    teachers: tuple[str, ...]
    teacher_keys: set[int] = field(default_factory=set)
    required: int = 0
    given: int = 0  # before today
    scheduled: int = 0  # from today on

    @property
    def shortfall(self) -> int:
        return max(0, self.required - self.given - self.scheduled)


def counts(block: Block) -> bool:
    """A lesson that nobody has taken yet, or that a colleague only supervises, is still owed."""
    return bool(block.offering.groups) and status_of(block) not in (UNCOVERED, SUPERVISED)


def _periods(blocks: Iterable[Block]) -> Counter[str]:
    found: Counter[str] = Counter()
    for block in filter(counts, blocks):
        found[block.offering.id] += block.end - block.start
    return found


class Hours:
    """From the first published date to the term's last. A term with no last day is counted up to its latest change."""

    def __init__(self, published: Published) -> None:
        self.published, self.settings = published, settings_of(published.term)
        self.sheets: dict[int, SheetHours] = {}
        self._keys: dict[int, dict[str, int]] = {}
        self.teaching_days, self._weeks = 0, 0.0
        self._load: dict[int, float] = defaultdict(float)  # each sheet's weekly periods, summed over the teaching days
        self._usual: Counter[int] = Counter()
        versions, today = published.in_force(), published.today
        self.last = published.dates.ends or max([today, *published.diary.dates])
        first = min((version.first for version in versions), default=self.last)
        self.first = max(first, self.last - timedelta(min(MOST_DATES, self.last.toordinal() - 1)))
        unread = [replace(version, scope="teachers", name=None) for version in versions]  # they give no blocks
        alike: dict[object, list[date]] = defaultdict(list)
        for when in (self.first + timedelta(ahead) for ahead in range((self.last - self.first).days + 1)):
            day = usual_lessons_on(when, published.dates, unread)
            if day.in_force:
                changed = when if when in published.diary.dates else None
                alike[day.in_force.version, *day.days, *day.weeks, day.holiday is None, when < today, changed].append(
                    when
                )
        for dates in alike.values():
            read = (dates[0], published.dates, versions)
            self._count(usual_lessons_on(*read), lessons_on(*read), len(dates))
        self.full_weeks = math.floor(self._weeks + 1e-9)
        for key, sheet in self.sheets.items():
            sheet.required = self.settings.required.get(str(key), self.by_default(key))

    def by_default(self, key: int) -> int:
        """Its weekly periods, times the term's teaching weeks. With no last day, what the weekly timetable gave it."""
        if self.published.dates.ends is None and not self.settings.weeks:
            return self._usual[key]
        weeks = self.settings.weeks or self.full_weeks
        return math.floor(weeks * self._load[key] / max(1, self.teaching_days) + 1e-6)

    def _count(self, usual: SchoolDay, day: SchoolDay, times: int) -> None:
        """A date, and so many `times` that are just like it."""
        assert day.in_force is not None
        schedule, keys = day.in_force.schedule, self._sheets_of(day.in_force.version, day.in_force.schedule)
        for name, count in _periods(day.blocks).items():
            if day.date < self.published.today:
                self.sheets[keys[name]].given += count * times
            else:
                self.sheets[keys[name]].scheduled += count * times
        if usual.days and usual.holiday is None:
            cycle = Cycle(schedule.problem, self.published.dates.starts)
            self.teaching_days += times
            self._weeks += times * cycle.weeks / max(1, len(set(cycle.offsets)))
            for name, load in schedule.kept("weekly periods", lambda: _weekly(schedule)).items():
                self._load[keys[name]] += times * load / cycle.weeks
            for name, count in _periods(usual.blocks).items():
                self._usual[keys[name]] += count * times

    def _sheets_of(self, version: int, schedule: Schedule) -> dict[str, int]:
        if version not in self._keys:
            names, self._keys[version] = self.published.changes_of(version).names, {}
            staff = {lesson.entry.offering.id: lesson.teachers for lesson in schedule.lessons}
            for name, offering in schedule.index.offerings.items():
                if offering.groups:
                    key = self._keys[version][name] = names.ref("offerings", name)[0]
                    sheet = self.sheets.setdefault(key, SheetHours(key, offering, ()))
                    sheet.offering, sheet.teachers = offering, staff.get(name, offering.teachers)
                    sheet.teacher_keys = {names.ref("teachers", teacher)[0] for teacher in sheet.teachers}
        return self._keys[version]

    def listed(self) -> list[SheetHours]:
        """By class, then subject."""
        return sorted(
            self.sheets.values(), key=lambda row: (natural(row.offering.groups[0]), natural(row.offering.subject))
        )


def _weekly(schedule: Schedule) -> dict[str, float]:
    """Each sheet's periods in one turn of the timetable, as a mean over the weeks, placed or not."""
    index, places = schedule.index, schedule.solution.placements
    return {
        name: sum(index.mean_periods(one, at.weeks if (at := places[one.number]) else None) for one in entries)
        for name, entries in index.of_offering.items()
        if index.offerings[name].groups
    }


def set_required(term: Term, user: User, sheet: SheetHours, periods: int | None) -> None:
    """With None, the sheet owes what `Hours.by_default` says."""
    with locked(term):
        settings = settings_of(term)
        before = settings.required.pop(str(sheet.key), None)
        if periods is not None:
            settings.required[str(sheet.key)] = periods
        settings.save()
        details = [(gettext_lazy("Offer sheet"), "", sheet_name(sheet.offering))]
        audit.record(
            user, audit.CHANGED, term, [*details, (gettext_lazy("Periods required in the term"), before, periods)]
        )


def make_up_times(published: Published, sheet: SheetHours, length: int, since: date) -> Iterator[Offer]:
    """On the teaching days of some weeks from `since`, in order of time."""
    for day in teaching_days(published, since, since + timedelta(DAYS_SEARCHED)):
        yield from day.make_ups([sheet.key, sheet.offering.id], length)


def enough_for(shortfall: int, offers: Iterable[Offer]) -> list[Offer]:
    """The earliest that add up to a shortfall, one a date. The most convenient times are taken first."""
    found: dict[date, Offer] = {}
    for offer in sorted(offers, key=lambda offer: offer.awkward):
        step = offer.steps[0]
        if shortfall > 0 and step.date not in found:
            found[step.date] = Offer(offer.kind, [step._replace(adds=step.adds[:shortfall])])
            shortfall -= len(step.adds)
    return [found[when] for when in sorted(found)]
