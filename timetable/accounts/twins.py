"""Accounts whose user names differ only in capitals, such as Érica and érica.

None can be made now, but an SQLite database of version 0.1.0 may hold some. They are kept, and the administrator told.
"""

from __future__ import annotations

from django.utils.translation import gettext

from timetable.models import User
from timetable.names import caseless


def twin_warnings() -> list[str]:
    keys = {caseless(name) for name in User.objects.filter(username_key=None).values_list("username", flat=True)}
    groups = ([user.username for user in User.objects.named(key)] for key in sorted(keys))
    warning = gettext(
        "The user names %(names)s differ only in capitals. Each account is kept, and signs in with its exact spelling. "
        "To end the confusion, change one of the names under Accounts."
    )
    return [warning % {"names": ", ".join(names)} for names in groups if len(names) > 1]
