"""An invented school of two courses, with a draft that has no conflict.

        Mon 08:00   Mon 09:00   Tue 08:00
class A Art (Ana)   Maths (Bia) Art (Ana)
class B Maths (Bia) Art (Ana)   Music (to be assigned: Cida)
"""

from dataclasses import replace

import pytest
from django.urls import reverse

from solver.problem import Course
from solver.solution import to_rows
from tests.solver.editing.schools import school
from timetable.editor.open_draft import OpenDraft
from timetable.terms.documents import change_term, create_term
from timetable.terms.timetables import read_version

ART_A, ART_A_AGAIN, MATHS_A, MATHS_B, ART_B, MUSIC_B = range(6)


@pytest.fixture
def draft(db, cast):
    board = school(
        ("Art", "A", "Ana", [(0, 0, 1, "R1"), (1, 0, 1, "R1")]),
        ("Maths", "A", "Bia", [(0, 1, 1, "R1")]),
        ("Maths", "B", "Bia", [(0, 0, 1, "R2")]),
        ("Art", "B", "Ana", [(0, 1, 1, "R2")]),
        ("Music", "B", None, [(1, 0, 1, "R2")]),
        rooms={"R1": 30, "R2": 30, "R3": 30},
        teachers={
            "Ana": {"availability": ["...?", "...."]},
            "Bia": {"email": "bia@example.org"},
            "Cida": {"subject_ranks": ["Music"]},
            "Davi": {"subject_ranks": ["Art", "Music"]},
        },
        rules=[
            {"kind": "time_preference", "teachers": "all", "weight": 5, "costs": [0, 0, 1]},
            {"kind": "max_days", "teachers": ["Ana"], "weight": 3, "limit": 1},
        ],
    )
    problem = board.index.problem
    groups = tuple(replace(group, course=f"Course {group.name}") for group in problem.groups)
    periods = tuple(replace(row, shift="early" if p < 2 else "late") for p, row in enumerate(problem.periods))
    courses = (Course("Course A"), Course("Course B"))
    term = create_term(replace(problem, name="2027/1", courses=courses, groups=groups, periods=periods))
    cast.join(term)
    return term.timetables.create(name="First", lessons=to_rows(problem, board.solution), created_by=cast.admin)


@pytest.fixture
def edit(draft, cast):
    """`edit("move", lesson=0, day=1, period=2)` posts as the editor's script does, from a view that is up to date."""

    def edit(action, role="admin", **fields):
        data = {"action": action, "seen": state(draft), "by": "groups", "name": "A"} | fields
        return cast.client(role).post(reverse("editor_edit", args=[draft.pk]), data)

    return edit


def state(draft):
    draft.refresh_from_db()
    return OpenDraft(draft, None).state


def places(version):
    version.refresh_from_db()
    return list(read_version(version)[1].placements)


def times(version):
    return [place and (place.day, place.period) for place in places(version)]


def set_availability(term, teacher, *grid):
    def change(problem):
        teachers = (replace(row, availability=grid) if row.name == teacher else row for row in problem.teachers)
        return replace(problem, teachers=tuple(teachers))

    change_term(term, change)
