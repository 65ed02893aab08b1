"""Every route. Each feature lists its own."""

from django.urls import include, path

urlpatterns = [
    path("language/", include("django.conf.urls.i18n")),
    path("", include("timetable.accounts.urls")),
    path("", include("timetable.terms.urls")),
    path("", include("timetable.availability.urls")),
    path("", include("timetable.rules.urls")),
    path("", include("timetable.grids.urls")),
    path("", include("timetable.runs.urls")),
    path("", include("timetable.editor.urls")),
    path("", include("timetable.versions.urls")),
    path("", include("timetable.days.urls")),
    path("", include("timetable.reports.urls")),
    path("", include("timetable.exchange.urls")),
    path("", include("timetable.manual.urls")),
    path("", include("timetable.api.urls")),
    path("", include("timetable.operations.urls")),
]
