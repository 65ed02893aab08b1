"""A teacher's duties outside the classroom, which make their wishes weigh more."""

from __future__ import annotations

from collections.abc import Iterable

from django.utils.translation import gettext_lazy as _

# The weights of the IFFar study (2018).
DUTIES = {
    "study_leave": (10, _("Study leave")),
    "management": (7, _("Management post")),
    "projects": (5, _("Research or outreach projects")),
    "committees": (3, _("Outside committees")),
    "other": (2, _("Other duties")),
}


def priority_of(duties: Iterable[str]) -> int:
    return max((DUTIES[duty][0] for duty in duties if duty in DUTIES), default=1)
