"""The example schools, and an account for each role."""

from __future__ import annotations

import re
from dataclasses import replace
from importlib.resources import files

from solver.formats import read_problem
from solver.problem import Course, Problem
from timetable.accounts.first_accounts import Credentials, create_account
from timetable.availability.collection import import_term
from timetable.models import Role, Term

# Lists show the newest term first, so the one to try first comes last.
EXAMPLES = (
    "impossible-school",
    "campus",
    "ufes-computing",
    "training-centre",
    "polivalente",
    "small-school",
    "state-school",
    "iffar",
)


def load_demo() -> list[Credentials]:
    """Adds what is not there yet, and returns the new accounts. Nothing that exists is changed."""
    for name in EXAMPLES:
        problem = read_problem(f"{name}.json", (files("timetable") / "examples" / f"{name}.json").read_bytes())
        term = Term.objects.filter(name=problem.name).first() or import_term(
            _with_courses(problem) if name == EXAMPLES[-1] else problem
        )
    courses = [course.name for course in term.courses.all()[:1]]
    teacher = term.teachers.values_list("name", flat=True).first() or ""
    accounts = (
        create_account("coordinator", Role.COORDINATOR, courses=courses),
        create_account("teacher", Role.TEACHER, name=teacher, teacher_name=teacher),
    )
    return [account for account in accounts if account]


def _with_courses(problem: Problem) -> Problem:
    """The examples have no courses, and a coordinator needs one: class ADM2M goes into course ADM."""
    groups = tuple(replace(group, course=re.split(r"\d", group.name)[0]) for group in problem.groups)
    names = dict.fromkeys(group.course or "" for group in groups)
    return replace(problem, groups=groups, courses=tuple(map(Course, names)))
