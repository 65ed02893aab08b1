"""Sixteen invented files in shapes that schools keep, each through `quadro convert` and through the page."""

import json
from pathlib import Path

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from solver.document import from_document
from tests.timetable.exchange.spreadsheets.layouts.drawn import curricula, loads, open_times, places
from timetable.exchange import convert
from timetable.terms.documents import create_term, load_problem

SAMPLES = Path(__file__).parent / "samples"
TERM = SAMPLES / "term.json"


def blocks(problem):
    return {o.id: ([lesson.length for lesson in o.lessons], o.teachers, o.size, o.groups) for o in problem.offerings}


def limits(problem):
    return [(teacher.name, teacher.min_hours, teacher.max_hours) for teacher in problem.teachers]


RIGHT = {
    "01": {loads: ["6A Geografia Breno 3", "6A Matemática Iolanda 5", "6B Arte Tales 2", "6B Matemática Iolanda 5"]},
    "02": {
        loads: ["1 ADM Contabilidade Iolanda 4", "1 ADM Redação Tales 2", "2 ADM Logística Breno 3"],
        lambda problem: {group.course for group in problem.groups}: {"Administração"},
    },
    "03": {
        loads: [
            "Módulo 1 Lógica Iolanda 4",
            "Módulo 1 Redes Breno 2",
            "Módulo 2 Banco de Dados Tales 4",
            "Módulo 2 Inglês Iolanda 2",
        ]
    },
    "04": {open_times: {"Iolanda": "MTN MTN - MTN -", "Breno": "- - MTN MTN -", "Tales": "- MTN - - -"}},
    "05": {open_times: {"Iolanda": "MTN TN MTN TN 12TN", "Breno": "TN 345TN TN 345TN TN"}},
    "06": {
        open_times: {"Iolanda": "MT - M - -", "Breno": "- N - N -"},
        lambda problem: [teacher.email for teacher in problem.teachers]: ["iolanda@example.org", "breno@example.org"],
    },
    "07": {places: ["6A Arte Tales seg3", "6A Matemática Iolanda seg1 seg2 qui5", "6B Matemática Iolanda ter4"]},
    "08": {
        blocks: {
            "6A-Matemática": ([2, 2, 1], ("Iolanda",), None, ("6A",)),
            "6A-Geografia": ([1, 2], ("Breno",), None, ("6A",)),
            "6A-Arte": ([1, 1], ("Tales",), None, ("6A",)),
            "6A-Ciências": ([2], ("Nara",), None, ("6A",)),
        }
    },
    "09": {
        blocks: {
            "MAT101-1": ([2, 2], ("Iolanda", "Breno"), 40, ()),
            "MAT101-2": ([2, 2], ("Tales",), 40, ()),
            "FIS200-1": ([4], ("Breno",), 25, ()),
        },
        places: [
            "FIS200 Breno sex7 sex8 sex9 sex10",
            "MAT101 Iolanda+Breno seg1 seg2 qua1 qua2",
            "MAT101 Tales ter11 ter12 qui11 qui12",
        ],
    },
    "10": {
        loads: [
            *("6A Arte Tales 2", "6A Geografia Breno 3", "6A Matemática Iolanda 5"),
            *("6B Geografia Breno 3", "6B Matemática Iolanda 5"),
            *("7A Arte Tales 1", "7A Geografia Breno 2", "7A Matemática Iolanda 4"),
        ]
    },
    "11": {
        curricula: [
            ("Informática", 1, "Lógica", 4),
            ("Informática", 1, "Redes", 2),
            ("Informática", 2, "Banco de Dados", 4),
        ]
    },
    "12": {limits: [("Iolanda", None, None), ("Breno", None, None)]},
    "13": {
        limits: [("Iolanda", 8, 16), ("Breno", 10, 20)],
        lambda problem: [rule.kind for rule in problem.rules]: ["load"],
    },
    "14": {open_times: {"Iolanda": "MTN - MTN - -", "Breno": "- M - - -"}},
    "15": {loads: ["6A Biologia Iolanda 3", "6A Química Breno 2", "6B Biologia Iolanda 3"]},
    "16": {
        places: ["6A Arte Tales seg2", "6A Geografia Breno seg3", "6A Matemática Iolanda seg1"],
        lambda problem: {period.name for period in problem.periods}: {None},
    },
}


def sample(number):
    (path,) = SAMPLES.glob(f"{number}-*")
    return path


@pytest.mark.parametrize("number", RIGHT)
def test_the_command_and_the_page_give_the_right_result(cast, tmp_path, number):
    path, out = sample(number), tmp_path / "out.json"
    assert convert.main([str(path), "--into", str(TERM), "--out", str(out)]) == 0
    converted = from_document(json.loads(out.read_text(encoding="utf-8")))

    term, client = create_term(from_document(json.loads(TERM.read_text(encoding="utf-8")))), cast.client("admin")
    url = reverse("exchange", args=[term.pk])
    preview = client.post(url, {"sheets": SimpleUploadedFile(path.name, path.read_bytes())})
    client.post(url, {"upload": preview.context["upload"], "digest": preview.context["preview"].digest})

    for problem in (converted, load_problem(term)):
        assert [summary(problem) for summary in RIGHT[number]] == list(RIGHT[number].values())
    assert term.timetables.count() == (number in ("07", "08", "09", "16"))
