from django.urls import path

from timetable.manual import views

urlpatterns = [
    path("help/", views.help_page, name="help"),
    path("help/files/<path:path>", views.help_file, name="help_file"),
    path("help/<slug:page>/", views.help_page, name="help"),
]
