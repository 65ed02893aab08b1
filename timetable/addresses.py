"""Reads the settings that are addresses. No message here repeats a value, since one may hold a password."""

from __future__ import annotations

import re
from email.utils import formataddr
from urllib.parse import quote, unquote, urlsplit

from django.core.exceptions import ImproperlyConfigured

_HOST = r"(?:\[[0-9A-Fa-f:.]+\]|[\w.%-]*)(?::(\d{0,5}))?"
_USUAL_PORTS = {"http": 80, "https": 443}


def service_url(name: str, value: str, *schemes: str) -> str:
    """With the user and password escaped, so that `#`, `/`, `?`, `@` or an accent in them may be typed as it is."""
    scheme, separator, rest = value.strip().partition("://")
    if not separator or scheme not in schemes:
        raise ImproperlyConfigured(f"{name} must begin with {schemes[0]}://")
    if rest.startswith("/") or scheme == "sqlite":  # a file or a socket
        return f"{scheme}://{rest}"
    # The last @ ends the password, unless it is in an option after a whole address, as in host/db?user=a@b
    options = re.fullmatch(rf"((?:[^/?#]*@)?{_HOST}/[^?@]*)(\?\w+=[^/]*@[^/]*)", rest)
    credentials, at, place = (options[1] if options else rest).rpartition("@")
    hosts = re.split("[/?]", place)[0].split(",")  # PostgreSQL may be given several
    found = [re.fullmatch(_HOST, host) for host in hosts]
    if "#" in place or not all(host and int(host[1] or 0) < 2**16 for host in found):
        raise ImproperlyConfigured(f"{name} has a wrong host or port. Its form is {scheme}://user:password@host:port")
    credentials = ":".join(quote(_unescaped(part), safe="") for part in credentials.split(":", 1))
    return f"{scheme}://{credentials}{at}{place}{options[3] if options else ''}"


def _unescaped(text: str) -> str:
    """%40 is an @. A % that begins no such escape is itself."""
    try:
        return unquote(text, errors="strict")
    except UnicodeDecodeError:
        return text


def site_url(value: str) -> str:
    """As a browser writes it in the Origin header: in lower case, and without the scheme's usual port."""
    example = "such as https://quadro.example.org"
    if not value.lower().startswith(("http://", "https://")):
        raise ImproperlyConfigured(f"QUADRO_URL must begin with https:// or http://, {example}")
    try:
        parts = urlsplit(value)
        host, port = (parts.hostname or "").encode("idna").decode(), parts.port
    except ValueError:
        host = ""
    if "@" in value or not re.fullmatch(r"[a-z0-9._:-]+", host):
        raise ImproperlyConfigured(f"QUADRO_URL must have a host name and at most a port, {example}")
    if parts.path.strip("/") or parts.query or parts.fragment:
        advice = (
            f"Quadro cannot run under a folder of another site: give it a host name or a port of its own, {example}"
        )
        raise ImproperlyConfigured(f"QUADRO_URL must have no path after the host. {advice}")
    host = f"[{host}]" if ":" in host else host
    return f"{parts.scheme}://{host}" + ("" if port in (None, _USUAL_PORTS[parts.scheme]) else f":{port}")


def sender(value: str) -> str:
    """A From header. The name may hold commas, quotes and accents, and need not be quoted."""
    named = re.fullmatch(r"([^<>\r\n]*)<([^<>]*)>", value)
    name, address = (named[1].strip(), named[2].strip()) if named else ("", value)
    if quoted := re.fullmatch(r'"((?:[^"\\]|\\.)*)"', name):
        name = re.sub(r"\\(.)", r"\1", quoted[1])
    if not re.fullmatch(r"[\w!#$%&'*+/=?^`{|}~-]+(\.[\w!#$%&'*+/=?^`{|}~-]+)*@[\w-]+(\.[\w-]+)*", address, re.ASCII):
        forms = "quadro@example.org, or School <quadro@example.org>"
        raise ImproperlyConfigured(f"QUADRO_EMAIL_FROM must be one address without accents, written as {forms}")
    return formataddr((name, address))
