"""Findings on the checklist, a run's explanation with its suggestions, and the what-if page."""

from dataclasses import replace
from functools import cache

import pytest
from django.urls import reverse

from solver.exact import explain
from tests.solver.diagnosis.schools import forced_gap, school, sheet
from tests.solver.exact.oracle import by_cp_sat
from tests.solver.format2.cases import case
from tests.solver.format2.test_counting import planning
from tests.solver.whatif.test_questions import SCHOOL
from timetable.models import Change, Run, Search
from timetable.runs.queue import start_run
from timetable.terms.documents import change_term, create_term, load_problem

pytestmark = pytest.mark.django_db
LIMIT, OPEN = "For Ana, change “No gaps in the week” to “At most 1 gap a week”", "Open Mon at 07:00 for Ana"
AWAY = school(sheet("O", "A", "Ana", 3), closed={"Ana": ["x..", "xxx"]})


@cache
def explanation_of(problem):
    return explain(problem, None, 120)


def explained(cast, problem, suggestion):
    """A finished run of a new term, and the address that applies one of its suggestions."""
    term, found = create_term(problem), explanation_of(problem)
    run = start_run(term, cast.admin, seconds=5)
    Search.objects.update(status="done")
    Run.objects.update(status="done", outcome="impossible", explanation=found.to_json())
    number = [row.text.say() for row in found.relaxations].index(suggestion)
    return run, reverse("run_relax", args=[run.pk, number])


def page(cast, role, url):
    return cast.client(role).get(url, headers={"accept-language": "en"}).text


@pytest.mark.parametrize("route", ["term_home", "generate"])
def test_a_finding_links_to_the_form_that_mends_it_until_it_is_mended(cast, route):
    term = create_term(AWAY)
    url, ana = reverse(route, args=[term.pk]), term.teachers.get(name="Ana")
    section = page(cast, "admin", url).split('id="findings"')[1].split("</section>")[0]
    assert "2 ruled out by the availability of Ana" in section
    assert reverse("teacher_availability", args=[term.pk, ana.pk]) in section
    term.teachers.update(availability=None)
    assert 'id="findings"' not in page(cast, "admin", url)


def test_one_click_applies_a_suggestion_logs_it_and_generates_again(cast):
    run, url = explained(cast, forced_gap(), LIMIT)
    assert reverse("rule_edit", args=[run.term_id, run.term.rules.first().pk]) in page(
        cast, "admin", run.get_absolute_url()
    )
    response = cast.client("admin").post(url)
    again = Run.objects.get(number=2)
    assert (response.url, again.seconds) == (again.get_absolute_url(), 5)
    assert (again.document["rules"][-1]["teachers"], again.document["rules"][-1]["limit"]) == (["Ana"], 1)
    assert [entry.details[0][2]["en"] for entry in Change.objects.all() if entry.details] == [LIMIT]
    shown = page(cast, "admin", run.get_absolute_url())
    assert shown.count(">Applied<") == 1
    assert "/suggestions/" not in shown


def test_a_coordinator_may_open_a_teachers_time_and_starts_no_run(cast):
    run, url = explained(cast, AWAY, OPEN)
    assert cast.client("coordinator").post(url).url == run.get_absolute_url()
    assert load_problem(run.term).teachers[0].availability == ("...", "xxx")
    assert Run.objects.count() == 1


@pytest.mark.parametrize("suggestion", [LIMIT, "Open Mon at 08:00 for A"])
def test_a_coordinator_may_not_change_a_rule_or_another_courses_class(cast, suggestion):
    run, url = explained(cast, forced_gap(), suggestion)
    assert url not in page(cast, "coordinator", run.get_absolute_url())
    assert cast.client("coordinator").post(url).status_code == 403
    assert load_problem(run.term) == forced_gap()


@pytest.mark.parametrize(
    ("problem", "suggestion"),
    [
        (case("class-shift"), "Open Mon at 19:00 for 6A, outside the usual shift"),
        (case("options-one-teacher"), "Take Drama for 1A + 1B out of the option block “Options”"),
        (case("shared-room-too-small"), "Let Gym take 53 people, not 50"),
        (planning(3), "Put 1 period of Ana's planning hours in the timetable, not 3"),
    ],
    ids=["shift", "block", "seats", "planning"],
)
def test_an_administrator_applies_a_suggestion_on_shifts_blocks_rooms_or_planning(cast, problem, suggestion):
    run, url = explained(cast, problem, suggestion)
    assert cast.client("coordinator").post(url).status_code == 403
    cast.client("admin").post(url)
    assert by_cp_sat(load_problem(run.term)).proved == "optimal"
    assert page(cast, "admin", run.get_absolute_url()).count(">Applied<") == 1


def test_a_suggestion_for_other_data_is_refused(cast):
    run, url = explained(cast, forced_gap(), LIMIT)
    changed = change_term(run.term, lambda problem: replace(problem, rules=problem.rules[::-1]))
    response = cast.client("admin").post(url, follow=True, headers={"accept-language": "en"})
    assert "Nothing was changed" in response.text
    assert reverse("rule_edit", args=[run.term_id, run.term.rules.last().pk]) in response.text
    assert (load_problem(run.term), Run.objects.count()) == (changed, 1)


def test_renaming_the_term_keeps_its_suggestions_and_an_unknown_one_is_not_found(cast):
    run, url = explained(cast, AWAY, OPEN)
    change_term(run.term, lambda problem: replace(problem, name="Renamed"))
    assert url in page(cast, "admin", run.get_absolute_url())
    assert cast.client("admin").post(reverse("run_relax", args=[run.pk, 9])).status_code == 404


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize(
    ("question", "data", "answer"),
    [
        ("time_off", {"teacher": "Ana", "times": ".../###"}, "Keeping Ana free on Tue, all day: costs 3."),
        ("rule", {}, "The rule “Ana: Lessons on at least 2 days”: costs 5."),
        ("fewest_rooms", {}, "1 of the 3 rooms would do."),
    ],
)
def test_a_question_is_answered_on_a_copy(cast, work, question, data, answer):
    term = create_term(SCHOOL)
    url, before = reverse("what_if", args=[term.pk]), load_problem(term)
    data = {"seconds": 8, "rule": term.rules.get(kind="min_days").pk, **data}
    asked = cast.client("coordinator").post(f"{url}?question={question}", data)
    work()
    shown = page(cast, "coordinator", asked.url)
    assert (answer in shown, "Ask another question" in shown, "Generate again" in shown) == (True, True, False)
    assert answer in page(cast, "other_coordinator", url)
    assert (load_problem(term), term.timetables.count()) == (before, 0)


@pytest.mark.parametrize(
    ("question", "data", "field"),
    [
        ("time_off", {"teacher": "Ana", "times": ".../..."}, "times"),
        ("room", {"room": "Gone"}, "room"),
        ("rule", {"rule": 0}, "rule"),
    ],
)
def test_a_question_about_nothing_starts_no_run(cast, question, data, field):
    url = reverse("what_if", args=[create_term(SCHOOL).pk])
    response = cast.client("admin").post(f"{url}?question={question}", {"seconds": 5, **data})
    assert (list(response.context["form"].errors), Run.objects.count()) == ([field], 0)
