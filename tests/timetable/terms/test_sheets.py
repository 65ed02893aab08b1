from dataclasses import replace

import pytest
from django.urls import reverse

from solver import problem as doc
from tests.timetable.terms.conftest import SCHOOL
from tests.timetable.terms.pages import Page, stored
from timetable.terms.documents import change_term

pytestmark = pytest.mark.django_db
MATHS, ART = SCHOOL.offerings


def sheet(client, term, code):
    return Page(client, "offering_edit", term, term.offerings.get(name=code))


def new_rules(problem):
    return [(rule.kind, rule.targets, rule.weight, rule.params) for rule in problem.rules if rule not in SCHOOL.rules]


def test_a_free_split_is_single_periods_and_three_rules(admin, term):
    Page(admin, "offering_new", term).save(
        subject="art", groups=["1B", "1A"], teachers=["Íris", "Ana"], periods=5, doubles=2
    )
    problem, code = stored(term), "1B+1A Art"
    assert problem.offerings[2] == doc.Offering(code, "Art", (doc.Lesson(1),) * 5, ("1B", "1A"), ("Íris", "Ana"))
    assert new_rules(problem) == [
        ("max_periods_per_day", (code,), "hard", {"limit": 2}),
        ("min_doubles", (code,), "hard", {"limit": 2}),
        ("max_gaps_per_day", (code,), "hard", {"limit": 0}),
    ]
    sheet(admin, term, code).save(split="blocks", blocks="2+2", days_apart=2)
    assert new_rules(stored(term)) == [("min_days_between", (code,), "hard", {"limit": 2})]


def test_every_field_of_the_sheet_reaches_the_problem(admin, term):
    Page(admin, "offering_new", term).save(
        **{"name": "Trip", "subject": "Art", "assign_teacher": True, "split": "blocks", "blocks": "3+1"},
        **{"in_order": True, "same_room": True, "rooms": ["R2", "R1"], "size": 12, "cross_shifts": True},
        **{"availability": "x.../?.../....", "course": "IT", "tags": "outdoor", "note": "Hats"},
        equipment={"name": ["projector"], "count": [2]},
        single_lessons={"lesson": [2], "day": [2], "period": [1], "room": ["R1"], "kind": ["=lab"]},
    )
    problem, two = stored(term), ("Projector",) * 2
    lessons = (
        doc.Lesson(3, rooms=("R2", "R1"), equipment=two),
        doc.Lesson(1, "lab", at=(2, 1), room="R1", equipment=two),
    )
    assert problem.offerings[2] == doc.Offering(
        *("Trip", "Art", lessons),
        **{"assign_teacher": True, "size": 12, "cross_shifts": True, "availability": ("x...", "?...", "....")},
        **{"tags": ("outdoor",), "course": "IT", "note": "Hats"},
    )
    weighed = {"subject_rank", "load", "room_rank", "time_preference"}
    assert {rule[0] for rule in new_rules(problem)} == {"min_days_between", "in_order", "max_rooms"} | weighed


def test_an_edit_keeps_what_the_form_does_not_show(admin, term):
    sheet(admin, term, "B-art").save(teachers=["Ana"], blocks="2+2+1")
    first, second = ART.lessons
    added = replace(first, at=None, ref=None)
    assert stored(term).offerings[1] == replace(ART, teachers=("Ana",), lessons=(first, added, second))
    assert stored(term).rules == SCHOOL.rules


def test_a_shared_rule_changes_for_this_sheet_only_and_keeps_its_weight(admin, term):
    page = sheet(admin, term, "A-maths")
    assert page.values["daily_limit"] == ["2"]
    page.save(daily_limit=1)
    assert new_rules(stored(term)) == [
        ("max_periods_per_day", ("B-art",), 5, {"limit": 2}),
        ("max_periods_per_day", ("A-maths",), 5, {"limit": 1}),
    ]


def test_a_rule_changed_elsewhere_survives_a_sheet_opened_before(admin, term):
    page = sheet(admin, term, "A-maths")
    term.rules.filter(kind="max_periods_per_day").update(params={"limit": 3})
    page.save(note="Bring rulers")
    assert stored(term).rules[0].params == {"limit": 3}


def test_a_change_to_only_the_rules_of_a_sheet_makes_other_open_forms_stale(admin, term):
    first, second = (sheet(admin, term, "A-maths") for _ in range(2))
    first.save(daily_limit=1)
    second.refuses("Now stored: 1", daily_limit=3)


def test_rules_forget_a_lesson_that_is_dropped(admin, term):
    sheet(admin, term, "A-maths").save(periods=2)
    assert stored(term).rules[2].targets == (("B-art", 0),)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"subject": "Mats"}, 'Did you mean "Maths"?'),
        ({"assign_teacher": True}, "not both"),
        ({"periods": ""}, "Say how many periods"),
        ({"periods": 7}, "7 periods do not fit in 3 days at 2 a day."),
        ({"doubles": 2}, "3 periods are too few for 2 doubles."),
        ({"split": "blocks", "blocks": "2++"}, "such as 4+2+2"),
        ({"split": "blocks", "blocks": "3"}, "3 periods do not fit in the longest shift, of 2"),
        ({"split": "blocks", "blocks": "1+1+1", "days_apart": 2}, "3 lessons, 2 day(s) apart, do not fit in 3 days."),
        ({"single_lessons": {"lesson": [4]}}, "Row 1: the sheet has only 3 lesson(s)."),
        ({"single_lessons": {"lesson": [1], "day": [0]}}, "needs both the day and the start"),
        (
            {"split": "blocks", "blocks": "2", "single_lessons": {"lesson": [1], "day": [0], "period": [3]}},
            "past the end",
        ),
        ({"availability": "x."}, "Paint the grid again"),
    ],
)
def test_a_sheet_that_cannot_be_is_refused(admin, term, changes, words):
    sheet(admin, term, "A-maths").refuses(words, **changes)
    assert stored(term) == SCHOOL


def test_a_coordinator_needs_a_class_or_the_charge_of_a_sheet(cast, term):
    page = Page(cast.client("coordinator"), "offering_new", term)
    page.refuses("one of your courses", subject="Art", periods=1, groups=["1B"]).save(groups=[], course="IT")
    assert stored(term).offerings[2] == doc.Offering("Art", "Art", (doc.Lesson(1),), course="IT")


@pytest.mark.parametrize(("split", "lengths"), [("free", (1, 1, 1)), ("doubles", (2, 1))])
def test_one_click_makes_the_missing_sheets_of_a_curriculum_once(cast, term, split, lengths):
    split_class = replace(SCHOOL.groups[0], members=("1A-x",)), doc.Group("1A-x", course="IT", semester=1)
    change_term(term, replace(SCHOOL, groups=(*split_class, SCHOOL.groups[1])))
    page = Page(cast.client("coordinator"), "offering_list", term)
    assert "1 subject of the curriculum has no offer sheet: 1A" in page.text
    url, values = reverse("curriculum_sheets", args=[term.pk]), page.filled({"split": split})
    assert cast.client("other_coordinator").post(url, values).status_code == 403
    for _ in range(2):
        cast.client("coordinator").post(url, values)
    lessons = tuple(doc.Lesson(length, "lab") for length in lengths)
    assert stored(term).offerings[2:] == (doc.Offering("1A Art", "Art", lessons, ("1A",), assign_teacher=True),)
