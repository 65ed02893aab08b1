from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from timetable.accounts import permissions
from timetable.accounts.views.access import signed_in


@signed_in
def home(request: HttpRequest) -> HttpResponse:
    return redirect("term_list" if permissions.is_planner(request.user) else "my_week")
