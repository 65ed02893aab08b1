"""What rows do to a term, and what is said about wrong ones."""

from dataclasses import replace

import pytest

from solver.problem import CurriculumEntry, Hold, Lesson, Offering, Period, Rule, Teacher
from tests.timetable.exchange.spreadsheets.saving import EMPTY, SCHOOL, as_xlsx, errors, imported
from timetable.exchange.spreadsheets import changes, import_files


def preview(after, before=SCHOOL):
    return [
        (change.title.en, change.record, change.added, [(c.column.en, c.before, c.after) for c in change.cells])
        for change in changes(before, after)
    ]


def test_a_school_typed_by_hand_in_any_order_of_files():
    problem = imported(
        EMPTY,
        ofertas="Turma;Disciplina;Professor;Aulas por semana;Blocos;Tipo de sala\n"
        "1A;física;Ana, rui;;2+1;LAB\n1A;Arte;;2\n",
        professores="Nome;Carga máxima\nAna;12,5\nRui",
        turmas="Turma;Alunos;Série;Subgrupos\n1A;30;1º;1A-x\n1A-x",
        salas="Sala;Tipo\nL1;Lab",
        disciplinas="Disciplina\nFísica\nArte",
        cursos="Curso\nEdificações",
        currículo="Curso;Disciplina;Aulas semanais\nedificacoes;Arte;2",
        reservas="Sala;Motivo;Horários\nL1;Pintura;seg 7h30-9h10, qua tarde",
    )
    assert problem.teachers == (Teacher("Ana", max_hours=12.5), Teacher("Rui"))
    assert problem.offerings == (
        Offering("1A-Física", "Física", (Lesson(2, "Lab"), Lesson(1, "Lab")), ("1A",), ("Ana", "Rui")),
        Offering("1A-Arte", "Arte", (Lesson(1), Lesson(1)), ("1A",)),
    )
    assert (problem.groups[0].semester, problem.groups[0].members) == (1, ("1A-x",))
    assert problem.courses[0].curriculum == (CurriculumEntry("Arte", 1, 2),)
    assert problem.rooms[0].holds == (Hold("Pintura", ((0, 0), (0, 1), (2, 3), (2, 4))),)


def test_rows_columns_and_cells_that_are_absent_delete_nothing():
    assert imported(docentes="Docente,Carga máxima\ncecilia,\n") == SCHOOL


def test_a_dash_clears_a_value_and_the_preview_shows_it():
    after = imported(docentes="Docente,Carga máxima,Prioridade\nCecília,-,1\nRui,20,\n")
    assert preview(after) == [
        ("Teachers", "Cecília", False, [("Maximum hours", "12", "")]),
        ("Teachers", "Rui", True, [("Maximum hours", "", "20")]),
    ]


def test_an_offer_sheet_without_a_code_is_known_by_subject_and_classes():
    text = "Disciplina;Turmas;Docentes;Aulas\nMatemática;1º A;Souza, Ana;3\nFísica;1° a;João;2"
    after = imported(ofertas=text)
    assert after.offerings[0] == replace(SCHOOL.offerings[0], teachers=("Souza, Ana",))
    assert [offering.id for offering in after.offerings] == ["MAT", "FIS", "1º A-Física"]
    assert imported(after, ofertas=text) == after


def test_new_blocks_keep_the_pins_of_the_lessons_that_remain():
    after = imported(ofertas="Código,Blocos,Salas\nMAT,2x2+1,102")
    assert after.offerings[0].lessons == (
        Lesson(2, rooms=("102",), at=(0, 0), ref="7"),
        Lesson(2, rooms=("102",)),
        Lesson(1, rooms=("102",)),
    )


def test_lessons_are_pinned_and_released():
    after = imported(aulas="Oferta,Aula,Dia,Início,Sala\nMAT,1,-,-\nMAT,2,4ª,13h,101")
    assert [(lesson.at, lesson.room) for lesson in after.offerings[0].lessons] == [(None, None), ((2, 3), "101")]


def test_a_rule_about_the_same_people_is_changed_and_another_is_added():
    after = imported(
        regras="Regra;Aplica-se a;Quem;Peso;N;Horários;Opções\n"
        "Aulas em no máximo N dias;Docentes;Cecília;obrigatória;1\n"
        "max_days;docente;João;2;1\n"
        "avoid_periods;turmas;todas;0,5;;qua tarde;per_period\n"
    )
    assert after.rules == (
        Rule("max_days", "teachers", ("Cecília",), "hard", {"limit": 1}),
        Rule("max_days", "teachers", ("João",), 2, {"limit": 1}),
        Rule("avoid_periods", "groups", "all", 0.5, {"times": ((2, 3), (2, 4)), "per_period": True}),
    )
    assert preview(after)[0][2:] == (False, [("Weight", "5", "must"), ("N (limit)", "2", "1")])


def test_new_days_and_periods_widen_every_grid():
    before = imported(disponibilidade="Docente,Dia,Nível\nJoão,ter,x")
    after = imported(before, dias="Dia\nseg\nSábado", períodos="Início,Fim,Turno\n7h30,8h20\n19h,19h50,Noturno")
    assert (after.days[3:], after.periods[5:]) == (("Sábado",), (Period("19:00", "19:50", "evening"),))
    assert after.teachers[1].availability == ("......", "xxxxx.", "......", "......")
    assert [change[:3] for change in preview(after, before)] == [("Days", "Sábado", True), ("Periods", "6", True)]


def test_dates_are_day_first_under_portuguese_headers_only():
    assert imported(feriados="Data\n01/02/2027").calendar.holidays[0].date == "2027-02-01"
    assert imported(holidays="Date\n2/15/2027").calendar.holidays[0].date == "2027-02-15"
    assert "may be day/month or month/day" in errors(holidays="Date\n01/02/2027")[0]


def test_all_errors_come_at_once_with_their_cell_and_the_nearest_name():
    data = as_xlsx(
        {
            "Docentes": [["Equipe"], ["Docente", "Carga mínima", "Carga máxima"], ["Rui", "dez"], [], ["Bia", 9, 4]],
            "Ofertas": [["Disciplina", "Turma", "Docente", "Blocos"], ["Matemátca", "1º A", "Cecila; Rui", "2+"]],
            "Aulas": [["Oferta", "Aula", "Dia", "Início"], ["FIS", 1, "Qarta", "7h45"], ["MATT", 1]],
        }
    )
    assert errors(files=[("a.xlsx", data)]) == [
        'Sheet "Ofertas", row 2, column C (Docente): Who or what is "Cecila"? '
        '(the same as "Cecília" / another teacher, to be added?)',
        'Sheet "Aulas", row 2, column C (Dia): "Qarta" is not a day of this term; did you mean "Quarta"?',
        'Sheet "Aulas", row 2, column D (Início): "7h45" is not the start, number or name of a period; '
        "they are 07:30, 08:20, 09:30, 13:00 and 13:50",
        'Sheet "Aulas", row 3, column A (Oferta): there is no offer sheet "MATT"; did you mean "MAT"?',
        'Sheet "Docentes", row 3, column B (Carga mínima): "dez" is not a number from 0 to 1000000',
        'Sheet "Docentes", row 5, column C (Carga máxima): 4 is under the minimum, 9',
        'Sheet "Ofertas", row 2, column D (Blocos): "2+" is not a list of lengths like 4+2+2 or 3x2',
    ]
    assert errors(files=[("a.xlsx", data)], language="pt")[5] == (
        'Aba "Docentes", linha 5, coluna C (Carga máxima): 4 é menor que o mínimo, 9'
    )


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        (
            "docentes",
            "Nome,Prioridad\nRui,2",
            'column B: "Prioridad" is not a known column; did you mean "Prioridade"?',
        ),
        ("docentes", "Nome,Professor\nRui,Rui", 'row 1, column B: "Professor" means the same as column A'),
        ("docentes", "Nome,Prioridade\nRui,1\nRUI,2", 'row 3, column A (Nome): "RUI" is already given in row 2'),
        ("docentes", "Nome,Prioridade\n,1", "row 2, column A (Nome): must not be empty"),
        ("docentes", "Nome,Áreas\nLima, Rui,Artes", 'row 2, column C: "Artes" is in a column without a header'),
        ("docentes", "Nome;Carga máxima\nRui;1.200", '"1.200" may be a thousand or a fraction'),
        ("docentes", "Girassol\nAzul", "no row holds the headers"),
        ("turmas", "Turma,Subgrupos\nX,X", 'row 2, column B (Subgrupos): "X" contains itself'),
        ("ofertas", "Código,Blocos\nFIS,4", "row 2, column B (Blocos): 4 periods do not fit in the longest shift"),
        ("ofertas", "Código,Aulas,Blocos\nFIS,4,2+1", "column B (Aulas): the blocks add up to 3, not 4"),
        ("ofertas", "Código,Disciplina\nNEW,Física", "column Periods a week: give the periods a week, or the blocks"),
        ("ofertas", "Código,Aulas\nFIS,999999", "a term has at most 20000 lessons"),
        ("aulas", "Oferta,Aula,Dia\nFIS,1,seg", "row 2, column Fixed start: must not be empty"),
        ("aulas", "Oferta,Aula,Início\nMAT,1,5", "column C (Início): a lesson of 2 periods here runs past the end"),
        ("reservas", "Sala,Motivo\n101,Pintura", 'the column "Times" is missing'),
        ("disponibilidade", "Docente,Dia,De,Até,Nível\nJoão,seg,11h,12h,x", 'no period lies from "11h" to "12h"'),
        ("regras", "Regra,Aplica-se a,Quem,Peso\nmax_days,Turmas,todas,1", "column N (limit): must not be empty"),
        ("regras", "Regra,Aplica-se a,Quem,Peso\nload,Turmas,todas,1", "this rule applies only to: Teachers"),
        ("períodos", "Início,Fim\n10h30,11h", "a new period goes after the last one"),
        ("term", "Time zone\nBrasil", 'row 2, column A (Time zone): "Brasil" is not a time zone'),
    ],
)
def test_a_wrong_cell(name, text, message):
    (found,) = errors(**{name: text})
    assert found.startswith(f'File "{name}.csv"')
    assert message in found


def test_a_rule_forgets_a_lesson_that_is_gone_but_is_never_deleted():
    problem = replace(SCHOOL, rules=(Rule("same_day", "lessons", (("MAT", 1), ("FIS", 0)), 1),))
    assert imported(problem, ofertas="Código,Blocos\nMAT,2").rules[0].targets == (("FIS", 0),)
    problem = replace(SCHOOL, rules=(Rule("same_day", "lessons", (("MAT", 1),), 1),))
    assert "is only about lessons that this would remove" in errors(problem, ofertas="Código,Blocos\nMAT,2")[0]


def test_a_kind_of_room_that_no_room_has_is_pointed_out():
    result = import_files(SCHOOL, [("ofertas.csv", "Código,Tipo de sala\nFIS,labratório".encode())])
    assert [note.say() for note in result.notes] == [
        'no room is of the kind "labratório" yet; did you mean "laboratório"?'
    ]


def test_a_flood_of_errors_is_cut_short():
    found = errors(turmas="Turma,Alunos\n" + "".join(f"T{number},many\n" for number in range(2000)))
    assert (len(found), found[-1]) == (301, "there are more errors; mend these first")


def test_the_headings_and_rules_of_a_released_workbook_are_still_read():
    rules = "Regra;Aplica-se a;Quem;Peso;N (limite)\nNo máximo N períodos por dia;docentes;todos;3;4"
    problem = imported(SCHOOL, regras=rules, ofertas="Código;Períodos por semana\nFIS;3")
    assert Rule("max_periods_per_day", "teachers", "all", 3, {"limit": 4}) in problem.rules
    assert sum(lesson.length for lesson in problem.index.offerings["FIS"].lessons) == 3
