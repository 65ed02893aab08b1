from django.urls import path

from timetable.operations import views

urlpatterns = [
    path("health", views.health_report, name="health"),
]
