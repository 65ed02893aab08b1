import json
import os
import subprocess
import sys

import pytest

from solver.derive import previous_timetable
from solver.formats import read_problem, write_result
from solver.solution import from_rows
from tests.solver.formats.asc import files as asc
from tests.support.processes import ROOT
from tests.timetable.exchange.spreadsheets.layouts.drawn import loads, places
from tests.timetable.exchange.spreadsheets.saving import SCHOOL
from tests.timetable.exchange.test_files import ROWS
from tests.timetable.exchange.test_samples import TERM, sample
from timetable.exchange import convert


def cards(problem):
    return {(*line.split()[:3], time) for line in places(problem) for time in line.split()[3:]}


@pytest.fixture
def run(tmp_path, capsys, monkeypatch):
    """Gives the exit status, what was said, and the term that was written."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LANGUAGE", "en")

    def run(*arguments, out="out.json", **files):
        for name, content in files.items():
            (tmp_path / name.replace("_", ".")).write_bytes(content.encode() if isinstance(content, str) else content)
        status = convert.main([*map(str, arguments), "--out", out])
        printed, written = capsys.readouterr(), tmp_path / out
        assert printed.out == ""
        readable = written.exists() and written.suffix != ".xlsx"
        return status, printed.err, read_problem(out, written.read_bytes()) if readable else None

    return run


def test_it_needs_neither_django_nor_a_database(tmp_path):
    script = "import sys; from timetable.cli import main; sys.exit(main() or 'django' in sys.modules)"
    command = [sys.executable, "-c", script, "convert", sample("01"), "--out", tmp_path / "term.json"]
    done = subprocess.run(command, cwd=ROOT, env=os.environ | {"LANGUAGE": "pt_BR"}, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "A (Turma) = Turmas" in done.stderr and "Iolanda, Breno, Tales" in done.stderr
    document = json.loads((tmp_path / "term.json").read_text(encoding="utf-8"))
    assert (document["days"][0], len(document["periods"]), document["name"]) == ("Segunda", 5, "01-load-list")


def test_it_states_its_guesses_and_notes(run):
    _, said, _ = run(sample("05"), sample("10"), "--into", TERM)
    assert 'What does "X" say here? Can come then' in said
    assert 'Sheet "Plan1", row 5: this total adds no lessons' in said


def test_a_question_ends_it_with_status_2_and_writes_nothing(run):
    status, said, written = run("a.csv", a_csv="Turma;Disciplina;Professor;CH\n6A;Arte;Tales;80\n6A;Física;Nara;40")
    assert (status, written) == (2, None)
    assert "How many periods a week is that? (4: divide by 20 / 2: divide by 40" in said


@pytest.mark.parametrize(
    ("arguments", "out", "message"),
    [
        (["missing.csv"], "out.json", "missing.csv: cannot be read"),
        ([sample("01")], "out.docx", 'the name "out.docx" must end in one of'),
        ([sample("01")], "nowhere/out.json", "cannot be written"),
        ([TERM, "--into", TERM], "out.json", "holds a whole term, which cannot go into another"),
    ],
)
def test_bad_input(run, arguments, out, message):
    status, said, written = run(*arguments, out=out)
    assert (status, written) == (2, None) and message in said


def test_a_timetable_goes_from_a_spreadsheet_to_asc_and_back(run):
    _, _, direct = run(sample("08"), "--into", TERM)
    _, _, through_asc = run(sample("08"), "--into", TERM, "--to", "asc", out="out.xml")
    assert cards(through_asc) == cards(direct) and len(cards(direct)) == 12


@pytest.mark.parametrize("extension", ["xml", "fet"])
def test_the_timetable_of_another_format_is_kept_in_previous(run, extension):
    data = write_result(f"a.{extension}", SCHOOL, from_rows(SCHOOL, ROWS))
    _, _, problem = run(f"a.{extension}", **{f"a_{extension}": data})
    assert sorted((place.day, place.period) for place in previous_timetable(problem).placements)[-2:] == [
        (1, 2),
        (2, 4),
    ]


def test_suaps_export_gives_a_term_its_ids(run):
    status, _, problem = run("suap.xml", "--into", TERM, suap_xml=asc.SUAP)
    assert status == 0 and len(problem.periods) == 14
    assert all(teacher.ref for teacher in problem.teachers) and problem.teachers


def test_a_workbook_alone_makes_the_term_again(run):
    _, _, first = run(sample("09"), "--into", TERM)
    assert run("out.json", out="term.xlsx")[0] == 0
    _, _, again = run("term.xlsx", out="again.json")
    assert (again.days, again.periods, again.offerings) == (first.days, first.periods, first.offerings)
    assert len(loads(again)) == 3
