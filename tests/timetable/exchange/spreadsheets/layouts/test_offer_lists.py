"""A university's sections with their time codes, and courses' curricula."""
# ruff: noqa: E501

from dataclasses import replace

import pytest

from solver.problem import Calendar
from tests.timetable.exchange.spreadsheets.layouts.drawn import (
    TERM,
    curricula,
    loads,
    places,
    questions,
    read,
    reviewed,
)

SECTIONS = {
    "a row for each teacher, no header": """
        MAT101 | 1 | Iolanda | 24M12 | 40
        MAT101 | 1 | Breno | 24M12 | 40
        MAT101 | 2 | Tales | 35N12 | 40
        FIS200 | 1 | Breno | 6T2345 | 25""",
    "sigaa": """
        Qtde Vagas | Horário | Docente | Turma | Ano-Período | Código | CH
        40 | 24M12 (01/03/2027 - 03/07/2027) | Iolanda (30h) e Breno (30h) | 01 | 2027.1 | MAT101 | 60
        40 | 35N12 (01/03/2027 - 03/07/2027) | Tales (60h) | 02 | 2027.1 | MAT101 | 60
        25 | 6T2345 (01/03/2027 - 03/07/2027) | Breno (60h) | 01 | 2027.1 | FIS200 | 60""",
    "suap": """
        Componente | Turma | Professores | Horário | Vagas
        MAT101 | A | Iolanda, Breno | 2M12 / 4M12 | 40
        MAT101 | B | Tales | 3N12 / 5N12 | 40
        FIS200 | A | Breno | 6V2345 | 25""",
    "english, with day letters": """
        Course | Section | Instructor | Days | Time | Cap
        MAT101 | 1 | Dr. Iolanda & Dr. Breno | MW | 7:30-9:10 | 40
        MAT101 | 2 | Tales | TTh | 7:00 PM - 8:40 PM | 40
        FIS200 | 1 | Breno | F | 13:50-17:30 | 25""",
    "a dash between two days": """
        materia | turma | docente | inicio | fim | dias | vagas
        MAT101 | TA | Iolanda / Breno | 07:30 | 09:10 | Seg-Qua | 40
        MAT101 | TN | Tales | 19:00 | 20:40 | Ter-Qui | 40
        FIS200 | TA | Breno | 13:50 | 17:30 | Sex | 25""",
}


@pytest.mark.parametrize("layout", SECTIONS)
def test_a_section_is_one_offer_sheet_and_no_class(layout):
    problem = read(SECTIONS[layout]).problem
    assert places(problem) == [
        "FIS200 Breno sex7 sex8 sex9 sex10",
        "MAT101 Iolanda+Breno seg1 seg2 qua1 qua2",
        "MAT101 Tales ter11 ter12 qui11 qui12",
    ]
    assert [([n.length for n in o.lessons], o.size) for o in problem.offerings] == [
        ([2, 2], 40),
        ([2, 2], 40),
        ([4], 25),
    ]
    assert problem.groups == () and read(SECTIONS[layout], problem).problem == problem


def test_rooms_and_dates_in_brackets():
    term = replace(TERM, calendar=Calendar("2027-03-01", "2027-07-03"))
    drawing = "Disciplina | Turma | Horário\nMAT101 | 1 | 2M12 (A1) (01/03/2027 - 30/04/2027) 4M1 (B2) (03/05/2027 - 03/07/2027)"
    lessons = read(drawing, term).problem.offerings[0].lessons
    assert [(n.length, n.previous.room, n.weeks) for n in lessons] == [
        (2, "A1", ("01/03–30/04",)),
        (1, "B2", ("03/05–03/07",)),
    ]


def test_lessons_at_times_that_the_term_lacks_are_counted_and_noted():
    result = read("Disciplina | Turma | Horário\nMAT101 | 1 | 7M12 2T56 3M1\nTCC100 | 1 | A definir")
    assert (loads(result.problem), places(result.problem)) == (["MAT101 5"], ["MAT101 ter1"])
    assert [note.cause.say().split(":")[0] for note in result.notes] == [
        "the term has no lessons on Saturday",
        "the term has no period at this time",
        "it has neither times nor periods a week, so it was left out",
    ]


def test_a_new_term_gets_the_days_shifts_and_dates_that_the_codes_use():
    drawing = "Disciplina | Turma | Horário\nMAT101 | 1 | 7M12 2N56 (01/03/2027 - 03/07/2027)"
    problem = read(drawing, None).problem
    assert (problem.days[-1], problem.calendar.starts) == ("Saturday", "2027-03-01")
    assert [period.shift for period in problem.periods] == ["morning"] * 5 + ["evening"] * 6
    assert places(problem) == ["MAT101 mon10 mon11 sat1 sat2"]


CURRICULA = {
    "in another order": """
        Disciplina | Carga horária | Créditos | Semestre | Curso
        Lógica | 80 | 4 | 1º | Informática
        Redes | 40 | 2 | 1º | Informática
        Banco de Dados | 80 | 4 | 2º | Informática""",
    "english": """
        Program | Semester | Course | Credits | Hours | Prerequisite
        Informática | 1 | Lógica | 4 | 60
        Informática | 1 | Redes | 2 | 30
        Informática | 2 | Banco de Dados | 4 | 60 | Lógica""",
    "no header": """
        Informática | 1 | Lógica | 4 | 80
        Informática | 1 | Redes | 2 | 40
        Informática | 2 | Banco de Dados | 4 | 80""",
    "a block for each semester": """
        Curso: Informática
        1º Semestre
        Componente curricular | Aulas semanais | CH total
        Lógica | 4 | 80
        Redes | 2 | 40
        Total | 6 | 120
        2º Semestre
        Componente curricular | Aulas semanais | CH total
        Banco de Dados | 4 | 80""",
    "semesters across, in the course's tab": """
        # Informática
        Matriz curricular
        Disciplina | Módulo I | Módulo II | Total
        Lógica | 4 | | 4
        Redes | 2 | - | 2
        Banco de Dados | | 4 | 4""",
}


@pytest.mark.parametrize("layout", CURRICULA)
def test_curricula(layout):
    problem = read(CURRICULA[layout]).problem
    assert [row[1:] for row in curricula(problem)] == [(1, "Lógica", 4), (1, "Redes", 2), (2, "Banco de Dados", 4)]
    assert ([course.name for course in problem.courses], problem.offerings) == (["Informática"], ())


def test_a_terms_hours_are_divided_by_its_weeks_which_are_asked_unless_only_one_number_fits():
    drawing = "Curso | Período | Disciplina | CH\nDireito | 1 | Ética | 60\nDireito | 2 | Lógica | {}"
    assert [row[3] for row in curricula(read(drawing.format(45)).problem)] == [4, 3]
    assert "How many periods a week" in questions(drawing.format(120))[0]
    result, _ = reviewed(drawing.format(120), answers={"How many periods": "20"})
    assert [row[3] for row in curricula(result.problem)] == [3, 6]
