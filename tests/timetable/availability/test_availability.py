from dataclasses import replace

import pytest
from django.urls import reverse

from solver.check import check
from solver.problem import Course, Group, Lesson, Offering, Period, Problem, Room, Rule, Subject, Teacher
from solver.solution import Placement, Solution
from tests.support.markup import Page, resubmit
from timetable.models import Term
from timetable.terms.documents import create_term, load_problem

SCHOOL = Problem(
    days=("Mon", "Tue", "Wed"),
    periods=(Period("08:00"), Period("09:00")),
    teachers=(Teacher("Ana"), Teacher("Beto", priority=4, duties=("library",), availability=("x.", "..", ".?"))),
    groups=(Group("1A"),),
    rooms=(Room("Hall"),),
    subjects=tuple(map(Subject, "ABCDEF")),
    offerings=(Offering("art", "A", (Lesson(1, room="Hall"),), ("1A",), ("Ana",)),),
)


@pytest.fixture
def term(cast):
    term = create_term(SCHOOL)
    Term.objects.update(collection_open=True)
    cast.join(term)
    return term


def url(term, name="Ana", kind="teacher"):
    return reverse(f"{kind}_availability", args=[term.pk, getattr(term, f"{kind}s").get(name=name).pk])


def teacher(term, name="Ana"):
    return load_problem(term).index.teachers[name]


def days_off(term):
    return [rule for rule in load_problem(term).rules if rule.kind == "max_days"]


def test_a_teacher_gives_grid_and_ranks_but_not_load_or_priority(cast, term):
    client = cast.client("teacher")
    assert client.get(reverse("my_availability")).url == url(term)
    resubmit(client, url(term), availability="x+/../?.", ranks=["C", "A"], max_hours=2, priority=9, duties="management")
    assert teacher(term) == Teacher("Ana", subject_ranks=("C", "A"), availability=("x+", "..", "?."))
    assert "subject_rank" in {rule.kind for rule in load_problem(term).rules}


def test_saving_with_no_change_is_an_answer_and_loses_nothing(cast, term):
    resubmit(cast.client("teacher"), url(term))
    assert resubmit(cast.client("admin"), url(term, "Beto")).status_code == 302
    assert load_problem(term) == SCHOOL
    response = cast.client("coordinator").get(reverse("availability", args=[term.pk]), {"waiting": ""})
    assert "1 of 2 have answered" in Page(response).text
    assert "Beto 5 / 6 – 1 4 Not yet" in Page(response).text
    assert [row.name for row in response.context["page"]] == ["Beto"]


def test_a_teacher_saves_nothing_once_the_collection_is_closed(cast, term):
    data = Page(cast.client("teacher").get(url(term))).form("revision") | {"availability": "xx/../.."}
    cast.client("admin").post(reverse("collection", args=[term.pk]))
    assert "the collection was closed" in Page(cast.client("teacher").post(url(term), data)).text
    assert teacher(term).availability is None


def test_a_teacher_does_not_see_a_colleagues_grid(cast, term):
    assert cast.client("teacher").get(url(term, "Beto")).status_code == 403


@pytest.mark.parametrize(("name", "kind"), [("Ana", "teacher"), ("1A", "group"), ("Hall", "room")])
def test_what_is_painted_is_priced_even_in_a_term_with_no_rules(cast, term, name, kind):
    for _ in range(2):
        resubmit(cast.client("admin"), url(term, name, kind), availability="../../..")
        resubmit(cast.client("admin"), url(term, name, kind), availability="+./?x/..")
    problem = load_problem(term)
    reports = [
        check(problem, Solution((Placement(day, period, "Hall", ("Ana",)),))) for day in (0, 1) for period in (0, 1)
    ]
    assert [report.cost for report in reports[:3]] == [0, 1, 6]
    assert [report.hard for report in reports] == [0, 0, 0, 1]


@pytest.mark.parametrize(
    ("changes", "priority"),
    [
        ({"duties": ["study_leave", "projects"]}, 10),
        ({"duties": ["management"]}, 7),
        ({"duties": ["projects", "library"]}, 5),
        ({"duties": ["committees"]}, 3),
        ({"duties": ["other"]}, 2),
        ({"duties": []}, 1),
        ({"duties": ["management"], "priority": 8}, 8),
        ({"min_hours": 8, "max_hours": 16}, 4),
    ],
)
def test_the_heaviest_duty_sets_the_priority(cast, term, changes, priority):
    resubmit(cast.client("admin"), url(term, "Beto"), **changes)
    assert teacher(term, "Beto").priority == priority
    assert teacher(term, "Beto").duties == tuple(changes.get("duties", ["library"]))


def test_load_limits_bring_their_rule(cast, term):
    resubmit(cast.client("admin"), url(term), min_hours=3)
    assert check(load_problem(term), Solution((Placement(0, 0, "Hall", ("Ana",)),))).cost == 200


def test_one_more_day_off_follows_the_grid_and_the_priority(cast, term):
    admin = cast.client("admin")
    resubmit(admin, url(term), day_off="on")
    assert days_off(term) == [Rule("max_days", "teachers", ("Ana",), 50, {"limit": 2, "days": (0, 1, 2)})]
    resubmit(admin, url(term), availability="../xx/..", duties="management")
    assert days_off(term) == [Rule("max_days", "teachers", ("Ana",), 350, {"limit": 1, "days": (0, 2)})]
    resubmit(admin, url(term), day_off=[])
    assert days_off(term) == []


def test_an_imported_day_off_shows_as_the_tick_and_stays_a_must(cast, example_term):
    term = example_term("small-school")
    before = load_problem(term)
    assert Page(cast.client("admin").get(url(term, "Adriana"))).form("revision")["day_off"] == ["on"]
    resubmit(cast.client("admin"), url(term, "Adriana"))
    assert load_problem(term) == before


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"availability": "../.."}, "days or periods have changed"),
        ({"availability": "../../.!"}, "days or periods have changed"),
        ({"availability": "xx/xx/..", "day_off": "on"}, "no day would be left"),
        ({"ranks": list("ABCDEF")}, "up to five subjects: there are 6"),
        ({"ranks": ["Z"]}, "Z is not one of the available choices"),
        ({"min_hours": 9, "max_hours": 8}, "under the minimum"),
        ({"max_hours": "nan"}, "Enter a number"),
    ],
)
def test_bad_input_is_named_and_nothing_is_stored(cast, term, changes, cause):
    assert cause in Page(resubmit(cast.client("admin"), url(term), **changes)).text
    assert load_problem(term) == SCHOOL


def test_painting_many_changes_only_the_painted_periods(cast, term):
    client, many = cast.client("coordinator"), reverse("availability_many", args=[term.pk])
    resubmit(client, url(term), day_off="on")
    stale = Page(client.get(url(term))).form("revision")
    client.post(many, {"everyone": "on", "marks": "--/xx/--"})
    client.post(many, {"names": ["Beto"], "marks": ".-/--/--"})
    assert [row.availability for row in load_problem(term).teachers] == [("..", "xx", ".."), ("..", "xx", ".?")]
    assert days_off(term)[0].params == {"limit": 1, "days": (0, 2)}
    assert "Not saved: someone changed" in Page(client.post(url(term), stale)).text


def test_a_coordinator_paints_only_the_classes_of_their_courses(cast):
    term = create_term(replace(SCHOOL, courses=(Course("Arts"),), groups=(Group("1A"), Group("2A", course="Arts"))))
    client, many = cast.join(term).client("coordinator"), reverse("availability_many", args=[term.pk]) + "?table=groups"
    assert "names" in client.post(many, {"names": ["1A"], "marks": "xx/--/--"}).context["form"].errors
    client.post(many, {"everyone": "on", "marks": "x-/--/--"})
    assert [row.availability for row in load_problem(term).groups] == [None, ("x.", "..", "..")]


def test_the_second_of_two_saves_is_shown_the_first_and_may_then_decide(cast, term):
    client = cast.client("teacher")
    mine = Page(client.get(url(term))).form("revision") | {"availability": ["x./../.."]}
    resubmit(cast.client("coordinator"), url(term), availability="../../xx")
    refused = Page(client.post(url(term), mine))
    assert "Not saved: Carlos Coordinator changed this record" in refused.text
    assert "Now stored: Unavailable: Wed" in refused.text
    assert teacher(term).availability == ("..", "..", "xx")
    client.post(url(term), refused.form("revision"))
    assert teacher(term).availability == ("x.", "..", "..")


def test_a_teacher_is_reminded_on_landing_until_they_answer(cast, term):
    client = cast.client("teacher")
    assert "Give your availability for" in Page(client.get("/", follow=True)).text
    resubmit(client, url(term))
    assert "Give your availability for" not in Page(client.get("/", follow=True)).text


def test_a_teacher_sees_what_they_need_and_is_warned_when_a_shift_or_a_meeting_does_not_fit(cast):
    sheets = (
        Offering("art", "A", (Lesson(1),) * 2, ("1A",), ("Ana",)),
        Offering("meeting", "B", (Lesson(1, at=(2, 1)),), teachers=("Ana",)),
    )
    periods, groups = (
        (Period("08:00", shift="morning"), Period("14:00", shift="afternoon")),
        (Group("1A", shifts=("morning",)),),
    )
    term = create_term(replace(SCHOOL, periods=periods, groups=groups, offerings=sheets))
    Term.objects.update(collection_open=True)
    client = cast.join(term).client("teacher")
    text = Page(client.get(url(term))).text
    assert "Lessons and meetings a week: 3. Open periods in which they can be given: 4." in text
    assert ("Wed, 14:00: B" in text, "⚠" in text) == (True, False)
    resubmit(client, url(term), availability="x./x./.x")
    text = Page(client.get(url(term))).text
    assert "Saved, but the lessons do not fit" in text
    assert "Morning: 2 periods are needed, and only 1 are open." in text
    assert "Wed, 14:00: B ⚠ This time is unavailable." in text
