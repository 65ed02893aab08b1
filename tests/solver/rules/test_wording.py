import re

import pytest

from solver.check import check
from solver.messages import Text
from solver.problem import Group, Lesson, Offering, Period, Problem, Rule, Subject, Teacher
from solver.rules import CATALOGUE
from solver.rules.wording import demand, describe
from solver.solution import Placement, Solution

STAFF = ("Ana", "Bia", "Caio", "Davi")


def school(*rules):
    return Problem(
        days=("Quarta", "Sábado"),
        periods=(Period("07:30", "08:20"), Period("08:20", "09:10"), Period("09:10", "10:00")),
        teachers=tuple(map(Teacher, STAFF)),
        groups=(Group("5A"),),
        subjects=(Subject("Artes"), Subject("Reunião")),
        offerings=(
            Offering("5A-P03", "Artes", (Lesson(1), Lesson(1)), ("5A",), ("Ana",)),
            Offering("Reunião", "Reunião", (Lesson(1),), (), STAFF),
        ),
        rules=rules,
    )


def sentences(problem, *times):
    solution = Solution(tuple(time and Placement(*time) for time in times))
    return [violation.text.say("pt") for violation in check(problem, solution).violations]


@pytest.mark.parametrize(
    ("day", "said"),
    [
        ("Quarta", "na quarta"),
        ("Terça-Feira", "na terça-feira"),
        ("SÁB", "no sáb"),
        ("Dia 3", "no dia 3"),
        ("Monday", "em Monday"),
        ("", "em "),
        (["Segunda", "Sexta"], "na segunda e sexta"),
    ],
)
def test_a_day_takes_its_own_preposition(day, said):
    assert (
        Text("{who}: a late start on {days}").fill(who="Quinta", days=day).say("pt")
        == f"Quinta: o dia começa tarde {said}"
    )


def test_no_rule_asks_for_at_most_nought():
    for kind in CATALOGUE.values():
        if re.search("(most|within) {limit}", kind.title.en):
            params = {"limit": 0} | {
                param.name: () for param in kind.params if param.required and param.name != "limit"
            }
            assert " 0 " not in demand(school(), Rule(kind.name, kind.scopes[0], "all", 1, params)).say("pt"), kind.name


def test_a_sheet_is_called_by_its_subject_and_class():
    rule = Rule("max_gaps_per_day", "offerings", ("5A-P03",), 1, {"limit": 0})
    apart = Rule("min_days_between", "offerings", ("5A-P03",), 1, {"limit": 1})
    assert describe(school(rule), rule).say("pt") == "Artes de 5A: Sem janelas em nenhum dia"
    assert sentences(school(rule, apart), (1, 0), (1, 2), (0, 0)) == [
        "Artes de 5A: 1 janela no sábado",
        "5A: Artes no sábado às 07:30 e Artes no sábado às 09:10 estão a menos de 1 dia de distância",
    ]


def test_a_meeting_is_of_its_teachers_and_not_of_itself():
    assert sentences(school(), (0, 0), (1, 0), None) == ["A aula 1 de Reunião para Ana, Bia +2 está sem horário"]
