from collections.abc import Iterable
from typing import Any

from django import template

from timetable.accounts.permissions import own_records
from timetable.names import shift_name

register = template.Library()


@register.inclusion_tag("availability/reminder.html")
def collection_reminder(user: Any) -> dict[str, Any]:
    """Asks a teacher for the availability that a term is waiting for."""
    return {"waiting": [row for row in own_records(user) if row.term.collection_open and row.answered_at is None]}


@register.filter
def shift_names(shifts: Iterable[str]) -> str:
    return ", ".join(map(shift_name, shifts))
