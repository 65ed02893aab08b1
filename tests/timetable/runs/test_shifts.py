"""What the Generate page says of shifts, before any search."""

import pytest
from django.urls import reverse

from solver.document import from_document
from timetable.terms.documents import create_term


def generate_page(cast, shifts, lessons=1):
    document = {
        "format": 2,
        "name": "Escola",
        "days": ["Segunda"],
        "periods": [{"shift": shift} for shift in ("morning", "afternoon", "evening")],
        "subjects": [{"name": "Arte"}],
        "groups": [{"name": "6A", "shifts": shifts}],
        "offerings": [{"id": "a", "subject": "Arte", "groups": ["6A"], "lessons": [{"length": 1}] * lessons}],
    }
    address = reverse("generate", args=[create_term(from_document(document)).pk])
    return cast.client("admin").get(address, headers={"accept-language": "pt-BR"}).text


def test_a_class_without_a_shift_is_warned_of(cast):
    assert "podem cair a qualquer hora do dia: 6A" in generate_page(cast, [])


def test_a_class_with_a_shift_is_not(cast):
    assert "qualquer hora do dia" not in generate_page(cast, ["morning"])


@pytest.mark.parametrize(("shift", "name"), [("morning", "Manhã"), ("afternoon", "Tarde"), ("evening", "Noite")])
def test_the_usual_shifts_are_named_in_the_readers_language(cast, shift, name):
    assert f"aulas só no turno “{name}”" in generate_page(cast, [shift], lessons=2)
