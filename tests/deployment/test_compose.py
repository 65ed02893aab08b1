"""Runs the commands of docker-compose.yml without Docker, from a clean install, on real PostgreSQL and Redis.

Only addresses are replaced: the hosts `postgres` (with its password) and `redis`, and the web server's port.
"""

import re
import secrets
import subprocess
import sys

import yaml

from tests.deployment.installs import clean_install
from tests.deployment.site import Visitor, clean_environment, first_password, quadro
from tests.support.processes import ROOT, RedisServer, free_port, wait_for

COMPOSE = (ROOT / "docker-compose.yml").read_text()
SERVICES = yaml.safe_load(COMPOSE)["services"]
DOCKERFILE = (ROOT / "Dockerfile").read_text()
EXAMPLE = (ROOT / ".env.example").read_text()
URL = "https://quadro.example.org"


def test_the_file_follows_the_compose_specification():
    command = [sys.executable, "-m", "check_jsonschema", "--builtin-schema=vendor.compose-spec", "docker-compose.yml"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_no_secret_has_a_default_and_nothing_but_the_web_server_is_exposed():
    required = set(re.findall(r"\$\{(\w+):\?", COMPOSE))
    assert required == {"QUADRO_URL", "QUADRO_SECRET_KEY", "POSTGRES_PASSWORD"}
    assert dict(re.findall(r"(?m)^(\w+)=(.*)$", EXAMPLE)) == dict.fromkeys(required, "")
    assert set(re.findall(r"\$\{(\w+)", COMPOSE)) <= set(re.findall(r"(?m)^#?(\w+)=", EXAMPLE))
    assert {name: row["ports"] for name, row in SERVICES.items() if "ports" in row} == {
        "web": ["127.0.0.1:${QUADRO_PORT:-8000}:8000"]
    }
    assert [name for name, row in SERVICES.items() if "healthcheck" not in row] == ["setup"]
    assert re.findall(r"(?m)^USER (.*)", DOCKERFILE) == ["quadro"]


def test_production_refuses_to_start_without_its_secret(tmp_path):
    done = quadro(clean_environment(tmp_path, QUADRO_PRODUCTION="true", QUADRO_URL=URL), "check", check=False)
    assert done.returncode and b"set QUADRO_SECRET_KEY" in done.stderr


def test_the_services_of_a_clean_install_make_a_timetable_and_report_their_health(tmp_path, postgres_url, spawn):
    def spawn_redis(*_, **options):
        return spawn(*SERVICES["redis"]["command"], "--bind", "127.0.0.1", "--port", str(redis.port), **options)

    install, redis, port = clean_install("usual"), RedisServer(spawn_redis), free_port()
    given = {"QUADRO_URL": URL, "QUADRO_SECRET_KEY": secrets.token_hex(32), "POSTGRES_PASSWORD": "a#b/ç%41"}
    settings = {
        name: re.sub(r"\$\{(\w+):\?[^}]*\}", lambda found: given[found[1]], value)
        for name, value in SERVICES["web"]["environment"].items()
    }
    assert settings.pop("PGPASSWORD") == given["POSTGRES_PASSWORD"]
    assert settings["DATABASE_URL"] == "postgres://quadro@postgres:5432/quadro"
    settings |= {
        "DATABASE_URL": postgres_url,
        "REDIS_URL": settings["REDIS_URL"].replace("redis:6379", f"127.0.0.1:{redis.port}"),
    }
    where = {"env": install.environment(tmp_path, **settings), "cwd": tmp_path}

    def local(command):
        return install.command(*(re.sub(r"[\d.]+:8000", f"127.0.0.1:{port}", word) for word in command))

    def run(command):
        return subprocess.run(local(command), capture_output=True, text=True, timeout=600, **where)

    def healthy(name):
        return run(SERVICES[name]["healthcheck"]["test"][1:]).returncode == 0

    assert "No module named 'pytest'" in run(["python", "-c", "import pytest"]).stderr
    assert "no issues" in run(["quadro", "check", "--deploy", "--fail-level=WARNING"]).stdout
    setup = run(SERVICES["setup"]["command"])
    assert setup.stderr == ""
    assert not healthy("worker")
    redis.start()
    log = tmp_path / "log"
    with log.open("a") as output:
        started = {
            name: spawn(*local(SERVICES[name]["command"]), stdout=output, stderr=output, **where)
            for name in ("web", "worker", "sweep")
        }
    try:
        proxied = Visitor(port, **{"Host": "quadro.example.org", "X-Forwarded-Proto": "https", "Origin": URL})
        well = {"ok": True, "database": True, "broker": True, "workers": 1}
        wait_for(lambda: proxied.health() == well or log.read_text())
        assert log.read_text() == ""
        assert [name for name in started if not healthy(name)] == []
        assert Visitor(port, Host="quadro.example.org").ask("GET", "/").headers["Location"] == f"{URL}/"

        proxied.sign_in(first_password(setup.stdout))
        assert proxied.cookies["sessionid"]["secure"]
        assert proxied.ask("GET", "/").headers["Strict-Transport-Security"] == "max-age=31536000"
        assert "--bs-blue" in proxied.ask("GET", "/static/bootstrap/css/bootstrap.min.css").text
        assert proxied.make_timetable("campus") == ("done", 0, 834)
        assert log.read_text() == ""
        started["worker"].terminate()
        assert started["worker"].wait(60) == 0

        redis.stop()
        report = proxied.health()
        assert report.pop("why") == {"broker": "Redis refuses the connection.", "workers": "No worker is running."}
        assert report == {"ok": False, "database": True, "broker": False, "workers": 0}
        assert (healthy("web"), healthy("sweep")) == (True, False)
    finally:
        started["web"].terminate()  # so that gunicorn ends its own workers
        started["web"].wait(60)
