"""The public page's list of classes."""

from __future__ import annotations

from datetime import timedelta
from functools import partial
from typing import Any, NamedTuple

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import get_language
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe

from timetable.accounts.views.access import public
from timetable.days.published import Published
from timetable.grids.board import band_of
from timetable.grids.stored import Frozen, frozen
from timetable.models import PublicLink, School
from timetable.names import folded, natural, shift_name

COOKIE, REMEMBERED_FOR = "class", timedelta(days=365)
MOST_UNFOLDED = 40  # classes. A longer list shows its courses or shifts first


class Listed(NamedTuple):
    key: str
    name: str
    words: str  # by which a search finds it


def remember_class(request: HttpRequest, response: HttpResponse, token: str, key: int) -> HttpResponse:
    """The cookie goes back only to this public link, and holds nothing but the class."""
    path = reverse("public_classes", args=[token])
    response.set_cookie(
        COOKIE, str(key), REMEMBERED_FOR, path=path, secure=request.is_secure(), httponly=True, samesite="Lax"
    )
    return response


@public
@require_safe
@cache_control(private=True, no_cache=True)
def public_classes(request: HttpRequest, token: str) -> HttpResponse:
    published = Published(get_object_or_404(PublicLink.objects.select_related("term"), token=token).term)
    version = frozen(published.version_on(published.today)) if published.versions else None
    names = version.names["groups"] if version else {}
    courses = version.schedule.kept(("public list", get_language()), partial(_grouped, version)) if version else {}
    listed, asked = [one for row in courses.values() for one in row], request.GET.get("q", "")
    found = {one.key for one in listed if all(searchable(word) in one.words for word in asked.split())}
    last = request.COOKIES.get(COOKIE, "")
    context = {
        "term": published.term,
        "token": token,
        "school": School.current(),
        "courses": [(course, row, any(one.key in found for one in row)) for course, row in courses.items()],
        "found": found,
        "folded": len(courses) > 1 and len(listed) > MOST_UNFOLDED,
        "last": (last, names[last]) if last in names else None,
    }
    return render(request, "reports/readers/classes.html", context)


def _grouped(version: Frozen) -> dict[str, list[Listed]]:
    """The classes by course. Those of no course follow, by shift."""
    schedule, keys = version.schedule, {name: key for key, name in version.names["groups"].items()}
    found: dict[str, list[Listed]] = {}
    order: dict[str, tuple[Any, ...]] = {}
    for group in (schedule.index.groups[name] for name in schedule.owners("groups")):
        starts = () if group.course else band_of(schedule, group.name)[0]
        heading = group.course or " · ".join(filter(None, (shift_name(schedule.index.shifts[at]) for at in starts)))
        order.setdefault(heading, (not group.course, starts, natural(heading)))
        words = " ".join(searchable(text or "") for text in (group.name, group.short, heading))
        found.setdefault(heading, []).append(Listed(keys[group.name], group.name, words))
    return {heading: found[heading] for heading in sorted(found, key=order.__getitem__)}


def searchable(text: str) -> str:
    """Only letters and digits, so that "1a" finds "1º A". static/js/class-search.js does the same to what is typed."""
    return "".join(letter for letter in folded(text) if letter.isalnum() and letter not in "ºª")
