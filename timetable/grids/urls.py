from django.urls import path

from timetable.grids import views

urlpatterns = [
    path("timetables/<int:pk>/", views.timetable_page, name="timetable"),
]
