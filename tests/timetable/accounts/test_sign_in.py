import re
from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.contrib.auth import get_user
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from tests.cast import PASSWORD
from tests.support.markup import Page
from timetable.accounts import invitations
from timetable.models import Invitation, User

NEW = {"new_password1": "a quiet orange harbour", "new_password2": "a quiet orange harbour"}


def signs_in(username, password=PASSWORD, **meta):
    client = Client()
    client.post(reverse("sign_in"), {"username": username, "password": password}, **meta)
    return get_user(client).is_authenticated


def link_for(cast):
    return invitations.invite(cast.admin, [cast.teacher], "http://testserver")[0].url


def test_the_user_name_may_be_typed_in_any_case(cast):
    assert signs_in(" Teacher")
    assert not signs_in("teacher", PASSWORD.upper())


@pytest.mark.parametrize(("wanted", "reached"), [("/accounts/", "/accounts/"), ("https://elsewhere.example/", "/")])
def test_signing_in_returns_only_to_this_site(cast, client, wanted, reached):
    response = client.post(reverse("sign_in"), {"username": "admin", "password": PASSWORD, "next": wanted})
    assert response.url == reached


def test_five_wrong_passwords_make_that_name_wait_at_that_address(cast, client):
    for spelling in ("teacher", "TEACHER", " teacher", "Teacher", "ｔeacher"):
        response = client.post(reverse("sign_in"), {"username": spelling, "password": "wrong"})
    assert response.status_code == 429
    assert "Wait 15 minutes" in Page(response).text
    assert not signs_in("teacher")
    assert not signs_in("teacher", HTTP_X_FORWARDED_FOR="192.0.2.9")
    assert signs_in("coordinator")
    assert signs_in("teacher", REMOTE_ADDR="192.0.2.1")
    AccessAttempt.objects.update(attempt_time=timezone.now() - timedelta(minutes=16))
    assert signs_in("teacher")


def test_behind_the_proxy_only_the_address_that_it_appended_counts(cast, settings):
    settings.PRODUCTION = True
    for attempt in range(5):
        signs_in("teacher", "wrong", HTTP_X_FORWARDED_FOR=f"198.51.100.{attempt}, 192.0.2.1")
    assert not signs_in("teacher", HTTP_X_FORWARDED_FOR="192.0.2.1")
    assert signs_in("teacher", HTTP_X_FORWARDED_FOR="192.0.2.2")


def test_a_link_sets_the_password_once_and_ends_the_wait(cast, client):
    for _ in range(5):
        signs_in("teacher", "wrong")
    url = link_for(cast)
    assert url.split("/")[-2] not in str(list(Invitation.objects.values()))
    assert "too common" in Page(client.post(url, dict.fromkeys(NEW, "password"))).text
    client.post(url, NEW)
    assert get_user(client) == cast.teacher
    assert signs_in("teacher", NEW["new_password1"])
    assert Client().post(url, NEW).status_code == 404


@pytest.mark.parametrize(
    "end",
    [
        link_for,
        lambda cast: cast.client("admin").post(reverse("account_revoke", args=[cast.teacher.pk])),
        lambda cast: Invitation.objects.update(expires_at=timezone.now()),
        lambda cast: User.objects.filter(username="teacher").update(is_active=False),
    ],
    ids=["replaced", "revoked", "expired", "shut out"],
)
def test_a_link_that_has_ended_changes_nothing(cast, client, end):
    url = link_for(cast)
    end(cast)
    assert "This link no longer works" in Page(client.post(url, NEW)).text
    assert User.objects.get(username="teacher").check_password(PASSWORD)


def test_changing_the_password_needs_the_old_one_and_ends_other_sessions(cast, client):
    client.force_login(cast.teacher)
    here, url = cast.client("teacher"), reverse("password_change")
    assert "old_password" in here.post(url, NEW | {"old_password": "wrong"}).context["form"].errors
    here.post(url, NEW | {"old_password": PASSWORD})
    assert get_user(here) == cast.teacher
    assert not get_user(client).is_authenticated
    assert signs_in("teacher", NEW["new_password1"])


@pytest.mark.parametrize("password", [PASSWORD, None], ids=["forgotten", "never chosen"])
def test_reset_mails_one_link_and_tells_nobody_which_addresses_exist(cast, client, settings, send_mail, password):
    cast.teacher.set_password(password)
    cast.teacher.save()
    settings.MAIL_CONFIGURED, settings.SITE_URL = True, "https://quadro.example.org"
    answers = {
        Page(client.post(reverse("password_reset"), {"email": address}, follow=True)).text
        for address in ("teacher@example.org", "TEACHER@example.org", "nobody@example.org")
    }
    assert len(answers) == 1
    send_mail()
    client.post(reverse("password_reset"), {"email": "teacher@example.org"})
    mailoutbox = send_mail()
    assert [message.to for message in mailoutbox] == [["teacher@example.org"]]
    path = re.search(r"https://quadro.example.org(\S+)", mailoutbox[0].body)[1]
    client.post(client.get(path).url, NEW)
    assert signs_in("teacher", NEW["new_password1"])
    assert Client().get(path).status_code == 404


def test_without_mail_reset_says_whom_to_ask(db, client):
    assert "Ask an administrator for a new sign-in link" in Page(client.get(reverse("password_reset"))).text
