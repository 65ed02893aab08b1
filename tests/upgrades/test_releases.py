"""A database and a backup that commit fb6180d wrote open whole, and show what that release showed."""

import gzip
import json
import sqlite3
import subprocess
import sys
import zipfile
from contextlib import closing
from io import BytesIO
from pathlib import Path

import psycopg
import pytest

from tests.deployment.site import clean_environment, quadro
from tests.support.processes import ROOT
from tests.upgrades.record import LOOK

RELEASE = Path(__file__).with_name("format1")
_ANY_REVISION = {"revision": None}  # a migration that touches a row may move its counter on


def unpacked(name):
    return gzip.decompress((RELEASE / name).read_bytes()).decode()


def tables(backup):
    """Each table's rows by their primary key."""
    with zipfile.ZipFile(BytesIO(backup)) as archive:
        names = [name for name in archive.namelist() if name.endswith(".jsonl")]
        found = {name: [json.loads(line) for line in archive.read(name).splitlines()] for name in names}
    return {
        name: {row.get("id") or row["term_id"]: row | _ANY_REVISION for row in rows} for name, rows in found.items()
    }


def lost(old, new, place=""):
    """Where `new` lacks a value of `old`. It may have gained keys, but its lists keep their lengths."""
    if isinstance(old, dict) and isinstance(new, dict):
        return [fault for key in old for fault in lost(old[key], new.get(key, ...), f"{place}/{key}")]
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return [fault for n, pair in enumerate(zip(old, new, strict=True)) for fault in lost(*pair, f"{place}/{n}")]
    return [] if old == new else [f"{place}: {old!r:.200} became {new!r:.200}"]


def test_the_comparison_notices_a_loss_and_allows_a_gain():
    old = {"rows": [{"day": 1}], "name": None}
    assert lost(old, {"rows": [{"day": 1, "weeks": "A"}], "name": None, "more": 1}) == []
    assert len(lost(old, {"rows": [{"day": 2}]})) == len(lost(old, {"rows": [], "name": ""})) == 2


def test_the_recorded_install_has_one_of_everything():
    stored, seen = tables((RELEASE / "backup.zip").read_bytes()), json.loads(unpacked("seen.json.gz"))
    assert [name for name, rows in stored.items() if not rows] == []
    assert {row["undone"] for row in stored["edit.jsonl"].values()} == {True, False}
    assert len(seen["timetables"][-1]["pins"]) == 2 and seen["feed"] and seen["public"] and seen["invitation"]
    assert len({json.dumps(step) for step in seen["history"]}) == 5


@pytest.mark.parametrize("source", ["database", "backup"])
@pytest.mark.parametrize("engine", ["sqlite", "postgresql"])
def test_what_the_release_stored_opens_whole(engine, source, tmp_path, request):
    environment = clean_environment(tmp_path, DJANGO_SETTINGS_MODULE="timetable.settings", PYTHONPATH=str(ROOT))
    if engine == "postgresql":
        environment["DATABASE_URL"] = request.getfixturevalue("postgres_url")
    if source == "backup":
        quadro(environment, "restore", RELEASE / "backup.zip")
    else:
        if engine == "postgresql":
            with psycopg.connect(environment["DATABASE_URL"]) as database:
                database.execute(unpacked("postgresql.sql.gz"))
        else:
            with closing(sqlite3.connect(tmp_path / "quadro.sqlite3")) as database:
                database.executescript(unpacked("sqlite.sql.gz"))
        assert b"password:" not in quadro(environment, "setup").stdout

    assert lost(tables((RELEASE / "backup.zip").read_bytes()), tables(quadro(environment, "backup", "-").stdout)) == []
    looked = subprocess.run([sys.executable, LOOK, RELEASE / "keys.json"], env=environment, capture_output=True)
    assert looked.returncode == 0, looked.stderr.decode()
    assert lost(json.loads(unpacked("seen.json.gz")), json.loads(looked.stdout)) == []
