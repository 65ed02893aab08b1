import shlex
import signal
import socket
import subprocess
import sys
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import connection
from django.utils.module_loading import import_string
from waitress import create_server

from timetable.operations.health import health
from timetable.operations.supervisor import supervised_workers

_WEB_THREADS = 8
_EVERYWHERE = ("0.0.0.0", "::")


class Command(BaseCommand):
    help = "Runs all of Quadro: sets the database up, then starts the web server and a worker. Ctrl-C stops them."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--demo", action="store_true", help="add the example schools and an account for each role")
        parser.add_argument("--host", default="127.0.0.1", help="the address to listen on (default: %(default)s)")
        parser.add_argument("--port", type=int, default=8000, help="0 takes any free one (default: %(default)s)")
        parser.add_argument("--workers", type=int, default=1, help="searches that may run at once (default: 1)")

    def handle(self, *args: Any, demo: bool, host: str, port: int, workers: int, **options: Any) -> None:
        if not 0 <= workers <= 64:
            raise CommandError("--workers must be from 0 to 64.")
        for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
            signal.signal(getattr(signal, name, signal.SIGTERM), _stop)
        with _listen(host, port) as listener:  # first, so that a second start changes nothing under the first
            call_command("setup", demo=demo, stdout=self.stdout)
            if trouble := health(["broker"], private=True).get("why"):
                self.stderr.write(f"Check REDIS_URL: runs wait until Redis answers. {trouble['broker']}")
            connection.close()
            with supervised_workers(workers):
                self._serve(listener, host)

    def _serve(self, listener: socket.socket, host: str) -> None:
        shown = "127.0.0.1" if host in _EVERYWHERE else f"[{host}]" if ":" in host else host
        settings.ALLOWED_HOSTS.append(shown)
        server = create_server(
            import_string(settings.WSGI_APPLICATION),
            sockets=[listener],
            threads=_WEB_THREADS,
            ident="Quadro",
            clear_untrusted_proxy_headers=not settings.PRODUCTION,  # there, a proxy says whether HTTPS was used
        )
        self.stdout.write(f"\nQuadro is running at http://{shown}:{listener.getsockname()[1]}/  (Ctrl-C stops it)")
        self.stdout.write(f"Its data is in {settings.DATA_DIR}")
        self.stdout.write(f"For a lost password: {_command_for_a_lost_password()}")
        if host in _EVERYWHERE and not settings.SITE_URL:
            self.stdout.write("For other computers to reach it, set QUADRO_URL to the address that they will type.")
        self.stdout.flush()
        server.run()


def _command_for_a_lost_password() -> str:
    """For cmd.exe on Windows, and for sh elsewhere."""
    program = [sys.executable, sys.argv[0]] if sys.argv[0].endswith(".py") else [sys.argv[0]]
    words = [*program, "changepassword", "admin"]
    if sys.platform == "win32":
        return f'set "QUADRO_DATA_DIR={settings.DATA_DIR}" && {subprocess.list2cmdline(words)}'
    return f"QUADRO_DATA_DIR={shlex.quote(str(settings.DATA_DIR))} {shlex.join(words)}"


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError) as error:
        cause = getattr(error, "strerror", error)
        raise CommandError(f"Cannot listen on {host}, port {port}: {cause}. Choose another with --port.") from error


def _stop(number: int, _: object) -> None:
    signal.signal(number, signal.SIG_IGN)  # a second Ctrl-C must not cut short the stopping of the workers
    sys.exit(0)
