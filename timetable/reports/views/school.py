"""The school's name and logo, which head every printout."""

from __future__ import annotations

from typing import cast

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import conditional_page, require_http_methods, require_safe

from timetable.accounts.views.access import public, school_editors_only
from timetable.models import School, User
from timetable.reports.forms import SchoolForm
from timetable.reports.school import set_school


@school_editors_only
@require_http_methods(["GET", "HEAD", "POST"])
def school(request: HttpRequest) -> HttpResponse:
    current = School.current()
    sent = (request.POST, request.FILES) if request.method == "POST" else ()
    form = SchoolForm(*sent, initial={"name": current.name}, has_logo=bool(current.logo))
    if not form.is_valid():
        return render(request, "reports/school.html", {"form": form, "school": current})
    set_school(cast(User, request.user), form.cleaned_data["name"], form.new_logo)
    messages.success(request, _("The heading of the printouts is saved."))
    back = request.GET.get("next", "")
    return redirect(back if back.startswith("/") and url_has_allowed_host_and_scheme(back, None) else "school")


@public
@require_safe
@conditional_page
def school_logo(request: HttpRequest) -> HttpResponse:
    """Open to anyone, since the public page shows it."""
    if not (logo := School.current().logo_png):
        raise Http404
    return HttpResponse(logo, "image/png")
