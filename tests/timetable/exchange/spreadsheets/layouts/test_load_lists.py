"""Who teaches what, in each layout in which schools keep it."""
# ruff: noqa: E501

import pytest

from tests.timetable.exchange.spreadsheets.layouts.drawn import loads, read, read_csv

SCHOOL = ["6A Geografia Breno 3", "6A Matemática Iolanda 5", "6B Arte Tales 2", "6B Matemática Iolanda 4"]
LISTS = {
    "plain": """
        Turma | Disciplina | Professor | Aulas por semana
        6A | Matemática | Iolanda | 5
        6B | Matemática | Iolanda | 4
        6A | Geografia | Breno | 3
        6B | Arte | Tales | 2""",
    "english, in another order": """
        Lessons per week | Teacher | Subject | Class
        5 | Iolanda | Matemática | 6A
        4 | Iolanda | Matemática | 6B
        3 | Breno | Geografia | 6A
        2 | Tales | Arte | 6B""",
    "abbreviations, titles and totals": """
        E.E. Rio Claro
        Distribuição de aulas - 1º semestre de 2027

        Nº | Prof. | Disc. | Turma | C.H. | Obs
        1 | Prof.ª Iolanda | Matemática | 6A | 5 aulas
        2 | Profa. Iolanda | Matemática | 6B | 4h | à tarde, se der
        | Subtotal | | | 9
        3 | Prof. Breno | Geografia | 6A | 3,0
        4 | Prof Tales | Arte | 6B | 2 h/a
        TOTAL | | | | 14

        Gerado em 03/11/2026""",
    "no header": """
        Iolanda | 6A | 5 | Matemática
        Iolanda | 6B | 4 | Matemática
        Breno | 6A | 3 | Geografia
        Tales | 6B | 2 | Arte""",
    "headers that say nothing": """
        Campo1 | Campo2 | Campo3 | Campo4
        6A | Matemática | Iolanda | 5
        6B | Matemática | Iolanda | 4
        6A | Geografia | Breno | 3
        6B | Arte | Tales | 2""",
    "unusual headers": """
        Sala | Conteúdo | Regente | Tempos
        6A | Matemática | Iolanda | 5
        6B | Matemática | Iolanda | 4
        6A | Geografia | Breno | 3
        6B | Arte | Tales | 2""",
    "a system's names": """
        cod_turma | nome_turma | cod_disciplina | nome_disciplina | matricula_professor | nome_professor | qtd_aulas | ch_anual | ano
        901 | 6A | 11 | Matemática | 55001 | Iolanda | 5 | 200 | 2027
        902 | 6B | 11 | Matemática | 55001 | Iolanda | 4 | 160 | 2027
        901 | 6A | 12 | Geografia | 55002 | Breno | 3 | 120 | 2027
        902 | 6B | 13 | Arte | 55003 | Tales | 2 | 80 | 2027""",
    "acting teachers": """
        Relatório de lotação
        Classe | Componente Curricular | Professor substituto | Professor titular | Carga horária semanal
        6A | Matemática | | Iolanda | 5
        6B | Matemática | - | Iolanda | 4
        6A | Geografia | Breno | Nara | 3
        6B | Arte | | Tales | 2""",
    "one code for a subject in several classes": """
        Código | Disciplina | Turma | Professor | Aulas
        MAT | Matemática | 6A | Iolanda | 5
        MAT | Matemática | 6B | Iolanda | 4
        GEO | Geografia | 6A | Breno | 3
        ART | Arte | 6B | Tales | 2""",
    "year and letter": """
        Série | Turma | Matéria | Docente | Nº de aulas
        6 | A | Matemática | Iolanda | 5
        6 | B | Matemática | Iolanda | 4
        6 | A | Geografia | Breno | 3
        6 | B | Arte | Tales | 2""",
    "theory and practice under one header": """
        Turma | Disciplina | Professor | Aulas semanais | <
        ^ | ^ | ^ | Teóricas | Práticas
        6A | Matemática | Iolanda | 5 | 0
        6B | Matemática | Iolanda | 4 |
        6A | Geografia | Breno | 2 | 1
        6B | Arte | Tales | | 2""",
    "the class merged down": """
        Turma | Disciplina | Professor | Aulas
        6A | Matemática | Iolanda | 5
        ^ | Geografia | Breno | 3
        6B | Matemática | Iolanda | 4
        ^ | Arte | Tales | 2""",
    "the teacher merged down": """
        Professor | Disciplina | Turma | Aulas | Total
        Iolanda | Matemática | 6A | 5 | 9
        ^ | ^ | 6B | 4 | ^
        Breno | Geografia | 6A | 3 | 3
        Tales | Arte | 6B | 2 | 2""",
    "the class on a row of its own": """
        Turma | Disciplina | Professor | Aulas
        6A
        | Matemática | Iolanda | 5
        | Geografia | Breno | 3
        6B
        | Matemática | Iolanda | 4
        | Arte | Tales | 2""",
    "a block for each class": """
        # Disciplinas
        Turma: 6A
        Disciplina | CH | Professor
        Matemática | 5 | Iolanda
        Geografia | 3 | Breno

        Turma: 6B
        Disciplina | CH | Professor
        Matemática | 4 | Iolanda
        Arte | 2 | Tales""",
    "blocks with bare merged headings and totals": """
        Colégio Horizonte | < | <
        6A - Manhã | < | <
        Professor | Matéria | Aulas
        Iolanda | Matemática | 5
        Breno | Geografia | 3
        Total | | 8
        6B - Tarde | < | <
        Professor | Matéria | Aulas
        Iolanda | Matemática | 4
        Tales | Arte | 2
        | | 6""",
    "headings under one header": """
        Subject | Teacher | Hours
        Class 6A
        Matemática | Iolanda | 5
        Geografia | Breno | 3
        Class 6B
        Matemática | Iolanda | 4
        Arte | Tales | 2""",
    "blocks whose heading is two cells": """
        Turma | 6A
        Disciplina | Professor | Aulas
        Matemática | Iolanda | 5
        Geografia | Breno | 3

        Turma | 6B
        Disciplina | Professor | Aulas
        Matemática | Iolanda | 4
        Arte | Tales | 2""",
    "blocks without a header": """
        6A
        Matemática | Iolanda | 5
        Geografia | Breno | 3

        6B
        Matemática | Iolanda | 4
        Arte | Tales | 2""",
    "blocks side by side": """
        Turma 6A | | | | Turma 6B
        Disciplina | Professor | Aulas | | Disciplina | Professor | Aulas
        Matemática | Iolanda | 5 | | Matemática | Iolanda | 4
        Geografia | Breno | 3 | | Arte | Tales | 2""",
    "blocks that touch": """
        6A | < | < | 6B | < | <
        Disciplina | Professor | Aulas | Disciplina | Professor | Aulas
        Matemática | Iolanda | 5 | Matemática | Iolanda | 4
        Geografia | Breno | 3 | Arte | Tales | 2""",
    "a block for each teacher": """
        Professor(a): Iolanda
        Turma | Disciplina | Aulas
        6A | Matemática | 5
        6B | Matemática | 4

        Professor(a): Breno
        Turma | Disciplina | Aulas
        6A | Geografia | 3

        Professor(a): Tales
        Turma | Disciplina | Aulas
        6B | Arte | 2""",
    "a tab for each class": """
        # 6A
        Disciplina | Professor | Aulas
        Matemática | Iolanda | 5
        Geografia | Breno | 3
        # Turma 6B
        Disciplina | Professor | Aulas
        Matemática | Iolanda | 4
        Arte | Tales | 2""",
    "a tab for each teacher": """
        # Iolanda
        Turma | Disciplina | Aulas
        6A | Matemática | 5
        6B | Matemática | 4
        # Breno
        Turma | Disciplina | Aulas
        6A | Geografia | 3
        # Tales
        Turma | Disciplina | Aulas
        6B | Arte | 2""",
    "matrix with totals": """
        Disciplina | Professor | 6A | 6B | Total
        Matemática | Iolanda | 5 | 4 | 9
        Geografia | Breno | 3 | - | 3
        Arte | Tales | 0 | 2 | 2
        Total | | 8 | 6 | 14""",
    "matrix under a two-row header": """
        Professor | Componente | Turmas | < | CH total
        ^ | ^ | 6A | 6B | ^
        Iolanda | Matemática | 5 | 4 | 9
        Breno | Geografia | 3 | | 3
        Tales | Arte | | 2 | 2""",
    "matrix of years and letters": """
        Disciplina | Docente | 6 | <
        ^ | ^ | A | B
        Matemática | Iolanda | 5 | 4
        Geografia | Breno | 3 |
        Arte | Tales | | 2""",
    "matrix with teachers in the cells": """
        | 6A | 6B
        Matemática | Iolanda (5) | Iolanda (4)
        Geografia | Breno (3) |
        Arte | | Tales (2)""",
    "matrix with subjects across": """
        Class | Matemática | Geografia | Arte
        6A | 5 - Iolanda | 3 - Breno |
        6B | 4 - Iolanda | | 2 - Tales""",
    "matrix with subjects in the cells": """
        Professor | 6A | 6B
        Iolanda | Matemática 5 | Matemática 4
        Breno | Geografia 3 |
        Tales | | Arte 2""",
    "matrix with two columns for each class": """
        Disciplina | 6A | < | 6B | <
        ^ | Prof. | Aulas | Prof. | Aulas
        Matemática | Iolanda | 5 | Iolanda | 4
        Geografia | Breno | 3
        Arte | | | Tales | 2""",
    "matrix with subject and teacher in one column": """
        Disciplina / Professor | 6A | 6B
        Matemática - Iolanda | 5 | 4
        Geografia - Breno | 3
        Arte - Tales | | 2""",
    "matrix with teachers under the subjects": """
        Turma | Matemática | Geografia | Arte
        ^ | Iolanda | Breno | Tales
        6A | 5 | 3
        6B | 4 | | 2""",
}


@pytest.mark.parametrize("layout", LISTS)
def test_each_layout_gives_the_same_school(layout):
    problem = read(LISTS[layout]).problem
    assert loads(problem) == SCHOOL
    assert (len(problem.teachers), len(problem.groups), len(problem.subjects)) == (3, 2, 3)
    assert read(LISTS[layout], problem).problem == problem


@pytest.mark.parametrize("separator", [";", ",", "\t"])
@pytest.mark.parametrize("layout", LISTS)
def test_as_csv(layout, separator):
    assert loads(read_csv(LISTS[layout], separator=separator).problem) == SCHOOL


@pytest.mark.parametrize("layout", [name for name in LISTS if name != "blocks without a header"])
def test_turned_sideways(layout):
    assert loads(read(LISTS[layout], sideways=True).problem) == SCHOOL


@pytest.mark.parametrize(
    ("names", "week", "shifts"),
    [
        (("6A", "1º EM Noite"), {"morning", "evening"}, [(), ("evening",)]),
        (("6A (tarde)", "1B Noturno"), {"afternoon", "evening"}, [("afternoon",), ("evening",)]),
        (("6A", "6B"), {"morning"}, [(), ()]),
    ],
)
@pytest.mark.parametrize(
    "drawing",
    [
        "Turma | Disciplina | Professor | Aulas\n{0} | Geografia | Breno | 3\n{1} | Geografia | Breno | 3",
        "Professor | Disciplina | {0} | {1}\nBreno | Geografia | 3 | 3\nTales | História | 2 | 2",
    ],
    ids=["list", "matrix"],
)
def test_a_new_class_takes_the_shift_in_its_name(drawing, names, week, shifts):
    problem = read(drawing.format(*names), None).problem
    assert {period.shift for period in problem.periods} == week
    assert {group.name: group.shifts for group in problem.groups} == dict(zip(names, shifts, strict=True))


def test_a_name_does_not_change_the_shift_of_a_class_that_has_one():
    term = read("Turma | Turno | Disciplina | Professor | Aulas\n1A Noite | Tarde | Geografia | Breno | 3").problem
    problem = read("Turma | Disciplina | Professor | Aulas\n1A Noite | História | Tales | 2", term).problem
    assert [group.shifts for group in problem.groups] == [("afternoon",)]
