"""Sends a report as a file."""

from __future__ import annotations

from dataclasses import replace

from django.http import Http404, HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from timetable.models import School
from timetable.reports.printout import Printout
from timetable.reports.render.csv import to_rows
from timetable.web.csv_files import csv_response

EXTENSIONS = ("pdf", "xlsx", "csv", "png")
LONGEST_NAME = 80


def download(printout: Printout, extension: str, about: str) -> HttpResponse:
    """The renderers are imported on first use: most web processes never print."""
    if extension == "csv":
        return csv_response(f"{printout.title} {about}", to_rows(printout))
    school = School.current()
    printout = replace(printout, school=school.name, logo=school.logo_png)
    if extension == "pdf":
        from timetable.reports.render.pdf import to_pdf

        response = HttpResponse(to_pdf(printout), "application/pdf")
    elif extension == "xlsx":
        from timetable.reports.render.xlsx import to_xlsx

        response = HttpResponse(to_xlsx(printout), "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet")
    elif extension == "png":
        from timetable.reports.render.png import to_png

        response = HttpResponse(to_png(printout), "image/png")
    else:
        raise Http404
    name = slugify(f"{printout.title} {about}".replace("/", " "), allow_unicode=True)[:LONGEST_NAME]
    response["Content-Disposition"] = str(content_disposition_header(extension != "pdf", f"{name}.{extension}"))
    return response
