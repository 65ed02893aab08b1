"""The settings that take more than one line to read from the environment. A wrong one is refused by its name."""

from __future__ import annotations

import logging
import os
import secrets
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit
from zoneinfo import ZoneInfo

from django.core.exceptions import ImproperlyConfigured
from environ import Env

from timetable import addresses

_YES, _NO = ("true", "on", "yes", "y", "ok", "1"), ("false", "off", "no", "n", "0", "")
_IMPLICIT_TLS_PORT, _STARTTLS_PORTS = 465, (25, 587, 2525)


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def flag(name: str) -> bool:
    if (value := text(name).lower()) not in _YES + _NO:
        raise ImproperlyConfigured(f"{name} must be true or false, and is {value!r}.")
    return value in _YES


def count(name: str, default: int) -> int:
    value = text(name, str(default))
    if not (value.isdecimal() and int(value) > 0):
        raise ImproperlyConfigured(f"{name} must be a whole number above 0, and is {value!r}.")
    return int(value)


def language(offered: list[str]) -> str:
    """pt, pt_BR and pt-BR all mean pt-br."""
    value = text("QUADRO_LANGUAGE", "en")
    code = value.lower().replace("_", "-")
    if not (alike := [one for one in offered if one.partition("-")[0] == code.partition("-")[0]]):
        raise ImproperlyConfigured(f"QUADRO_LANGUAGE must be one of {', '.join(offered)}, and is {value!r}.")
    return code if code in alike else alike[0]


def time_zone() -> str:
    value = text("QUADRO_TIME_ZONE", "America/Sao_Paulo")
    try:
        return ZoneInfo(value).key
    except (KeyError, ValueError, OSError):
        raise ImproperlyConfigured(f"QUADRO_TIME_ZONE must be like America/Manaus, and is {value!r}.") from None


def log_level() -> str:
    if (value := text("QUADRO_LOG_LEVEL", "WARNING").upper()) not in logging.getLevelNamesMapping():
        raise ImproperlyConfigured(f"QUADRO_LOG_LEVEL must be DEBUG, INFO, WARNING or ERROR, and is {value!r}.")
    return value


def hsts_reach(production: bool) -> tuple[bool, bool]:
    """Whether HSTS covers subdomains, and whether browsers may build that in."""
    subdomains, preload = flag("QUADRO_HSTS_SUBDOMAINS"), flag("QUADRO_HSTS_PRELOAD")
    if preload and not subdomains:
        raise ImproperlyConfigured(
            "QUADRO_HSTS_PRELOAD needs QUADRO_HSTS_SUBDOMAINS: browsers preload both or neither."
        )
    if subdomains and not production:
        raise ImproperlyConfigured("QUADRO_HSTS_SUBDOMAINS has no effect without QUADRO_PRODUCTION.")
    return subdomains, preload


def data_dir() -> Path:
    shared = Path(text("XDG_DATA_HOME", "~/.local/share"))
    folder = Path(text("QUADRO_DATA_DIR") or shared / "quadro").expanduser().resolve()
    with suppress(OSError):
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    if not (folder.is_dir() and os.access(folder, os.W_OK)):
        raise ImproperlyConfigured(f"Cannot write in {folder}. Set QUADRO_DATA_DIR to a folder for Quadro's data.")
    return folder


def stored_secret(file: Path) -> str:
    """This install's own secret, made at the first start."""
    if not file.exists():
        unfinished = file.with_suffix(f".{os.getpid()}")
        unfinished.touch(mode=0o600)
        unfinished.write_text(secrets.token_urlsafe(50))
        unfinished.replace(file)
    return file.read_text().strip()


def _url(name: str, *schemes: str) -> str:
    return text(name) and addresses.service_url(name, text(name), *schemes)


def database(folder: Path) -> dict[str, Any]:
    url = _url("DATABASE_URL", "postgres", "postgresql", "sqlite")
    embedded = {"ENGINE": "django.db.backends.sqlite3", "NAME": str(folder / "quadro.sqlite3")}
    config: dict[str, Any] = Env.db_url_config(url) if url else embedded
    if config["ENGINE"] == embedded["ENGINE"]:
        # A transaction that reads and then writes fails at once with "database is locked", whatever the timeout.
        # IMMEDIATE makes it wait for its turn at the start instead, and WAL keeps readers out of that queue.
        pragmas = "PRAGMA journal_mode=WAL; PRAGMA synchronous=NORMAL"
        options = {"transaction_mode": "IMMEDIATE", "timeout": 30, "init_command": pragmas}
    elif config["NAME"] or "service" in config.get("OPTIONS", {}):
        options = {"connect_timeout": 5}
    else:
        raise ImproperlyConfigured("DATABASE_URL must end in the database's name, as postgres://host:5432/quadro does.")
    return {"CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True, **config, "OPTIONS": options | config.get("OPTIONS", {})}


def broker() -> tuple[str | None, dict[str, Any]]:
    """Celery's broker and its options. Without Redis there is none, and workers watch the database instead."""
    if not (url := _url("REDIS_URL", "redis", "rediss", "redis+socket")):
        return None, {}
    if not url.startswith("redis+socket") and not (urlsplit(url).path.strip("/") or "0").isdecimal():
        raise ImproperlyConfigured("REDIS_URL must end in a database's number, as redis://host:6379/0 does.")
    return url, {"global_keyprefix": "quadro:", "socket_connect_timeout": 2, "socket_timeout": 5}


def mail() -> dict[str, Any]:
    """Django's EMAIL_ settings."""
    url = _url("EMAIL_URL", "smtp+tls", *Env.EMAIL_SCHEMES) or "dummymail://"
    if not url.startswith("smtp"):
        return dict(Env.email_url_config(url))
    if not (parts := urlsplit(url)).hostname or "," in parts.netloc:
        raise ImproperlyConfigured("EMAIL_URL must name one server, as smtp+tls://user:password@host:587 does.")
    config = dict(Env.email_url_config(url, backend="timetable.accounts.smtp.EmailBackend"))
    # A server on 465 waits for TLS from the first byte, and one on 587 for the command STARTTLS, whatever we call it.
    smtps = parts.scheme == "smtps" and parts.port not in _STARTTLS_PORTS
    if smtps or parts.port == _IMPLICIT_TLS_PORT or config.get("EMAIL_USE_SSL"):
        config |= {"EMAIL_USE_SSL": True, "EMAIL_USE_TLS": False, "EMAIL_PORT": parts.port or _IMPLICIT_TLS_PORT}
    return config


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
