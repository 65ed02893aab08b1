"""The public page's list of classes."""

from __future__ import annotations

from datetime import timedelta
from typing import NamedTuple

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe

from timetable.accounts.views.access import public
from timetable.days.published import Published
from timetable.grids.stored import frozen
from timetable.models import PublicLink, School
from timetable.names import folded, natural

COOKIE, REMEMBERED_FOR = "class", timedelta(days=365)
MOST_UNFOLDED = 40  # classes. A longer list shows its courses first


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
    courses: dict[str, list[Listed]] = {}
    names: dict[str, str] = {}
    if published.versions:
        version = frozen(published.version_on(published.today))
        names, groups = version.names["groups"], version.schedule.index.groups
        keys = {name: key for key, name in names.items()}
        for group in (groups[name] for name in version.schedule.owners("groups")):
            words = " ".join(searchable(text or "") for text in (group.name, group.short, group.course))
            courses.setdefault(group.course or "", []).append(Listed(keys[group.name], group.name, words))
    listed, asked = [one for row in courses.values() for one in row], request.GET.get("q", "")
    found = {one.key for one in listed if all(searchable(word) in one.words for word in asked.split())}
    last = request.COOKIES.get(COOKIE, "")
    context = {
        "term": published.term,
        "token": token,
        "school": School.current(),
        "courses": [
            (course, row, any(one.key in found for one in row))
            for course, row in sorted(courses.items(), key=lambda pair: natural(pair[0]))
        ],
        "found": found,
        "folded": len(courses) > 1 and len(listed) > MOST_UNFOLDED,
        "last": (last, names[last]) if last in names else None,
    }
    return render(request, "reports/readers/classes.html", context)


def searchable(text: str) -> str:
    """Only letters and digits, so that "1a" finds "1º A". static/js/class-search.js does the same to what is typed."""
    return "".join(letter for letter in folded(text) if letter.isalnum() and letter not in "ºª")
