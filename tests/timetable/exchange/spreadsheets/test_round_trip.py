from dataclasses import fields, replace
from io import BytesIO
from random import Random

import pytest
from openpyxl import load_workbook

from solver import problem as records
from solver.document import from_document, to_document
from solver.problem import Problem, Rule
from solver.rules import CATALOGUE
from tests.solver.format2.cases import FILES, case
from tests.solver.random_problems import random_problem
from tests.support.terms import example_problem
from tests.timetable.exchange.spreadsheets.saving import (
    EMPTY,
    SCHOOL,
    WEEK,
    as_ods,
    as_xls,
    as_xlsx,
    csv_files,
    sheets_of,
)
from timetable.exchange.spreadsheets import changes, export_workbook, import_files
from timetable.exchange.spreadsheets.tables import TABLES
from timetable.exchange.spreadsheets.words import bare

EXAMPLES = ["campus", "iffar", "impossible-school", "polivalente", "small-school", "training-centre", "ufes-computing"]
HOSTILE = [
    "=1+1",
    "<script>",
    "two\nlines",
    " padded ",
    'a "b"; c, d',
    "all",
    "-",
    "007",
    "bell\x07",
    "Ana",
    "ANA",
    "数学",
]


def only_the_week(problem):
    return Problem(problem.days, problem.periods, problem.name, problem.about)


def meaning(problem):
    """Without the two ways to say a default."""
    document = to_document(problem)
    for table in ("teachers", "groups", "rooms", "offerings"):
        for record in document[table]:
            if set("".join(record.get("availability", "."))) == {"."}:
                record.pop("availability", None)
    rules = [replace(rule, params=CATALOGUE[rule.kind].values(rule)) for rule in problem.rules]
    return document | {"rules": rules, "calendar": document.get("calendar", {})}


@pytest.mark.parametrize(("name", "language"), list(zip(EXAMPLES, ["pt", "en"] * 4, strict=False)))
def test_an_example_comes_back_unchanged_and_fills_an_empty_term(name, language):
    problem = example_problem(name)
    files = [("term.xlsx", export_workbook(problem, language))]
    again = import_files(problem, files)
    assert (again.problem, again.notes) == (problem, ())
    assert meaning(import_files(only_the_week(problem), files).problem) == meaning(problem)


@pytest.mark.parametrize("seed", range(60))
def test_a_random_problem_comes_back_unchanged_and_fills_an_empty_term(seed):
    problem, language = random_problem(Random(seed), rules=12, new=seed % 3 > 0 or ()), ["en", "pt"][seed % 2]
    files = [("term.xlsx", export_workbook(problem, language))] if seed < 6 else csv_files(problem, language)
    assert import_files(problem, files).problem == problem
    filled = import_files(only_the_week(problem), files).problem
    assert meaning(filled) == meaning(problem)
    assert changes(filled, problem) == []


@pytest.mark.parametrize("name", FILES)
def test_each_idea_of_format_2_comes_back_unchanged_and_fills_an_empty_term(name):
    problem = case(name)
    assert import_files(problem, csv_files(problem)).problem == problem
    assert meaning(import_files(only_the_week(problem), csv_files(problem)).problem) == meaning(problem)


def test_a_date_that_follows_another_day_comes_back():
    problem = from_document(WEEK | {"format": 2, "calendar": {"follows": [{"date": "2027-03-06", "day": 1}]}})
    assert import_files(EMPTY, csv_files(problem)).problem == problem


def test_every_field_of_a_record_has_a_column_or_a_table():
    columns = {table.name: set(table.by_field) for table in TABLES}
    columns["previous"] = {name.removeprefix("previous_") for name in columns["lessons"]}
    columns["lessons"] |= {"length", "previous"}  # the offer sheet's blocks, and the columns above
    tables = {
        **{"teachers": records.Teacher, "groups": records.Group, "rooms": records.Room, "courses": records.Course},
        **{"subjects": records.Subject, "equipment": records.Equipment, "offerings": records.Offering},
        **{"lessons": records.Lesson, "previous": records.Previous, "curriculum": records.CurriculumEntry},
        **{"holds": records.Hold, "periods": records.Period, "weeks": records.WeekSet, "bells": records.Bell},
        **{"holidays": records.Holiday, "follows": records.Follows},
    }
    for name, record in tables.items():
        assert {field.name for field in fields(record)} - columns[name] - columns.keys() == set(), name


@pytest.mark.parametrize("save", [as_xlsx, as_xls, as_ods])
def test_every_kind_of_workbook_gives_the_same_school(save):
    problem = example_problem("training-centre")
    filled = import_files(only_the_week(problem), [("school", save(sheets_of(problem)))]).problem
    assert meaning(filled) == meaning(problem)


def test_awkward_names_stay_text_and_come_back_unchanged():
    lessons = [{"length": 1, "room": "=A1"}]
    problem = from_document(
        WEEK
        | {
            "teachers": [{"name": name, "availability": ["x....", ".....", "....?"]} for name in HOSTILE],
            "rooms": [{"name": "=A1", "holds": [{"reason": "=cmd\nline", "times": [[0, 1]]}]}],
            "subjects": [{"name": "+1", "tags": ["a;b", "c, d"]}],
            "offerings": [{"id": name, "subject": "+1", "teachers": HOSTILE, "lessons": lessons} for name in HOSTILE],
            "rules": [{"kind": "min_days", "teachers": [name], "limit": 1, "weight": 1.125} for name in HOSTILE]
            + [{"kind": "same_day", "lessons": [[name, 0] for name in HOSTILE], "weight": 1, "note": "a\nb "}],
        }
    )
    data = export_workbook(problem)
    workbook = load_workbook(BytesIO(data))
    assert [cell for sheet in workbook for row in sheet for cell in row if cell.data_type == "f"] == []
    assert workbook["Teachers"]["A2"].value == "=1+1"
    assert import_files(problem, [("term.xlsx", data)]).problem == problem


def test_a_value_too_long_for_a_cell_is_left_as_it_is():
    teachers = [{"name": f"{number:0>150}"} for number in range(250)]
    problem = from_document(WEEK | {"teachers": teachers})
    rule = Rule("min_days", "teachers", tuple(row["name"] for row in teachers), 1, {"limit": 1})
    problem = replace(problem, rules=(rule,))
    assert import_files(problem, [("term.xlsx", export_workbook(problem))]).problem == problem


def test_the_template_has_every_table_and_only_the_week():
    data = export_workbook(SCHOOL, "pt-br", template=True)
    workbook = load_workbook(BytesIO(data))
    filled = {table.title.pt: workbook[table.title.pt].max_row - 1 for table in TABLES}
    assert {name: rows for name, rows in filled.items() if rows} == {"Dias": 3, "Tempos": 5}
    assert [cell.value for cell in workbook["Salas"][1]][:4] == ["Sala", "Tipo de sala", "Lugares", "Prédio"]
    assert import_files(EMPTY, [("modelo.xlsx", data)]).problem == EMPTY


def test_no_header_of_a_table_has_two_meanings():
    for table in TABLES:
        for column in table.columns:
            assert {table.by_header[bare(header)].field for header in column.headers} == {column.field}, table.name
