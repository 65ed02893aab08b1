import gettext

import pytest

from solver.languages import found_in
from tests.support.translations import add, faults
from timetable.catalogues import compile_catalogues, language_choices


def write(root, name, text):
    (root / name).parent.mkdir(parents=True, exist_ok=True)
    (root / name).write_text(text)


def test_every_text_has_one_portuguese_translation():
    assert faults() == []


def test_the_check_finds_what_is_missing_doubled_or_broken(tmp_path):
    write(tmp_path, "timetable/a.py", '_("Room"); pgettext("verb", "Room")')
    write(
        tmp_path,
        "templates/a.html",
        '{% tag _("Day") %}{% blocktranslate count n=1 %}A{% plural %}B{% endblocktranslate %}',
    )
    write(tmp_path, "timetable/locale/pt_BR/a.po", 'msgid "Room"\nmsgstr "Sala"\n\nmsgid "%(n)s"\nmsgstr "%(m)s"')
    write(tmp_path, "timetable/locale/pt_BR/b.po", 'msgid "Room"\nmsgstr "Quarto"')
    assert faults(tmp_path) == [
        "a.po: '%(n)s' has other placeholders than its translation",
        "'Room' is translated in two ways: 'Sala' in a.po, 'Quarto' in b.po",
        "timetable/a.py: 'Room' (context 'verb') is not translated",
        "templates/a.html: 'Day' is not translated",
        "templates/a.html: 'A' is not translated",
    ]


def test_the_files_are_merged_an_edit_shows_and_a_broken_one_spoils_only_itself(tmp_path):
    def said():
        folder = compile_catalogues(tmp_path / "cache", found_in([tmp_path / "locale"]))
        return list(map(gettext.translation("django", folder, ["pt_BR"]).gettext, ("Run", "Day")))

    write(tmp_path, "locale/pt_BR/a.po", 'msgid "Run"\nmsgstr "Geração"')
    write(tmp_path, "locale/pt_BR/b.po", 'msgid "Day"\nmsgstr "Dia"')
    assert said() == ["Geração", "Dia"]
    write(tmp_path, "locale/pt_BR/b.po", "nonsense")
    with pytest.warns(UserWarning, match="b.po stay in English"):
        assert said() == ["Geração", "Day"]


def test_the_check_covers_the_solver_and_what_is_added_satisfies_it(tmp_path):
    write(tmp_path, "solver/a.py", 'Text("Gap"); Text("Room", context="verb"); Text("{a}: {b}"); Text("Day")')
    write(tmp_path, "timetable/a.py", 'Text("One", "Um"); ngettext("A", "As", 2)')
    add(tmp_path / "solver/locale/pt_BR/a.po", ["[verb] Room => Ensalar"])
    add(tmp_path / "timetable/locale/pt_BR/a.po", ["Day => Dia\n", "A || As => Um || Uns"])
    assert faults(tmp_path) == [
        "timetable/a.py: a Text holds its translation, which belongs in a .po file",
        "solver/a.py: 'Gap' is not translated",
        "solver/a.py: 'Day' is translated only outside solver/locale",
    ]


def test_a_new_folder_is_a_language_with_its_own_name_and_plurals(tmp_path):
    header = 'msgid ""\nmsgstr "Plural-Forms: nplurals=2; plural=(n > 1);\\n"\n'
    write(tmp_path, "locale/fr/a.po", header)
    add(
        tmp_path / "locale/fr/a.po", ["[the name of this language] English => Français", "day || days => jour || jours"]
    )
    found = found_in([tmp_path / "locale"])
    assert language_choices(found) == [("fr", "Français")]
    french = gettext.translation("django", compile_catalogues(tmp_path / "cache", found), ["fr"])
    assert [french.ngettext("day", "days", count) for count in (0, 2)] == ["jour", "jours"]
