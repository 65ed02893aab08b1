"""The languages that Quadro speaks: English, and one more for each folder of gettext .po files in a `locale` folder."""

from __future__ import annotations

import gettext
import re
import warnings
from collections.abc import Callable, Iterable
from functools import cache, cached_property, lru_cache
from pathlib import Path

import polib

_SOURCES = [Path(__file__).parent / "locale"]
_ONE_OR_MANY = "nplurals=2; plural=(n != 1);"


class Language:
    """One language's translations and grammar. Its files are read when the first text is asked for."""

    def __init__(self, locale: str, files: Iterable[Path] = ()) -> None:
        self.locale = locale  # the folder's name: "pt_BR"
        self.code = locale.lower().replace("_", "-")  # as a browser asks for it: "pt-br"
        self.key = "pt" if locale == "pt_BR" else self.code  # in stored texts, which have always said "pt"
        self.files = tuple(files)

    @cached_property
    def catalogue(self) -> polib.POFile:
        """All the files as one. A file that cannot be read is left out, with a warning."""
        merged = polib.POFile()
        merged.metadata = {"Content-Type": "text/plain; charset=UTF-8", "Plural-Forms": _ONE_OR_MANY}
        entries: dict[tuple[str | None, str, bool], polib.POEntry] = {}
        for file in self.files:
            try:
                found = polib.pofile(str(file), encoding="utf-8")
            except OSError as error:
                warnings.warn(f"The texts of {file.name} stay in English: {error}", stacklevel=1)
                continue
            if "Plural-Forms" in found.metadata:
                merged.metadata["Plural-Forms"] = found.metadata["Plural-Forms"]
            entries |= {(row.msgctxt, row.msgid, bool(row.msgid_plural)): row for row in found.translated_entries()}
        merged.extend(entries.values())
        return merged

    @cached_property
    def _translations(self) -> dict[tuple[str | None, str], str]:
        return {(entry.msgctxt, entry.msgid): entry.msgstr for entry in self.catalogue if not entry.msgid_plural}

    def translation(self, english: str, context: str | None = None) -> str | None:
        return self._translations.get((context, english))

    def pgettext(self, context: str, english: str) -> str:
        return self.translation(english, context) or english

    @property
    def name(self) -> str:
        name = self.pgettext("the name of this language", "English")
        return self.code if self.files and name == "English" else name

    def listed(self, words: list[str]) -> str:
        """The words as "a, b and c"."""
        if len(words) < 2:
            return "".join(words)
        first = self.pgettext("between the items of a list", ", ").join(words[:-1])
        return first + self.pgettext("before the last item of a list", " and ") + words[-1]

    def decimal(self, number: float) -> str:
        return f"{number:.6f}".rstrip("0").rstrip(".").replace(".", self.pgettext("decimal mark", "."))

    def agreeing(self, words: str, value: str) -> str:
        """Makes "day(s)" and "(is|are)" in `words` agree with the number that ends `value`."""
        if "(" not in words:
            return words
        number = value.rpartition(" ")[2]
        form = self._plural_form(int(number) if number.isdecimal() and len(number) < 20 else 2)

        def chosen(match: re.Match[str]) -> str:
            forms = match["forms"].split("|") if match["forms"] else self._endings[match[0]]
            return forms[min(form, len(forms) - 1)]

        return self._plurals.sub(chosen, words)

    def days_in_sentence(self, words: str, form: str) -> str:
        """Days have the names that a school gave them, such as "Quarta". The usual ones go into lower case, and the
        form "on" puts before them the preposition that the first one takes."""
        known, other = self._days
        if form == "on":
            first = re.match(r"\w*", words.lower())
            words = f"{known.get(first[0] if first else '', other)} {words}"
        return re.sub(r"(\w+)(-\w+)?", lambda name: name[0].lower() if name[1].lower() in known else name[0], words)

    @cached_property
    def _days(self) -> tuple[dict[str, str], str]:
        """The preposition of each usual name of a day, and that of any other."""
        *usual, other = self.pgettext("prepositions of days", "on").split(";")
        groups = (group.split(":") for group in usual)
        return {name: word.strip() for word, names in groups for name in names.split()}, other.strip()

    @cached_property
    def _plural_form(self) -> Callable[[int], int]:
        return gettext.c2py(self.catalogue.metadata["Plural-Forms"].partition("plural=")[2].strip(" ;"))

    @cached_property
    def _endings(self) -> dict[str, list[str]]:
        """Singular and plural of each ending. In "ão(ões)", the plural replaces the letters before the bracket."""
        return {ending: ending[:-1].split("(") for ending in self.pgettext("plural endings", "(s) (es)").split()}

    @cached_property
    def _plurals(self) -> re.Pattern[str]:
        return re.compile(rf"(?<=\w)(?:{'|'.join(map(re.escape, self._endings))})|\((?P<forms>\w*(?:\|\w*)+)\)")


ENGLISH = Language("en")


def found_in(sources: Iterable[Path]) -> tuple[Language, ...]:
    """A language for each name of a folder that holds .po files. Folders of one name are taken together."""
    files = [file for source in sources for file in sorted(source.glob("*/*.po"))]
    locales = sorted({file.parent.name for file in files})
    return tuple(Language(locale, (file for file in files if file.parent.name == locale)) for locale in locales)


def add_source(folder: Path) -> None:
    """Adds a program's own `locale` folder to the solver's."""
    if folder not in _SOURCES:
        _SOURCES.append(folder)
        languages.cache_clear()
        language_for.cache_clear()


@cache
def languages() -> tuple[Language, ...]:
    """English, then the others."""
    return (ENGLISH, *found_in(_SOURCES))


@lru_cache(maxsize=64)
def language_for(asked: str) -> Language:
    """The language nearest to "pt", "pt-br" or "pt_BR.UTF-8", and English if there is none."""
    code = re.split("[.:@]", asked.lower().replace("_", "-"))[0]
    related = [language for language in languages() if language.code.partition("-")[0] == code.partition("-")[0]]
    return min(related, key=lambda language: code not in (language.code, language.key), default=ENGLISH)
