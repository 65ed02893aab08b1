from django.urls import path

from timetable.api.root import api

urlpatterns = [
    path("api/v1/", api.urls),
]
