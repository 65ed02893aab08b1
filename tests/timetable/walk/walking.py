"""Visiting a route as someone, and leaving no trace."""

import re
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import dataclass

from django.db import connection, transaction
from django.urls import reverse

from tests.cast import ROLES

NOBODY = frozenset()
ADMIN = frozenset({"admin"})
OWNERS = ADMIN | {"coordinator"}
PLANNERS = OWNERS | {"other_coordinator"}
MEMBERS = PLANNERS | {"teacher"}
ANYONE = frozenset(ROLES)

_WRITE = re.compile(r'(?:INSERT INTO|UPDATE|DELETE FROM) "timetable_')
# What reading may write: a lock, a token's last use, and the stamps that a feed has given its events.
_HARMLESS = re.compile(
    r'SET "revision" = "timetable_term"."revision" WHERE|SET "last_used_on"'
    r'|^(INSERT INTO|UPDATE) "timetable_servedfeed"'
)


@dataclass(frozen=True)
class Route:
    """`data` is what to post. `refusal` is the status for someone signed in who may not. `bearer` takes a token."""

    name: str
    args: str = ""
    query: str = ""
    get: frozenset = NOBODY
    post: frozenset = NOBODY
    put: frozenset = NOBODY
    data: str = ""
    refusal: int = 403
    bearer: bool = False

    def url(self, keys):
        path = reverse(self.name, args=[word[1:] if word[0] == "=" else keys[word] for word in self.args.split()])
        return f"{path}?{self.query.format_map(keys)}" if self.query else path


@contextmanager
def undone(client):
    """Yields the writes to the product's tables, and then takes them and the client's new cookies back."""
    writes, cookies = [], deepcopy(client.cookies)

    def note(execute, sql, *rest):
        if _WRITE.match(sql) and not _HARMLESS.search(sql):
            writes.append(sql[:60])
        return execute(sql, *rest)

    client.raise_request_exception = False
    with transaction.atomic(), connection.execute_wrapper(note):
        yield writes
        transaction.set_rollback(True)
    client.cookies = cookies


def visit(cast, keys, role, route, method="get", **headers):
    """The response, with `writes`."""
    client, body, kind = cast.client(role), route.data.format_map(keys), "application/x-www-form-urlencoded"
    if route.bearer:
        headers["Authorization"], body, kind = f"Bearer {keys['bearers'].get(role)}", "{}", "application/json"
    with undone(client) as writes:
        response = client.generic(
            method.upper(), route.url(keys), "" if method == "get" else body, kind, headers=headers
        )
    response.writes = writes
    return response


def reader(route):
    """Whose view of the route to look at: the teacher has pages of their own, and otherwise the admin sees most."""
    return "stranger" if route.get == ANYONE else "teacher" if route.get == MEMBERS else "admin"


def is_html(response):
    return response.status_code == 200 and response["Content-Type"].startswith("text/html")


def status(response):
    """With the cause of a crash."""
    return f"{response.status_code} {response.exc_info[1]!r}" if response.exc_info else response.status_code
