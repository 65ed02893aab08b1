from django.urls import path

from timetable.runs.views import explanations, generate

urlpatterns = [
    path("terms/<int:term_id>/generate/", generate.generate, name="generate"),
    path("runs/<int:pk>/", generate.run_page, name="run"),
    path("runs/<int:pk>/progress/", generate.run_progress, name="run_progress"),
    path("runs/<int:pk>/stop/", generate.run_stop, name="run_stop"),
    path("runs/<int:pk>/suggestions/<int:number>/", explanations.run_relax, name="run_relax"),
    path("terms/<int:term_id>/what-if/", explanations.what_if, name="what_if"),
]
