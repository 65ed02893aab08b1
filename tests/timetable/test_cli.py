import json
import os
import subprocess
import sys

from tests.support.processes import ROOT

LOAD_EVERY_PAGE = """
import sys
from django.template import engines
from django.urls import get_resolver
from timetable.wsgi import application
from timetable.runs.kinds import KINDS, kind_of
get_resolver().url_patterns, engines.all(), list(map(kind_of, KINDS))
print(sorted({"numba", "ortools", "solver"} & set(sys.modules)))
"""


def python(*arguments, **environment):
    environment = os.environ | {"DJANGO_SETTINGS_MODULE": "timetable.settings"} | environment
    return subprocess.run([sys.executable, *arguments], cwd=ROOT, env=environment, capture_output=True, text=True)


def test_solve_needs_no_database_and_no_data_folder(tmp_path):
    arguments = ("solve", "timetable/examples/small-school.json", "--json", "--threads", "1")
    done = python("manage.py", *arguments, QUADRO_DATA_DIR=str(tmp_path / "data"), DATABASE_URL="nonsense")
    assert (done.returncode, json.loads(done.stdout)["hard"], list(tmp_path.iterdir())) == (0, 0, [])


def test_help_lists_solve_beside_the_other_commands():
    listed = python("manage.py", "help").stdout.split()
    assert {"solve", "start", "worker", "sweep", "setup"} <= set(listed)


def test_the_web_process_imports_neither_numba_nor_or_tools():
    assert python("-c", LOAD_EVERY_PAGE).stdout == "['solver']\n"


def test_a_wrong_setting_is_named_without_a_traceback():
    done = python("manage.py", "check", QUADRO_PRODUCTION="1")
    assert (done.returncode, done.stderr) == (2, "With QUADRO_PRODUCTION, set QUADRO_SECRET_KEY and QUADRO_URL.\n")
