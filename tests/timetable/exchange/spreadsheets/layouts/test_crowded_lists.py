"""Load lists that put several classes in a cell or a row, spell a name in two ways, or lack teachers. All invented."""

import pytest

from tests.timetable.exchange.spreadsheets.layouts.drawn import loads, read, reviewed

TOP = "Professor | Disciplina | Turma | Aulas"
APART = ["6A Arte Breno 2", "6A Matemática Iolanda 5", "6B Matemática Iolanda 5", "7A Matemática Iolanda 4"]
JOINT = ["6A Arte Breno 2", "6A+6B Matemática Iolanda 5", "7A Matemática Iolanda 4"]
FIRST, SECOND, THIRD = "Iolanda | Matemática | 6A e 6B | 5", "Iolanda | Matemática | 7A | 4", "Breno | Arte | 6A | 2"
TOTALS = {
    "the sheet's": (f"{TOP}\n{FIRST}\n{SECOND}\n{THIRD}\nTotal | | | {{}}", 16, 11),
    "unlabelled": (f"{TOP}\n{FIRST}\n{SECOND}\n{THIRD}\n | | | {{}}", 16, 11),
    "under a teacher": (f"{TOP}\n{FIRST}\n{SECOND}\nTotal | | | {{}}\n{THIRD}\nTotal | | | 2", 14, 9),
    "beside a teacher": (f"{TOP} | Total\n{FIRST} | {{}}\n{SECOND}\n{THIRD} | 2", 14, 9),
    "a row's": (f"{TOP} | Total de aulas\n{FIRST} | {{}}\n{SECOND} | 4\n{THIRD} | 2", 10, 5),
}


@pytest.mark.parametrize("name", TOTALS)
def test_a_total_says_whether_classes_are_taught_apart(name):
    drawing, apart, joint = TOTALS[name]
    assert loads(read(drawing.format(apart)).problem) == APART
    assert loads(read(drawing.format(joint)).problem) == JOINT


def test_a_plain_sum_of_the_column_does_not_join_the_classes():
    drawing = f"{TOP}\n{FIRST}\nBreno | Arte | 6A e 6B | 2\nTotal | | | 7"
    assert loads(read(drawing).problem) == sorted(["6B Arte Breno 2", *APART[:3]])


def test_each_teachers_total_decides_for_that_teacher():
    drawing = f"{TOP}\n{FIRST}\n{SECOND}\nTotal | | | 14\nBreno | Arte | 6A e 6B | 2\nTotal | | | 2"
    assert loads(read(drawing).problem) == sorted(["6A+6B Arte Breno 2", *APART[1:]])


@pytest.mark.parametrize(
    "cell",
    ["6A (5), 6B (5), 7A (4)", "6A - 5 aulas; 6B - 5; 7A - 4", "6A: 5¶6B: 5¶7A: 4", "6A (5h) / 6B (5h) e 7A (4h)"],
)
@pytest.mark.parametrize("more", [("", "", ""), (" | Aulas", " | 14", " | 2")])
def test_classes_with_their_periods_in_one_cell(cell, more):
    drawing = "Professor | Disciplina | Turmas{}\nIolanda | Matemática | {cell}{}\nBreno | Arte | 6A (2){}"
    assert loads(read(drawing.format(*more, cell=cell)).problem) == APART


def test_a_class_without_a_number_has_the_rows_periods():
    assert loads(read(f"{TOP}\nIolanda | Matemática | 6A (5), 6B (5), 7A | 4\n{THIRD}").problem) == APART


def test_a_number_may_be_part_of_a_classs_name():
    assert loads(read(f"{TOP}\nBreno | Arte | ADM - 2 | 2").problem) == ["ADM - 2 Arte Breno 2"]


@pytest.mark.parametrize(
    "drawing",
    [
        """Professor | Disciplina | Turma 1 | Aulas | Turma 2 | Aulas | Turma 3 | Aulas
        Breno | Arte | 6A | 2
        Iolanda | Matemática | 6A | 5 | 6B | 5 | 7A | 4""",
        """Professor | Disciplina | Turma 1 | Aulas 1 | Turma 2 | Aulas 2
        Iolanda | Matemática | 6A | 5
        | Matemática | 6B | 5 | 7A | 4
        Breno | Arte | 6A | 2""",
        f"{TOP} | {TOP}\nIolanda | Matemática | 6A | 5 | {SECOND}\nIolanda | Matemática | 6B | 5 | {THIRD}",
    ],
)
def test_groups_of_columns_side_by_side(drawing):
    assert loads(read(drawing).problem) == APART


@pytest.mark.parametrize(("header", "cell"), [("Disciplina", "Arte"), ("E-mail", "{}@example.org")])
def test_a_list_of_teachers_in_two_pairs_of_columns(header, cell):
    a, b, c = map(cell.format, "abc")
    drawing = f"Professor | {header} | Professor | {header}\nIolanda | {a} | Tales | {b}\nBreno | {c}"
    assert sorted(teacher.name for teacher in read(drawing).problem.teachers) == ["Breno", "Iolanda", "Tales"]


@pytest.mark.parametrize("twin", ["Ana P. Lima", "Ana Paula de Lima", "Ana Paula Lima"])
def test_merged_twins_keep_the_better_spelling(twin):
    drawing = f"""{TOP}
        {twin} | Lingua Portuguesa | 6A | 5
        ana paula lima | Português | 6B | 5
        ana paula lima | Português | 7A | 5"""
    assert loads(read(drawing).problem) == [f"{name} Português Ana Paula Lima 5" for name in ("6A", "6B", "7A")]


def test_rows_of_one_subject_without_a_teacher_are_noted_with_a_remedy_that_works():
    drawing = f"{TOP}\n{{0}} | Arte | 6A | 2\n{{0}} | Arte | 6B | 2\nA definir | Física | 6A | 2\n{SECOND}"
    notes = [note.cause.say() for note in reviewed(drawing.format("A definir"))[1].notes]
    (note,) = [note for note in notes if "at the same time" in note]
    assert '"New Arte teacher"' in note
    for name in ("New Arte teacher", "Novo docente de Arte"):
        assert {f"6A Arte {name} 2", f"6B Arte {name} 2"} <= set(loads(read(drawing.format(name)).problem))
