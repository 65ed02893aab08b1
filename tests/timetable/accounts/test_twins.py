"""User names that differ only in capitals."""

import sqlite3
from contextlib import closing

import pytest
from django.contrib.auth import get_user
from django.db import IntegrityError, transaction
from django.test import Client
from django.urls import reverse

from tests.cast import PASSWORD
from tests.deployment.site import clean_environment, quadro
from tests.support.markup import Page
from timetable.models import User

WARNING = "The user names Érica, érica differ only in capitals"
RELEASED_TWINS = """
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
users = MigrationExecutor(connection).migrate([("timetable", "0001_initial")]).apps.get_model("timetable", "User")
for name in ("Érica", "érica"):
    users.objects.create(username=name, role="admin", password=f"hash of {name}")
"""
ACCOUNTS = "print([User.objects.get_by_natural_key(name).password for name in ('Érica', 'érica')])"


def signed_in(username):
    client = Client()
    client.post(reverse("sign_in"), {"username": username, "password": PASSWORD})
    return get_user(client)


def edit(cast, user, **fields):
    user.refresh_from_db()
    data = {"username": user.username, "role": "teacher", "is_active": "on", "revision": user.revision} | fields
    return Page(cast.client("admin").post(reverse("account_edit", args=[user.pk]), data, follow=True)).text


@pytest.mark.both_databases
def test_a_name_is_one_name_in_any_case(cast):
    erica = User.objects.create_user("Érica", password=PASSWORD)
    assert signed_in("érica") == signed_in("ÉRICA") == erica
    with pytest.raises(IntegrityError), transaction.atomic():
        User.objects.create_user("érica")
    new = cast.client("admin").post(reverse("account_new"), {"name": "E", "username": "érica", "role": "teacher"})
    assert "This user name is taken." in Page(new).text
    assert "This user name is taken." in edit(cast, cast.teacher, username="éRICA")
    assert "Saved." in edit(cast, erica, username="érica")


def test_old_twins_each_sign_in_and_can_be_edited_until_one_is_renamed(cast):
    first = User.objects.create_user("Érica", password=PASSWORD)
    (second,) = User.objects.bulk_create([User(username="érica", password=first.password)])
    assert (signed_in("Érica"), signed_in("érica")) == (first, second)
    for user in (first, second):
        page = edit(cast, user, name="Érica")
        assert "Saved." in page and WARNING in page
    assert WARNING not in edit(cast, first, username="erica.lima")
    assert signed_in("ÉRICA") == second
    assert "This user name is taken." in edit(cast, cast.teacher, username="Érica")


def test_a_released_database_with_twins_opens_and_its_backups_restore_on_postgresql(tmp_path, postgres_url):
    embedded = clean_environment(tmp_path / "embedded", PYTHONUTF8="1")
    server = clean_environment(tmp_path / "server", PYTHONUTF8="1", DATABASE_URL=postgres_url)
    quadro(embedded, "shell", "-v0", "-c", RELEASED_TWINS)
    assert WARNING in quadro(embedded, "setup").stdout.decode()
    with closing(sqlite3.connect(tmp_path / "embedded" / "quadro.sqlite3")) as database:
        assert database.execute("SELECT username FROM timetable_user ORDER BY id").fetchall() == [
            ("Érica",),
            ("érica",),
        ]
    (released,) = (tmp_path / "embedded" / "backups").iterdir()
    for backup in (quadro(embedded, "backup", "-").stdout, released.read_bytes()):
        assert WARNING in quadro(server, "restore", "--replace", "-", input=backup).stdout.decode()
        assert quadro(server, "shell", "-v0", "-c", ACCOUNTS).stdout.decode() == "['hash of Érica', 'hash of érica']\n"
