"""Last year's timetable, in each layout in which schools keep it."""

import pytest

from tests.timetable.exchange.spreadsheets.layouts.drawn import places, read, read_csv, renamed, under_a_letterhead

SCHOOL = [
    "6A Arte Tales ter1",
    "6A Geografia Breno ter2 qua1",
    "6A Matemática Iolanda seg1 seg2",
    "6B Arte Tales seg1",
    "6B Matemática Iolanda ter1 qua2",
]
LAYOUTS = {
    "a list": """
        # horario
        nome | dia | aula | turma | disciplina
        Iolanda | Segunda | 1 | 6A | Matemática
        Iolanda | Segunda | 2 | 6A | Matemática
        Tales | Terça | 1 | 6A | Arte
        Breno | Terça | 2 | 6A | Geografia
        Breno | Quarta | 1 | 6A | Geografia
        Tales | Segunda | 1 | 6B | Arte
        Iolanda | Terça | 1 | 6B | Matemática
        Iolanda | Quarta | 2 | 6B | Matemática""",
    "a list with starts and ends": """
        # Timetable
        Class | Subject | Teacher | Weekday | Start | End
        6A | Matemática | Iolanda | Mon | 7:30 AM | 9:10 AM
        6A | Arte | Tales | Tue | 7:30 AM | 8:20 AM
        6A | Geografia | Breno | Tue | 8:20 AM | 9:10 AM
        6A | Geografia | Breno | Wed | 7:30 AM | 8:20 AM
        6B | Arte | Tales | Mon | 7:30 AM | 8:20 AM
        6B | Matemática | Iolanda | Tue | 7:30 AM | 8:20 AM
        6B | Matemática | Iolanda | Wed | 8:20 AM | 9:10 AM""",
    "a list without a header": """
        6A | seg | 1ª e 2ª | Matemática | Iolanda
        6A | ter | 1ª | Arte | Tales
        6A | ter | 2ª | Geografia | Breno
        6A | qua | 1ª | Geografia | Breno
        6B | seg | 1ª | Arte | Tales
        6B | ter | 1ª | Matemática | Iolanda
        6B | qua | 2ª | Matemática | Iolanda""",
    "a list with numbered days": """
        # Horários
        Dia | Período | Turma | Matéria | Prof
        1 | 1 | 6A | Matemática | Iolanda
        1 | 2 | 6A | Matemática | Iolanda
        2 | 1 | 6A | Arte | Tales
        2 | 2 | 6A | Geografia | Breno
        3 | 1 | 6A | Geografia | Breno
        1 | 1 | 6B | Arte | Tales
        2 | 1 | 6B | Matemática | Iolanda
        3 | 2 | 6B | Matemática | Iolanda""",
    "a row for each offer sheet": """
        Turma | Disciplina | Professor | Horário
        6A | Matemática | Iolanda | seg 7h30-9h10
        6A | Arte | Tales | 3M1
        6A | Geografia | Breno | ter 08:20; qua 07:30
        6B | Arte | Tales | 2M1
        6B | Matemática | Iolanda | 3M1 / 4M2""",
    "times under the days": """
        Turma | Disciplina | Professor | Seg | Ter | Qua
        6A | Matemática | Iolanda | 07:30-09:10
        6A | Arte | Tales | | 07:30-08:20
        6A | Geografia | Breno | | 08:20-09:10 | 07:30-08:20
        6B | Arte | Tales | 07:30-08:20
        6B | Matemática | Iolanda | | 07:30-08:20 | 08:20-09:10""",
    "a grid for each class": """
        Turma 6A | < | < | <
        Horário | Segunda | Terça | Quarta
        07:30 | Matemática - Iolanda | Arte - Tales | Geografia - Breno
        08:20 | Matemática - Iolanda | Geografia - Breno
        Recreio | < | < | <

        Turma 6B | < | < | <
        Horário | Segunda | Terça | Quarta
        07:30 | Arte - Tales | Matemática - Iolanda
        08:20 | | --- | Matemática - Iolanda""",
    "a tab for each class, with the teacher first": """
        # 6A
        | 2ª feira | 3ª feira | 4ª feira
        1ª aula | Iolanda¶Matemática | Tales¶Arte | Breno¶Geografia
        2ª aula | Iolanda¶Matemática | Breno¶Geografia
        # 6B
        | 2ª feira | 3ª feira | 4ª feira
        1ª aula | Tales¶Arte | Iolanda¶Matemática
        2ª aula | | | Iolanda¶Matemática""",
    "the class in the corner, and other bells": """
        6A | MON | TUE | WED
        7:00 - 7:50 | Matemática (Iolanda) | Arte (Tales) | Geografia (Breno)
        7:50 - 8:40 | Matemática (Iolanda) | Geografia (Breno)
        8:40 - 9:00 | BREAK | BREAK | BREAK
        6B | MON | TUE | WED
        7:00 - 7:50 | Arte (Tales) | Matemática (Iolanda)
        7:50 - 8:40 | | | Matemática (Iolanda)""",
    "teachers on the row under the subjects": """
        Horário do 6A
        Aula | Seg | Ter | Qua
        1º | Matemática | Arte | Geografia
        ^ | Iolanda | Tales | Breno
        2º | Matemática | Geografia
        ^ | Iolanda | Breno

        Horário do 6B
        Aula | Seg | Ter | Qua
        1º | Arte | Matemática
        ^ | Tales | Iolanda
        2º | | | Matemática
        ^ | | | Iolanda""",
    "a master sheet": """
        Dia | Aula | Horário | 6A | 6B
        Segunda | 1 | 07:30 | Matemática/Iolanda | Arte/Tales
        ^ | 2 | 08:20 | Matemática/Iolanda
        Terça | 1 | 07:30 | Arte/Tales | Matemática/Iolanda
        ^ | 2 | 08:20 | Geografia/Breno
        Quarta | 1 | 07:30 | Geografia/Breno
        ^ | 2 | 08:20 | | Matemática/Iolanda""",
    "a master sheet with a heading for each day": """
        Horário | 6A | 6B
        SEGUNDA-FEIRA
        07:30 | Matemática Iolanda | Arte Tales
        08:20 | Matemática Iolanda
        TERÇA-FEIRA
        07:30 | Arte Tales | Matemática Iolanda
        08:20 | Geografia Breno
        QUARTA-FEIRA
        07:30 | Geografia Breno
        08:20 | | Matemática Iolanda""",
    "a row for each teacher": """
        Professor | Disciplina | Segunda | < | Terça | < | Quarta | <
        ^ | ^ | 1 | 2 | 1 | 2 | 1 | 2
        Iolanda | Matemática | 6A | 6A | 6B | | | 6B
        Tales | Arte | 6B | | 6A
        Breno | Geografia | | | | 6A | 6A""",
    "a grid for each teacher": """
        Prof. Iolanda
        | Seg | Ter | Qua
        1ª | 6A - Matemática | 6B - Matemática
        2ª | 6A - Matemática | janela | 6B - Matemática

        Prof. Tales
        | Seg | Ter | Qua
        1ª | 6B - Arte | 6A - Arte

        Prof. Breno
        | Seg | Ter | Qua
        1ª | | | 6A - Geografia
        2ª | | 6A - Geografia""",
    "codes with a legend": """
        Turma | Aula | Seg | Ter | Qua
        6A | 1 | MAT | ART | GEO
        6A | 2 | MAT | GEO
        6B | 1 | ART | MAT
        6B | 2 | | | MAT

        Sigla | Disciplina | Professor
        MAT | Matemática | Iolanda
        ART | Arte | Tales
        GEO | Geografia | Breno""",
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_timetable(layout):
    result = read(LAYOUTS[layout])
    assert (places(result.problem), result.has_timetable) == (SCHOOL, True)
    assert read(LAYOUTS[layout], result.problem).problem == result.problem


@pytest.mark.parametrize("layout", LAYOUTS)
def test_with_names_that_no_word_list_has_under_a_letterhead(layout):
    assert places(read(under_a_letterhead(renamed(LAYOUTS[layout]))).problem) == sorted(map(renamed, SCHOOL))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_as_csv(layout):
    assert places(read_csv(LAYOUTS[layout], separator=",").problem) == SCHOOL


@pytest.mark.parametrize("layout", [name for name in LAYOUTS if "a heading for each day" not in name])
def test_turned_sideways(layout):
    assert places(read(LAYOUTS[layout], sideways=True).problem) == SCHOOL
