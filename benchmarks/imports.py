"""How long the import page takes to preview a university's offer list.

python -m benchmarks.imports [--rows 10000] [--repeats 3]

The list is invented, in SIGAA's shape: a row for each teacher of a section, with its time code, room and places.
"""

from __future__ import annotations

import argparse
import csv
import os
import statistics
import tempfile
import time
from io import BytesIO, StringIO
from itertools import product
from random import Random

from openpyxl import Workbook

HEADER = ["Código", "Componente", "Turma", "Docente", "Horário", "Local", "Vagas", "CH", "Ano-Período"]
FIRST = (
    "Ana Bruno Carla Davi Elisa Fábio Gisele Hugo Iara João Kátia Lucas Marta Nilo Olga Paulo Rita Saulo Tânia Vítor"
)
LAST = "Alves Borges Campos Dias Esteves Freitas Gomes Horta Lima Melo Nunes Prado Queiroz Rocha Soares Teles"
FIELDS = "Cálculo Física Química Direito Anatomia Economia História Linguística Geologia Estatística Didática Genética"
KINDS = "Geral Experimental Avançada Computacional Social Comparada Instrumental Teórica Clínica Industrial"


def offer_list(count: int) -> list[list[str | int]]:
    rng = Random(0)
    teachers = [" ".join(name) for name in product(FIRST.split(), LAST.split(), LAST.split()) if name[1] != name[2]]
    teachers = rng.sample(teachers, min(len(teachers), count // 4 + 2))
    subjects = (
        f"{field} {kind} {number}" for number in range(1, 1000) for field in FIELDS.split() for kind in KINDS.split()
    )
    rows: list[list[str | int]] = []
    for number, subject in enumerate(subjects):
        for section in range(1, rng.randint(2, 5)):
            days, periods = rng.choice(["24", "35", "46", "2", "3", "6"]), rng.choice(["12", "34"])
            code, room = f"{days}{rng.choice('MTN')}{periods}", f"Sala {rng.randrange(count // 25 + 1)}"
            for teacher in rng.sample(teachers, rng.choice([1, 1, 1, 2])):
                rows.append(
                    [f"DEP{number:04}", subject, f"{section:02}", teacher, code, room, 40, 30 * len(days), "2027.1"]
                )
        if len(rows) >= count:
            break
    return rows[:count]


def saved(rows: list[list[str | int]]) -> dict[str, bytes]:
    text, workbook, binary = StringIO(), Workbook(), BytesIO()
    csv.writer(text, delimiter=";").writerows([HEADER, *rows])
    for row in (HEADER, *rows):
        workbook.worksheets[0].append(row)
    workbook.save(binary)
    return {"turmas.csv": text.getvalue().encode(), "turmas.xlsx": binary.getvalue()}


def measure(files: dict[str, bytes], repeats: int) -> None:
    import timetable.wsgi  # noqa: F401  (sets Django up as the server does)

    # isort: split
    from django.core.files.uploadedfile import SimpleUploadedFile
    from django.core.management import call_command
    from django.test import Client
    from django.urls import reverse

    from solver.problem import Problem
    from timetable.models import Role, User
    from timetable.terms.documents import create_term
    from timetable.terms.edits.presets import PRESETS, periods_of

    call_command("migrate", verbosity=0)
    client = Client(headers={"host": "localhost"})
    client.force_login(User.objects.create(username="admin", role=Role.ADMIN))
    days = ("Segunda", "Terça", "Quarta", "Quinta", "Sexta")
    term = create_term(Problem(days, periods_of(PRESETS["university"].shifts), "University"))
    for name, data in files.items():
        seconds = []
        for _ in range(repeats):
            began = time.perf_counter()
            page = client.post(reverse("exchange", args=[term.pk]), {"sheets": SimpleUploadedFile(name, data)})
            seconds.append(time.perf_counter() - began)
            if 'name="confirm">' not in page.content.decode():
                raise SystemExit(f"{name}: the preview offers no import")
        print(f"{name}: first {seconds[0]:.1f} s, median {statistics.median(seconds):.1f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--rows", type=int, default=10_000)
    parser.add_argument("--repeats", type=int, default=3)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.environ.pop("DATABASE_URL", None)
        os.environ |= {"QUADRO_DATA_DIR": folder, "DJANGO_SETTINGS_MODULE": "timetable.settings"}
        measure(saved(offer_list(args.rows)), args.repeats)


if __name__ == "__main__":
    main()
