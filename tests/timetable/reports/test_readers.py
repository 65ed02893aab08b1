import re
from datetime import date
from io import BytesIO

import pytest
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from pypdf import PdfReader

from tests.timetable.reports.feeds import occurrences
from tests.timetable.reports.published import draft, publish, stop_clock, stored_term
from timetable.models import Feed, PublicLink
from timetable.versions.publishing import roll_back

ART_ON_WEDNESDAY = {("art", 0): (2, 3, "Sala 10")}


@pytest.fixture
def term(monkeypatch, cast):
    stop_clock(monkeypatch)
    return stored_term(cast)


def week(cast, **query):
    return cast.client("teacher").get(reverse("my_week"), query)


def days(response):
    return [(day.date.day, [item.subject for item in day.items]) for day in response.context["days"]]


def feed_dates(feed):
    return [when[5:] for when, _ in occurrences(Client().get(feed.get_absolute_url()).content)]


def class_feed(term):
    return Feed.objects.create(term=term, group=term.groups.get(name="1B"))


def test_a_teacher_s_week_begins_today_and_ignores_drafts(cast, term):
    draft(term)
    assert "as soon as a timetable is published" in week(cast).text
    publish(term)
    draft(term, ART_ON_WEDNESDAY)
    assert days(week(cast)) == [(10, ["Matemática", "Arte"]), (11, []), (16, ["Matemática"])]
    assert days(week(cast, **{"from": "2026-03-25"})) == [(25, []), (30, ["Matemática"]), (31, ["Matemática", "Arte"])]


def test_a_coming_version_shows_on_its_dates_with_its_notice(cast, term):
    publish(term)
    publish(term, 11, ART_ON_WEDNESDAY)
    response = week(cast)
    assert days(response)[:2] == [(10, ["Matemática", "Arte"]), (11, ["Arte"])]
    assert "A new timetable begins on March 11, 2026." in response.text
    assert re.search(r"data-notice>.*?Arte.*?Quarta.*?</section>", response.text, re.DOTALL)


def test_a_notice_is_news_for_two_weeks_and_is_then_put_away(cast, term):
    publish(term, 2, month=2).notices.update(created_at="2026-02-01T12:00Z")
    publish(term, 3, ART_ON_WEDNESDAY).notices.update(created_at="2026-02-01T12:00Z")
    context = week(cast).context
    assert [[notice.starts_on.day for notice in context[key]] for key in ("notices", "old_notices")] == [[3], [2]]


def test_before_the_first_day_and_after_the_last(cast, term):
    publish(term, 17)
    assert "This timetable begins on March 17, 2026." in week(cast).text
    assert days(week(cast))[0] == (17, ["Matemática", "Arte"])
    term.ends = date(2026, 3, 9)
    term.save()
    response = week(cast)
    assert ("Lessons ended on March 9, 2026." in response.text, "Matemática" in response.text) == (True, True)
    assert days(response) == []


@pytest.mark.parametrize("asked", ["", "soon", "2026-02-30", "0001-01-01", "9999-12-31"])
def test_any_date_gives_the_week(cast, term, asked):
    term.ends = None
    term.save()
    publish(term)
    assert len(days(week(cast, **{"from": asked}))) == 3


def test_the_current_term_comes_before_a_newer_one_that_has_not_begun(cast, term):
    coming = stored_term(cast, name="Next", calendar={"starts": "2026-08-03"})
    publish(term)
    publish(coming, month=8)
    assert (week(cast).context["term"], week(cast).context["other_terms"]) == (term, [coming])
    assert week(cast, term=coming.pk).context["term"] == coming


def test_a_teacher_with_two_terms_in_force_reads_both(cast, term):
    other = stored_term(cast, name="Evening school", calendar={"starts": "2026-03-02", "ends": "2026-06-30"})
    publish(term)
    publish(other, 2, ART_ON_WEDNESDAY)
    response = week(cast)
    assert days(response)[:2] == [(10, ["Matemática", "Matemática", "Arte"]), (11, ["Arte"])]
    assert response.context["days"][1].items[0].details[-1] == "Evening school"
    assert response.text.count("The whole week:") == 2
    other.ends = None
    other.save()
    response = week(cast, term=term.pk)
    assert days(response)[1] == (11, [])
    assert "You also have a timetable in Evening school." in response.text


def test_a_teacher_prints_their_own_week(cast, term):
    publish(term)
    (page,) = PdfReader(BytesIO(week(cast, format="pdf").content)).pages
    assert page.extract_text().replace("\n", "").startswith("Ana4 periods a week.")


def test_a_second_reader_does_not_load_the_version_again(cast, term):
    publish(term)
    week(cast)
    with CaptureQueriesContext(connection) as queries:
        assert days(week(cast))
    assert not [query for query in queries if '"document"' in query["sql"]]


def test_a_feed_follows_versions_rollbacks_and_holidays_added_later(term):
    feed = class_feed(term)
    assert feed_dates(feed) == []
    publish(term, 20, month=2)
    second = publish(term, 17, ART_ON_WEDNESDAY)
    term.holidays.create(date=date(2026, 3, 10))
    assert feed_dates(feed) == ["03-03 12:30", "03-18 16:00", "03-25 16:00"]
    roll_back(second, None)
    assert feed_dates(feed) == ["03-03 12:30", "03-17 12:30", "03-24 12:30", "03-31 12:30"]


def test_of_two_versions_from_one_date_the_later_counts(term):
    publish(term, 23)
    publish(term, 23, ART_ON_WEDNESDAY)
    assert feed_dates(class_feed(term)) == ["03-25 16:00"]


def test_a_feed_survives_a_rename_and_does_not_pass_to_whoever_takes_the_name(term):
    publish(term, 30)
    feed = Feed.objects.create(term=term, room=term.rooms.get(name="Sala 10"))
    term.rooms.filter(name="Sala 10").update(name="Sala 11")
    newcomer = Feed.objects.create(term=term, room=term.rooms.create(name="Sala 10"))
    assert (feed_dates(feed), feed_dates(newcomer)) == (["03-30 16:00", "03-31 12:30"], [])
    feed.room.delete()
    assert feed_dates(newcomer) == ["03-30 16:00", "03-31 12:30"]


@pytest.mark.parametrize(("starts", "count"), [(date(26, 3, 2), 60), (date.max, 0)])
def test_a_term_with_a_mistyped_year_still_has_its_feed_and_page(cast, term, starts, count):
    publish(term)
    term.starts, term.ends = starts, date.max
    term.save()
    assert len(feed_dates(class_feed(term))) == count
    assert "Matemática" in week(cast).text


def test_an_unchanged_feed_is_not_sent_again(term):
    publish(term)
    url = class_feed(term).get_absolute_url()
    tag = {"If-None-Match": Client().get(url)["ETag"]}
    assert Client().get(url, headers=tag).status_code == 304
    term.holidays.create(date=date(2026, 3, 10))
    assert b"EXDATE" in Client().get(url, headers=tag).content


def test_the_public_link_shows_classes_and_nothing_private(term):
    url = PublicLink.objects.create(term=term).get_absolute_url()
    draft(term)
    assert "No timetable has been published yet." in Client().get(url).text
    publish(term, moved={("art", 0): (2, 4, "Sala 10")})  # when Ana is unavailable
    key = term.groups.get(name="1B").pk
    pages = [Client().get(url + path).text for path in ("", f"{key}/", f"{key}.ics")]
    assert f'href="{key}/">1B<' in pages[0]
    assert all("Arte" in page and "Ana" in page for page in pages[1:])
    assert not re.search(r"ana@example|navailable|\(!\)|conflict|Reunião|Pintura", "".join(pages))


def test_the_public_link_reaches_no_other_term(cast, term):
    publish(term)
    other = stored_term(cast)
    publish(other)
    url, key = PublicLink.objects.create(term=term).get_absolute_url(), other.groups.get(name="1B").pk
    assert [Client().get(url + path).status_code for path in (f"{key}/", f"{key}.ics")] == [404, 404]
