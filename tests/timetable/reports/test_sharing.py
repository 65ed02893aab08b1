import re

import pytest
from django.test import Client
from django.urls import reverse

from tests.support.markup import resubmit
from tests.timetable.reports.published import publish, stored_term
from timetable.models import Change, Feed, PublicLink, Term


@pytest.fixture
def term(cast):
    return stored_term(cast)


def switch(client, term, scope, name, action):
    url = reverse("feed_switch", args=[term.pk, scope, getattr(term, scope).get(name=name).pk])
    return client.post(url, {"action": action})


def test_a_revoked_feed_is_gone_for_good_and_both_steps_are_logged(cast, term):
    client = cast.client("teacher")
    switch(client, term, "teachers", "Ana", "create")
    first = Feed.objects.get().get_absolute_url()
    switch(client, term, "teachers", "Ana", "create")
    assert b"X-WR-CALNAME:Ana" in Client().get(first).content
    switch(client, term, "teachers", "Ana", "revoke")
    switch(client, term, "teachers", "Ana", "create")
    assert Client().get(first).status_code == 404
    assert list(Change.objects.filter(table="feed").values_list("name", flat=True)) == ["Ana"] * 3


@pytest.mark.parametrize(
    ("role", "allowed"),
    [("admin", ["1A", "1B", "Ana", "Bento", "Lab"]), ("coordinator", ["1A"]), ("teacher", ["Ana"]), ("stranger", [])],
)
def test_who_may_make_which_feed(cast, term, role, allowed):
    for scope, names in {"groups": ["1A", "1B"], "teachers": ["Ana", "Bento"], "rooms": ["Lab"]}.items():
        for name in names:
            switch(cast.client(role), term, scope, name, "create")
    assert sorted(map(str, Feed.objects.all())) == allowed


def test_a_coordinator_sees_and_revokes_only_their_own_classes_feeds(cast, term):
    own, other = (Feed.objects.create(term=term, group=term.groups.get(name=name)) for name in ("1A", "1B"))
    page = cast.client("coordinator").get(reverse("sharing", args=[term.pk])).text
    assert (own.token in page, other.token in page) == (True, False)
    assert switch(cast.client("coordinator"), term, "groups", "1B", "revoke").status_code == 403
    assert switch(cast.client("coordinator"), term, "groups", "1A", "delete").status_code == 400
    assert Feed.objects.count() == 2


def test_only_an_admin_switches_the_public_link_and_off_ends_its_pages_and_feeds(cast, term):
    publish(term)
    url, key = reverse("public_link_switch", args=[term.pk]), term.groups.get(name="1A").pk
    assert cast.client("coordinator").post(url, {"action": "create"}).status_code == 403
    cast.client("admin").post(url, {"action": "create"})
    paths = [PublicLink.objects.get().get_absolute_url() + path for path in ("", f"{key}/", f"{key}.ics")]
    assert all("1A" in Client().get(path).text for path in paths)
    cast.client("admin").post(url, {"action": "revoke"})
    cast.client("admin").post(url, {"action": "create"})
    assert [Client().get(path).status_code for path in paths] == [404] * 3


def test_addresses_use_the_site_s_own_name(cast, term, settings):
    settings.SITE_URL = "https://quadro.example.org"
    link = PublicLink.objects.create(term=term)
    page = cast.client("admin").get(reverse("sharing", args=[term.pk])).text
    assert f'value="https://quadro.example.org/public/{link.token}/"' in page


def test_the_page_says_what_keeps_calendars_from_being_right(cast):
    term = stored_term(cast, calendar={}, periods=[{}] * 5, days=["A", "B", "C"])
    url = reverse("sharing", args=[term.pk])
    assert "Nothing is published yet." in cast.client("admin").get(url).text
    publish(term)
    page = cast.client("admin").get(url).text
    assert "has no last day" in page
    assert "take the first day for a Monday" in page
    assert "all-day events" in page


@pytest.mark.parametrize("also", [{}, {"teacher_name": ""}])
def test_shutting_an_account_out_revokes_its_teachers_feeds_in_every_term(cast, term, also):
    for each in (term, stored_term(cast)):
        for name in ("Ana", "Bento"):
            Feed.objects.create(term=each, teacher=each.teachers.get(name=name))
    url = reverse("account_edit", args=[cast.teacher.pk])
    resubmit(cast.client("admin"), url, name="Ana Lima")
    assert Feed.objects.count() == 4
    resubmit(cast.client("admin"), url, is_active=[], **also)
    assert list(map(str, Feed.objects.all())) == ["Bento", "Bento"]


def test_a_warning_leads_to_the_page_that_mends_it(cast, term):
    def link():
        page = cast.client("admin").get(reverse("sharing", args=[term.pk])).text
        return re.findall('class="alert-link" href="([^"]*)"', page)

    assert link() == [reverse("versions", args=[term.pk])]
    publish(term)
    Term.objects.update(ends=None)
    assert link()[0] == reverse("term_settings", args=[term.pk])
