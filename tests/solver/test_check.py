"""The demands that always hold, and how a breach is told."""

import pytest

from solver.check import check
from solver.document import from_document
from solver.solution import Placement, Solution
from tests.solver.weeks import document


def breaches(made, *placements):
    report = check(from_document(made), Solution(placements))
    return [(violation.kind, violation.count, violation.text.say()) for violation in report.violations]


def two_classes(**lesson):
    sheets = [
        {"id": name, "subject": "Art", "groups": [name], "teachers": ["Ana"], "lessons": [{"length": 2, **lesson}]}
        for name in "AB"
    ]
    return document(groups=[{"name": "A"}, {"name": "B"}], offerings=sheets)


def test_a_clash_names_the_teacher_the_classes_and_the_time():
    report = check(from_document(two_classes()), Solution((Placement(1, 0), Placement(1, 1))))
    [clash] = report.violations
    assert (clash.kind, clash.count, clash.lessons, clash.resource) == ("clash", 1, (0, 1), ("teachers", "Ana"))
    assert clash.text.say() == "Ana teaches A and B on Tue at 09:00"
    assert clash.text.say("pt-br") == "Ana dá aula para A e B em Tue às 09:00"


def test_a_class_occupies_its_sub_groups_and_binds_them_to_its_availability():
    made = two_classes()
    made["groups"] = [
        {"name": "A", "members": ["B", "C"], "availability": ["x.....", "......", "......"]},
        {"name": "B"},
        {"name": "C"},
    ]
    made["offerings"][1]["teachers"] = []
    assert [(kind, count) for kind, count, _ in breaches(made, Placement(0, 1), Placement(0, 0))] == [
        ("unavailable", 1),
        ("clash", 1),
    ]


def test_a_combined_room_occupies_its_parts():
    made = two_classes(room_kind="room")
    made["rooms"].append({"name": "N1+2", "kind": "room", "parts": ["N1", "N2"]})
    made["offerings"][1]["teachers"] = []
    found = breaches(made, Placement(0, 0, "N1+2"), Placement(0, 0, "N2"))
    assert found == [("clash", 2, "N2 is used by A and B on Mon at 08:00")]


@pytest.mark.parametrize(
    ("lesson", "place", "kind", "sentence"),
    [
        ({}, None, "unplaced", "Lesson 1 of Art for A is not placed"),
        ({}, Placement(0, 6), "unplaced", "Lesson 1 of Art for A is not placed"),
        ({"length": 2}, Placement(0, 2), "crosses_shifts", "Art of A on Mon at 10:00 runs into another shift"),
        ({"at": [1, 0]}, Placement(0, 0), "pinned", "Art of A is on Mon at 08:00, but is fixed on Tue at 08:00"),
        ({"room_kind": "room"}, Placement(0, 0), "room", "Art of A on Mon at 08:00 has no room"),
        (
            {"room_kind": "room"},
            Placement(0, 0, "N2"),
            "room",
            "Art of A on Mon at 08:00 needs 25 places, and N2 has 20",
        ),
        ({"room": "N1"}, Placement(0, 0, "S1"), "room", "Art of A on Mon at 08:00 may not use S1"),
        ({"room": "S1"}, Placement(2, 0, "S1"), "unavailable", "S1 is held (Painting) during Art on Wed at 08:00"),
        ({}, Placement(2, 5), "unavailable", "Art of A on Wed at 15:00 falls in a break"),
        (
            {"equipment": ["van", "van"]},
            Placement(0, 0),
            "equipment",
            "2 × van are needed on Mon at 08:00, and there are 1",
        ),
    ],
)
def test_one_breach(lesson, place, kind, sentence):
    made = document([{"length": 1} | lesson], equipment=[{"name": "van"}], breaks=[[2, 5]])
    made["rooms"][2]["holds"] = [{"reason": "Painting", "times": [[2, 0]]}]
    assert breaches(made, place) == [(kind, 1, sentence)]


def test_an_assigned_teacher_must_be_eligible():
    made = document()
    made["offerings"][0] |= {"teachers": [], "assign_teacher": True}
    assert [kind for kind, *_ in breaches(made, Placement(0, 0, None, ("Ana",)))] == ["teacher"]
    made["teachers"][0]["subject_ranks"] = ["Art"]
    assert breaches(made, Placement(0, 0, None, ("Ana",))) == []


def test_an_ignored_hard_demand_keeps_a_timetable_from_being_clean():
    left_out = [{"kind": "Hard", "count": 2, "hard": True}, {"kind": "Soft", "count": 5, "hard": False}]
    assert [row[:2] for row in breaches(document(left_out=left_out), Placement(0, 0))] == [("left_out", 2)]


def test_braces_in_a_name_stay_text():
    made = document(subjects=[{"name": "{who} {0"}])
    made["offerings"][0]["subject"] = "{who} {0"
    assert breaches(made, None)[0][2] == "Lesson 1 of {who} {0 for A is not placed"
