"""Lessons that are not given every week, in a school's words. Their sets of weeks are made when first used."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from itertools import count

from django.utils.translation import gettext as _

from solver.problem import Calendar, Offering, Problem, WeekSet
from timetable.terms.edits.references import with_record

Weeks = tuple[str, ...]  # names of sets, of which the search picks one; none is every week


def alternate(problem: Problem) -> tuple[WeekSet, WeekSet]:
    """The A and the B weeks: the term's own, or new ones."""
    return _own(problem, WeekSet("A", every=2)), _own(problem, WeekSet("B", every=2, first=1))


def halves(problem: Problem) -> tuple[WeekSet, ...]:
    """The two halves of the term, likewise. A term without dates, or of one week, has none."""
    if not (middle := _middle(problem.calendar)):
        return ()
    first, second = WeekSet(_("1st half"), ends=middle[0]), WeekSet(_("2nd half"), starts=middle[1])
    return _own(problem, first), _own(problem, second)


def choices(problem: Problem) -> dict[Weeks, str]:
    """What a lesson's weeks can be, each with its words."""
    (a, b), parts = alternate(problem), [row.name for row in halves(problem)]
    found = {(): _("Every week"), (a.name, b.name): _("Fortnightly: Quadro picks the week")}
    found |= {(row.name,): _("Fortnightly, in weeks %(name)s") % {"name": row.name} for row in (a, b)}
    if parts:
        found |= {(parts[0],): _("First half of the term"), (parts[1],): _("Second half of the term")}
        found[tuple(parts)] = _("Half of the term: Quadro picks which")
    used = [lesson.weeks for sheet in problem.offerings for lesson in sheet.lessons if lesson.weeks]
    others = dict.fromkeys([*((row.name,) for row in problem.weeks), *used])
    return found | {names: " / ".join(names) for names in others if names not in found}


def fortnightly(problem: Problem) -> Weeks:
    return tuple(row.name for row in alternate(problem))


def is_fortnightly(problem: Problem, names: Weeks) -> bool:
    return bool(names) and set(names) <= set(fortnightly(problem))


def with_sets_of(problem: Problem, sheets: Sequence[Offering]) -> Problem:
    """Adds the A and B weeks, or the halves, if these sheets name one that the term does not have yet."""
    missing = {name for sheet in sheets for lesson in sheet.lessons for name in lesson.weeks}
    missing -= {row.name for row in problem.weeks}
    for pair in (alternate(problem), halves(problem)) if missing else ():
        if missing.intersection(row.name for row in pair):
            problem = with_record(problem, "weeks", *pair)
    return problem


def redated(before: Problem, after: Problem) -> Problem:
    """When the term's dates change, its halves stay halves. If it moves whole, other dated sets move with it."""
    old, new = before.calendar, after.calendar
    if not (old and old.starts and old.ends and new and new.starts and new.ends):
        return after
    step = _monday(new.starts) - _monday(old.starts) if new.starts > old.ends or new.ends < old.starts else timedelta()
    middle = dict(zip(_middle(old), _middle(new), strict=False))

    def moved(day: str | None) -> str | None:
        return day and (middle.get(day) or (date.fromisoformat(day) + step).isoformat())

    return replace(
        after, weeks=tuple(replace(row, starts=moved(row.starts), ends=moved(row.ends)) for row in after.weeks)
    )


def _own(problem: Problem, wanted: WeekSet) -> WeekSet:
    if found := next((row for row in problem.weeks if replace(row, name=wanted.name) == wanted), None):
        return found
    taken = {row.name for row in problem.weeks}
    names = (wanted.name if number == 1 else f"{wanted.name} ({number})" for number in count(1))
    return replace(wanted, name=next(name for name in names if name not in taken))


def _middle(calendar: Calendar | None) -> tuple[str, ...]:
    """The Sunday on which the first half ends, and the Monday after it."""
    if not (calendar and calendar.starts and calendar.ends):
        return ()
    weeks = (_monday(calendar.ends) - _monday(calendar.starts)).days // 7 + 1
    if weeks < 2:
        return ()
    monday = _monday(calendar.starts) + timedelta(weeks=(weeks + 1) // 2)
    return (monday - timedelta(days=1)).isoformat(), monday.isoformat()


def _monday(day: str) -> date:
    found = date.fromisoformat(day)
    return found - timedelta(days=found.weekday())
