import json
import shutil
import zipfile
from datetime import date
from io import BytesIO
from random import Random

import pytest
from django.apps import apps
from django.core.management import CommandError, call_command

from tests.deployment.site import clean_environment, quadro
from tests.support.processes import ROOT
from tests.timetable.exchange.spreadsheets.saving import SCHOOL
from tests.timetable.exchange.spreadsheets.test_files import damage
from tests.timetable.exchange.test_files import ROWS
from timetable.accounts.api_tokens import issue_token, user_of
from timetable.models import Term, User
from timetable.operations.backups import BackupError, restore_backup, write_backup
from timetable.runs.queue import start_run
from timetable.terms.documents import create_term
from timetable.versions.publishing import publish_timetable

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def school(cast, example_term):
    example_term("training-centre")
    term = create_term(SCHOOL)
    cast.join(term)
    publish_timetable(term.timetables.create(name="Draft", lessons=ROWS), cast.admin, date(2090, 2, 6))
    start_run(term, cast.admin)
    return issue_token(cast.admin, "Records")


def everything():
    models = apps.get_app_config("timetable").get_models()
    return {model.__name__: list(model._base_manager.order_by("pk").values()) for model in models}


def backup():
    output = BytesIO()
    write_backup(output)
    return output.getvalue()


def members(data):
    archive = zipfile.ZipFile(BytesIO(data))
    return {name: archive.read(name) for name in archive.namelist()}


def rows(data):
    return {name: [*map(json.loads, text.splitlines())] for name, text in members(data).items() if name.endswith("l")}


def edited(data, name, change):
    output = BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        for member, content in members(data).items():
            archive.writestr(member, change(content) if member == name else content)
    return output.getvalue()


def with_manifest(data, **values):
    return edited(data, "quadro-backup.json", lambda content: json.dumps(json.loads(content) | values))


@pytest.mark.both_databases
def test_a_restore_brings_back_every_row_and_keeps_what_it_replaces(school, tmp_path):
    before, file = everything(), tmp_path / "quadro.zip"
    call_command("backup", str(file))
    assert file.stat().st_mode & 0o077 == 0
    with pytest.raises(CommandError, match="exists already"):
        call_command("backup", str(file))
    Term.objects.all().delete()
    User.objects.create_user("newcomer")
    with pytest.raises(CommandError, match="Add --replace"):
        call_command("restore", str(file))
    replaced = restore_backup(BytesIO(file.read_bytes()), replace=True)
    assert everything() == before
    assert user_of(school).username == "admin"
    assert rows(replaced.read_bytes())["user.jsonl"][-1]["username"] == "newcomer"
    assert create_term(SCHOOL).pk > max(row["id"] for row in before["Term"])


@pytest.mark.both_databases
@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda data: with_manifest(data, format=2), "is of format 2, and this Quadro reads up to format 1"),
        (lambda data: with_manifest(data, migrations=["0099_future"]), "does not know 0099_future"),
        (lambda data: data[:-30], "is not a backup of Quadro"),
        (lambda data: edited(data, "lesson.jsonl", lambda content: b""), "lesson should have 75 rows"),
        (lambda data: edited(data, "user.jsonl", lambda content: content.replace(b'"id": ', b'"id": 9')), "damaged"),
    ],
)
def test_a_bad_backup_changes_nothing(school, spoil, message):
    data, before = spoil(backup()), everything()
    with pytest.raises(BackupError, match=message):
        restore_backup(BytesIO(data), replace=True)
    assert everything() == before


def test_damaged_backups_raise_only_their_own_error(school):
    data, before, refused = backup(), everything(), 0
    for seed in range(8):
        try:
            restore_backup(BytesIO(damage(Random(seed), data)), replace=True)
        except BackupError:
            refused += 1
        assert everything() == before
    assert refused


def test_an_install_moves_to_an_empty_postgresql_database(school, postgres_url, tmp_path):
    data, environment = backup(), clean_environment(tmp_path, DATABASE_URL=postgres_url)
    quadro(environment, "restore", "-", input=data)
    assert rows(quadro(environment, "backup", "-").stdout) == rows(data)
    assert b"user: coordinator" not in quadro(environment, "setup", "--demo").stdout  # new rows get new keys


_UPGRADE = """
from django.db import migrations

class Migration(migrations.Migration):
    dependencies = [("timetable", "{last}")]
    operations = [migrations.RunSQL("UPDATE timetable_term SET name = 'Upgraded'", migrations.RunSQL.noop)]
"""


def test_an_upgrade_backs_up_first_and_the_backup_is_upgraded_when_restored(school, tmp_path):
    shutil.copytree(ROOT / "timetable" / "migrations", tmp_path / "later_migrations")
    last = max(file.stem for file in tmp_path.glob("later_migrations/0*.py"))
    (tmp_path / "later_migrations" / "9999_later.py").write_text(_UPGRADE.format(last=last))
    (tmp_path / "later.py").write_text(
        "from timetable.settings import *\nMIGRATION_MODULES = {'timetable': 'later_migrations'}"
    )
    today = clean_environment(tmp_path / "data")
    later = today | {"PYTHONPATH": str(tmp_path), "DJANGO_SETTINGS_MODULE": "later"}
    quadro(today, "restore", "-", input=backup())
    said = quadro(later, "setup").stdout.decode()
    (saved,) = (tmp_path / "data" / "backups").iterdir()
    assert str(saved) in said and rows(saved.read_bytes()) == rows(backup())
    assert b"of a newer Quadro" in quadro(today, "setup", check=False).stderr
    quadro(later, "restore", "--replace", saved)
    assert [row["name"] for row in rows(quadro(later, "backup", "-").stdout)["term.jsonl"]] == ["Upgraded"] * 2
