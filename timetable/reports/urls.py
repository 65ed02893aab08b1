from django.urls import path

from timetable.reports.views import public_list, readers, reports, school, sharing

urlpatterns = [
    path("terms/<int:term_id>/reports/", reports.term_reports, name="term_reports"),
    path("timetables/<int:pk>/reports/", reports.reports, name="reports"),
    path("timetables/<int:pk>/reports/<slug:slug>/", reports.report, name="report"),
    path("school/", school.school, name="school"),
    path("school/logo.png", school.school_logo, name="school_logo"),
    path("my-week/", readers.my_week, name="my_week"),
    path("feeds/<slug:token>.ics", readers.feed, name="feed"),
    path("public/<slug:token>/", public_list.public_classes, name="public_classes"),
    path("public/<slug:token>/<int:key>/", readers.public_class, name="public_class"),
    path("public/<slug:token>/<int:key>.ics", readers.public_feed, name="public_feed"),
    path("terms/<int:term_id>/sharing/", sharing.sharing, name="sharing"),
    path("terms/<int:term_id>/sharing/poster.pdf", sharing.public_poster, name="public_poster"),
    path("terms/<int:term_id>/sharing/public/", sharing.public_link_switch, name="public_link_switch"),
    path("terms/<int:term_id>/sharing/<slug:scope>/<int:pk>/", sharing.feed_switch, name="feed_switch"),
]
