from django.urls import path

from timetable.versions.views import emphasis, publishing, regeneration, versions

urlpatterns = [
    path("terms/<int:term_id>/versions/", versions.versions, name="versions"),
    path("terms/<int:term_id>/versions/new/", versions.draft_new, name="draft_new"),
    path("terms/<int:term_id>/versions/compare/", versions.compare, name="compare"),
    path("terms/<int:term_id>/regenerate/", regeneration.regenerate, name="regenerate"),
    path("timetables/<int:pk>/score/", versions.version_score, name="version_score"),
    path("timetables/<int:pk>/matter-more/", emphasis.matter_more, name="matter_more"),
    path("timetables/<int:pk>/copy/", versions.version_copy, name="version_copy"),
    path("timetables/<int:pk>/rename/", versions.draft_rename, name="draft_rename"),
    path("timetables/<int:pk>/delete/", versions.draft_delete, name="draft_delete"),
    path("timetables/<int:pk>/publish/", publishing.publish, name="publish"),
    path("timetables/<int:pk>/roll-back/", publishing.roll_back, name="roll_back"),
]
