import re
from html import unescape

import pytest
from django.urls import reverse

from tests.support.school import CLASHING, COSTLY, PERFECT, school
from tests.support.scripted import finds, report
from timetable.models import Run
from timetable.runs.queue import start_run
from timetable.runs.searches import claim_search
from timetable.runs.watch import Watch
from timetable.runs.workers import COMPILING, IDLE, report_alive
from timetable.terms.documents import create_term


@pytest.fixture
def term(db):
    return create_term(school())


def text_of(response):
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", response.text)).split())


@pytest.fixture
def admin(cast):
    return cast.client("admin")


@pytest.fixture
def finished(term, script, work):
    def finished(step, **request):
        run = start_run(term, None, **request)
        script(step)
        work()
        return run

    return finished


def test_generate_starts_one_run_with_what_was_chosen(admin, term):
    data = {"seconds": 12, "method": "tabu", "searches": 2, "seed": 9}
    first, second = (admin.post(reverse("generate", args=[term.pk]), data) for _ in range(2))
    run = Run.objects.get()
    assert first.url == second.url == run.get_absolute_url()
    assert (run.seconds, run.method, run.searches.count(), run.seed) == (12, "tabu", 2, 9)


def test_a_bad_choice_is_shown_and_starts_nothing(admin, term):
    response = admin.post(reverse("generate", args=[term.pk]), {"seconds": 99999, "seed": -1})
    assert "less than or equal to 21600" in text_of(response)
    assert '<details class="advanced" open>' in response.text
    assert not Run.objects.exists()


def test_an_empty_term_says_what_to_do(admin, term):
    term.offerings.all().delete()
    url = reverse("generate", args=[term.pk])
    assert "There is nothing to place yet" in text_of(admin.get(url))
    assert "Add an offer sheet first" in text_of(admin.post(url, {"seconds": 1}))


def test_a_coordinator_starts_no_whole_run_and_stops_only_their_own(cast, term):
    client = cast.client("coordinator")
    assert client.post(reverse("generate", args=[term.pk]), {"seconds": 1}).status_code == 403
    for user in (cast.other_coordinator, cast.coordinator):
        client.post(reverse("run_stop", args=[start_run(term, user).pk]))
    assert list(Run.objects.order_by("pk").values_list("status", flat=True)) == ["queued", "cancelled"]


def test_a_waiting_run_says_its_place_and_why_it_waits(admin, term):
    start_run(term, None, seed=1)
    url = start_run(term, None, seed=2).get_absolute_url()
    assert "No worker is alive" in text_of(admin.get(url))
    assert "No worker is alive" in text_of(admin.get(reverse("generate", args=[term.pk])))
    report_alive("worker", COMPILING)
    assert "Preparing the solver" in text_of(admin.get(url))
    report_alive("worker", IDLE)
    assert "Waiting for a free worker. Place in the queue: 2." in text_of(admin.get(url))
    assert "No worker is alive" not in text_of(admin.get(url))


def test_progress_shows_the_best_of_the_searches(admin, term):
    run = start_run(term, None, searches=2)
    for times in (CLASHING, COSTLY):
        report(Watch(claim_search()), school(), times)
    shown = text_of(admin.get(reverse("run_progress", args=[run.pk])))
    assert "Conflicts 0 Cost 7 Moves tried 20 Workers searching 2" in shown


def test_progress_reloads_the_page_when_the_run_is_over(admin, finished):
    assert admin.get(reverse("run_progress", args=[finished(finds(COSTLY)).pk]))["HX-Refresh"] == "true"


def test_optimal_is_said_only_when_proved(admin, finished):
    plain = text_of(admin.get(finished(finds(COSTLY, bound=3)).get_absolute_url()))
    assert "Cost 7 Lower bound 3" in plain
    assert "optimal" not in plain.lower()
    proved = text_of(admin.get(finished(finds(PERFECT, "optimal", bound=0)).get_absolute_url()))
    assert "Run 2 Optimal" in proved


def test_a_timetable_with_conflicts_is_still_shown(admin, finished):
    response = admin.get(finished(finds(CLASHING, "conflicts")).get_absolute_url())
    assert "No timetable without conflicts was found" in text_of(response)
    assert 'class="lesson hard"' in response.text


def test_runs_on_the_same_data_share_the_chart_and_others_can_be_added(admin, finished):
    other_data = finished(finds(PERFECT), problem=school(rules=[]))
    finished(finds(PERFECT))
    url = finished(finds(COSTLY)).get_absolute_url()

    def lines(query):
        return sorted(re.findall(r"<title>(Run \d)</title><path", admin.get(url, query).text))

    assert lines({}) == ["Run 2", "Run 3"]
    assert lines({"with": ["", other_data.pk, "junk"]}) == ["Run 1", "Run 3"]


def test_the_page_says_when_the_draft_no_longer_scores_as_the_run_did(admin, term, finished):
    url = finished(finds(COSTLY)).get_absolute_url()
    assert "has changed since" not in text_of(admin.get(url))
    term.rules.all().delete()
    assert "Below is the draft as it stands now. No conflicts" in text_of(admin.get(url))
