from django.urls import path

from timetable.editor.views import hints, page, replanning

urlpatterns = [
    path("timetables/<int:pk>/editor/", page.editor, name="editor"),
    path("timetables/<int:pk>/editor/edit/", page.editor_edit, name="editor_edit"),
    path("timetables/<int:pk>/editor/hints/", hints.editor_hints, name="editor_hints"),
    path("timetables/<int:pk>/editor/chains/", hints.editor_chains, name="editor_chains"),
    path("timetables/<int:pk>/editor/rooms/", hints.editor_rooms, name="editor_rooms"),
    path("timetables/<int:pk>/editor/teachers/", hints.editor_teachers, name="editor_teachers"),
    path("timetables/<int:pk>/editor/weeks/", hints.editor_weeks, name="editor_weeks"),
    path("timetables/<int:pk>/editor/replan/", replanning.editor_replan, name="editor_replan"),
]
