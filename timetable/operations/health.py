"""Whether the database, the broker and the workers are there, and why not."""

from __future__ import annotations

import re
import socket
from collections.abc import Callable, Iterable
from typing import Any

from django.db import Error

from timetable.models import Term
from timetable.runs import broker
from timetable.runs.workers import live_workers

PARTS = ("database", "broker", "workers")

# Anyone may read /health, so an error's own text, with its hosts and user names, is only matched against these.
_CAUSES = {
    r"password|authenticat|NOAUTH|WRONGPASS|role .* does not exist|pg_hba": "{} does not accept the user or password.",
    r"no such (table|column)|(relation|column) .* does not exist": "{} is not set up. Run `quadro setup`.",
    r"database .* does not exist|DB index": "{} has no database of that name or number.",
    r"refused": "{} refuses the connection.",
    r"resolve|translate host|not known|name resolution|getaddrinfo": "{} has a host name that cannot be found.",
    r"timeout|timed out": "{} does not answer in time.",
    r"SSL|certificate": "{} gives no secure connection.",
    r"locked|too many (clients|connections)": "{} is too busy.",
    r"malformed|not a database|unable to open|disk": "{} has a file that cannot be read or written.",
}
_ABSENT = {"workers": "No worker is running.", "local-worker": "No worker is running on this host."}


def _database() -> bool:
    Term.objects.exists()  # a table, so that a database which was never set up fails too
    return True


def _broker() -> bool:
    """Without Redis, workers are called through the database."""
    if not broker.uses_redis():
        return _database()
    with broker.connected():
        return True


CHECKS: dict[str, Callable[[], int]] = {
    "database": _database,
    "broker": _broker,
    "workers": lambda: live_workers().count(),
    "local-worker": lambda: live_workers().filter(name__startswith=f"{socket.gethostname()}-").exists(),
}


def health(parts: Iterable[str] = PARTS, *, private: bool = False) -> dict[str, Any]:
    """True or false for each part, but a count for the workers. `ok` is whether all are there.

    If one is not, `why` has a sentence for it. With `private`, the error's own text follows that.
    """
    report, why = {}, {}
    for part in parts:
        try:
            report[part] = CHECKS[part]()
        except Exception as error:  # Redis's transport has errors of many kinds
            report[part] = 0 if part == "workers" else False
            why[part] = _cause(error) + (f" ({' '.join(str(error).split())})" if private else "")
        else:
            why |= {} if report[part] else {part: _ABSENT[part]}
    return {"ok": not why, **report, **({"why": why} if why else {})}


def _cause(error: Exception) -> str:
    if isinstance(error, ImportError):
        return f"The Python package {error.name} is missing. Install Quadro again."
    matching = (cause for pattern, cause in _CAUSES.items() if re.search(pattern, str(error), re.IGNORECASE))
    otherwise = f"{{}} fails with {type(error).__name__}. `quadro health` says more."
    return next(matching, otherwise).format("The database" if isinstance(error, Error) else "Redis")
