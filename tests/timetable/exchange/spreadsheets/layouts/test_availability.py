"""When teachers can come, in each layout in which schools collect it."""
# ruff: noqa: E501

import pytest

from tests.timetable.exchange.spreadsheets.layouts.drawn import open_times, read, read_csv

DAYS = {"Iolanda": "MTN MTN MTN - -", "Breno": "- MTN - MTN -"}
SHIFTS = {"Iolanda": "MT - M - -", "Breno": "- N - N -"}
PERIODS = {"Iolanda": "123TN TN 12TN TN TN", "Breno": "TN 23TN TN TN 3TN"}
LAYOUTS = {
    "days in words": (DAYS, """
        Professor | Dias em que pode
        Iolanda | seg a qua
        Breno | terça e quinta"""),
    "days in english": (DAYS, """
        Available days | Name | Phone
        Mon-Wed | Iolanda | 5550101
        Tuesdays and Thursdays | Breno | 5550102"""),
    "days as ordinals, without a header": (DAYS, """
        Iolanda | 2ª a 4ª
        Breno | 3ª/5ª"""),
    "days on which they cannot": (DAYS, """
        Docente | Não pode
        Iolanda | quinta, sexta
        Breno | 2ª, 4ª e 6ª feira"""),
    "exceptions": (DAYS, """
        Docente | Disciplina | Disponibilidade
        Iolanda | Matemática | todos os dias, menos quinta e sexta
        Breno | Geografia | só terça e quinta"""),
    "a tab that says they cannot": (DAYS, """
        # Folgas
        Professor | Dias
        Iolanda | qui e sex
        Breno | seg, qua, sex"""),
    "a column for each day named": (DAYS, """
        Professor | Dia 1 | Dia 2 | Dia 3
        Iolanda | Segunda | Terça | Quarta
        Breno | Terça | Quinta"""),
    "a row for each day": (DAYS, """
        Teacher | Day | Available
        Iolanda | Monday | yes
        Iolanda | Tuesday | yes
        Iolanda | Wednesday | yes
        Breno | Tuesday | yes
        Breno | Thursday | yes"""),
    "an X under the days": (DAYS, """
        Professor | Seg | Ter | Qua | Qui | Sex
        Iolanda | X | X | x
        Breno | | X | | X"""),
    "yes and no under the days": (DAYS, """
        | 2ª | 3ª | 4ª | 5ª | 6ª
        Iolanda | S | S | S | N | N
        Breno | não | sim | não | sim | não"""),
    "ones and zeros": (DAYS, """
        Name | Mon | Tue | Wed | Thu | Fri
        Iolanda | 1 | 1 | 1 | 0 | 0
        Breno | 0 | 1 | 0 | 1 | 0"""),
    "an X where they cannot": (DAYS, """
        Disponibilidade dos professores
        Marque com X os dias em que NÃO pode
        Professor | Seg | Ter | Qua | Qui | Sex
        Iolanda | | | | X | X
        Breno | X | | X | | X"""),
    "a legend that says both": (DAYS, """
        Professor | Seg | Ter | Qua | Qui | Sex
        Iolanda | X | X | X
        Breno | | X | | X

        Legenda: X = disponível; em branco = indisponível"""),
    "shifts in words": (SHIFTS, """
        Professor | Horários disponíveis
        Iolanda | segunda manhã e tarde; quarta de manhã
        Breno | ter e qui à noite"""),
    "days and shifts in two columns": (SHIFTS, """
        Professor | Dia | Turno
        Iolanda | Segunda | Manhã e tarde
        Iolanda | Quarta | Matutino
        Breno | Terça e quinta | Noturno"""),
    "rows that only say yes": (SHIFTS, """
        Professor | Dia | Horário | Disponibilidade
        Iolanda | Segunda | 7h30-17h30 | sim
        Iolanda | Quarta | manhã | sim
        Breno | Terça e quinta | noite | sim"""),
    "letters under the days": (SHIFTS, """
        Professor | Seg | Ter | Qua | Qui | Sex
        Iolanda | M/T | | M
        Breno | | N | | N"""),
    "shifts under the days": (SHIFTS, """
        Professor | Seg | < | < | Ter | < | < | Qua | < | < | Qui | < | < | Sex | < | <
        ^ | M | T | N | M | T | N | M | T | N | M | T | N | M | T | N
        Iolanda | X | X | | | | | X
        Breno | | | | | | X | | | | | | X"""),
    "a form with a question for each day": (SHIFTS, """
        Carimbo de data/hora | Endereço de e-mail | Nome completo | Quando você pode dar aula? [Segunda] | Quando você pode dar aula? [Terça] | Quando você pode dar aula? [Quarta] | Quando você pode dar aula? [Quinta] | Quando você pode dar aula? [Sexta]
        03/11/2026 09:12:44 | iolanda@example.org | Iolanda | Manhã, Tarde | | Manhã
        03/11/2026 10:01:02 | breno@example.org | Breno | Tarde | Noite
        05/11/2026 18:30:10 | breno@example.org | Breno | | Noite | | Noite"""),
    "a form with a question for each shift, newest first": (SHIFTS, """
        Timestamp | Your name | Which days can you teach? [Morning] | Which days can you teach? [Afternoon] | Which days can you teach? [Evening] | Comments
        11/15/2026 6:30:10 PM | Breno | | | Tuesday, Thursday
        11/15/2026 10:01:02 AM | breno | Friday | | Tuesday
        11/3/2026 9:12:44 AM | Iolanda | Monday, Wednesday | Monday | | Thanks"""),
    "a form with one question": (SHIFTS, """
        Id | Hora de início | Hora de conclusão | Email | Nome | Marque os turnos em que tem disponibilidade
        1 | 2026-11-03 09:10:00 | 2026-11-03 09:12:44 | iolanda@example.org | Iolanda | Segunda - Manhã;Segunda - Tarde;Quarta - Manhã;
        2 | 2026-11-03 10:00:00 | 2026-11-03 10:01:02 | breno@example.org | Breno | Terça - Noite;Quinta - Noite;"""),
    "a grid for each teacher": (PERIODS, """
        Professor: Iolanda
        | Manhã | < | < | < | <
        Aula | Seg | Ter | Qua | Qui | Sex
        1ª | X | | X
        2ª | X | | X
        3ª | X
        4ª
        5ª

        Professor: Breno
        | Manhã | < | < | < | <
        Aula | Seg | Ter | Qua | Qui | Sex
        1ª
        2ª | | X
        3ª | | X | | | X
        4ª
        5ª"""),
    "a tab for each teacher": (PERIODS, """
        # Iolanda
        Horário | Segunda | Terça | Quarta | Quinta | Sexta
        07:30 - 08:20 | ok | | ok
        08:20 - 09:10 | ok | | ok
        09:10 - 10:00 | ok
        10:00 - 10:20 | Intervalo | < | < | < | <
        10:20 - 11:10
        11:10 - 12:00
        # Breno
        Horário | Segunda | Terça | Quarta | Quinta | Sexta
        07:30 - 08:20
        08:20 - 09:10 | | ok
        09:10 - 10:00 | | ok | | | ok
        10:00 - 10:20 | Intervalo | < | < | < | <
        10:20 - 11:10
        11:10 - 12:00"""),
    "teachers across": ({"Iolanda": "145TN MTN MTN MTN MTN", "Breno": "2345TN MTN MTN MTN MTN"}, """
        Dia | Aula | Iolanda | Breno
        Segunda | 1 | X |
        ^ | 2 | | X
        ^ | 3 | | X"""),
}  # fmt: skip


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout(layout):
    expected, drawing = LAYOUTS[layout]
    problem = read(drawing).problem
    assert (open_times(problem), problem.offerings) == (expected, ())
    assert read(drawing, problem).problem == problem


@pytest.mark.parametrize("layout", LAYOUTS)
def test_as_csv(layout):
    expected, drawing = LAYOUTS[layout]
    assert open_times(read_csv(drawing, separator=",").problem) == expected


@pytest.mark.parametrize("layout", [name for name in LAYOUTS if name != "a column for each day named"])
def test_turned_sideways(layout):
    expected, drawing = LAYOUTS[layout]
    assert open_times(read(drawing, sideways=True).problem) == expected
