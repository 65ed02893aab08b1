"""Tags and filters that every template has."""

from __future__ import annotations

from django import template
from django.template import Context
from django.urls import reverse
from django.utils.html import format_html

from timetable.manual.topics import help_address
from timetable.models import Role
from timetable.runs.workers import live_workers
from timetable.web.language import figure, say, signed

register = template.Library()
for shared in (say, figure, signed):
    register.filter(shared)


@register.simple_tag(takes_context=True)
def nav_link(context: Context, label: str, route: str, *args: object) -> str:
    """A menu entry. `section` in a page's context names the route to mark when the page is not that route's own."""
    url = reverse(route, args=args)
    request = context.get("request")
    current = context.get("section") == route or (request is not None and request.path == url)
    html = '<a class="nav-link active" aria-current="page" href="{}">{}</a>'
    return format_html(html if current else '<a class="nav-link" href="{}">{}</a>', url, label)


@register.simple_tag(takes_context=True)
def help_url(context: Context) -> str | None:
    """The address of the part of the manual that explains this page, if there is one."""
    match = getattr(context.get("request"), "resolver_match", None)
    is_teacher = getattr(context.get("user"), "role", None) == Role.TEACHER
    return help_address(match.view_name, is_teacher) if match else None


@register.inclusion_tag("web/worker_notice.html")
def worker_notice() -> dict[str, bool]:
    return {"alive": live_workers().exists()}
