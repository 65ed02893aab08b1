"""What a viewer draws from the PDFs, measured."""

import random
from dataclasses import replace
from itertools import product

import pytest
from pypdfium2 import PdfDocument

from tests.solver.random_problems import random_problem, random_solution
from tests.timetable.reports.full_shift import CLASSES, SUBJECTS, TEACHERS, full_shift
from tests.timetable.reports.logos import opened, picture
from tests.timetable.reports.render.inspection import Drawn, Page, read_pdf
from tests.timetable.reports.school import plain_school, printout, school
from timetable.grids.schedule import Schedule
from timetable.reports.catalogue import REPORTS
from timetable.reports.labels import Look
from timetable.reports.paper import Paper
from timetable.reports.printout import Cell
from timetable.reports.render.pdf import to_pdf
from timetable.reports.render.png import to_png

PAPERS = [Paper(*choice) for choice in product(("A4", "A3"), ("", "portrait", "landscape"), (1, 2, 4))]
SOURCE = "2027 · Versão 3 (em vigor a partir de 15 de fevereiro de 2027)"


@pytest.fixture(scope="module")
def shift():
    return full_shift()


def headed(report, name="Escola Estadual Inventada", logo=(120, 80), source=SOURCE):
    return replace(report, school=name, logo=picture(logo), source=source)


def pages(report):
    return read_pdf(to_pdf(report))


def faults(report):
    return [fault for page in pages(report) for fault in page.faults()]


def words(page):
    return " ".join(one.text for one in page.texts)


def test_the_inspection_sees_each_kind_of_fault():
    texts = [Drawn(90, 50, 130, 58, "wide"), Drawn(100, 55, 110, 60, "over"), Drawn(190, 20, 210, 30, "out")]
    assert list(Page((200, 200), texts, [Drawn(20, 40, 120, 80)], [], []).faults()) == [
        "'out' is off the page",
        "'wide' overprints 'over'",
        "'wide' crosses the edge of a cell",
    ]


@pytest.mark.parametrize("paper", PAPERS, ids=str)
def test_on_any_paper_no_word_is_cut_or_overprinted(shift, paper):
    found = pages(headed(printout("classes", shift, names=tuple(CLASSES[:3]), paper=paper)))
    assert [fault for page in found for fault in page.faults()] == []
    written = set(" ".join(map(words, found)).split())
    assert written >= {word for name in (*SUBJECTS, *TEACHERS) for word in name.split()}
    assert min(one.size for page in found for one in page.texts) >= 5


@pytest.mark.parametrize("seed", range(6))
def test_every_report_of_any_timetable_stays_in_its_cells(seed):
    rng = random.Random(seed)
    problem = random_problem(rng, offerings=9)
    schedule = Schedule(problem, random_solution(rng, problem, unplaced_share=0.1))
    for slug in REPORTS:
        report = printout(slug, schedule, paper=rng.choice(PAPERS), look=Look(short=rng.random() < 0.5))
        assert faults(headed(report, logo=rng.choice([(800, 20), (20, 400), (1, 1)]))) == [], slug


@pytest.mark.parametrize("paper", [Paper(), Paper("A4", "portrait", 4)], ids=str)
def test_the_longest_names_leave_room_for_the_table_and_its_key(paper):
    names = [f"{number} " + "Wow " * 48 for number in range(12)]
    schedule = plain_school(names, days=5, periods=3, teacher="Maria " * 32 + "X")
    for look in (Look(), Look(short=True)):
        report = printout("teachers", schedule, paper=paper, look=look)
        assert faults(headed(report, name="Escola " * 28, source="Período " * 55)) == []


def test_a_note_too_long_for_the_heading_is_printed_whole():
    report = printout("classes", name="1A")
    note = " ".join(f"word{number}" for number in range(3000))
    found = pages(replace(report, sections=[replace(report.sections[0], note=note)]))
    assert [word for page in found for word in words(page).split() if word.startswith("word")] == note.split()
    assert [fault for page in found for fault in page.faults()] == []


@pytest.mark.parametrize(
    ("paper", "size", "weeks"),
    [
        (Paper(), (842, 595), [1] * 5),
        (Paper("A3", "portrait"), (842, 1191), [1] * 5),
        (Paper(per_page=2), (595, 842), [2, 2, 1]),
        (Paper("A3", "landscape", 2), (1191, 842), [2, 2, 1]),
        (Paper(per_page=4), (842, 595), [4, 1]),
    ],
)
def test_each_week_on_a_page_has_its_own_heading(shift, paper, size, weeks):
    found = pages(headed(printout("classes", shift, names=tuple(CLASSES[:5]), paper=paper, look=Look(short=True))))
    assert {page.size for page in found} == {size}
    assert [len(page.pictures) for page in found] == weeks
    assert [words(page).count(f"Escola Estadual Inventada {SOURCE}") for page in found] == weeks


def test_a_day_of_two_shifts_keeps_to_a_quarter_page_by_running_lines_together():
    joint = {"groups": ["G", "H"], "teachers": ["T"], "lessons": [{"length": 1}]}
    sheets = [joint | {"id": str(number), "subject": name} for number, name in enumerate("ABCDEFGHIJ")]
    schedule = plain_school("ABCDEFGHIJ", periods=10, groups=[{"name": "G"}, {"name": "H"}], offerings=sheets)
    (page,) = pages(headed(printout("classes", schedule, paper=Paper(per_page=4))))
    assert (len(page.pictures), words(page).count("G, H · T")) == (2, 20)


def test_a_week_too_full_for_a_page_is_turned_unless_an_orientation_was_chosen():
    schedule = plain_school([f"Subject {number}" for number in range(8)], periods=8)
    report = printout("classes", schedule)
    tall = Cell("Options", tuple(f"Subject {number} · Teacher" for number in range(10)), columns=2)
    header, *body = report.sections[0].rows
    report = replace(report, sections=[replace(report.sections[0], rows=[header, *([r[0], tall, None] for r in body)])])
    assert [page.size for page in pages(report)] == [(595, 842)]
    assert [page.size for page in pages(replace(report, paper=Paper("A4", "landscape")))] == [(842, 595)] * 2


def test_a_shift_of_twenty_classes_is_one_legible_a3_page_with_a_heavy_line_between_days(shift):
    kind = REPORTS["master"]
    (page,) = pages(headed(kind.build(shift, kind.usual, SOURCE)))
    assert page.size == (1191, 842)
    assert list(page.faults()) == []
    assert [one.text for one in page.texts if one.text in CLASSES] == CLASSES
    assert min(one.size for one in page.texts) > 6
    assert min(one.size for one in page.texts if one.text == "Mate.") >= 7
    assert "Mate. = Matemática" in words(page)
    first_periods = [one for one in page.texts if one.text == "07:00–07:50"]
    assert len(page.lines) == 5
    for line, time in zip(page.lines, first_periods, strict=True):
        assert line.right - line.left > 1100
        assert line.top - line.bottom > 1.5
        assert 0 < line.bottom - time.top < 15


@pytest.mark.parametrize("slug", ["classes", "occupancy", "load"])
def test_black_and_white_has_no_colour_at_all(slug):
    def has_colour(colour):
        schedule = school({("art", 0): (0, 0, "Sala 10")})
        report = headed(printout(slug, schedule, paper=Paper(colour=colour), look=Look(colour=colour)))
        with PdfDocument(to_pdf(report)) as book:
            red, green, blue = book[0].render().to_pil().convert("RGB").split()
        return not red.tobytes() == green.tobytes() == blue.tobytes()

    assert has_colour(True)
    assert not has_colour(False)


def test_a_picture_shows_the_week_and_a_fortnight_s_second_week_under_the_first():
    report = printout("classes", name="1A")
    week = opened(to_png(report))
    assert (week.format, week.size) == ("PNG", (1684, 1191))
    tint = tuple(bytes.fromhex(report.sections[0].rows[1][1].colour[1:]))
    assert {colour: count for count, colour in week.getcolors(10**6)}[tint] > 50_000
    assert opened(to_png(printout("classes", plain_school("ABCDEFGHIJ", days=10)))).size == (1684, 2382)
