import threading

import pytest
from django.core.exceptions import ImproperlyConfigured
from django.db import connection, transaction

from tests.deployment.site import clean_environment, quadro
from timetable import environment
from timetable.models import Term


def test_an_install_keeps_its_secret_to_itself(tmp_path):
    first, other = tmp_path / "a", tmp_path / "b"
    assert environment.stored_secret(first) == environment.stored_secret(first) != environment.stored_secret(other)
    assert first.stat().st_mode & 0o077 == 0


@pytest.mark.parametrize(
    ("asked", "reach"),
    [((), ""), (["SUBDOMAINS"], "; includeSubDomains"), (["SUBDOMAINS", "PRELOAD"], "; includeSubDomains; preload")],
)
def test_hsts_reaches_no_further_than_was_asked(tmp_path, asked, reach):
    production = {"QUADRO_PRODUCTION": "1", "QUADRO_URL": "https://localhost", "QUADRO_SECRET_KEY": "$key"}
    settings = clean_environment(tmp_path, **production, **{f"QUADRO_HSTS_{name}": "true" for name in asked})
    ask = "from django.test import Client; print(Client().get('/sign-in/', secure=True, HTTP_HOST='localhost').headers)"
    assert f"'max-age=31536000{reach}'" in quadro(settings, "shell", "-c", ask).stdout.decode()


@pytest.mark.parametrize("value", ["many", "0", "nan"])
def test_a_bad_number_is_refused_by_name(monkeypatch, value):
    monkeypatch.setenv("QUADRO_THREADS", value)
    with pytest.raises(ImproperlyConfigured, match="QUADRO_THREADS must be a whole number above 0"):
        environment.count("QUADRO_THREADS", 2)


def test_transactions_that_read_and_then_write_never_find_the_database_locked(transactional_db):
    def write():
        for _ in range(15):
            with transaction.atomic():
                Term.objects.create(name=str(Term.objects.count()))
        connection.close()

    threads = [threading.Thread(target=write) for _ in range(8)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert Term.objects.count() == 8 * 15
