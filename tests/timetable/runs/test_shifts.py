"""What the Generate page and a result say of shifts."""

import pytest
from django.urls import reverse

from solver.document import from_document
from timetable.terms.documents import create_term


def term_with(shifts, lessons=1):
    document = {
        "format": 2,
        "name": "Escola",
        "days": ["Segunda"],
        "periods": [{"shift": shift} for shift in ("morning", "afternoon", "evening")],
        "subjects": [{"name": "Arte"}],
        "groups": [{"name": "6A", "shifts": shifts}],
        "offerings": [{"id": "a", "subject": "Arte", "groups": ["6A"], "lessons": [{"length": 1}] * lessons}],
    }
    return create_term(from_document(document))


def generate_page(cast, shifts, lessons=1):
    address = reverse("generate", args=[term_with(shifts, lessons).pk])
    return cast.client("admin").get(address, headers={"accept-language": "pt-BR"}).text


def test_a_class_without_a_shift_is_warned_of(cast):
    assert "podem cair a qualquer hora do dia: 6A" in generate_page(cast, [])


def test_a_class_with_a_shift_is_not(cast):
    assert "qualquer hora do dia" not in generate_page(cast, ["morning"])


@pytest.mark.parametrize(("shift", "name"), [("morning", "Manhã"), ("afternoon", "Tarde"), ("evening", "Noite")])
def test_the_usual_shifts_are_named_in_the_readers_language(cast, shift, name):
    assert f"aulas só no turno “{name}”" in generate_page(cast, [shift], lessons=2)


@pytest.mark.parametrize("shifts", [[], ["evening"]])
def test_a_result_repeats_the_warning(cast, shifts):
    rows = [{"offering": "a", "lesson": 0, "day": 0, "period": 2, "room": None, "teachers": []}]
    draft = term_with(shifts).timetables.create(name="Draft", lessons=rows)
    page = cast.client("admin").get(draft.get_absolute_url()).text
    assert ("may fall at any time of day: 6A" in page) == (not shifts)
