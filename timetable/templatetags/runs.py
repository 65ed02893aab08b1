"""A run's kind and method, in words."""

from django import template

from solver.methods import METHODS
from timetable.models import Run
from timetable.runs.kinds import kind_of
from timetable.web.language import say

register = template.Library()


@register.filter
def kind_title(run: Run) -> str:
    return str(kind_of(run.kind).title)


@register.filter
def method_title(run: Run) -> str:
    return say(METHODS[run.method].title) if run.method in METHODS else run.method
