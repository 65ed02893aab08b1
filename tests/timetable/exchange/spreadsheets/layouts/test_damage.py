"""Whatever is done to a sheet or answered about it, only InputError comes out and nothing is deleted."""

from random import Random

import pytest

from solver.messages import InputError
from tests.timetable.exchange.spreadsheets.layouts import test_availability, test_load_lists, test_timetables
from tests.timetable.exchange.spreadsheets.layouts.drawn import TERM, read
from timetable.exchange.spreadsheets import Review, changes

DRAWINGS = [
    *test_load_lists.LISTS.values(),
    *test_timetables.LAYOUTS.values(),
    *(drawing for _, drawing in test_availability.LAYOUTS.values()),
]
JUNK = ["", "-", "0", "99", "2,5", "1e9", "²", "x", "2+2", '"', "#N/A", "25:61", "A definir", "a" * 300, "{0}", "Total"]
JUNK += [
    "Turma:",
    "Prof.",
    "7M9",
    "seg a",
    "até 3ª",
    "após 23h",
    "dom",
    "(",
    "/",
    "6A e",
    "Recreio",
    "0h-24h",
    "quinzenal",
]
JUNK += [
    "2M1 (01/03/2027 - 03/04/2027)",
    "Arte (semana A)",
    "Inglês - Lia / Arte - Rui",
    "()",
    "e",
    ",",
    "15ª",
    "menos",
]


def damaged(rng):
    lines = [line.strip() for line in rng.choice(DRAWINGS).strip().splitlines()]
    for _ in range(rng.randint(0, 4)):
        at = rng.choice([at for at, line in enumerate(lines) if not line.startswith("#")])
        cells = lines[at].split("|")
        others = [cell for cell in rng.choice(lines).lstrip("#").split("|") if cell.strip() not in ("^", "<")]
        cells[rng.randrange(len(cells))] = rng.choice(JUNK if rng.random() < 0.6 or not others else others)
        lines[at : at + rng.choice([0, 1, 1, 1])] = ["|".join(cells)]
    return "\n".join(lines) + "\n|"


def outcome(seed):
    rng = Random(seed)
    school = read(rng.choice(DRAWINGS)).problem
    term, drawing, sideways, answers = rng.choice([None, TERM, school]), damaged(rng), rng.random() < 0.2, {}
    for _ in range(3):
        review = Review(answers)
        try:
            after, result = read(drawing, term, review, sideways).problem, "accepted"
        except InputError as error:
            assert error.faults and error.say("en") and error.say("pt")
            after, result = term, "refused"
        for table in ("teachers", "groups", "subjects", "offerings", "rules") if term else ():
            assert len(getattr(after, table)) >= len(getattr(term, table))
        assert not term or bool(changes(term, after)) <= (after != term)
        decisions = list(review.decisions.values())
        assert all(decision.as_fault().say("pt") for decision in decisions)
        chosen = [d for d in decisions if d.is_open] or rng.sample(decisions, min(2, len(decisions)))
        answers = answers | {decision.key: rng.choice(list(decision.options)) for decision in chosen}
    return result


@pytest.mark.parametrize("first", [0, 100])
def test_damaged_sheets_with_random_answers(first):
    assert {outcome(seed) for seed in range(first, first + 100)} == {"accepted", "refused"}
