from django.urls import path

from timetable.rules import views

urlpatterns = [
    path("terms/<int:term_id>/rules/", views.rule_list, name="rule_list"),
    path("terms/<int:term_id>/rules/new/", views.rule_new, name="rule_new"),
    path("terms/<int:term_id>/rules/many/", views.rule_many, name="rule_many"),
    path("terms/<int:term_id>/rules/<int:pk>/", views.rule_edit, name="rule_edit"),
]
