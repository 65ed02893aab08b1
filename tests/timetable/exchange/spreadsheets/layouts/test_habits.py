"""Small habits of people who keep sheets, none of which may become a subject, a class or a lost cell. All invented."""

import pytest

from tests.timetable.exchange.spreadsheets.layouts.drawn import curricula, loads, open_times, places, read, read_csv

LOADS = {
    "ditto marks": """
        Professor | Disciplina | Turma | Aulas
        Iolanda | Matemática | 6A | 5
        " | idem | 6B | "
        Breno | Arte | 6A | 2""",
    "periods per class": """
        Professor | Disciplina | Turmas | Nº de turmas | Aulas por turma
        Iolanda | Matemática | 6A e 6B | 2 | 5
        Breno | Arte | 6A | 1 | 2""",
    "a database's headers": """
        CD_TURMA | DS_TURMA | CD_DISCIPLINA | NM_DISCIPLINA | NM_PROFESSOR | QT_AULAS
        901 | 6A | 11 | Matemática | Iolanda | 5
        902 | 6B | 11 | Matemática | Iolanda | 5
        901 | 6A | 12 | Arte | Breno | 2""",
    "a tab whose name looks like a class": """
        # EF2
        6A | Matemática | Iolanda | 5
        6B | Matemática | Iolanda | 5
        6A | Arte | Breno | 2""",
    "teachers under each subject": """
        Disciplina | 6A | 6B
        Matemática | 5 | 5
        Professor | Iolanda | Iolanda
        Arte | 2
        Professor | Breno""",
    "a teacher before each subject": """
        Turma | Prof. | Matemática | Prof. | Arte
        6A | Iolanda | 5 | Breno | 2
        6B | Iolanda | 5""",
    "periods beside each class": """
        Disciplina | 6A | Aulas | 6B | Aulas
        Matemática | Iolanda | 5 | Iolanda | 5
        Arte | Breno | 2""",
}
CURRICULA = {
    "theory and practice": ("Fase | T | P | Total", "1 | 2 | 2 | 4", "2 | 1 | 2 | 3"),
    "short credits": ("Período | Créd. | CH Total", "1 | 4 | 80", "2 | 3 | 60"),
    "a short semester": ("Sem. | Aulas/semana", "1 | 4", "2 | 3"),
    "a semester in Roman numerals": ("Sem. | CH", "I | 4", "II | 3"),
}
AVAILABILITY = {
    "teachers across": """
        Disponibilidade | Iolanda | Breno
        Segunda | X
        Terça | X | X
        Quarta | X
        Quinta | | X
        Sexta""",
    "a corner that says they cannot": """
        Indisponibilidade | Iolanda | Breno
        Segunda | | X
        Quarta | | X
        Quinta | X
        Sexta | X | X""",
    "names under days": """
        Professores disponíveis
        Segunda | Terça | Quarta | Quinta | Sexta
        Iolanda | Iolanda | Iolanda | Breno
        | Breno""",
    "rows that say ok": """
        Professor | Dia | Situação
        Iolanda | seg a qua | Livre
        Breno | Terça | disponível
        Breno | Quinta | OK""",
}


@pytest.mark.parametrize("name", LOADS)
def test_a_load_list(name):
    assert loads(read(LOADS[name]).problem) == ["6A Arte Breno 2", "6A Matemática Iolanda 5", "6B Matemática Iolanda 5"]


def test_the_classes_of_one_year():
    drawing = "Professor | Disciplina | 6º ano | <\n^ | ^ | A | B\nIolanda | Matemática | 5 | 4\nBreno | Arte | 2"
    assert loads(read(drawing).problem) == [
        "6º ano A Arte Breno 2",
        "6º ano A Matemática Iolanda 5",
        "6º ano B Matemática Iolanda 4",
    ]


@pytest.mark.parametrize("name", CURRICULA)
def test_a_curriculum(name):
    drawing = "Curso | Disciplina | {}\nInformática | Lógica | {}\nInformática | Redes | {}".format(*CURRICULA[name])
    assert curricula(read(drawing).problem) == [("Informática", 1, "Lógica", 4), ("Informática", 2, "Redes", 3)]


@pytest.mark.parametrize("name", AVAILABILITY)
def test_days_of_availability(name):
    problem = read(AVAILABILITY[name]).problem
    assert open_times(problem) == {"Iolanda": "MTN MTN MTN - -", "Breno": "- MTN - MTN -"}
    assert not problem.offerings


def test_a_teacher_without_restrictions_is_added_too():
    drawing = "Professor | Restrições\nIolanda | não pode quinta nem sexta\nTales | nenhuma"
    assert open_times(read(drawing).problem) == {"Iolanda": "MTN MTN MTN - -", "Tales": "MTN MTN MTN MTN MTN"}


def test_shifts_as_letters_down_the_side_of_a_grid():
    drawing = """
        Professor | Turno | Seg | Ter | Qua | Qui | Sex
        Iolanda | M | 1 | 1 | 1 | 0 | 0
        ^ | T | 1 | 0 | 0 | 0 | 0
        ^ | N | 0 | 0 | 0 | 0 | 0"""
    assert open_times(read(drawing).problem) == {"Iolanda": "MT M M - -"}


def test_a_new_term_has_the_shifts_of_the_hours_at_which_teachers_can_come():
    drawing = (
        "# Disponibilidade\nProfessor | Dia | Das | Até\nIolanda | Seg | 07:30 | 12:00\nBreno | Ter | 19:00 | 22:30"
    )
    assert {period.shift for period in read_csv(drawing, None).problem.periods} == {"morning", "evening"}


@pytest.mark.parametrize(
    "row",
    [
        "10:00 | I N T E R V A L O | < | <",
        "| RE | CRE | IO",
        "10:00 | Intervalo da manhã | < | <",
        "12:00 | Horário de almoço | < | <",
        "12:00 | Saída | < | <",
        "09:10 | sem aula | horário livre | aula vaga",
    ],
)
def test_a_break_or_a_free_period_is_no_subject(row):
    drawing = f"""
        Turma: 6A
        Horário | Segunda | Terça | Quarta
        07:30 | Matemática - Iolanda | Arte - Breno
        08:20 | "
        {row}"""
    assert places(read(drawing).problem) == ["6A Arte Breno ter1", "6A Matemática Iolanda seg1 seg2"]


def test_a_diary_is_a_section_and_a_room_may_stand_in_square_brackets():
    drawing = """
        Diário | Componente | Professores | Horário
        1001 | Cálculo | Iolanda | 2M12 [Sala 1] / 4M12 [Sala 2]
        1002 | Física | Tales | 6V23"""
    problem = read(drawing).problem
    assert places(problem) == ["Cálculo Iolanda seg1 seg2 qua1 qua2", "Física Tales sex7 sex8"]
    assert [room.name for room in problem.rooms] == ["Sala 1", "Sala 2"]
