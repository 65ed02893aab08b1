"""The manual, the picture script and the folder of pictures agree."""

import re
from pathlib import Path

import pytest

from tests.pictures.camera import PICTURES
from timetable.manual.contents import DOCS, TRANSLATIONS, file_of

TAKEN = set(re.findall(r'on\.(?:take|keep)\("(.+?)"', Path(__file__).with_name("take.py").read_text(encoding="utf-8")))


@pytest.mark.parametrize("language", ["en", *TRANSLATIONS])
def test_the_worked_school_shows_exactly_the_pictures_that_the_script_takes(language):
    shown = re.findall(r"!\[.+?\]\((.+?)\)", file_of("tutorial", language)[0].read_text(encoding="utf-8"))
    assert TAKEN and set(shown) == {f"pictures/{language}/{name}.png" for name in TAKEN}
    assert {file.stem for file in (PICTURES / language).iterdir()} == TAKEN


def test_no_screenshot_is_made_by_hand():
    assert [file.name for file in DOCS.glob("*.png")] == ["cost-over-time.png"]  # which a benchmark draws


def test_the_pictures_are_small():
    assert [file.name for file in PICTURES.rglob("*.png") if file.stat().st_size > 80_000] == []
