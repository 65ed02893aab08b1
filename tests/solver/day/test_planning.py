import random

import pytest

from solver.day.board import DayBoard, LessonPeriod
from solver.day.choices import Chooser, Colleague
from solver.day.planning import plan_day
from solver.document import from_document


def day(classes, absent=(), spare=(), knows=None, covered=None, unavailable=None, away=()):
    """`classes` gives each class's teachers, a letter a period. Teacher X teaches subject x."""
    length = max(map(len, classes.values()))
    staff = sorted({*"".join(classes.values()), *spare} - {"."})
    slots = {(name, teacher): [] for name, row in classes.items() for teacher in row if teacher != "."}
    for name, teacher in slots:
        slots[name, teacher] = [at for at, letter in enumerate(classes[name]) if letter == teacher]
    sheets = [
        {
            "id": name + who,
            "subject": who.lower(),
            "groups": [name],
            "teachers": [who],
            "lessons": [{"length": 1}] * len(at),
        }
        for (name, who), at in slots.items()
    ]
    marks = {name: {"availability": [row]} for name, row in (unavailable or {}).items()}
    index = from_document(
        {
            "format": 1,
            "days": ["Mon"],
            "periods": [{"name": str(at)} for at in range(length)],
            "teachers": [{"name": name, **marks.get(name, {})} for name in staff],
            "groups": [{"name": name} for name in classes],
            "subjects": [{"name": name.lower()} for name in staff],
            "offerings": sheets,
        }
    ).index
    lessons = [
        LessonPeriod(entry, slot, None, (who,))
        for (name, who), at in slots.items()
        for entry, slot in zip(index.of_offering[name + who], at, strict=True)
    ]
    absences = [*(("teachers", name, ()) for name in absent), *(("groups", name, ()) for name in away)]
    colleagues = {
        name: Colleague(
            name, index.of_teacher[name], name.lower() + (knows or {}).get(name, ""), (covered or {}).get(name, 0)
        )
        for name in staff
    }
    return DayBoard(index, [0], lessons).with_absent(absences), Chooser(colleagues)


def row_of(board, name):
    found = {one.slot: one.teachers[0] for one in board.of("groups", name)}
    return "".join(found.get(slot, ".") for slot in board.slots)


def covers(board, chooser):
    choices = chooser.choices(board, board.open_runs()[0])
    return {one.adds[0].teachers[0]: [str(reason) for reason in one.reasons] for one in choices if one.kind == "cover"}


def test_a_colleague_who_is_freed_comes_before_one_in_a_gap_then_one_next_to_a_lesson_then_one_at_home():
    school = {"1": ".A..", "2": "GBG.", "3": "N...", "4": ".F..", "5": "...S"}
    found = covers(*day(school, "A", spare="H", away="4"))
    assert list(found) == ["F", "G", "N", "S", "H"]
    assert [found[name][0] for name in "FGN"] == [
        "Free because their class is away",
        "Has a gap then",
        "Has a lesson just before or after",
    ]


def test_the_subject_counts_most_then_the_class_then_who_has_covered_least():
    school = {"1": "CA", "2": "K.", "3": "L.", "4": "M."}
    found = covers(*day(school, "A", knows={"K": "a"}, covered={"K": 30, "L": 4, "M": 1}))
    assert list(found) == ["K", "C", "M", "L"]
    assert "Gives c; a is still owed" in found["C"]
    assert found["M"][-2:] == ["Only looks after the class; a is still owed", "Has covered 1 period this term"]


def test_nobody_is_offered_who_is_absent_or_unavailable():
    assert list(covers(*day({"1": "A"}, "AB", spare="BCD", unavailable={"C": "x"}))) == ["D"]


def test_with_nobody_free_the_last_lesson_comes_forward_through_a_third_if_it_must():
    board, chooser = day({"1": "BACD", "2": "EDEE"}, "A", unavailable={"B": ".xxx", "C": "x..x", "E": ".x.."})
    busy = Chooser({})
    assert row_of(plan_day(board, busy).board, "1") == "BCD."
    assert plan_day(board, chooser).idle == 0


def test_the_one_free_colleague_goes_to_the_class_that_would_wait():
    fixed = {"B": ".xx", "C": "xx.", "D": ".xx"}
    board, chooser = day({"1": "DE.", "2": "BAC"}, "AE", spare="S", knows={"S": "e"}, unavailable=fixed)
    plan = plan_day(board, chooser)
    assert (row_of(plan.board, "1"), row_of(plan.board, "2"), plan.idle) == ("D..", "BSC", 0)


def test_a_gap_that_cannot_be_avoided_is_counted():
    plan = plan_day(*day({"1": "BAC"}, "A", unavailable={"B": ".xx", "C": "xx."}))
    assert (row_of(plan.board, "1"), plan.idle) == ("B.C", 1)


def gaps(board, names):
    return sum(row_of(board, name).strip(".").count(".") for name in names)


def fewest_gaps(board, chooser, names):
    """Every sequence of choices, a period at a time."""
    if not (runs := board.open_runs()):
        return gaps(board, names)
    fewest = 99
    for choice in chooser.choices(board, runs[0][:1]):
        if not (fewest := min(fewest, fewest_gaps(board.changed(choice.removes, choice.adds), chooser, names))):
            break
    return fewest


@pytest.mark.parametrize("seed", range(60))
def test_a_plan_has_no_clash_and_no_more_gaps_than_trying_everything(seed):
    rng = random.Random(seed)
    periods = [rng.sample("ABCDEF", 3) for _ in range(4)]
    school = {str(at): "".join(period[at] for period in periods) for at in range(3)}
    marks = {
        who: "".join("." if who in period or rng.random() < 0.15 else "x" for period in periods) for who in "ABCDEF"
    }
    board, chooser = day(school, "AB", unavailable=marks)
    plan = plan_day(board, chooser)
    rows = [row_of(plan.board, name) for name in school]
    given = [(who, at) for row in rows for at, who in enumerate(row) if who != "."]
    assert len(set(given)) == len(given) == len(plan.board.lessons)
    assert all(who not in "AB" and marks[who][at] == "." for who, at in given)
    assert plan.idle == gaps(plan.board, school) <= fewest_gaps(board, chooser, school)
