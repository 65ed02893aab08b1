from django.urls import include, path

from timetable.days.views import absences, arrangements, day, free, hours, overviews

_OF_A_TERM = [
    path("", day.day, name="day"),
    path("lesson/", day.lesson, name="day_lesson"),
    path("plan/", day.plan, name="day_plan"),
    path("arrange/", arrangements.arrange, name="day_arrange"),
    path("arrangements/<int:pk>/", arrangements.answer, name="arrangement_answer"),
    path("steps/<int:pk>/drop/", arrangements.drop_step, name="step_drop"),
    path("mine/", arrangements.mine, name="my_changes"),
    path("absences/new/<slug:scope>/", absences.new, name="absence_new"),
    path("absences/<int:pk>/withdraw/", absences.withdraw, name="absence_withdraw"),
    path("calendar/", overviews.calendar, name="term_calendar"),
    path("changes/", overviews.changes, name="day_changes"),
    path("settings/", overviews.settings, name="day_settings"),
    path("free/", free.free, name="who_is_free"),
    path("hours/", hours.hours, name="hours"),
    path("hours/<int:key>/", hours.sheet, name="sheet_hours"),
    path("statement/", hours.statement, name="statement"),
]
urlpatterns = [
    path("terms/<int:term_id>/days/", include(_OF_A_TERM)),
    path("public/<slug:token>/changes/", overviews.public_changes, name="public_changes"),
]
