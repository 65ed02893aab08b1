"""Making offer sheets and changing their weekly periods."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from math import ceil

from django.utils.translation import gettext_lazy as _

from solver.limits import MAX_NAME
from solver.problem import Lesson, Offering, Problem
from timetable.terms.edits import lessons, sheet_rules, weeks
from timetable.terms.edits.hours import Hours, is_free
from timetable.terms.edits.references import find, with_record

HALF_AND_WEEKS = _("A half is a fortnightly period beside weekly ones. Choose every week, or give whole periods.")


def lengths_of(offering: Offering) -> tuple[int, ...]:
    return tuple(lesson.length for lesson in offering.lessons)


def hours_of(problem: Problem, offering: Offering, alone: bool = True) -> Hours:
    """The last lesson is a half if it is the only one not weekly, and a fortnightly single.

    Without `alone`, a sheet's only lesson is never one: the form says "1" and "Fortnightly" there.
    """
    lengths, last = lengths_of(offering), offering.lessons[-1:]
    if not (last and last[0].weeks and lengths[-1] == 1 and (alone or len(lengths) > 1)):
        return Hours(lengths)
    half = weeks.is_fortnightly(problem, last[0].weeks) and not any(one.weeks for one in offering.lessons[:-1])
    return Hours(lengths[:-1], True) if half else Hours(lengths)


def free_code(problem: Problem, groups: Sequence[str], subject: str) -> str:
    stem = " ".join(filter(None, ["+".join(groups[:3]), subject]))[: MAX_NAME - 10]
    taken = {row.id for row in problem.offerings}
    return next(code for number in count(1) if (code := stem if number == 1 else f"{stem} {number}") not in taken)


def usual_lesson(offering: Offering) -> Lesson:
    """What most of the sheet's lessons need, without what belongs to one of them."""
    kind = Counter(lesson.room_kind for lesson in offering.lessons).most_common(1)
    usual = next((lesson for lesson in offering.lessons if lesson.room_kind == kind[0][0]), Lesson(1))
    named = {lesson.weeks for lesson in offering.lessons}
    return replace(usual, at=None, room=None, previous=None, ref=None, weeks=named.pop() if len(named) == 1 else ())


def resized(offering: Offering, lengths: Sequence[int], usual: Lesson) -> Offering:
    """Each block keeps what it had, wherever it now stands. Those added are like `usual`."""
    origins = lessons.origins_by_length(lengths_of(offering), lengths)
    kept = (usual if was is None else offering.lessons[was] for was in origins)
    return replace(offering, lessons=tuple(replace(old, length=new) for old, new in zip(kept, lengths, strict=True)))


def with_hours(problem: Problem, offering: Offering, hours: Hours, usual: Lesson | None = None) -> Offering:
    """`resized`, with the half as the last lesson. A half that stays keeps its week, if it was told one."""
    usual, had_half = usual or usual_lesson(offering), hours_of(problem, offering).half
    if not (had_half or hours.half):
        return resized(offering, hours.lengths, usual)
    usual, weekly = replace(usual, weeks=()), tuple(replace(lesson, weeks=()) for lesson in offering.lessons)
    if had_half and hours.half:
        kept = resized(replace(offering, lessons=weekly[:-1]), hours.weekly, usual).lessons
        return replace(offering, lessons=(*kept, offering.lessons[-1]))
    *others, last = resized(replace(offering, lessons=weekly), hours.lengths, usual).lessons
    return replace(offering, lessons=(*others, replace(last, weeks=weeks.fortnightly(problem) if hours.half else ())))


def with_sheet(problem: Problem, offering: Offering) -> Problem:
    """Puts the sheet in. Rules on single lessons follow them, and forget those that it lost."""
    old = find(problem, "offerings", offering.id)
    if old and old.lessons != offering.lessons:
        places = lessons.destinations(old.lessons, offering.lessons)
        problem = replace(problem, rules=lessons.rules_following(problem.rules, offering.id, places))
    return with_record(weeks.with_sets_of(problem, [offering]), "offerings", offering)


def with_usual_sheet(problem: Problem, offering: Offering) -> Problem:
    """`with_sheet` for a sheet made or resized without its own form, which gets the usual rules for its split."""
    old = find(problem, "offerings", offering.id)
    was, now = lengths_of(old) if old else (), lengths_of(offering)
    problem = with_sheet(problem, offering)
    if was != now and (len(was) < 2 or is_free(was) != is_free(now)):
        return _with_usual_demands(problem, offering)
    limits = [usual_daily_limit(problem, len(lengths)) for lengths in (was, now)]
    if limits[0] != limits[1] and sheet_rules.read_demands(problem, offering.id)["daily_limit"] == limits[0]:
        return sheet_rules.with_demands(problem, offering.id, {"daily_limit": limits[1]})
    return problem


def usual_daily_limit(problem: Problem, periods: int) -> int:
    return max(2, ceil(periods / len(problem.days)))


def _with_usual_demands(problem: Problem, offering: Offering) -> Problem:
    """A free split has two periods a day, side by side; blocks get a day each."""
    lengths = lengths_of(offering)
    free = is_free(lengths) and len(lengths) > 1
    values = {
        "daily_limit": usual_daily_limit(problem, len(lengths)) if free else None,
        "doubles": None,
        "unsplit": free,
        "days_apart": 1 if not free and 1 < len(lengths) <= len(problem.days) else None,
    }
    return sheet_rules.with_demands(problem, offering.id, values)
