import os
import re
import signal
import socket
import sqlite3
import subprocess
import sys
from contextlib import closing
from http.cookiejar import CookieJar
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import pytest
from django.core.management import CommandError, call_command

from tests.deployment.site import clean_environment
from tests.support.processes import wait_for


def exists(pid):
    try:
        os.kill(pid, 0)
    except ProcessLookupError:
        return False
    return True


def test_start_serves_the_demo_replaces_a_dead_worker_and_ends_with_ctrl_c(spawn, tmp_path):
    environment = os.environ | {"QUADRO_DATA_DIR": str(tmp_path), "DJANGO_SETTINGS_MODULE": "timetable.settings"}
    environment.pop("DATABASE_URL", None)
    command = (sys.executable, "manage.py", "start", "--demo", "--port", "0")
    server = spawn(*command, env=environment, stdout=subprocess.PIPE, text=True)
    printed = ""
    while "running at" not in printed:
        printed += (line := server.stdout.readline())
        assert line, printed
    passwords = dict(re.findall(r"user: (\w+) +password: (\S+)", printed))
    assert list(passwords) == ["admin", "coordinator", "teacher"]

    browser = build_opener(ProxyHandler({}), HTTPCookieProcessor(CookieJar()))
    with browser.open(re.search(r"http://\S+", printed)[0]) as door:
        token = re.search(r'name="csrfmiddlewaretoken" value="(\w+)"', door.read().decode())[1]
    form = {"username": "admin", "password": passwords["admin"], "csrfmiddlewaretoken": token}
    with browser.open(door.url, urlencode(form).encode()) as terms:
        assert "Colégio Polivalente 1985" in terms.read().decode()

    def worker_pids():
        with closing(sqlite3.connect(tmp_path / "quadro.sqlite3")) as database:
            return {int(name.split("-")[-2]) for (name,) in database.execute("SELECT name FROM timetable_worker")}

    (first,) = wait_for(worker_pids)
    os.kill(first, signal.SIGKILL)
    (second,) = wait_for(lambda: worker_pids() - {first})
    assert exists(second)
    server.send_signal(signal.SIGINT)
    assert server.wait(60) == 0
    assert not exists(second)


def test_a_worker_ends_when_quadro_is_killed(spawn, tmp_path):
    server = spawn(
        sys.executable, "manage.py", "start", "--port", "0", env=clean_environment(tmp_path), stdout=subprocess.PIPE
    )
    next(line for line in server.stdout if b"running at" in line)
    with closing(sqlite3.connect(tmp_path / "quadro.sqlite3")) as database:
        wait_for(lambda: database.execute("SELECT name FROM timetable_worker WHERE state = 'idle'").fetchall(), 300)
        server.kill()
        wait_for(lambda: not database.execute("SELECT name FROM timetable_worker").fetchall(), 25)


def test_a_port_in_use_is_named(monkeypatch):
    monkeypatch.setattr(signal, "signal", lambda *arguments: None)
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(CommandError, match=f"port {port}: .* Choose another with --port"):
            call_command("start", port=port)
