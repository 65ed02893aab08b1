"""Whatever a parser is given, only InputError comes out."""

import random
import re
import subprocess
import sys
from dataclasses import replace

import pytest

from solver.check import check
from solver.derive import previous_timetable
from solver.formats import not_written, read_problem, read_solution, write_as, write_result
from solver.messages import InputError
from solver.solution import empty_solution
from tests.solver.formats.asc.files import OLD_SCHOOL, SCHOOL, SUAP
from tests.solver.formats.samples import CTT, FET, PROBLEMS, SOL, XML

ROUNDS = 150
STRANGE = [
    b"",
    b" ",
    b"0",
    b"1",
    b"-1",
    b"2.5",
    b"61",
    b"999999",
    b"9" * 30,
    b"nan",
    b"true",
    b"\xff",
    b"\0",
    b"x" * 300,
]


def damaged(rng, data):
    """Mostly damage that leaves the syntax whole, so that it reaches the reader behind the parser."""
    words = list(re.finditer(rb'(?<=>)[^<>\n]+(?=<)|(?<==")[^"]+' if data[:1] == b"<" else rb"[\w.]+", data))
    word, cut = rng.choice(words), rng.randrange(len(data))
    lines = data.splitlines(keepends=True)
    line = rng.randrange(len(lines))
    return rng.choice(
        [
            *[data[: word.start()] + rng.choice(STRANGE) + data[word.end() :]] * 3,
            *[data[: word.start()] + rng.choice(words)[0] + data[word.end() :]] * 3,
            *[b"".join(lines[:line] + lines[line + 1 :])] * 2,
            b"".join(lines[: line + 1] + lines[line:]),
            data[:cut],
            data[:cut] + rng.randbytes(1) + data[cut + 1 :],
        ]
    )


def refusals(data, use):
    rng, found = random.Random(len(data)), 0
    for _ in range(ROUNDS):
        try:
            use(damaged(rng, data))
        except InputError as error:
            assert error.say("en") and error.say("pt")
            found += 1
    return found


@pytest.mark.parametrize("name", PROBLEMS)
def test_a_damaged_problem_is_refused_or_usable(name):
    def use(data):
        problem = read_problem(name, data)
        check(problem, empty_solution(problem))
        not_written("a.fet" if name == "a.xml" else "a.xml", problem)

    assert 0 < refusals(PROBLEMS[name], use) < ROUNDS


@pytest.mark.parametrize(
    "text", [SCHOOL.replace("windows-1252", "UTF-8"), OLD_SCHOOL, SUAP], ids=["2012", "2008", "suap"]
)
def test_a_damaged_asc_file_is_refused_or_usable(text):
    def use(data):
        problem = replace(read_problem("a.xml", data), origin={})
        check(problem, previous_timetable(problem))
        write_as("asc", problem)

    assert 0 < refusals(text.encode(), use) < ROUNDS


@pytest.mark.parametrize(
    ("name", "source", "data"), [("a.sol", "a.ctt", SOL), ("a.xml", "a.xml", XML)], ids=["sol", "xml"]
)
def test_a_damaged_solution_is_refused_or_usable(name, source, data):
    problem = read_problem(source, PROBLEMS[source])
    assert 0 < refusals(data, lambda data: check(problem, read_solution(name, problem, data))) < ROUNDS


@pytest.mark.parametrize("file", [5, "é", "AAAA", "eJwDAAAAAAE="])
def test_a_damaged_origin_is_passed_over(file):
    problem = replace(read_problem("a.ctt", CTT), origin={"format": "fet", "file": file})
    assert len(read_problem("b.fet", write_result("b.fet", problem, empty_solution(problem))).index.lessons) == 5


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
@pytest.mark.parametrize("name", PROBLEMS)
def test_a_file_reads_the_same_as_windows_saves_it(name, encoding):
    saved = PROBLEMS[name].decode().replace("\n", "\r\n").encode(encoding)
    assert replace(read_problem(name, saved), origin={}) == replace(read_problem(name, PROBLEMS[name]), origin={})


HUGE = {
    '"a.json", b" " * 40_000_000': "larger than the limit of 32 MB",
    '"a.json", b"[" + b"[]," * 10_000_000': "more than 2000000 items",
    '"a.json", b"[" * 1_000_000': "nested more than 32",
    '"a.fet", b"<fet>" + b"<a/>" * 8_000_000': "more than 1000000 items",
    '"a.fet", b"<fet>" + b"<a>" * 900_000': "nested more than 32",
    '"a.xml", b"<a " + b"a=\'\' " * 6_000_000': "more than 1000000 items",
    '"a.ctt", b"ab " * 10_000_000': "more than 1000000 items",
}
CAPPED = """
import resource
from solver.formats import read_problem
from solver.messages import InputError
resource.setrlimit(resource.RLIMIT_AS, (400 * 2**20,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
def attempt(name, data):
    try:
        read_problem(name, data)
    except InputError as error:
        print(error)
"""


def test_limits_are_refused_under_a_memory_cap(pytestconfig):
    script = CAPPED + "".join(f"attempt({arguments})\n" for arguments in HUGE)
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=pytestconfig.rootpath)
    assert run.stderr == ""
    for expected, line in zip(HUGE.values(), run.stdout.splitlines(), strict=True):
        assert expected in line


def test_a_short_file_that_names_everyone_everywhere_is_refused():
    teachers = "".join(f"<Teacher><Name>{number}</Name></Teacher>" for number in range(5000))
    rule = "<ConstraintTeachersMaxGapsPerDay><Weight_Percentage>100</Weight_Percentage><Max_Gaps>1</Max_Gaps>"
    rules = f"{rule}</ConstraintTeachersMaxGapsPerDay>" * 5000
    data = FET.decode().replace("<Teachers_List>", f"<Teachers_List>{teachers}")
    with pytest.raises(InputError, match="constraints together name more than"):
        read_problem("a.fet", data.replace("<Time_Constraints_List>", f"<Time_Constraints_List>{rules}").encode())
