"""Real workers, a Redis server of the test's own, and an empty PostgreSQL database."""

import os
import shutil
import socket
import subprocess
import sys
import time
import uuid
from pathlib import Path
from urllib.parse import quote, urlsplit

import pytest

ROOT = Path(__file__).resolve().parents[2]


def wait_for(condition, seconds=120):
    """Returns the condition's first true value. The limit is for a hang, and allows for a first compilation."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return value


def free_port():
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        return listener.getsockname()[1]


def product_environment(**extra):
    """For a process of the product that shares the tests' data folder and database."""
    from django.db import connection

    name = connection.settings_dict["NAME"]
    if connection.vendor == "sqlite":
        url = f"sqlite:///{quote(name)}"
    else:
        url = urlsplit(os.environ["DATABASE_URL"])._replace(path=f"/{name}").geturl()
    return os.environ | {"DJANGO_SETTINGS_MODULE": "timetable.settings", "DATABASE_URL": url} | extra


@pytest.fixture
def spawn():
    """Starts a process, and kills it when the test ends."""
    started = []

    def spawn(*command, **options):
        started.append(subprocess.Popen(command, stdin=subprocess.DEVNULL, **{"cwd": ROOT} | options))
        return started[-1]

    yield spawn
    for process in started:
        process.kill()
        process.wait()


@pytest.fixture
def start_worker(transactional_db, spawn):
    """`start_worker(**environment)` starts `quadro worker` on the tests' database."""

    def start(module="timetable", **extra):
        environment = product_environment(**{"QUADRO_THREADS": "1"} | extra)
        return spawn(sys.executable, "-m", module, "worker", env=environment)

    return start


@pytest.fixture
def worker(start_worker):
    return start_worker()


class RedisServer:
    """Keeps nothing on disk, so it comes back empty."""

    def __init__(self, spawn):
        self.spawn, self.port = spawn, free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"

    def start(self):
        options = ("--bind", "127.0.0.1", "--port", str(self.port), "--save", "")
        self.process = self.spawn("redis-server", *options, stdout=subprocess.DEVNULL)
        wait_for(self._listens)

    def stop(self):
        self.process.kill()
        self.process.wait()

    def _listens(self):
        with socket.socket() as client:
            return client.connect_ex(("127.0.0.1", self.port)) == 0


@pytest.fixture
def redis_server(spawn):
    if not shutil.which("redis-server"):
        pytest.skip("redis-server is not installed")
    server = RedisServer(spawn)
    server.start()
    return server


@pytest.fixture
def postgres_url():
    """A new database on the server of QUADRO_TEST_POSTGRES, dropped afterwards."""
    import psycopg

    server = os.environ.get("QUADRO_TEST_POSTGRES", "postgres://postgres@127.0.0.1:5432/postgres")
    try:
        admin = psycopg.connect(server, autocommit=True, connect_timeout=5)
    except psycopg.OperationalError:
        pytest.skip("PostgreSQL is not running; QUADRO_TEST_POSTGRES names another server")
    name = f"quadro_test_{uuid.uuid4().hex}"
    with admin:
        admin.execute(f"CREATE DATABASE {name} ENCODING 'UTF8' TEMPLATE template0")
        yield urlsplit(server)._replace(path=f"/{name}").geturl()
        admin.execute(f"DROP DATABASE {name} WITH (FORCE)")
