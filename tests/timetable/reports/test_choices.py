"""Choosing what to print, and how."""

from io import BytesIO

import pytest
from django.urls import reverse
from pypdf import PdfReader

from tests.timetable.reports.logos import opened
from tests.timetable.reports.published import draft, publish, stored_term
from tests.timetable.reports.school import document, plain_school, printout, school, texts
from timetable.reports.labels import Look
from timetable.reports.paper import Paper

CHOSEN = {"paper": "A3", "orientation": "portrait", "per_page": "2", "names": "short", "ink": "black"}
AFTERNOON = {("art", 0): (1, 3, "Sala 10")}


def first_cell(slug, **look):
    return printout(slug, look=Look(**look)).sections[0].rows[1][1]


def test_a_cell_shows_only_what_is_ticked_and_is_never_left_blank():
    cell = first_cell("teachers", shows=("groups", "rooms"))
    assert (cell.value, cell.details) == ("1A", ("Sala 2",))
    assert first_cell("classes", shows=("subjects",)).details == ()
    assert first_cell("classes", shows=("groups",)).value == "Matemática"


def test_a_cell_counts_the_teachers_of_a_large_meeting_and_says_when_a_lesson_has_none():
    def details(names):
        sheet = {"id": "0", "subject": "Arte", "groups": ["G"], "teachers": list(names), "lessons": [{"length": 1}]}
        schedule = plain_school(["Arte"], teachers=[{"name": name} for name in names], offerings=[sheet])
        return printout("classes", schedule).sections[0].rows[1][1].details

    assert [details(names) for names in ("", "ABCDE", "ABCDEF")] == [
        ("No teacher",),
        ("A, B, C, D, E",),
        ("6 teachers",),
    ]


def test_the_key_has_the_short_names_on_its_page_and_no_other():
    with_math, without = printout("classes", look=Look(short=True)).sections
    assert with_math.rows[1][1].value == "Mate."
    assert with_math.key == ["Subjects: Mate. = Matemática"]
    assert without.key == []
    assert printout("classes", look=Look(("teachers",), short=True)).sections[0].key == []


def test_the_master_sheet_has_a_section_for_each_shift_or_keeps_to_one():
    schedule = school(AFTERNOON)
    found = printout("master", schedule).sections
    assert [(one.title, texts(one)[0][2:]) for one in found] == [
        ("Master sheet · Morning", ["1A"]),
        ("Master sheet · Afternoon", ["1B"]),
    ]
    assert [one.title for one in printout("classes", schedule, shift="afternoon").sections] == ["1B"]
    (teachers,) = printout("master", schedule, by="teachers", shift="afternoon").sections
    assert [row[:2] for row in texts(teachers)[1:]] == [["Segunda", "13:00–13:50"], ["Terça", "13:00–13:50"]]


def test_classes_of_other_bells_share_the_shift_s_sheet_with_times_of_their_own():
    clock = [{"start": f"{hour:02}:00", "end": f"{hour:02}:45"} for hour in (7, 8, 9, 13, 14)]
    groups = [row | {"bells": "Early"} if row["name"] == "1B" else row for row in document()["groups"]]
    (section,) = printout(
        "master", school(format=2, groups=groups, bells=[{"name": "Early", "periods": clock}])
    ).sections
    assert texts(section)[0] == ["Day", "Time", "1A", "Time", "1B"]
    assert ["09:30–10:20", "", "09:00–09:45", "Arte / Ana / Sala 10"] in texts(section)


def test_halves_share_a_cell_of_the_master_sheet():
    (section,) = printout("master", paper=Paper("A3")).sections
    assert section.rows[-3][2].details == ("Química", "1A-x / 1A-y", "Bento / Célia", "Lab / Sala 10")


@pytest.fixture
def term(cast):
    return stored_term(cast)


def address(version, slug="teachers"):
    return reverse("report", args=[version.pk, slug])


def pdf(response):
    pages = PdfReader(BytesIO(response.content)).pages
    return [(round(page.mediabox.width), round(page.mediabox.height), page.extract_text()) for page in pages]


def titles(response):
    return [section.title for section, *_rest in response.context["sections"]]


def test_the_choice_is_remembered_for_that_person_and_report_in_any_version(cast, term):
    client, answers = cast.client("coordinator"), CHOSEN | {"name": ["Ana", "Célia"], "shows": ["subjects"]}
    ((wide, high, text),) = pdf(client.post(address(draft(term)), answers | {"format": "pdf"}, follow=True))
    assert (wide, high) == (842, 1191)
    assert [word in text for word in ("Ana", "Célia", "Mate. = Matemática", "Bento", "Sala")] == [1, 1, 1, 0, 0]
    later = publish(term)
    assert titles(client.get(address(later))) == ["Ana", "Célia"]
    assert pdf(client.get(address(later), {"format": "pdf"}))[0][:2] == (842, 1191)
    assert pdf(client.get(address(later, "rooms"), {"format": "pdf"}))[0][:2] == (842, 595)
    assert titles(cast.client("admin").get(address(later))) == ["Ana", "Bento", "Célia"]
    client.post(address(later), CHOSEN | {"shows": ["subjects"]})
    assert titles(client.get(address(later))) == ["Ana", "Bento", "Célia"]


def test_an_address_overrides_what_is_remembered_and_leaves_it_as_it_was(cast, term):
    client, url = cast.client("coordinator"), address(draft(term, AFTERNOON), "classes")
    client.post(url, {"name": ["1A"], "shift": "morning", "shows": ["subjects"]})
    assert titles(client.get(url, {"name": "1B"})) == ["1B"]
    assert titles(client.get(url, {"name": ""})) == ["1A", "1B"]
    assert titles(client.get(url)) == ["1A"]


def test_names_are_not_carried_to_another_term_or_past_a_rename(cast, term):
    client, version = cast.client("admin"), draft(term)
    client.post(address(version), CHOSEN | {"name": ["Ana", "Bento"], "shows": ["subjects"]})
    other = client.get(address(draft(stored_term(cast, name="Outra"))))
    assert (titles(other), other.context["form"]["paper"].value()) == (["Ana", "Bento", "Célia"], "A3")
    term.teachers.filter(name="Bento").update(name="Beto")
    assert titles(client.get(address(version))) == ["Ana"]


def test_the_master_sheet_drops_the_chosen_classes_when_it_turns_to_teachers(cast, term):
    client, url = cast.client("admin"), address(draft(term), "master")
    client.post(url, {"by": "groups", "name": ["1B"], "shows": ["subjects"]})
    page = client.post(
        url, {"by": "teachers", "names_of": "groups", "name": ["1B"], "shows": ["subjects"]}, follow=True
    )
    assert texts(page.context["sections"][0][0])[0][2:] == ["Ana", "Bento", "Célia"]


@pytest.mark.parametrize(
    ("answers", "message"),
    [({"shows": []}, "Tick at least one thing"), ({"per_page": "3"}, "3 is not one"), ({"name": "Zé"}, "“Zé” is not")],
)
def test_a_wrong_answer_is_named_and_nothing_is_remembered(cast, term, answers, message):
    page = cast.client("admin").post(address(draft(term)), CHOSEN | {"shows": ["subjects"]} | answers)
    assert message in page.text
    assert not cast.admin.print_choices.exists()


def test_one_week_downloads_as_a_picture_whatever_paper_was_chosen(cast, term):
    client, url = cast.client("coordinator"), address(draft(term), "classes")
    client.post(url, CHOSEN | {"shows": ["subjects"]})
    assert "?name=1A&amp;format=png" in client.get(url).text
    response = client.get(url, {"name": "1A", "format": "png"})
    assert opened(response.content).size == (1684, 1191)
    assert response["Content-Disposition"] == 'attachment; filename="timetables-by-class-1a-escola.png"'
    assert "A picture is of one week" in client.get(url, {"format": "png"}).text
