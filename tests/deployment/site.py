"""An install of Quadro in processes of its own, and a visitor to it over HTTP."""

import json
import os
import re
import signal
import subprocess
import sys
from contextlib import contextmanager
from http.client import HTTPConnection
from http.cookies import SimpleCookie
from importlib.resources import files
from urllib.parse import urlencode

from django.urls import reverse

from tests.support.processes import ROOT, wait_for

_INHERITED = ("PATH", "HOME", "LANG", "TMPDIR", "XDG_CACHE_HOME", "QUADRO_CACHE_DIR", "PGPASSWORD", "PGPASSFILE")


def clean_environment(data_dir, **settings):
    inherited = {name: os.environ[name] for name in _INHERITED if name in os.environ}
    return inherited | {"QUADRO_DATA_DIR": str(data_dir), "QUADRO_THREADS": "1"} | settings


def quadro(environment, *arguments, check=True, **options):
    command = [sys.executable, "-m", "timetable", *map(str, arguments)]
    done = subprocess.run(command, env=environment, cwd=ROOT, capture_output=True, timeout=300, **options)
    assert not check or done.returncode == 0, done.stderr.decode()
    return done


def first_password(output):
    return re.search(r"user: admin\s+password: (\S+)", output)[1]


@contextmanager
def started(command, environment, log, **headers):
    """Runs `quadro start` and gives its administrator, signed in. Afterwards Ctrl-C must end it well."""
    with log.open("w") as output:
        command = [*command, "start", "--port", "0"]
        process = subprocess.Popen(command, cwd=log.parent, env=environment, stdout=output, stderr=output)
    try:
        wait_for(lambda: "Its data is in" in log.read_text() or process.poll() is not None)
        assert process.poll() is None, log.read_text()
        visitor = Visitor(int(re.search(r"running at \S+:(\d+)", log.read_text())[1]), **headers)
        visitor.sign_in(first_password(log.read_text()))
        yield visitor
    finally:
        process.send_signal(signal.SIGINT)
        process.wait(60)
    assert process.returncode == 0


def besides_the_greeting(log):
    """The lines of a log that a start without trouble does not print."""
    greeting = r"$|Sign in with|  user: |Quadro is running at|Its data is in|For a lost password"
    return [line for line in log.read_text().splitlines() if not re.match(greeting, line)]


class Visitor:
    """Keeps cookies as a browser would. `headers` are those that a proxy would add."""

    def __init__(self, port, **headers):
        self.port, self.headers, self.cookies = port, headers, SimpleCookie()

    def ask(self, method, path, body=None, **headers):
        connection = HTTPConnection("127.0.0.1", self.port, timeout=60)
        cookies = "; ".join(f"{name}={cookie.value}" for name, cookie in self.cookies.items())
        try:
            connection.request(method, path, body, self.headers | {"Cookie": cookies} | headers)
            response = connection.getresponse()
            response.text = response.read().decode(errors="replace")
        finally:
            connection.close()
        for line in response.headers.get_all("Set-Cookie", ()):
            self.cookies.load(line)
        return response

    def submit(self, path, **fields):
        self.ask("GET", path)
        body = urlencode(fields | {"csrfmiddlewaretoken": self.cookies["csrftoken"].value})
        return self.ask("POST", path, body, **{"Content-Type": "application/x-www-form-urlencoded"})

    def sign_in(self, password):
        assert self.submit(reverse("sign_in"), username="admin", password=password).status == 302
        self.token = re.search(r'id="secret" value="(.+?)"', self.submit(reverse("api_token_list"), name="test").text)[
            1
        ]

    def api(self, method, path, body=None):
        headers = {"Authorization": f"Bearer {self.token}", "Content-Type": "application/json"}
        return json.loads(self.ask(method, f"/api/v1{path}", body, **headers).text)

    def generate(self, example):
        """Loads an example school and searches until no conflict is left. Returns the run's path in the API."""
        term = self.api("POST", "/terms", (files("timetable") / "examples" / f"{example}.json").read_bytes())
        path = "/runs/{id}".format(**self.api("POST", f"/terms/{term['id']}/runs", json.dumps({"seconds": 600})))
        wait_for(lambda: (run := self.api("GET", path))["hard"] == 0 or run["status"] == "failed", 300)
        return path

    def make_timetable(self, example):
        """Returns the finished run's status, its conflicts, and the number of its lessons."""
        path = self.generate(example)
        self.api("POST", f"{path}/stop")
        wait_for(lambda: self.api("GET", path)["status"] not in ("queued", "running"))
        run = self.api("GET", path)
        assert run["lessons"], run
        return run["status"], run["hard"], len(run["lessons"])

    def health(self):
        try:
            return json.loads(self.ask("GET", "/health").text)
        except ConnectionError:
            return {}
