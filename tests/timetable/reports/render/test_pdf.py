import random
import re
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO

import pytest
from pypdf import PdfReader

from tests.timetable.reports.school import plain_school, printout
from timetable.reports.catalogue import REPORTS
from timetable.reports.render.fonts import runs, width
from timetable.reports.render.layout import fit, height_of
from timetable.reports.render.pdf import to_pdf


def pages(report):
    return PdfReader(BytesIO(to_pdf(report))).pages


@pytest.mark.parametrize(
    "name",
    ["Educação", "Tiếng Việt", "Μαθηματικά", "Русский язык", "数学", "體育", "にほんご", "한국어", "<b>R&D</b> (\\)"],
)
def test_a_name_is_printed_as_written(name):
    (page,) = pages(printout("classes", plain_school([name])))
    assert name in page.extract_text()


def test_arabic_is_joined_and_arabic_and_hebrew_run_from_the_right():
    assert runs("عربي 12", False) == (("figo", "12 \ufef2\ufe91\ufeae\ufecb"),)
    assert runs("אב (ג)", False) == (("figo", "(ג) בא"),)
    letters = [chr(code) for code in (*range(0x621, 0x63B), *range(0x641, 0x64B))] + list("پچژکگیٹڈںے")
    for text in (f"{a} {a}{a}{a} ل{a} الله" for a in letters):
        assert "?" not in "".join(run for _, run in runs(text, True)), text


def test_an_accent_typed_apart_is_joined_and_what_no_font_has_is_a_question_mark():
    assert runs("Jose\u0301 🙂", False) == (("figo", "José ?"),)


def test_any_mixture_of_scripts_and_controls_can_be_printed():
    rng = random.Random(1)
    ranges = [(1, 0x100), (0x590, 0x900), (0x2000, 0x2070), (0xFB00, 0x10000), (0x10000, 0x110000)]
    names = [f"N{n:03} " + "".join(chr(rng.randrange(*rng.choice(ranges))) for _ in range(12)) for n in range(150)]
    found = "".join(page.extract_text() for page in pages(printout("events", plain_school(names, 10, 15))))
    assert found.count("Day ") >= len(names)


def test_each_owner_has_a_page_and_a_bookmark():
    reader = PdfReader(BytesIO(to_pdf(printout("teachers"))))
    assert [re.match(r"[^\d\s]+", page.extract_text())[0] for page in reader.pages] == ["Ana", "Bento", "Célia"]
    assert [mark.title for mark in reader.outline] == ["Ana", "Bento", "Célia"]


def test_a_long_list_repeats_its_header_and_loses_no_row():
    names = [f"S{number:03}" for number in range(150)]
    found = [page.extract_text() for page in pages(printout("events", plain_school(names, 10, 15)))]
    assert len(found) > 2
    assert all("Subject" in text for text in found)
    assert re.findall(r"S\d{3}", " ".join(found)) == names


@pytest.mark.parametrize(
    ("names", "days", "periods"),
    [
        ([f"{number}{'W' * 195}" for number in range(35)], 7, 5),
        ([f"Subject number {number}" for number in range(300)], 1, 1),
        ([f"Subject {number}" for number in range(120)], 2, 60),
    ],
    ids=["long names", "a crowded cell", "a long day"],
)
def test_text_stays_in_its_cell_and_rows_on_the_page(names, days, periods):
    schedule = plain_school(names, days, periods)
    for section in (
        section for slug in ("classes", "master", "assignment") for section in printout(slug, schedule).sections
    ):
        layout = fit(section, 780, 480)
        for (r, c), lines in layout.lines.items():
            cell = layout.section.rows[r][c]
            room = layout.edges[c + cell.columns] - layout.edges[c]
            assert all(width(line.text, line.bold) * line.size <= room for line in lines)
            assert height_of(lines) <= layout.height(range(r, r + cell.rows))
            written = "".join(line.text for line in lines)
            assert written.replace(" ", "") == "".join((cell.text, *cell.details)).replace(" ", "")
        paged = list(layout.pages(480))
        assert all(sum(layout.heights[r] for r in rows) <= 480.01 for rows in paged)
        assert [r for rows in paged for r in rows[1:]] == list(range(1, len(section.rows)))


def test_type_gets_smaller_before_a_word_is_cut():
    (page,) = pages(printout("classes", plain_school(["Otorrinolaringologiapediátrica"], days=7)))
    assert "Otorrinolaringologiapediátrica" in page.extract_text()


def test_threads_get_the_same_pages_as_one_reader_does():
    def read(slug):
        return [page.extract_text() for page in pages(printout(slug))]

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(read, REPORTS)) == list(map(read, REPORTS))


def test_asian_scripts_take_the_standard_fonts_at_full_width():
    assert runs("A数・한", False) == (
        ("figo", "A"), ("STSong-Light", "数"), ("HeiseiMin-W3", "・"), ("HYSMyeongJo-Medium", "한"),
    )  # fmt: skip
    assert width("数学한", False) == pytest.approx(3)
