from io import BytesIO

import pytest
from django.urls import reverse
from openpyxl import load_workbook
from pypdf import PdfReader

from tests.timetable.reports.published import draft, publish, stored_term
from timetable.reports.catalogue import REPORTS
from timetable.versions.publishing import roll_back

EXPECTED = {
    "classes": "Química",
    "teachers": "Reunião",
    "rooms": "Pintura",
    "master": "Matemática",
    "events": "07:30–09:10",
    "occupancy": "Use of each room",
    "free-rooms": "Sala 10",
    "equipment": "Projetor",
    "load": "1 of 4",
    "assignment": "Choice number 2",
    "time-codes": "SIGAA",
}


@pytest.fixture
def term(cast):
    return stored_term(cast)


def get(cast, version, slug, **query):
    return cast.client("coordinator").get(reverse("report", args=[version.pk, slug]), query)


def pdf_text(response):
    return "\n".join(page.extract_text() for page in PdfReader(BytesIO(response.content)).pages)


def test_every_report_is_in_the_menu_and_says_the_same_on_screen_and_in_both_files(cast, term):
    version = draft(term)
    menu = cast.client("coordinator").get(reverse("reports", args=[version.pk])).text
    for slug in REPORTS:
        assert f'href="{reverse("report", args=[version.pk, slug])}"' in menu
        assert EXPECTED[slug] in get(cast, version, slug).text
        assert EXPECTED[slug] in pdf_text(get(cast, version, slug, format="pdf"))
        book = load_workbook(BytesIO(get(cast, version, slug, format="xlsx").content))
        assert EXPECTED[slug] in str([list(page.values) for page in book])


def test_the_menu_opens_the_version_in_force_or_else_the_newest(cast, term):
    def opened():
        return cast.client("coordinator").get(reverse("term_reports", args=[term.pk]), follow=True)

    assert "this term has none yet" in opened().text
    assert draft(term) == opened().context["version"]
    version, newer = publish(term), draft(term)
    assert opened().context["version"] == version
    assert opened().context["others"][0] == (newer.pk, "v (draft, not published)")


def test_one_owner_gives_one_page_in_a_file_named_for_them(cast, term):
    response = get(cast, draft(term), "teachers", name="Bento", format="pdf")
    assert len(PdfReader(BytesIO(response.content)).pages) == 1
    assert response["Content-Disposition"] == 'inline; filename="timetables-by-teacher-bento-escola.pdf"'


def test_every_page_says_whether_it_is_the_published_timetable(cast, term):
    version = publish(term)
    assert "Escola · v (draft, not published)" in pdf_text(get(cast, draft(term), "master", format="pdf"))
    assert "(in force from March 2, 2026)" in pdf_text(get(cast, version, "master", format="pdf"))
    roll_back(version, None)
    assert "(no longer published)" in pdf_text(get(cast, version, "master", format="pdf"))


def test_a_draft_follows_today_s_data_and_a_published_version_does_not(cast, term):
    version, working = publish(term), draft(term)
    term.teachers.filter(name="Bento").update(availability=["xxxxx"] * 3)
    assert "(!) Química" in get(cast, working, "teachers", name="Bento").text
    assert "(!)" not in get(cast, version, "teachers", name="Bento").text


def test_the_heat_map_leads_to_the_free_rooms(cast, term):
    version = draft(term)
    assert 'free-rooms/?day=2&amp;period=1">100%' in get(cast, version, "occupancy").text
    assert "Free rooms: Quarta, 08:20–09:10" in get(cast, version, "free-rooms", day=2, period=1).text


@pytest.mark.parametrize(
    ("slug", "query"), [("rooms", {"name": "Nowhere"}), ("free-rooms", {"day": 3}), ("master", {"by": "x"})]
)
def test_a_choice_that_the_version_lacks_is_named(cast, term, slug, query):
    response = get(cast, draft(term), slug, **query, format="pdf")
    assert response.status_code == 404
    assert f"“{next(iter(query.values()))}” is not in this timetable" in response.text


def test_an_unknown_report_or_format_is_not_found(cast, term):
    assert [
        get(cast, draft(term), "nothing").status_code,
        get(cast, draft(term), "load", format="doc").status_code,
    ] == [404] * 2


def test_a_name_stays_text_on_screen_and_in_headers(cast, term):
    term.teachers.filter(name="Bento").update(name='<script>"\nB')
    version = draft(term)
    for slug in REPORTS:
        assert '<script>"' not in get(cast, version, slug).text
    assert "&lt;script&gt;&quot; B</td>" in get(cast, version, "load").text
    response = get(cast, version, "teachers", name='<script>" B', format="xlsx")
    assert response["Content-Disposition"] == 'attachment; filename="timetables-by-teacher-script-b-escola.xlsx"'
