from django.urls import path

from timetable.availability import views

urlpatterns = [
    path("my/availability/", views.mine, name="my_availability"),
    path("terms/<int:term_id>/availability/", views.overview, name="availability"),
    path("terms/<int:term_id>/availability/many/", views.paint_many, name="availability_many"),
    path("terms/<int:term_id>/availability/collection/", views.collection, name="collection"),
    path("terms/<int:term_id>/invitations/", views.invite_teachers, name="invite_teachers"),
    *(
        path(
            f"terms/<int:term_id>/availability/{folder}/<int:pk>/",
            views.edit,
            {"table": f"{record}s"},
            name=f"{record}_availability",
        )
        for record, folder in (("teacher", "teachers"), ("group", "classes"), ("room", "rooms"))
    ),
]
