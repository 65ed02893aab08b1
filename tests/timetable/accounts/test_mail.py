"""From the outbox to a real mail server, with the settings that the environment gives."""

import re
from datetime import timedelta

import pytest
from aiosmtpd.smtp import AuthResult
from django.db.models.functions import Now
from django.urls import reverse
from django.utils import timezone

from tests.support.markup import Page
from timetable import addresses, environment
from timetable.accounts import invitations
from timetable.accounts.delivery import MINUTES_BETWEEN_TRIES, send_due
from timetable.accounts.outbox import forget_old_mail, queue_mail
from timetable.accounts.resets import ask_for_reset
from timetable.models import Mail, User

pytestmark = [pytest.mark.django_db, pytest.mark.filterwarnings("ignore:Requiring AUTH", "ignore:Session.login_data")]
PASSWORD = "maçã#1/2?@"


@pytest.fixture
def use(settings, monkeypatch, mail_server):
    def use(start="smtp://"):
        monkeypatch.setenv("EMAIL_URL", f"{start}127.0.0.1:{mail_server.port}")
        for name, value in {"MAIL_CONFIGURED": True, **environment.mail()}.items():
            setattr(settings, name, value)

    use()
    return use


def queue(*names):
    return [queue_mail(name, f"{name}@example.org", "Hello", "Text") for name in names]


def states():
    return list(Mail.objects.order_by("pk").values_list("state", "cause"))


def later():
    Mail.objects.update(next_try=Now())
    send_due()


def check_password(server, session, envelope, mechanism, given):
    return AuthResult(success=(given.login, given.password) == (b"ana@escola", PASSWORD.encode()), handled=False)


@pytest.mark.both_databases
def test_inviting_a_campus_waits_for_no_server_and_then_takes_one_connection(cast, use, mail_server, client):
    users = [User.objects.create(username=f"t{number}", email=f"t{number}@example.org") for number in range(230)]
    links = invitations.invite(cast.admin, users, "https://quadro.example.org")
    assert states() == [("waiting", "")] * 230
    assert links[0].url.split("/")[-2] not in str(list(Mail.objects.values()))
    mail_server.start()
    send_due()
    send_due()
    assert (len(mail_server.connections), states()) == (1, [("sent", "")] * 230)
    assert [re.search(r"https\S+", one.get_content())[0] for one in mail_server.messages] == [one.url for one in links]
    assert client.get(links[0].url.removeprefix("https://quadro.example.org")).context["account"] == users[0]


@pytest.mark.parametrize(
    ("scheme", "secured", "without"), [("smtps", "ssl_context", "LOGIN"), ("smtp+tls", "tls_context", "PLAIN")]
)
def test_an_odd_password_and_a_sender_with_a_comma_get_through_tls(
    use, mail_server, certificate, settings, scheme, secured, without
):
    use(f"{scheme}://ana@escola:{PASSWORD}@")
    settings.DEFAULT_FROM_EMAIL = addresses.sender("Escola São José, Secretaria <quadro@example.org>")
    options = {"auth_required": True, "auth_require_tls": False, "auth_exclude_mechanism": [without]}
    mail_server.start(authenticator=check_password, **options, **{secured: certificate})
    queue("ana")
    send_due()
    (sender,) = mail_server.messages[0]["From"].addresses
    assert (sender.display_name, sender.addr_spec) == ("Escola São José, Secretaria", "quadro@example.org")


def test_a_wrong_password_or_an_unknown_certificate_is_named(use, mail_server, certificate, monkeypatch):
    use("smtp+tls://ana@escola:maçãs@")
    mail_server.start(authenticator=check_password, auth_required=True, tls_context=certificate)
    queue("ana", "bia")
    send_due()
    assert states() == [("waiting", "password")] * 2
    monkeypatch.delenv("SSL_CERT_FILE")
    later()
    assert states() == [("waiting", "insecure")] * 2


def test_a_server_that_is_down_is_shown_tried_again_and_at_last_given_up(cast, use, mail_server, caplog):
    queue("ana", "bia")
    send_due()
    send_due()  # too early
    assert caplog.text.count("E-mails wait") == 1
    assert [(mail.tries, mail.next_try > timezone.now()) for mail in Mail.objects.all()] == [(1, True)] * 2
    admin = cast.client("admin")
    assert "The mail server did not answer. Next try:" in Page(admin.get(reverse("mail_list"))).text
    for _ in MINUTES_BETWEEN_TRIES:
        later()
    assert states() == [("failed", "unreachable")] * 2
    assert "2 e-mails could not be sent" in Page(admin.get(reverse("account_list"))).text
    mail_server.start()
    assert "2 e-mails will be tried again" in Page(admin.post(reverse("mail_list"), follow=True)).text
    send_due()
    assert "Sent: 2" in Page(admin.get(reverse("mail_list"))).text


def test_one_bad_address_or_a_limit_for_each_connection_holds_nobody_else_up(use, mail_server):
    mail_server.replies = {"gone@example.org": "550 No such user", "full@example.org": "452 Mailbox full"}
    mail_server.most = 2
    mail_server.start()
    queue("gone", "full", "a\nb", "ana", "bia", "cida")
    send_due()
    assert states() == [("failed", "address"), ("waiting", "address"), ("failed", "address"), *[("sent", "")] * 3]
    assert (Mail.objects.last().reply, len(mail_server.connections)) == ("550 No such user", 2)
    mail_server.replies = {}
    later()
    assert [message["To"] for message in mail_server.messages][3:] == ["full@example.org"]


def test_a_reset_goes_first_and_a_link_that_no_longer_works_does_not_go(cast, use, mail_server):
    invitations.invite(cast.admin, [cast.teacher, cast.coordinator], "")
    (link,) = invitations.invite(cast.admin, [cast.teacher], "")
    invitations.revoke(cast.admin, cast.coordinator)
    for user in (cast.other_coordinator, cast.admin):
        ask_for_reset(user.email, "")
    User.objects.filter(pk=cast.other_coordinator.pk).update(email="new@example.org")
    mail_server.start()
    send_due()
    assert [message["To"] for message in mail_server.messages] == ["admin@example.org", "teacher@example.org"]
    assert link.url in mail_server.messages[1].get_content()
    assert Mail.objects.filter(state="outdated").count() == 3


def test_a_worker_with_another_secret_key_sends_no_broken_link(cast, use, settings):
    ask_for_reset(cast.teacher.email, "")
    settings.SECRET_KEY = "another"
    send_due()
    assert states() == [("failed", "key")]


def test_old_mail_is_forgotten():
    old, new = queue("ana", "bia")
    Mail.objects.filter(pk=old.pk).update(created_at=timezone.now() - timedelta(days=31))
    forget_old_mail()
    assert list(Mail.objects.all()) == [new]
