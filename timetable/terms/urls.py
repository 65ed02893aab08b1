from django.urls import URLPattern, path

from timetable.terms.views import deletion, home, lists, many, matrix, option_blocks, records, terms
from timetable.terms.views.registry import TABLES, Table


def _routes(table: Table) -> list[URLPattern]:
    pages = [
        ("list", "", lists.record_list),
        ("new", "new/", records.record_edit),
        ("edit", "<int:pk>/", records.record_edit),
        ("delete", "<int:pk>/delete/", deletion.record_delete),
        *([("several", "several/", many.record_several)] if table.several else []),
        *([("many", "many/", many.record_many)] if table.form.in_bulk else []),
    ]
    return [
        path(f"terms/<int:term_id>/{table.folder}/{tail}", view, {"table": table}, name=table.routes[page])
        for page, tail, view in pages
    ]


urlpatterns = [
    path("terms/", terms.term_list, name="term_list"),
    path("terms/new/", terms.term_new, name="term_new"),
    path("terms/<int:term_id>/", home.term_home, name="term_home"),
    path("terms/<int:term_id>/settings/", terms.term_settings, name="term_settings"),
    path("terms/<int:term_id>/week/", terms.term_week, name="term_week"),
    path("terms/<int:term_id>/delete/", terms.term_delete, name="term_delete"),
    path("terms/<int:term_id>/matrix/", matrix.matrix, name="matrix"),
    path("terms/<int:term_id>/matrix/totals/", matrix.matrix_totals, name="matrix_totals"),
    path("terms/<int:term_id>/offerings/from-curriculum/", records.curriculum_sheets, name="curriculum_sheets"),
    path("terms/<int:term_id>/option-blocks/new/", option_blocks.option_block, name="option_block_new"),
    path("terms/<int:term_id>/option-blocks/<int:pk>/", option_blocks.option_block, name="option_block_edit"),
    *(route for table in TABLES.values() for route in _routes(table)),
]
