from typing import Any

from django import template

from timetable.accounts.permissions import own_records

register = template.Library()


@register.inclusion_tag("availability/reminder.html")
def collection_reminder(user: Any) -> dict[str, Any]:
    """Asks a teacher for the availability that a term is waiting for."""
    return {"waiting": [row for row in own_records(user) if row.term.collection_open and row.answered_at is None]}
