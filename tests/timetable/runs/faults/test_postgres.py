import os
import sys

import psycopg

from tests.support.processes import wait_for

QUEUE_A_RUN = """
from django.core.management import call_command
from tests.support.terms import example_problem
from timetable.terms.documents import create_term
from timetable.runs.queue import start_run
call_command("migrate", verbosity=0)
start_run(create_term(example_problem("ufes-computing")), None, method="tabu", seconds=600)
"""
OTHERS = "FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()"


def test_a_run_outlasts_dropped_database_connections(postgres_url, spawn, tmp_path):
    environment = os.environ | {"DATABASE_URL": postgres_url, "QUADRO_DATA_DIR": str(tmp_path), "QUADRO_THREADS": "1"}
    environment["DJANGO_SETTINGS_MODULE"] = "timetable.settings"
    assert spawn(sys.executable, "manage.py", "shell", "-v0", "-c", QUEUE_A_RUN, env=environment).wait(120) == 0
    worker = spawn(sys.executable, "manage.py", "worker", env=environment)

    with psycopg.connect(postgres_url, autocommit=True) as database:

        def row(query):
            return database.execute(query).fetchone()

        def drop_connections():
            assert row(f"SELECT count(pg_terminate_backend(pid)) {OTHERS}")[0] >= 1

        (elapsed,) = wait_for(lambda: row("SELECT elapsed FROM timetable_search WHERE hard = 0"), 300)
        drop_connections()
        wait_for(lambda: row(f"SELECT 1 FROM timetable_search WHERE elapsed > {elapsed} + 1"))
        database.execute("UPDATE timetable_run SET stop_requested = true")
        drop_connections()  # the one that will store the result among them
        wait_for(lambda: row("SELECT 1 FROM timetable_run WHERE finished_at IS NOT NULL"))
        assert row("SELECT status, hard FROM timetable_run") == ("done", 0)
        assert row("SELECT claims, deaths FROM timetable_search") == (1, 0)
        assert row("SELECT count(*) FROM timetable_timetable") == (1,)
    assert worker.poll() is None
