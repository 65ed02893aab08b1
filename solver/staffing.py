"""Offer sheets that follow from the teachers: their planning hours, and who attends a meeting."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import count
from typing import Any

from solver.limits import MAX_NAME, WEIGHT_DECIMALS
from solver.problem import Lesson, Offering, Problem, Rule, Subject, Teacher

PLANNING_SUBJECT = "Hora-atividade"
_IN_TAUGHT_SHIFTS = Rule("planning_in_taught_shifts", "teachers", "all", "hard")


def in_step(problem: Problem, planning_subject: str = PLANNING_SUBJECT) -> Problem:
    """Brings planning sheets and meetings up to date. Returns `problem` itself if they are.

    A teacher with planning hours has one sheet of single periods, which keeps its id and its first lessons as it grows
    or shrinks. `planning_subject` names the subject of the term's first such sheet. The problem must be valid.
    """
    return _with_planning(_with_attendees(problem), planning_subject)


def teaching_periods(problem: Problem, teacher: str) -> float:
    """A teacher's mean periods a week with classes, on sheets that are certainly theirs."""
    index = problem.index
    own = (
        entry
        for entry in index.of_teacher.get(teacher, ())
        if entry.leaves and (not entry.offering.assign_teacher or entry.offering.pinned_teacher == teacher)
    )
    return round(sum(map(index.mean_periods, own)), WEIGHT_DECIMALS)


def planning_periods(problem: Problem, teacher: Teacher) -> int:
    """A share is of teaching and planning together: a third is one period for every two taught, to the nearest."""
    if not teacher.planning_share:
        return teacher.planning_periods or 0
    periods = teaching_periods(problem, teacher.name) * teacher.planning_share / (1 - teacher.planning_share)
    return min(math.floor(round(periods, 3) + 0.5), len(problem.days) * len(problem.periods))


def attendees(problem: Problem, meeting: Offering) -> tuple[str, ...]:
    """An area's teachers are those who have it, and those who teach one of its subjects to a class."""
    areas = set(meeting.teacher_areas)
    subjects = {row.name for row in problem.subjects if row.area in areas}
    sheets = (row for row in problem.offerings if row.active and row.groups and row.subject in subjects)
    teaching = {name for row in sheets if not _is_meeting(row) for name in (*row.teachers, row.pinned_teacher)}
    return tuple(
        row.name for row in problem.teachers if meeting.all_teachers or row.name in teaching or areas & set(row.areas)
    )


def _is_meeting(offering: Offering) -> bool:
    return offering.all_teachers or bool(offering.teacher_areas)


def _with_attendees(problem: Problem) -> Problem:
    sheets = tuple(
        replace(row, teachers=attendees(problem, row)) if _is_meeting(row) else row for row in problem.offerings
    )
    return problem if sheets == problem.offerings else replace(problem, offerings=sheets)


def _with_planning(problem: Problem, subject: str) -> Problem:
    wanted = {row.name: periods for row in problem.teachers if (periods := planning_periods(problem, row))}
    sheets = []
    for row in problem.offerings:
        if not row.planning:
            sheets.append(row)
        elif periods := wanted.pop(row.teachers[0], 0):
            sheets.append(replace(row, lessons=_resized(row.lessons, periods)))
    subject = next((row.subject for row in problem.offerings if row.planning), subject)
    taken = {row.id for row in problem.offerings}
    for teacher, periods in wanted.items():
        name = next(name for name in _ids(f"{subject} {teacher}") if name not in taken)
        taken.add(name)
        sheets.append(Offering(name, subject, _resized((), periods), teachers=(teacher,), planning=True))
    if tuple(sheets) == problem.offerings:
        return problem
    subjects = problem.subjects
    if wanted and all(row.name != subject for row in subjects):
        subjects += (Subject(subject),)
    lengths = defaultdict(int, {row.id: len(row.lessons) for row in sheets})
    rules = (_pruned(rule, lengths, {row.id for row in sheets}) for rule in problem.rules)
    added = (_IN_TAUGHT_SHIFTS,) if wanted and _lacks_the_rule(problem) else ()
    return replace(problem, subjects=subjects, offerings=tuple(sheets), rules=(*filter(None, rules), *added))


def _lacks_the_rule(problem: Problem) -> bool:
    """It comes with the first planning hours of a term that has several shifts. Once deleted, it stays so."""
    return (
        len({period.shift for period in problem.periods}) > 1
        and not any(row.planning for row in problem.offerings)
        and all(rule.kind != _IN_TAUGHT_SHIFTS.kind for rule in problem.rules)
    )


def _ids(name: str) -> Iterator[str]:
    name = name[: MAX_NAME - 8]
    yield name
    yield from (f"{name} {number}" for number in count(2))


def _resized(lessons: tuple[Lesson, ...], periods: int) -> tuple[Lesson, ...]:
    kept = []
    for lesson in lessons:
        if lesson.length > periods:
            break
        kept.append(lesson)
        periods -= lesson.length
    return (*kept, *(Lesson(1),) * periods)


def _pruned(rule: Rule, lengths: dict[str, int], sheets: Collection[str]) -> Rule | None:
    """The rule without the sheets and lessons that are gone. None if it named no others."""
    targets: Any = rule.targets
    if targets == "all" or not targets or rule.scope not in ("offerings", "lessons"):
        return rule
    kept = tuple(one for one in targets if (one in sheets if isinstance(one, str) else one[1] < lengths[one[0]]))
    return replace(rule, targets=kept) if kept else None
