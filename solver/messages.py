"""Sentences that are put into the reader's language when shown, and the error that bad input raises."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from string import Formatter

from solver.languages import ENGLISH, Language, language_for, languages


@dataclass(frozen=True, init=False)
class Text:
    """An English wording, which the .po files translate. `{name}` marks a value, which `fill` supplies.

    A value may be another Text, or a list, which reads as "a, b and c". A plural in brackets, as in "{count} day(s)"
    or "{count} (is|are)", agrees with the value before it. `context` tells two senses of one English text apart.
    A translation may ask for a form of a value that names days: "{day:on}" or "{day:lower}".
    A text that is given `pt`, or read from storage, carries its own wordings and does not use the files.
    """

    en: str
    values: Mapping[str, object] | None = field(hash=False)
    context: str | None
    wordings: Mapping[str, str] | None = field(hash=False)  # by `Language.key`

    def __init__(
        self,
        en: str,
        pt: str | None = None,
        values: Mapping[str, object] | None = None,
        *,
        context: str | None = None,
        wordings: Mapping[str, str] | None = None,
    ) -> None:
        vars(self).update(en=en, values=values, context=context, wordings=wordings if pt is None else {"pt": pt})

    @property
    def pt(self) -> str:
        return self._wording(language_for("pt"))[0]

    @property
    def translations(self) -> list[str]:
        """The wording in every language, English first: for reading what a user may have typed in any of them."""
        return list(dict.fromkeys([*(self._wording(language)[0] for language in languages()), *self.former]))

    @property
    def former(self) -> list[str]:
        """How earlier releases put it, where their files say so. A .po file gives it under the context "formerly"."""
        context = f"formerly {self.context or ''}".strip()
        old = ((language, language.translation(self.en, context)) for language in languages())
        return [Text(self.en, values=self.values, wordings={one.key: was}).say(one.code) for one, was in old if was]

    def fill(self, **values: object) -> Text:
        return Text(self.en, values=values, context=self.context, wordings=self.wordings)

    @staticmethod
    def joined(separator: str, parts: Iterable[object]) -> Text:
        values = {f"part{number}": part for number, part in enumerate(parts)}
        return Text(separator.join(f"{{{name}}}" for name in values), values=values, wordings={})

    def say(self, language: str = "en") -> str:
        reader = language_for(language)
        template, grammar = self._wording(reader)
        if self.values is None:
            return template
        words, value = [], ""
        for literal, name, form, _ in Formatter().parse(template):
            words.append(grammar.agreeing(literal, value))
            if name is not None:
                value = _spoken(self.values[name], reader)
                words.append(grammar.days_in_sentence(value, form) if form else value)
        return "".join(words)

    def stored(self) -> dict[str, str]:
        """The sentence in every language, as JSON can keep it: `{"en": ..., "pt": ...}`."""
        return {language.key: self.say(language.code) for language in languages()}

    @staticmethod
    def from_stored(stored: Mapping[str, str]) -> Text:
        """The reverse of `stored`. It speaks English in a language that was added later."""
        return Text(stored["en"], wordings={key: words for key, words in stored.items() if key != "en"})

    def _wording(self, reader: Language) -> tuple[str, Language]:
        """The template, and the language that it is in."""
        found = reader.translation(self.en, self.context) if self.wordings is None else self.wordings.get(reader.key)
        return (self.en, ENGLISH) if found is None else (found, reader)

    def __str__(self) -> str:
        return self.say()


def _spoken(value: object, language: Language) -> str:
    if isinstance(value, Text):
        return value.say(language.code)
    if isinstance(value, list | tuple):
        return language.listed([_spoken(item, language) for item in value])
    return language.decimal(value) if isinstance(value, float) else str(value)


@dataclass(frozen=True)
class Fault:
    """One thing wrong with an input: where it is (`offerings[3].teachers[0]`, `line 12`) and why."""

    place: str | Text
    cause: Text

    def say(self, language: str = "en") -> str:
        place = _spoken(self.place, language_for(language))
        return f"{place}: {self.cause.say(language)}" if place else self.cause.say(language)


class InputError(ValueError):
    """The only error that a reader raises for bad input. It carries every fault found."""

    def __init__(self, faults: Fault | Iterable[Fault]) -> None:
        self.faults = (faults,) if isinstance(faults, Fault) else tuple(faults)
        super().__init__(self.faults)

    def say(self, language: str = "en") -> str:
        return "\n".join(fault.say(language) for fault in self.faults)

    def __str__(self) -> str:
        return self.say()
