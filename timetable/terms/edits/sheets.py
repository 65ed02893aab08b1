"""Making offer sheets and changing their weekly periods."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import count, groupby
from math import ceil

from solver.limits import MAX_NAME, MAX_SLOTS
from solver.problem import Lesson, Offering, Problem
from timetable.terms.edits import lessons, sheet_rules
from timetable.terms.edits.references import find, with_record

_BLOCKS = re.compile(r"(?:([0-9]{1,4})[x×*])?([0-9]{1,4})")


def parse_blocks(text: str) -> tuple[int, ...] | None:
    """The lengths in "4+2+2" or "4+2x2", or None."""
    lengths: list[int] = []
    for part in (
        re.sub(r"\s*([x×*+,;])\s*", r"\1", text.strip().lower()).translate(str.maketrans(",; ", "+++")).split("+")
    ):
        found = _BLOCKS.fullmatch(part)
        times = int(found[1] or 1) if found else 0
        if not (found and times and int(found[2])) or len(lengths) + times > MAX_SLOTS:
            return None
        lengths += [int(found[2])] * times
    return tuple(lengths)


def lengths_of(offering: Offering) -> tuple[int, ...]:
    return tuple(lesson.length for lesson in offering.lessons)


def is_free(lengths: Sequence[int]) -> bool:
    """A free split is lessons of one period, which the search may put side by side."""
    return all(length == 1 for length in lengths)


def blocks_text(lengths: Sequence[int]) -> str:
    runs = [(length, len(list(run))) for length, run in groupby(lengths)]
    return "+".join(f"{times}×{length}" if times > 5 else "+".join([str(length)] * times) for length, times in runs)


def hours_text(lengths: Sequence[int]) -> str:
    """A matrix cell: "5" is a free split, "2+2" blocks, and "1x4" one block."""
    if is_free(lengths):
        return str(len(lengths))
    return blocks_text(lengths) if len(lengths) > 1 else f"1×{lengths[0]}"


def parse_hours(text: str) -> tuple[int, ...] | None:
    lengths = parse_blocks(text)
    return parse_blocks(f"{lengths[0]}x1") if lengths and text.strip().isdigit() else lengths


def free_code(problem: Problem, groups: Sequence[str], subject: str) -> str:
    stem = " ".join(filter(None, ["+".join(groups[:3]), subject]))[: MAX_NAME - 10]
    taken = {row.id for row in problem.offerings}
    return next(code for number in count(1) if (code := stem if number == 1 else f"{stem} {number}") not in taken)


def usual_lesson(offering: Offering) -> Lesson:
    """What most of the sheet's lessons need, without what belongs to one of them."""
    kind = Counter(lesson.room_kind for lesson in offering.lessons).most_common(1)
    usual = next((lesson for lesson in offering.lessons if lesson.room_kind == kind[0][0]), Lesson(1))
    return replace(usual, at=None, room=None, previous=None, ref=None)


def resized(offering: Offering, lengths: Sequence[int], usual: Lesson | None = None) -> Offering:
    """Each block keeps what it had, wherever it now stands. Those added are like `usual`, or the sheet's usual one."""
    usual, origins = usual or usual_lesson(offering), lessons.origins_by_length(lengths_of(offering), lengths)
    kept = (usual if was is None else offering.lessons[was] for was in origins)
    return replace(offering, lessons=tuple(replace(old, length=new) for old, new in zip(kept, lengths, strict=True)))


def with_sheet(problem: Problem, offering: Offering) -> Problem:
    """Puts the sheet in. Rules on single lessons follow them, and forget those that it lost."""
    old = find(problem, "offerings", offering.id)
    if old and old.lessons != offering.lessons:
        places = lessons.destinations(old.lessons, offering.lessons)
        problem = replace(problem, rules=lessons.rules_following(problem.rules, offering.id, places))
    return with_record(problem, "offerings", offering)


def usual_daily_limit(problem: Problem, periods: int) -> int:
    return max(2, ceil(periods / len(problem.days)))


def with_usual_demands(problem: Problem, offering: Offering) -> Problem:
    """For a sheet made without its form: a free split has two periods a day, side by side; blocks get a day each."""
    lengths = lengths_of(offering)
    free = is_free(lengths) and len(lengths) > 1
    values = {
        "daily_limit": usual_daily_limit(problem, len(lengths)) if free else None,
        "doubles": None,
        "unsplit": free,
        "days_apart": 1 if not free and 1 < len(lengths) <= len(problem.days) else None,
    }
    return sheet_rules.with_demands(problem, offering.id, values)
