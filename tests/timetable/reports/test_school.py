"""The school's name and logo."""

from io import BytesIO
from random import Random

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from PIL import Image

from tests.timetable.reports.logos import opened, picture
from tests.timetable.reports.published import publish, stored_term
from tests.timetable.reports.render.inspection import read_pdf
from timetable.models import Change, School
from timetable.operations.backups import restore_backup, write_backup
from timetable.reports.logos import FORMATS, clean_logo


def save(cast, file=None, query="", **data):
    data = {"name": "Escola Inventada", **data} | ({"logo": SimpleUploadedFile("logo.png", file)} if file else {})
    return cast.client("admin").post(reverse("school") + query, data)


@pytest.mark.parametrize("kind", FORMATS)
def test_a_logo_is_drawn_afresh_as_a_small_png(kind):
    cleaned = clean_logo(picture((2000, 500), kind) + b"left over")
    assert (opened(cleaned).format, opened(cleaned).size) == ("PNG", (800, 200))
    assert b"left over" not in cleaned


def test_a_photograph_is_turned_upright_and_loses_its_metadata():
    notes = Image.Exif()
    notes[0x0112], notes[0x013B] = 6, "Somebody"  # its orientation and its author
    cleaned = clean_logo(picture((120, 80), "JPEG", exif=notes))
    assert opened(cleaned).size == (80, 120)
    assert b"Somebody" not in cleaned


@pytest.mark.parametrize(
    ("kind", "mode", "colour", "seen"),
    [("PNG", "RGBA", (0, 0, 0, 51), 204), ("PNG", "I;16", 0x8080, 128), ("JPEG", "CMYK", (0, 0, 0, 255), 0)],
)
def test_transparency_deep_grey_and_printer_s_colours_come_out_as_they_look(kind, mode, colour, seen):
    assert opened(clean_logo(picture(kind=kind, mode=mode, colour=colour))).getpixel((9, 9)) == (seen,) * 3


@pytest.mark.parametrize(
    ("file", "message"),
    [
        (lambda: b'<svg xmlns="http://www.w3.org/2000/svg"/>', "not a PNG, JPEG, WebP or GIF"),
        (lambda: picture(kind="TIFF"), "not a PNG, JPEG, WebP or GIF"),
        (lambda: picture((900, 900))[:400], "or it is damaged"),
        (lambda: picture() + bytes(5 * 2**20), "over 5 MB"),
        (lambda: picture((5001, 5000), mode="1", colour=0), "over 25 megapixels"),
        (lambda: picture(mode="RGBA", colour=(255, 255, 255, 128)), "all white"),
    ],
)
def test_a_file_that_will_not_do_is_refused_with_its_cause_and_changes_nothing(cast, file, message):
    save(cast, picture())
    before = School.objects.values().get()
    assert message in save(cast, file(), name="Outra").text
    assert School.objects.values().get() == before


def test_a_damaged_picture_is_read_or_refused_and_never_crashes():
    rng, refused = Random(1), 0
    for kind in FORMATS * 60:
        file = bytearray(picture(kind=kind))
        for _ in range(3):
            file[rng.randrange(len(file))] = rng.randrange(256)
        try:
            assert opened(clean_logo(bytes(file))).format == "PNG"
        except ValidationError:
            refused += 1
    assert refused > 40


def test_the_heading_has_the_name_the_logo_the_term_and_the_date(cast):
    version = publish(stored_term(cast))
    save(cast, picture())
    file = cast.client("coordinator").get(reverse("report", args=[version.pk, "classes"]), {"format": "pdf"}).content
    for page in read_pdf(file):
        heading = [one.text for one in page.texts if one.bottom > page.size[1] - 70]
        assert {"Escola Inventada", "Escola · v (in force from March 2, 2026)"} <= set(heading)
        (logo,) = page.pictures
        assert (logo.right - logo.left) / (logo.top - logo.bottom) == pytest.approx(1.5)


def test_the_logo_stays_until_it_is_replaced_or_removed_and_each_change_is_logged(cast):
    def served():
        return cast.client("stranger").get(reverse("school_logo"))

    save(cast, picture())
    save(cast, name="Outra")
    save(cast, name="Outra")
    assert opened(served().content).size == (120, 80)
    save(cast, name="Outra", remove_logo="on")
    assert served().status_code == 404
    assert [len(change.details) for change in Change.objects.filter(table="school")] == [1, 1, 2]


def test_saving_leads_back_only_to_a_page_of_this_site(cast):
    assert save(cast, query="?next=/timetables/1/reports/").url == "/timetables/1/reports/"
    assert save(cast, query="?next=//example.org/").url == reverse("school")


@pytest.mark.both_databases
@pytest.mark.django_db(transaction=True)
def test_the_name_and_the_logo_survive_a_backup(cast):
    save(cast, picture())
    logo, backup = School.current().logo_png, BytesIO()
    write_backup(backup)
    save(cast, name="Outra", remove_logo="on")
    restore_backup(backup, replace=True)
    assert (School.current().name, School.current().logo_png) == ("Escola Inventada", logo)
    assert opened(logo).size == (120, 80)
