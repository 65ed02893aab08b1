"""Has a released Quadro write the files that test_releases.py opens. They are recorded once, and never again.

python -m tests.upgrades.record CHECKOUT tests/upgrades/format1 postgres://localhost/AN_EMPTY_DATABASE
"""

import gzip
import sqlite3
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

from tests.deployment.site import clean_environment

LOOK = Path(__file__).with_name("look.py")


def record(checkout, folder, postgres_url, data_dir):
    def python(*arguments, **settings):
        environment = clean_environment(data_dir, **settings)
        environment |= {"PYTHONPATH": str(checkout), "DJANGO_SETTINGS_MODULE": "timetable.settings"}
        return subprocess.check_output([sys.executable, *map(str, arguments)], cwd=checkout, env=environment)

    def keep(name, data):
        (folder / name).write_bytes(gzip.compress(data, mtime=0))

    python("manage.py", "migrate")
    (folder / "keys.json").write_bytes(python(folder / "fill.py"))
    (folder / "backup.zip").write_bytes(python("manage.py", "backup", "-"))
    with closing(sqlite3.connect(data_dir / "quadro.sqlite3")) as database:
        keep("sqlite.sql.gz", "\n".join(database.iterdump()).encode())
    python("manage.py", "restore", folder / "backup.zip", DATABASE_URL=postgres_url)
    dump = subprocess.check_output(["pg_dump", "--inserts", "--no-owner", "--no-privileges", postgres_url])
    statements = [line for line in dump.splitlines() if not line.startswith((b"--", b"\\"))]
    keep("postgresql.sql.gz", b"\n".join(statements))
    keep("seen.json.gz", python(LOOK, folder / "keys.json"))  # last, because looking undoes the draft's edits


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        record(Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve(), sys.argv[3], Path(scratch))
