"""What people type, what is guessed, what is asked, and what an answer changes."""

from collections import Counter

import pytest

from tests.timetable.exchange.spreadsheets.layouts.drawn import loads, open_times, places, questions, read, reviewed

HEADER = "Turma | Disciplina | Professor | Aulas\n"


def teachers(*cells, term=None):
    rows = "\n".join(f"6A | Optativa {number} | {cell} | 1" for number, cell in enumerate(cells))
    return [offering.teachers for offering in read(HEADER + rows, *[term] * bool(term)).problem.offerings]


@pytest.mark.parametrize(
    ("cell", "names"),
    [
        *((f"Iolanda{between}Breno", ("Iolanda", "Breno")) for between in (" / ", "/", " e ", ", ", "; ", " & ", "¶")),
        ("Iolanda, Breno e Tales", ("Iolanda", "Breno", "Tales")),
        ("Profª. Iolanda e Prof. Dr. Breno", ("Iolanda", "Breno")),
        ("Maria de Souza e Silva", ("Maria de Souza e Silva",)),
        ("Souza, Ana", ("Souza, Ana",)),
        ("Iolanda / A definir", ("Iolanda",)),
        *((cell, ()) for cell in ("A definir", "a contratar", "VAGO", "TBA", "?", "Sem professor")),
    ],
)
def test_teachers_as_typed(cell, names):
    assert teachers(cell) == [names]


@pytest.mark.parametrize(
    ("cell", "names"),
    [
        *((cell, ("6A", "6B")) for cell in ("6A e 6B", "6A/6B", "6A, 6B", "6A+6B", "6A e B")),
        ("6º A, B e C", ("6º A", "6º B", "6º C")),
        ("601 e 602", ("601", "602")),
        *((cell, (cell,)) for cell in ("ADM 2027/1", "Redes e Sistemas 1", "6º E", "1º ano - A")),
    ],
)
def test_classes_as_typed(cell, names):
    assert read(f"{HEADER}{cell} | Arte | Tales | 2").problem.offerings[0].groups == names


def test_several_classes_in_most_rows_each_have_their_own_lessons():
    drawing = HEADER + "6A, 6B | Arte | Tales | 2\n6A e 6B | Física | Nara | 3"
    assert loads(read(drawing).problem) == [
        "6A Arte Tales 2",
        "6A Física Nara 3",
        "6B Arte Tales 2",
        "6B Física Nara 3",
    ]
    assert loads(reviewed(drawing, answers={"together": "joint"})[0].problem) == [
        "6A+6B Arte Tales 2",
        "6A+6B Física Nara 3",
    ]


def test_a_half_is_a_lesson_every_other_week_until_the_list_says_otherwise():
    problem = read(HEADER + "6A | Arte | Tales | 2,5").problem
    assert [lesson.weeks for lesson in problem.offerings[0].lessons] == [(), (), ("A", "B")]
    assert read(HEADER + "6A | Arte | Tales | 2.5", problem).problem == problem
    assert [n.weeks for n in read(HEADER + "6A | Arte | Tales | 3", problem).problem.offerings[0].lessons] == [()] * 3


@pytest.mark.parametrize(
    ("cells", "names"),
    [
        (["caio nunes", "Caio N.", "Caio Nunes", "Prof. CAIO NUNES"], {"Caio Nunes"}),
        (["Ana", "Ana Paula"], {"Ana", "Ana Paula"}),
        (
            ["Marina", "Mariana", "Paulo", "Paula", "Daniel", "Daniela"],
            {"Marina", "Mariana", "Paulo", "Paula", "Daniel", "Daniela"},
        ),
    ],
)
def test_twins_among_teachers(cells, names):
    assert {name for found in teachers(*cells) for name in found} == names


def test_twins_among_subjects_and_classes():
    subjects = ["Educação Física", "Ed. Física", "Matemática", "Matemátca", "Mat", "Física I", "Física II", "Física 1"]
    classes = ["6A", "6º A", "6 A", "6º ano A", "6B", "6-B", "7A", "7A"]
    problem = read(HEADER + "\n".join(f"{c} | {s} | Rui | 1" for c, s in zip(classes, subjects, strict=True))).problem
    assert [subject.name for subject in problem.subjects] == ["Educação Física", "Matemática", "Física I", "Física II"]
    assert len(problem.groups) == 3


def test_a_twin_can_be_kept_apart_and_one_with_two_candidates_is_asked():
    drawing = HEADER + "6A | Arte | Caio Nunes | 1\n6B | Arte | Caio N. | 1"
    assert len(reviewed(drawing, answers={"Caio N.": "new"})[0].problem.teachers) == 2
    assert "Caio N." in questions(drawing + "\n6C | Arte | Caio Neves | 1")[0]


def test_a_forms_full_name_is_the_teacher_whom_the_load_list_calls_by_the_first():
    term = read(HEADER + "6A | Arte | Iolanda | 1").problem
    assert open_times(read("Nome | Dias disponíveis\nIolanda Prado | sexta", term).problem) == {
        "Iolanda": "- - - - MTN"
    }
    assert "Iolanda Prado" in questions(HEADER + "6B | Arte | Iolanda Prado | 1", term)[0]


@pytest.mark.parametrize(
    ("drawing", "column"),
    [
        ("Turma | Disciplina | Professor | Aulas | Apoio\n6A | Arte | Tales | 2 | Nara", "Apoio"),
        ("Turma | Disciplina | Aulas | Extra\n6A | Arte | 2 | 1\n6B | Arte | 2 | 3", "Extra"),
        ("Turma | Disciplina | Aulas | Junto com\n6A | Arte | 2 | 6B", "Junto com"),
        ("Docente | E-mail | Carga horária\nNara | nara@example.org | 20", "Carga horária"),
        ("Professor | Turmas | Dias em que pode\nNara | 6A | seg", "Turmas"),
    ],
)
def test_a_column_of_hours_teachers_or_classes_is_not_dropped_unasked(drawing, column):
    (question,) = questions(drawing)
    assert f'column "{column}"' in question


def test_columns_that_look_like_nothing_are_asked():
    drawing = "Zuleica | Girassol | Xadrez | 2\nQuirino | Azul | Capoeira | 3"
    result, _ = reviewed(drawing, answers={"Zuleica": "teacher", "Girassol": "class", "Xadrez": "subject"})
    assert len(questions(drawing)) == 3 and loads(result.problem) == [
        "Azul Capoeira Quirino 3",
        "Girassol Xadrez Zuleica 2",
    ]


@pytest.mark.parametrize(
    ("drawing", "expected"),
    [
        (
            "# Girassol\nMatéria | Aulas\nArte | 2\n# Azul\nAulas | Disciplina\n3 | Arte",
            ["Azul Arte 3", "Girassol Arte 2"],
        ),
        ("# 101\nMatéria | Aulas\nArte | 2\n# 102\nMatéria | Aulas\nArte | 3", ["101 Arte 2", "102 Arte 3"]),
        ("Turma: 6A\nMatéria | Aulas\nArte | 2\nAzul\nMatéria | Aulas\nArte | 3", ["6A Arte 2", "Azul Arte 3"]),
        (
            "Curso | Turma | Matéria | Aulas\nRedes | 1A | Arte | 2\nSolos | 1A | Arte | 3",
            ["1A Redes Arte 2", "1A Solos Arte 3"],
        ),
        ("Curso | Período | Disciplina | Professor | Aulas\nLetras | 1 | Latim | Rui | 4", ["Letras 1 Latim Rui 4"]),
        ("Matéria | Aulas | 6A | 6B\nArte | 2 | Tales | A definir", ["6A Arte Tales 2", "6B Arte 2"]),
        ("Matéria | Aulas | 6A | 6B\nArte | 2 | X |\nFísica | 3 | X | X", ["6A Arte 2", "6A Física 3", "6B Física 3"]),
        ("| Manhã | Tarde\nMatéria | 6A | 7A\nArte | 2 | 1", ["6A Arte 2", "7A Arte 1"]),
        ("Tudo | 6B | 6A | Matéria\n3 | 1 | 2 | Arte\n3 | 1 | 2 | Total", ["6A Arte 2", "6B Arte 1"]),
        ("Código | Disciplina | Turma | Aulas\nT1-P01 | Arte | T1 | 2", ["T1 Arte 2"]),
        ("Turma | Disciplina | Aulas\n6A | Arte | 2.0\n| Física | 1E+00", ["6A Arte 2", "6A Física 1"]),
    ],
)
def test_where_the_class_comes_from(drawing, expected):
    assert loads(read(drawing).problem) == expected


def test_an_x_can_be_told_to_mean_cannot_and_beside_ok_it_does():
    drawing = "Professor | Seg | Ter | Qua | Qui | Sex\nNara | X | {}"
    assert open_times(reviewed(drawing.format(""), answers={'"X" say': "cannot"})[0].problem) == {
        "Nara": "- MTN MTN MTN MTN"
    }
    assert open_times(read(drawing.format("ok | ok | x | ok")).problem) == {"Nara": "- MTN MTN - MTN"}


def test_one_teachers_no_does_not_open_the_blanks_of_the_others():
    drawing = "Professor | Seg | Ter | Qua | Qui | Sex\nNara | X | folga\nRui | | X\nLia | não"
    assert open_times(read(drawing).problem) == {
        "Nara": "MTN - - - -",
        "Rui": "- MTN - - -",
        "Lia": "- MTN MTN MTN MTN",
    }


def test_days_beside_a_class_are_not_taken_for_its_availability_unasked():
    assert questions("Turma | Dia | Aula\n6A | seg | 1")[0].startswith('What does "seg" say here?')


def test_a_break_inside_a_merged_double_and_a_second_column_for_a_day():
    problem = read("""
        Horário | Turma 1 | | Turma 2
        Segunda
        09:10-10:00 | Arte - Tales | Música - Lia | Física - Nara
        10:00-10:20 | Recreio | | ^
        10:20-11:10 | | | ^""").problem
    assert places(problem) == ["Turma 1 Arte Tales seg3", "Turma 1 Música Lia seg3", "Turma 2 Física Nara seg3 seg4"]


def test_tables_with_the_same_headers_are_read_apart_if_they_hold_or_say_other_things():
    grids = "# Nara\nAula | Seg | Ter\n1 | X\n2 | | X\n# 6A\nAula | Seg | Ter\n1 | Arte - Rui"
    problem = read(grids).problem
    assert (places(problem), open_times(problem)["Nara"]) == (["6A Arte Rui seg1"], "1345TN 2345TN MTN MTN MTN")
    lists = "# Disponíveis\nProfessor | Dias\nNara | seg\n# Folgas\nProfessor | Dias\nRui | seg"
    assert open_times(read(lists).problem) == {"Nara": "MTN - - - -", "Rui": "- MTN MTN MTN MTN"}


def test_a_title_over_the_first_grid_holds_for_the_others():
    grid = "Prof. {}\n| Seg | Ter\nManhã | X\n\n"
    problem = read("Horários em que não pode\n" + grid.format("Nara") + grid.format("Rui")).problem
    assert set(open_times(problem).values()) == {"TN MTN MTN MTN MTN"}


@pytest.mark.parametrize(
    ("rows", "shifts"),
    [
        ("6A | Arte | Rui | 20 |\n6A | Física | Lia | 10 |", {"morning": 6}),
        ("6A | Arte | Rui | 25 |\n6A | Física | Lia | 20 |", {"morning": 5, "afternoon": 5}),
        ("6A | Arte | Rui | 20 |\n6B | Arte | Rui | 20 |", {"morning": 5, "afternoon": 5}),
        ("6A | Arte | Rui | 20 | Noturno", {"evening": 4}),
    ],
)
def test_a_new_terms_week_holds_the_fullest_class_and_teacher(rows, shifts):
    problem = read("Turma | Disciplina | Professor | Aulas por semana | Turno\n" + rows, None).problem
    assert Counter(period.shift for period in problem.periods) == shifts


def test_rows_that_open_a_closed_time_close_nothing():
    term = read("Professor | Dias em que pode\nNara | seg").problem
    assert open_times(read("Docente | Dia | Nível\nNara | ter | disponível", term).problem) == {"Nara": "MTN MTN - - -"}


def test_a_timetable_does_not_rename_the_periods():
    assert questions("# horario\naula | nome\n1 | Iolanda\n2 | Breno")
    assert read("# horario\naula | nome\n1 | Acolhida").problem.periods[0].name == "Acolhida"


GRID = "Turma 6A\n| Seg | Ter\n1 | Mat - Rui | Arte - Tales\n2 | Mat - Rui\n3 | Mat - Rui"


def test_a_timetable_is_laid_on_the_offer_sheets_that_the_term_has():
    term = read("Turma | Disciplina | Professor | Blocos\n6A | Matemática | Nara | 2\n6A | Arte | Tales | 1+1").problem
    result = read(GRID, term)
    assert loads(result.problem) == loads(term)
    assert places(result.problem) == ["6A Arte Tales ter1", "6A Matemática Nara seg1 seg2"]
    assert "stayed out of the draft" in result.notes[0].say()
    changed, _ = reviewed(GRID, term, {"Which holds": "timetable"})
    assert loads(changed.problem) == ["6A Arte Tales 1", "6A Matemática Rui 3"]


def test_a_timetable_can_be_kept_close_to_fixed_or_dropped():
    near, fixed, dropped = (reviewed(GRID, answers={"becomes of them": use})[0] for use in ("near", "fixed", "drop"))
    assert [rule.kind for rule in near.problem.rules] == ["keep_previous"]
    assert [lesson.at for lesson in fixed.problem.offerings[0].lessons] == [(0, 0), (0, 1), (0, 2)]
    assert (places(dropped.problem), dropped.has_timetable) == (["6A Arte Tales", "6A Mat Rui"], False)


def test_a_legend_in_one_line_explains_a_grids_short_names():
    problem = read(
        "6A\n| Seg | Ter\n1 | LP - IP | AR - Tales\n\nLegenda: LP = Português; AR = Arte; IP = Iolanda"
    ).problem
    assert places(problem) == ["6A Arte Tales ter1", "6A Português Iolanda seg1"]


def test_a_blank_under_a_lesson_can_be_told_to_be_its_second_period():
    result, _ = reviewed(GRID, answers={"right under a lesson": "double"})
    assert places(result.problem)[0] == "6A Arte Tales ter1 ter2"


def test_joint_lessons_options_and_fortnights_in_a_grid():
    problem = read("""
        Dia | Aula | 6A | 6B
        Seg | 1 | Ed. Física - Rui | <
        ^ | 2 | Inglês - Lia / Espanhol - Eva | Arte - Tales (semana B)""").problem
    assert [(o.groups, o.subject, bool(o.parallel), o.lessons[0].weeks) for o in problem.offerings] == [
        (("6A", "6B"), "Ed. Física", False, ()),
        (("6A",), "Inglês", True, ()),
        (("6A",), "Espanhol", True, ()),
        (("6B",), "Arte", False, ("B",)),
    ]
