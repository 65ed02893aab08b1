from typing import Any

from django import template

from timetable.days.arranging import undecided
from timetable.days.published import Published
from timetable.models import Term

register = template.Library()


@register.inclusion_tag("days/undecided.html")
def undecided_changes(term: Term) -> dict[str, Any]:
    """Warns of arrangements that a publication, a rollback or a change to the calendar has put out of effect."""
    return {"term": term, "count": len(undecided(Published(term)))}
