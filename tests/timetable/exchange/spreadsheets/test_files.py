"""Files as people save them, damaged files, and files beyond the limits."""

import csv
import os
import pickle
import struct
import subprocess
import sys
import unicodedata
import zipfile
from datetime import date, time
from io import BytesIO
from random import Random

import pytest
from openpyxl import load_workbook

from solver import limits
from solver.messages import InputError
from tests.solver.random_problems import random_problem
from tests.support.processes import ROOT
from tests.timetable.exchange.spreadsheets.saving import (
    EMPTY,
    SCHOOL,
    as_csv,
    as_ods,
    as_xls,
    as_xlsx,
    errors,
    sheets_of,
)
from timetable.exchange.spreadsheets import changes, import_files

HEADER = ["Docente", "Dia", "Início", "Fim", "Nível"]
ROWS = [["Cecília", "Segunda", "07:30", "09:10", "indisponível"], ["Souza, Ana", "Terça", "13:00", "", "preferido"]]
CLEAN = [HEADER, *ROWS]
GRIDS = [("xx...", ".....", "....."), None, (".....", "...+.", ".....")]
SAVED = {
    "clean": as_csv(CLEAN),
    "windows-1252": as_csv(CLEAN, ";", "cp1252"),
    "macintosh": as_csv(CLEAN, ";", "mac_roman", lineterminator="\r"),
    "ms-dos": as_csv(CLEAN, ";", "cp850"),
    "utf-16": as_csv(CLEAN, "\t", "utf-16"),
    "utf-16 without a mark": as_csv(CLEAN, ";", "utf-16-be"),
    "bom": as_csv(CLEAN, encoding="utf-8-sig", quoting=csv.QUOTE_ALL),
    "decomposed accents": unicodedata.normalize("NFD", as_csv(CLEAN).decode()).encode(),
    "sep line": b"sep=;\r\n" + as_csv(CLEAN, ";"),
    "title": as_csv([["Escola Estadual, 2027"], ["Disponibilidade"], [], *CLEAN], ";"),
    "blank rows": as_csv([[], HEADER, [""] * 5, ROWS[0], [], [" "], ROWS[1], [""] * 9]),
    "stray spaces": as_csv([[f" {cell.replace(' ', '  ')}\u00a0" for cell in row] for row in CLEAN], ";"),
    "english": as_csv([["TEACHER", "day", "From", "to", "Level"], *ROWS]),
    "capitals without accents": as_csv([["PROFESSOR", "DIA", "INICIO", "FIM", "NIVEL"], *ROWS]),
    "names without accents": as_csv(CLEAN).decode().replace("Cecília", "CECILIA").replace("Terça", "terca").encode(),
    "another order": as_csv([row[::-1] for row in CLEAN]),
    "a margin": as_csv([["", *row, ""] for row in CLEAN]),
    "the header again": as_csv([HEADER, ROWS[0], HEADER, ROWS[1]]),
    "xlsx with real times": as_xlsx(
        {"Plan1": [["Title"], HEADER, [*ROWS[0][:2], time(7, 30), time(9, 10), "x"], ROWS[1]]}
    ),
    "xls with fractions of a day": as_xls({"Plan1": [HEADER, [*ROWS[0][:2], 0.3125, *ROWS[0][3:]], ROWS[1]]}),
    "a web page under a workbook's name": (
        "<html><h2>Relatório</h2><table><tr><td colspan=5>2027"
        + "".join("<tr>" + "".join(f"<td><b>{cell}</b>&nbsp;</td>" for cell in row) for row in CLEAN)
    ).encode("cp1252"),
    "ods": as_ods({"Planilha1": [[""], *CLEAN]}),
}


def grids(data):
    return [teacher.availability for teacher in import_files(SCHOOL, [("file.csv", data)]).problem.teachers]


def edited(data, change):
    workbook, output = load_workbook(BytesIO(data)), BytesIO()
    change(workbook.active)
    workbook.save(output)
    return output.getvalue()


@pytest.mark.parametrize("way", SAVED)
def test_each_way_of_saving_gives_the_clean_result(way):
    assert grids(SAVED[way]) == GRIDS


@pytest.mark.parametrize(
    "day", ["seg", "SEG.", "Segunda-feira", "segunda feira", "2ª", "2a", "2ª-feira", "Mon", "Monday"]
)
def test_days(day):
    assert grids(as_csv([HEADER, ["Cecília", day, *ROWS[0][2:]], ROWS[1]])) == GRIDS


@pytest.mark.parametrize(
    ("start", "end"),
    [("7h30", "9h10"), ("7:30", "09:10:00"), ("07H30min", "9h"), ("7:30 AM", "9.10"), ("1", "2"), ("1º", "2ª aula"),
     ("7h", "9h30"), ("7h30 às 9h10", ""), ("07:30–09:10", ""), ("", "9h10")],
)  # fmt: skip
def test_times(start, end):
    assert grids(as_csv([HEADER, ["Cecília", "seg", start, end, "x"], ROWS[1]])) == GRIDS


def test_a_name_merged_down_several_rows_belongs_to_each():
    data = as_xlsx({"Plan1": [HEADER, ["João", "seg", "", "", "x"], [None, "qua", "tarde", "", "x"]]})
    assert grids(edited(data, lambda sheet: sheet.merge_cells("A2:A3")))[1] == ("xxxxx", ".....", "...xx")


def test_cells_stored_as_numbers_and_dates():
    data = as_xlsx(
        {
            "Salas": [["Sala", "Lugares"], [101, 35.0]],
            "Docentes": [["Docente", "Carga máxima (horas)"], ["João", 1.125]],
            "Feriados": [["Data"], [date(2027, 2, 1)]],
        }
    )
    problem = import_files(SCHOOL, [("a.xlsx", data)]).problem
    assert [(room.name, room.capacity) for room in problem.rooms] == [("101", 35), ("102", None)]
    assert (problem.teachers[1].max_hours, problem.calendar.holidays[0].date) == (1.125, "2027-02-01")


def test_a_formula_that_failed_is_not_taken_for_an_empty_cell():
    data = as_xlsx({"Docentes": [["Nome", "Áreas"], ["Rui", "#N/A"]]})
    assert errors(files=[("a.xlsx", data)]) == ['Sheet "Docentes", row 2, column B (Áreas): its formula gives #N/A']


def test_what_is_passed_over_is_noted():
    data = as_xlsx({"Professores": [["Nome", "CPF"], ["Rui", "1"], ["Total", "1"]], "Lembretes": [["comprar giz"]]})
    result = import_files(SCHOOL, [("a.xlsx", data)])
    assert [(change.record, change.added) for change in changes(SCHOOL, result.problem)] == [("Rui", True)]
    assert [note.say().split(";")[0] for note in result.notes] == [
        'Sheet "Professores", row 1, column B: "CPF" is not a known column, and was ignored',
        'Sheet "Professores", row 3: this total adds no lessons',
        'Sheet "Lembretes": it is not clear which table this is',
    ]


def zip_bomb(declared=None):
    """A workbook whose sheet is larger than the limit once unzipped. It may lie about that."""
    source, output = zipfile.ZipFile(BytesIO(as_xlsx({"Docentes": [["Nome"]]}))), BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target:
        for name in sorted(source.namelist(), key=lambda name: "sheet1" in name):
            with target.open(name, "w") as member:
                for _ in range(129 if "sheet1" in name else 0):
                    member.write(b" " * 2**20)
                member.write(source.read(name))
    data = bytearray(output.getvalue())
    if declared:
        struct.pack_into("<I", data, data.rindex(b"PK\x01\x02") + 24, declared)
    return bytes(data)


def far_corner(column):
    return edited(as_xlsx({"Docentes": [["Nome"]]}), lambda sheet: sheet.cell(1_000_000, column, "x"))


_CAPPED = """
import pathlib, pickle, resource, sys
from solver.messages import InputError
from timetable.exchange.spreadsheets import import_files

resource.setrlimit(resource.RLIMIT_AS, (900 * 2**20, 900 * 2**20))
problem = pickle.load(sys.stdin.buffer)
for name in sys.argv[1:]:
    try:
        print(import_files(problem, [("Salas", pathlib.Path(name).read_bytes())]).problem == problem)
    except InputError as error:
        print(error.faults[0].cause)
"""


def test_files_beyond_the_limits_are_refused_under_a_memory_cap(tmp_path):
    cases = [
        (bytes(limits.MAX_FILE_BYTES + 1), "is larger than 32 MB"),
        (zip_bomb(), "is larger than 128 MB when unzipped"),
        (far_corner(16_000), "holds too many cells"),
        (far_corner(90), "holds too many cells"),
        (b"Sala\n" + b"a\n" * 60_000, "has more than 50000 rows"),
        (b"Sala\n" + b"\n" * 30_000_000, "holds too many cells"),
        (b"Sala;Tipo\n" + b"ab;" * 10_000_000, "holds too many cells"),
    ]
    for number, (data, _) in enumerate(cases):
        (tmp_path / str(number)).write_bytes(data)
    command = [sys.executable, "-c", _CAPPED, *(tmp_path / str(number) for number in range(len(cases)))]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    done = subprocess.run(command, input=pickle.dumps(EMPTY), env=environment, cwd=ROOT, capture_output=True)
    assert [line.split(";")[0] for line in done.stdout.decode().splitlines()] == [message for _, message in cases]


def test_the_limit_on_cells_is_for_all_the_files_together():
    data = b"Sala;Tipo\n" + (b"101;" + b"\t" * 100_000 + b"\n") * 180
    assert errors(files=[("a.csv", data), ("b.csv", data)])[0].startswith('File "b.csv": holds too many cells')


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: edited(as_xlsx({"a": [["Nome"]]}), lambda sheet: sheet.cell(60_000, 1, "x")), "has more than 50000"),
        (lambda: b"Docente;E-mail\n" + b"a;" * 300, "has more than 256 columns"),
        (lambda: b'Docente\nAna\n"Rui\nBia\n', "row 3 opens a quotation mark that is not closed"),
        (lambda: "Docente\nJoão\n".encode() + "José\n".encode("cp1252"), "row 3 mixes two character encodings"),
        (lambda: b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR" + bytes(range(256)), "is damaged or is not a spreadsheet"),
        (lambda: as_xlsx({"a": CLEAN})[:-100], "is damaged or is not a spreadsheet"),
        (lambda: "Docente\nAna\nТепа".encode("cp1251"), "row 3 is in a character encoding that the file does not name"),
        (lambda: b"<table>" + b"<tr><td rowspan=256 colspan=256>" * 40, "holds too many cells"),
        (lambda: b"", "there is no table in what was sent"),
        (lambda: b"Nome\nGirassol\n", "it is not clear which table this is"),
    ],
)
def test_refusals(make, message):
    (found,) = errors(files=[("file.xlsx", make())])
    assert message in found


def test_a_zip_that_lies_about_its_size_is_read_under_the_cap_or_refused():
    try:
        assert import_files(SCHOOL, [("a.xlsx", zip_bomb(declared=1000))]).problem == SCHOOL
    except InputError as error:
        assert "damaged" in error.say() or "too many cells" in error.say()


def damage(rng, data):
    data = bytearray(data)
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(data) + 1)
        data[at : at + rng.choice([0, 1, 1, 30])] = rng.choice([b"", b'"', b";", b"\n", b"-", rng.randbytes(2)])
    return bytes(data)


def outcome(problem, files):
    """Only the product's own error may come out, and whatever is accepted deletes nothing."""
    try:
        after = import_files(problem, files).problem
    except InputError as error:
        assert error.say("en") and error.say("pt")
        return "refused"
    for table in ("days", "periods", "teachers", "groups", "rooms", "subjects", "offerings", "rules", "distances"):
        assert len(getattr(after, table)) >= len(getattr(problem, table))
    assert bool(changes(problem, after)) <= (after != problem)
    return "accepted"


@pytest.mark.parametrize("save", [as_xlsx, as_xls, as_ods])
def test_damaged_workbooks(save):
    data = save(sheets_of(SCHOOL))
    assert "refused" in {outcome(SCHOOL, [("a", damage(Random(seed), data))]) for seed in range(8)}


JUNK = ["", "-", "()", "0", "99", "999999", "1e9", "nan", "²", "x", "2+2", "9999x1", "all", '"', "#", "|", ";", "O0#9"]
JUNK += ["Day 0", "Day 9", "1-", "25:61", "31/02/2027", "A;A", "R1+2", "sim", "a" * 300, "{0}", "Mixed", "0-1", "seg"]


def test_damaged_cells_and_csv_bytes():
    outcomes = set()
    for seed in range(300):
        rng = Random(seed)
        problem = random_problem(rng)
        sheets = sheets_of(problem, rng.choice(["en", "pt"]))
        files = []
        for name in rng.sample(sorted(sheets), 3):
            rows = sheets[name] + [list(rng.choice(sheets[name][1:] or [[""] * len(sheets[name][0])]))] * (seed % 2)
            for row in rng.sample(rows[1:], min(2, len(rows) - 1)):
                row[rng.randrange(len(row))] = rng.choice([*JUNK, *rng.choice(rows)])
            files.append((f"{name}.csv", damage(rng, as_csv(rows)) if seed % 4 == 0 else as_csv(rows)))
        outcomes.add(outcome(problem, files))
    assert outcomes == {"accepted", "refused"}
