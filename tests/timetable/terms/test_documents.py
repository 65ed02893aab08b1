import json
import random
from dataclasses import replace
from pathlib import Path

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from solver import problem as doc
from solver.document import from_document
from solver.messages import InputError
from tests.solver.random_problems import random_problem
from timetable.models import Offering, Rule, Teacher, Term
from timetable.terms.documents import change_term, completed, create_term, forget_readings, load_problem, term_document

pytestmark = pytest.mark.django_db
EXAMPLES = sorted((Path(__file__).parents[3] / "timetable" / "examples").glob("*.json"))

RARE = doc.Problem(
    days=("", "Sábado"),
    periods=(doc.Period("00:00", "07:30", "", "First"), doc.Period()),
    name="<b>",
    about="Two\r\nlines",
    hours_per_period=0.833333,
    calendar=doc.Calendar("0001-01-01", "2027-06-30", "America/Bahia", (0, 5), (doc.Holiday("2027-04-21"),) * 2),
    courses=(doc.Course("C", (doc.CurriculumEntry("S", 0, 0, ""), doc.CurriculumEntry("S", 2, 4))),),
    teachers=(
        doc.Teacher("ana", ("b", "", "b"), ("S",), 0, 0.5, 0, ("x.", "+?"), ("Head",), ""),
        doc.Teacher("Ana "),
    ),
    groups=(doc.Group("G", course="C", semester=0),),
    rooms=(doc.Room("R", "", 0, "", holds=(doc.Hold("", ()),)),),
    distances=(("Z", "Z", 0),),
    subjects=(doc.Subject("S", "", ("t", "t"), "#AbCdEf"),),
    offerings=(
        doc.Offering("all", "S", (), course="C", size=0, note="n"),
        doc.Offering("2", "S", (doc.Lesson(1, "", (), at=(0, 0), previous=doc.Previous((0, 0)), ref=""),)),
    ),
    rules=(doc.Rule("same_day", "offerings", ("all",), 0, lengths=(), subjects=(), note="why"),) * 2,
    left_out=(doc.LeftOut("Odd", 2, True),),
    origin={"z": [1, None], "a": {"b": 1.5}},
)


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_an_example_comes_back_unchanged(path):
    problem = from_document(json.loads(path.read_text(encoding="utf-8")))
    term = create_term(problem)
    assert load_problem(term) == problem
    assert from_document(json.loads(json.dumps(term_document(term)))) == problem


@pytest.mark.parametrize("problem", [RARE, replace(RARE, calendar=doc.Calendar()), replace(RARE, calendar=None)])
def test_empty_values_stay_apart_from_absent_ones(problem):
    loaded = load_problem(create_term(problem))
    assert loaded == problem
    assert list(loaded.origin) == ["z", "a"]


def test_a_term_can_be_updated_to_any_problem():
    rng = random.Random(1)
    term, bystander = create_term(RARE), create_term(RARE)
    for _ in range(25):
        problem = random_problem(rng)
        tables = ("teachers", "groups", "rooms", "offerings", "rules")
        mixed = {name: tuple(rng.sample(getattr(problem, name), len(getattr(problem, name)))) for name in tables}
        for version in (problem, replace(problem, **mixed)):
            expected = completed(load_problem(term), version)
            assert change_term(term, version) == expected
            forget_readings()
            assert load_problem(term) == expected
    assert replace(change_term(term, RARE), rules=RARE.rules) == load_problem(bystander) == RARE


def test_an_update_keeps_rows_and_counts_a_revision_only_where_something_changed():
    term = create_term(RARE)
    before = [list(model.objects.values_list("id", "revision")) for model in (Teacher, Offering, Rule)]
    teachers = (RARE.teachers[0], replace(RARE.teachers[1], areas=("new",)))
    change_term(term, replace(RARE, teachers=teachers, rules=(RARE.rules[0], replace(RARE.rules[1], weight=2))))
    after = [list(model.objects.values_list("id", "revision")) for model in (Teacher, Offering, Rule)]
    assert after == [
        [(key, revision) for (key, _), revision in zip(rows, revisions, strict=True)]
        for rows, revisions in zip(before, [(0, 1), (0, 0), (0, 1)], strict=True)
    ]


def test_an_inconsistent_problem_stores_nothing():
    broken = replace(RARE, subjects=())
    with pytest.raises(InputError, match='no subject "S"'):
        create_term(broken)
    assert not Term.objects.exists()
    term = create_term(RARE)
    with pytest.raises(InputError):
        change_term(term, broken)
    assert load_problem(term) == RARE


def test_a_large_school_takes_few_queries():
    groups = tuple(doc.Group(f"G{number}") for number in range(1000))
    sheets = tuple(doc.Offering(row.name, "S", (doc.Lesson(1),), (row.name,)) for row in groups)
    problem = replace(RARE, groups=groups, offerings=sheets, rules=())
    with CaptureQueriesContext(connection) as queries:
        assert load_problem(create_term(problem)) == problem
    assert len(queries) < 150


@pytest.mark.django_db(transaction=True)
def test_a_term_loads_outside_a_transaction_and_leaves_none_open():
    term = create_term(RARE)
    assert load_problem(term) == RARE
    change_term(term, replace(RARE, name="Next"))
    assert load_problem(term).name == term.name == "Next"
