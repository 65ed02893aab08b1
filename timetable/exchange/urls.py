from django.urls import path

from timetable.exchange.views import files, spreadsheets

urlpatterns = [
    path("terms/import/", files.term_import, name="term_import"),
    path("terms/<int:term_id>/exchange/", spreadsheets.exchange, name="exchange"),
    path("terms/<int:term_id>/template.xlsx", files.spreadsheet_template, name="spreadsheet_template"),
    path("terms/<int:term_id>/export.<slug:extension>", files.term_download, name="term_download"),
    path("timetables/<int:pk>/export.<slug:extension>", files.timetable_download, name="timetable_download"),
]
