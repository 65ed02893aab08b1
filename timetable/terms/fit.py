"""Whether a published timetable still fits the term's data. It was frozen with the data of its day."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass

from solver.check import Checker, Violation
from solver.editing.compare import differences, events
from solver.messages import Text
from solver.problem import Problem
from solver.solution import Solution, from_rows
from timetable.models import Term, Timetable
from timetable.terms.documents import TermData
from timetable.terms.snapshots import snapshot
from timetable.terms.timetables import current, events_today, read_version, rows_today, standing, today

CHECKED_AT_ONCE = 1_500  # lessons
_MOST_TOLD = 5


@dataclass(frozen=True)
class Misfit:
    version: Timetable
    broken: bool  # it now has conflicts or lessons without a time; if not, it only shows what is no longer so
    sentences: list[Text]
    more: bool


def misfit_of_term(term: Term) -> Misfit | None:
    """Of the last version that stands: if a repair is scheduled, there is nothing left to do about the one before."""
    version = standing(term).last()
    return misfit(version) if version else None


def takes_long(version: Timetable | None) -> bool:
    """Whether `misfit` has a large term still to check, so that a page should fetch the answer in a second request."""
    if version is None or not _is_followed(version):
        return False
    data = TermData(version.term)
    return len(data.problem.index.lessons) > CHECKED_AT_ONCE and _key(version) not in data.derived(_known)


def misfit_context(version: Timetable | None) -> dict[str, object]:
    """For versions/misfit.html."""
    return {"misfit_later": version} if takes_long(version) else {"misfit": version and misfit(version)}


def _is_followed(version: Timetable) -> bool:
    term = version.term
    coming = version.starts_on is not None and version.starts_on > today(term) and not version.withdrawn_at
    return not (term.ends and term.ends < today(term)) and (coming or version == current(term))


def _key(version: Timetable) -> object:
    return version.pk, version.created_at


def misfit(version: Timetable) -> Misfit | None:
    """None also for a version that nobody will follow any more."""
    if not _is_followed(version):
        return None
    known, key = TermData(version.term).derived(_known), _key(version)
    if key not in known:
        known[key] = _examined(version)
    return known[key]


def _known(problem: Problem) -> dict[object, Misfit | None]:
    """A place to keep the answers until the term's data changes."""
    return {}


def _examined(version: Timetable) -> Misfit | None:
    data, (then, placed) = snapshot(version.term), read_version(version)
    if then == data.problem:
        return None
    now = from_rows(data.problem, rows_today(version))
    broken = [one for one in data.scorer.check(now).violations if one.hard]
    if broken:  # those that it was published with are no news
        accepted = Counter(_likeness(one, placed) for one in Checker(then).check(placed).violations if one.hard)
        broken = [one for one in broken if not _take(accepted, _likeness(one, now))]
    changes = differences(events_today(version, then, placed), events(data.problem, now))
    sentences = [*{(one.kind, one.lessons): one.text for one in broken}.values(), *(one.text for one in changes)]
    return Misfit(version, bool(broken), sentences[:_MOST_TOLD], len(sentences) > _MOST_TOLD) if sentences else None


def _likeness(violation: Violation, solution: Solution) -> object:
    """By times, since names and the numbers of lessons change with the data."""
    places = (solution.placements[number] for number in violation.lessons)
    return violation.kind, frozenset((place.day, place.period) for place in places if place)


def _take(counts: Counter[object], key: object) -> bool:
    counts[key] -= 1
    return counts[key] >= 0
