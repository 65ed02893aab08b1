from django.urls import path

from timetable.exchange.views import downloads, new_term, spreadsheets, suap

urlpatterns = [
    path("terms/import/", new_term.term_import, name="term_import"),
    path("terms/<int:term_id>/exchange/", spreadsheets.exchange, name="exchange"),
    path("terms/<int:term_id>/suap/", suap.suap_import, name="suap_import"),
    path("terms/<int:term_id>/template.xlsx", downloads.spreadsheet_template, name="spreadsheet_template"),
    path("terms/<int:term_id>/export.<slug:extension>", downloads.term_download, name="term_download"),
    path("timetables/<int:pk>/export.<slug:extension>", downloads.timetable_download, name="timetable_download"),
]
