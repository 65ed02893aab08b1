"""Each setting that is an address gives the right result, or a message that does not repeat it."""

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.core.mail import EmailMessage
from kombu import Connection

from tests.deployment.site import clean_environment, quadro
from timetable import addresses, environment

AS_TYPED = [
    "a#b",
    "a/b",
    "123/abc",
    "123#abc",
    "maçã",
    "a?b=c",
    "a@b/c",
    "a:b",
    "[a]",
    "100%",
    "a+b c",
    "$a",
    "%e7",
    "007",
]


@pytest.mark.parametrize(("typed", "meant"), [*((one, one) for one in AS_TYPED), ("p%40ss%2541", "p@ss%41")])
def test_a_password_is_read_as_it_was_meant(tmp_path, monkeypatch, typed, meant):
    monkeypatch.setenv("DATABASE_URL", f"postgres://quadro:{typed}@127.0.0.1:5433/school?sslmode=require")
    monkeypatch.setenv("REDIS_URL", f"redis://:{typed}@127.0.0.1:6380/3")
    monkeypatch.setenv("EMAIL_URL", f"smtp+tls://ana@example.org:{typed}@127.0.0.1:587")
    database, redis, mail = environment.database(tmp_path), Connection(environment.broker()[0]), environment.mail()
    assert [database[key] for key in ("PASSWORD", "HOST", "PORT", "NAME")] == [meant, "127.0.0.1", 5433, "school"]
    assert database["OPTIONS"]["sslmode"] == "require"
    assert (redis.password, redis.port, redis.virtual_host) == (meant, 6380, "3")
    assert [mail[f"EMAIL_{key}"] for key in ("HOST_USER", "HOST_PASSWORD", "PORT")] == ["ana@example.org", meant, 587]


@pytest.mark.parametrize(
    "url",
    [
        "postgres:///school?host=/var/run/postgresql",
        "postgres://quadro@%2Fvar%2Frun%2Fpostgresql/school",
        "postgres://quadro:x@one:5432,two:5433/school",
        "postgres://[::1]:5432/school?user=ana@example.org",
        "postgres://quadro:x@db_1/school?application_name=a@b",
    ],
)
def test_the_rarer_forms_of_an_address_stay_as_they_are(url):
    assert addresses.service_url("DATABASE_URL", url, "postgres") == url


@pytest.mark.parametrize(
    ("url", "ssl", "starttls", "port"),
    [
        ("smtps://mail:465", True, False, 465),
        ("smtps://mail", True, False, 465),
        ("smtp+tls://mail:465", True, False, 465),
        ("smtp+ssl://mail:2465", True, False, 2465),
        ("smtps://mail:587", False, True, 587),
        ("smtp+tls://mail:587", False, True, 587),
        ("smtp://mail:25", False, False, 25),
    ],
)
def test_the_port_decides_how_mail_is_secured(monkeypatch, url, ssl, starttls, port):
    monkeypatch.setenv("EMAIL_URL", url)
    mail = environment.mail()
    assert [mail.get(f"EMAIL_{key}", False) for key in ("USE_SSL", "USE_TLS", "PORT")] == [ssl, starttls, port]


@pytest.mark.parametrize(
    ("typed", "header"),
    [
        ("quadro@example.org", "quadro@example.org"),
        ("Escola, Secretaria <q@example.org>", '"Escola, Secretaria" <q@example.org>'),
        ('"Escola, Secretaria" <q@example.org>', '"Escola, Secretaria" <q@example.org>'),
        ('E.E. "Rui" (noite) <q@example.org>', '"E.E. \\"Rui\\" (noite)" <q@example.org>'),
    ],
)
def test_a_senders_name_need_not_be_quoted(typed, header):
    assert EmailMessage(from_email=addresses.sender(typed)).message()["From"] == header


@pytest.mark.parametrize(
    ("typed", "origin"),
    [
        ("HTTPS://Quadro.Example.org:443/", "https://quadro.example.org"),
        ("http://[::1]:8000", "http://[::1]:8000"),
        ("https://horário.example.org", "https://xn--horrio-rta.example.org"),
    ],
)
def test_the_sites_address_is_written_as_browsers_write_it(typed, origin):
    assert addresses.site_url(typed) == origin


@pytest.mark.parametrize("typed", ["Escola", "a@example.org, b@example.org", "A\nBcc: b@example.org <a@example.org>"])
def test_a_sender_that_is_not_one_address_is_refused(typed):
    with pytest.raises(ImproperlyConfigured, match="QUADRO_EMAIL_FROM must be one address"):
        addresses.sender(typed)


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("QUADRO_URL", "https://example.org/segredo", "must have no path after the host"),
        ("QUADRO_URL", "https://ana:segredo@example.org", "must have a host name and at most a port"),
        ("QUADRO_URL", "https://example.org:segredo", "must have a host name and at most a port"),
        ("QUADRO_URL", "ana:segredo@example.org", "must begin with https://"),
        ("DATABASE_URL", "postgres://quadro:segredo/school", "has a wrong host or port"),
        ("DATABASE_URL", "postgres://quadro:segredo@127.0.0.1", "must end in the database's name"),
        ("DATABASE_URL", "mysql://quadro:segredo@127.0.0.1/school", "must begin with postgres://"),
        ("REDIS_URL", "redis://:segredo@127.0.0.1:99999", "has a wrong host or port"),
        ("REDIS_URL", "redis://:segredo@127.0.0.1/quadro", "must end in a database's number"),
        ("EMAIL_URL", "imap://ana:segredo@127.0.0.1", "must begin with smtp+tls://"),
        ("EMAIL_URL", "smtp://ana:segredo@", "must name one server"),
        ("QUADRO_PRODUCTION", "sim", "must be true or false"),
        ("QUADRO_TIME_ZONE", "Brasília", "must be like America/Manaus"),
        ("QUADRO_LANGUAGE", "xx", "must be one of en"),
        ("QUADRO_LOG_LEVEL", "loud", "must be DEBUG"),
        ("QUADRO_HSTS_PRELOAD", "true", "needs QUADRO_HSTS_SUBDOMAINS"),
        ("QUADRO_HSTS_SUBDOMAINS", "true", "has no effect without QUADRO_PRODUCTION"),
    ],
)
def test_a_wrong_setting_stops_the_start_with_one_line_and_no_secret(tmp_path, name, value, message):
    done = quadro(clean_environment(tmp_path, **{name: value}), "check", check=False)
    (line,) = done.stderr.decode().splitlines()
    assert (done.returncode, done.stdout, "segredo" in line) == (2, b"", False)
    assert line.startswith(f"{name} {message}")
