import pytest

from solver import languages
from solver.messages import Text

DAYS = Text("{who}: {count} day(s) in {rooms}", "{who}: {count} posição(ões) livre(s) em {rooms}")


@pytest.mark.parametrize(
    ("count", "english", "portuguese"),
    [
        (1, "1 day", "1 posição livre"),
        (0, "0 days", "0 posições livres"),
        (21, "21 days", "21 posições livres"),
        (1.5, "1.5 days", "1,5 posições livres"),
    ],
)
def test_plurals_lists_and_decimals_follow_the_language_and_names_stay_as_typed(count, english, portuguese):
    text = DAYS.fill(who="Turma(s) {0}", count=count, rooms=["A", "B", "C"])
    assert text.say() == f"Turma(s) {{0}}: {english} in A, B and C"
    assert text.say("pt-br") == f"Turma(s) {{0}}: {portuguese} em A, B e C"


POLISH = r"""
msgid ""
msgstr "Plural-Forms: nplurals=3; plural=(n==1 ? 0 : n%10>=2 && n%10<=4 && (n%100<10 || n%100>=20) ? 1 : 2);\n"

msgctxt "before the last item of a list"
msgid " and "
msgstr " i "

msgctxt "decimal mark"
msgid "."
msgstr ","

msgid "{count} lesson(s) in {rooms}"
msgstr "{count} (lekcja|lekcje|lekcji) w {rooms}"

msgctxt "verb"
msgid "Room"
msgstr "Przydziel salę"
"""


@pytest.fixture
def polish(tmp_path, monkeypatch):
    (tmp_path / "pl").mkdir()
    (tmp_path / "pl" / "all.po").write_text(POLISH)
    monkeypatch.setattr(languages, "_SOURCES", list(languages._SOURCES))
    languages.add_source(tmp_path)
    yield
    languages.languages.cache_clear()
    languages.language_for.cache_clear()


def test_a_third_language_is_a_folder(polish):
    text = Text("{count} lesson(s) in {rooms}")
    said = [text.fill(count=count, rooms=["A", 1.5]).say("pl_PL.UTF-8") for count in (1, 22, 5)]
    assert said == ["1 lekcja w A i 1,5", "22 lekcje w A i 1,5", "5 lekcji w A i 1,5"]
    assert (Text("Room", context="verb").say("pl"), Text("Room").say("pl")) == ("Przydziel salę", "Room")
    assert Text("{count} unknown(s)").fill(count=5).say("pl") == "5 unknowns"


def test_a_stored_text_keeps_every_language_and_an_older_one_falls_back_on_english(polish):
    stored = Text("{count} lesson(s) in {rooms}").fill(count=2, rooms="{A}").stored()
    assert set(stored) == {"en", "pt", "pl"}
    assert Text.from_stored(stored).say("pl") == "2 lekcje w {A}"
    older = Text.from_stored({"en": "Periods", "pt": "Tempos"})
    assert [older.say(language) for language in ("pt-br", "pl", "xx")] == ["Tempos", "Periods", "Periods"]


def test_portuguese_comes_from_the_files_unless_it_is_given():
    assert (Text("Periods").pt, Text("Periods", "Aulas").pt) == ("Tempos", "Aulas")
    assert Text("{a}", "{a}!", {"a": 1}).say("pt") == "1!"
