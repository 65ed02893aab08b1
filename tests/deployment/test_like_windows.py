"""As much of Windows as Linux can imitate."""

import sqlite3
import sys
from contextlib import closing

from tests.deployment.site import besides_the_greeting, clean_environment, started
from tests.support.processes import ROOT


def test_quadro_searches_and_its_worker_hands_the_search_back_without_the_calls_of_unix(tmp_path):
    environment = clean_environment(tmp_path, PYTHONPATH=str(ROOT / "tests" / "deployment" / "like_windows"))
    with started([sys.executable, ROOT / "manage.py"], environment, tmp_path / "log") as visitor:
        visitor.generate("ufes-computing")
    assert besides_the_greeting(tmp_path / "log") == []
    with closing(sqlite3.connect(tmp_path / "quadro.sqlite3")) as database:
        assert database.execute("SELECT status, hard, deaths FROM timetable_search").fetchall() == [("queued", 0, 0)]
        assert database.execute("SELECT name FROM timetable_worker").fetchall() == []
