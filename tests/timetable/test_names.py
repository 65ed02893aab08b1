from django.utils import translation

from timetable.names import folded, natural, shift_name
from timetable.web.paging import matching


def test_names_sort_by_their_numbers_whatever_the_case_accents_and_spaces():
    names = ["2B", "10A", "Ana Zélia", "Anabela", "Érica", "fábio", "Sala 2", "sala3", "Sala 10"]
    assert sorted(names[4:] + names[:4], key=natural) == names


def test_names_compare_without_case_accents_or_spaces():
    assert folded(" João  da Silva") == "joaodasilva"


def test_only_the_usual_shifts_are_translated():
    with translation.override("pt-br"):
        assert [shift_name(shift) for shift in ("morning", "night", "Integral", None)] == [
            "Manhã",
            "Noite",
            "Integral",
            "",
        ]


def test_a_class_is_found_with_or_without_its_ordinal_sign(rf):
    names = ["6ºA", "6º A", "6ª B", "6° C", "7ºA"]
    found = {q: matching(rf.get("/", {"q": q}), names, lambda name: [name]) for q in ("6a", "6ºA", "6B", "6c", "7º")}
    assert found == {"6a": names[:2], "6ºA": names[:2], "6B": ["6ª B"], "6c": ["6° C"], "7º": ["7ºA"]}
