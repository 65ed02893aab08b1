import json
from importlib.resources import files

import pytest

from solver.check import check
from solver.cli import main
from solver.formats import read_problem, read_solution
from solver.solution import from_rows
from tests.solver.weeks import document
from tests.support.terms import example_problem


@pytest.fixture(autouse=True)
def _in_english(monkeypatch):
    monkeypatch.setenv("LANGUAGE", "en")


def example(name):
    return str(files("timetable") / "examples" / f"{name}.json")


def test_json_holds_the_timetable_and_its_checked_score(capsys):
    assert main([example("iffar"), "--method", "tabu", "--seconds", "0.3", "--json"]) == 0
    printed, problem = json.loads(capsys.readouterr().out), example_problem("iffar")
    assert list(printed) == [
        "status",
        "hard",
        "cost",
        "seconds",
        "first_feasible_seconds",
        "moves",
        "explanation",
        "lessons",
    ]
    assert list(printed["lessons"][0]) == ["offering", "lesson", "day", "period", "room", "teachers"]
    assert (printed["hard"], printed["cost"]) == check(problem, from_rows(problem, printed["lessons"])).score


def test_out_writes_by_extension(tmp_path, capsys):
    assert main([example("small-school"), "--out", str(tmp_path / "week.fet")]) == 0
    assert capsys.readouterr().out.startswith("No conflict, and proved optimal.")
    data = (tmp_path / "week.fet").read_bytes()
    problem = read_problem("week.fet", data)
    assert check(problem, read_solution("week.fet", problem, data)).hard == 0


def test_conflicts_exit_1(capsys):
    assert main([example("small-school"), "--method", "greedy"]) == 1
    assert capsys.readouterr().out.startswith("Conflicts remain.")


def test_an_impossible_school_exits_3_and_names_the_cause(capsys, monkeypatch):
    monkeypatch.setenv("LANGUAGE", "pt_BR")
    assert main([example("impossible-school"), "--seconds", "120", "--json"]) == 3
    printed = json.loads(capsys.readouterr().out)
    assert (printed["status"], printed["first_feasible_seconds"]) == ("impossible", None)
    assert printed["explanation"][0] == "Nenhum horário consegue atender a todas as exigências."
    assert any("Adriana" in sentence and "sexta" in sentence for sentence in printed["explanation"])


def test_bad_input_exits_2_with_a_message(tmp_path, capsys):
    (tmp_path / "bad.json").write_text(json.dumps(document(subjects=[])))
    for arguments, message in [
        ([str(tmp_path / "bad.json")], 'offerings[0].subject: there is no subject "Art"'),
        ([str(tmp_path / "absent.json")], "absent.json: cannot be read"),
        ([example("iffar"), "--out", str(tmp_path / "absent" / "week.json")], "its folder does not exist"),
        ([example("iffar"), "--out", str(tmp_path / "week.doc")], ".sol"),
    ]:
        assert main(arguments) == 2
        printed = capsys.readouterr()
        assert (printed.out, message in printed.err) == ("", True)


@pytest.mark.parametrize("option", [["--seconds", "nan"], ["--threads", "0"], ["--method", "genetic"]])
def test_a_bad_option_exits_2(option, capsys):
    with pytest.raises(SystemExit) as stopped:
        main([example("iffar"), *option])
    assert (stopped.value.code, option[0] in capsys.readouterr().err) == (2, True)
