"""What a cell looks like, and what most of a column's cells do."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

from solver.problem import PREFERRED, RELUCTANT
from timetable.exchange.spreadsheets import lexicon
from timetable.exchange.spreadsheets.context import Context
from timetable.exchange.spreadsheets.layouts.class_hours import classes_with_hours
from timetable.exchange.spreadsheets.table import CLEAR
from timetable.exchange.spreadsheets.time_cells import read_weekly
from timetable.exchange.spreadsheets.time_phrases import read_times
from timetable.exchange.spreadsheets.typed_names import is_undecided
from timetable.exchange.spreadsheets.words import CellError, fold, tidy

NAME_LOOKS = ("class", "subject", "teacher", "room")
TABLE_OF = {"class": "groups", "subject": "subjects", "teacher": "teachers", "room": "rooms", "course": "courses"}
SAMPLE = 300  # cells of a column that are looked at

# A tick, a yes and a no take their sense from the question that they answer; the other marks have their own.
TICK, YES, NO, CAN, CANNOT = "tick", "yes", "no", "can", "cannot"
_MARKS = {
    word.replace("_", " "): mark
    for mark, words in {
        TICK: "x xx xxx * • ● ■ ✗ ✘ ×",
        YES: "s sim y yes ok 1 true verdadeiro ✓ ✔ ✅ ☑",
        NO: "n nao no 0 false falso ☐ nenhum nenhuma none nenhum_dia nenhum_turno nenhum_horario",
        CAN: "d disp disponivel livre pode posso available free",
        CANNOT: "i ind indisp indisponivel nao_pode nao_posso nao_disponivel ocupado ocupada bloqueado fechado folga "
        "unavailable not_available busy blocked closed off ❌ nao_tenho_disponibilidade sem_disponibilidade",
        PREFERRED: "p pref prefere prefiro preferido preferencial preferencia preferred prefer",
        RELUCTANT: "? evitar talvez se_necessario se_precisar avoid maybe if_needed reluctant",
    }.items()
    for word in words.split()
}
_NOT_A_CLASS = (
    r"(?!(?:aulas?|feira|tempos?|horas?|hs?|sem|dias?|sala|lab|room|min|col|am|pm|st|nd|rd|th|ano|serie|[a-z]*fase"
    r"|year|week|plan|sheet)(?![a-z]))"
)
_STAGE = r"ano|serie|periodo|semestre|sem|modulo|fase|etapa|year|grade|semester|term|module"
_SURE_CLASS = re.compile(
    r"\d{1,2} ?(?:[oa](?=[a-z. -])\.?)? ?(?:ano|serie|grade)? ?[-/. ]* ?\"?[a-z]\d?\"?|(?:turma|class) \S.*|(?:year"
    r"|grade|form) ?\d+ ?[a-z]"
)
_LIKELY_CLASS = re.compile(
    rf"\d{{1,2}} ?(?:[oa]\b\.?)? ?(?:ano|serie)?[ -]*{_NOT_A_CLASS}[a-z]{{2,5}}(?:[ -]+[a-z0-9]{{1,2}})?"
    rf"|{_NOT_A_CLASS}[a-z]{{2,5}}[ -]*\d{{1,2}} ?[a-z]?"
)
_GRADE = re.compile(
    rf"(?:\d{{1,2}} ?(?:[oa]|st|nd|rd|th)?\.?|primeir[oa]|segund[oa]|terceir[oa]) ?(?:{_STAGE})(?: e[mf])?"
    rf"|(?:{_STAGE}) ?(?:\d{{1,2}}|[ivx]{{1,4}})"
)
_PATTERNS = {
    "email": re.compile(r"[^@\s]+@[^@\s]+\.\w+"),
    "timestamp": re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}[ t,]+\d{1,2}:\d\d.*"),
    "code": re.compile(r"(?!class|turma|sala|room)[a-z]{2,5}[-. ]?\d{3,6}[a-z]?"),
    "section": re.compile(r"t?\d{1,2}[a-z]?|[a-z]{1,2}\d?|unica"),
    "blocks": re.compile(r"\d+(?: ?[+x×] ?\d+)+"),
    "year": re.compile(r"20\d\d(?:[./-]\d)?"),
    "grade": _GRADE,
    "class": re.compile(r"(?!20\d\d)[1-9]\d?[0-2][1-9]"),  # 601 and 1002; places and hours are mostly round
}


def mark_of(text: str) -> str | None:
    return _MARKS.get(fold(text).rstrip(".!\ufe0f") or text)


def number_of(text: str) -> float | None:
    """Also of "5 aulas" and "60h"."""
    try:
        return read_weekly(text)
    except CellError:
        return float(text.replace(",", ".")) if re.fullmatch(r"[0-9]{1,12}([.,][0-9]{1,15})?", text) else None


def is_blank(text: str) -> bool:
    return tidy(text) in ("", ".", *CLEAR) or is_undecided(text)


def is_sure_class(text: str) -> bool:
    """ "6A" is a class and "6ª" a day or a period, though they fold alike."""
    return bool(_SURE_CLASS.fullmatch(fold(text))) and not re.fullmatch(r"\d+ ?[ºª°oh]\.?|\d+ª? ?f", tidy(text))


@lru_cache(maxsize=1 << 15)
def looks_of(text: str) -> frozenset[str]:
    """All that the text could be. The words are those of `meanings.MEANINGS` where one fits."""
    folded = fold(text[:400])
    found = {look for look, pattern in _PATTERNS.items() if pattern.fullmatch(folded)}
    words = re.findall(r"[a-z]+", folded)
    first = re.split(r"[,;]| e (?=\w)| and |/", tidy(text))[0].strip()
    if text[:1].isdigit() and len(text) < 30 and number_of(text) is not None:
        found.add("number")
    if mark_of(text):
        found.add("mark")
    counted = classes_with_hours(text) if text[:1].isdigit() and len(text) > 4 else []
    if is_sure_class(first) or is_sure_class(text) or (counted and is_sure_class(counted[0][0])):
        found.add("class")
    found |= {"when", "period"} if re.fullmatch("[MTVN][1-9]", text) else _time_looks(text)
    if lexicon.ROOM.match(folded):
        found.add("room")
    elif lexicon.TITLE.match(text) or (words and words[0] in lexicon.FIRST_NAMES):
        found.add("teacher")
    elif "code" in found or any(w in lexicon.SUBJECT_WORDS or w.startswith(lexicon.SUBJECT_STEMS) for w in words):
        found.add("subject")
    elif len(words) > 1 and words[-1] in lexicon.SURNAMES:
        found.add("teacher")
    if _LIKELY_CLASS.fullmatch(fold(first)) and not found & {"number", "when", "grade", "room", "teacher"}:
        found.add("class")
    return frozenset(found)


def _time_looks(text: str) -> set[str]:
    found = set()
    for whens in (read_times(text), read_times(text, days=True)):
        spans = [span for when in whens or () for span in when.spans]
        if not whens:
            continue
        found.add("when")
        if any(when.days for when in whens) or not spans:
            found.add("times" if spans else "day")
        else:
            parts = (("start", "start"), ("period", "numbers"), ("shift", "shift"))
            found.add(next(look for look, part in parts if any(getattr(span, part) for span in spans)))
    return found


def looks_in(text: str, context: Context) -> frozenset[str]:
    """`looks_of`, but a name that the term has is what the term says."""
    looks, folded = looks_of(text), fold(text)
    known = {look for look, table in TABLE_OF.items() if folded in context.names[table].folded}
    known |= {"known_class"} if "class" in known else set()
    known |= {"day", "when"} if folded in context.week.names.folded else set()
    return (looks - set(NAME_LOOKS)) | known if known else looks


class Contents:
    """`contents["teacher"]` is the share of the filled cells that look like a teacher."""

    def __init__(self, texts: Iterable[str], context: Context) -> None:
        filled = [text for text in texts if text]
        self.texts = [text for text in filled[:: len(filled) // SAMPLE + 1] if not is_blank(text)]
        self._counts = Counter(look for text in self.texts for look in looks_in(text, context))
        self.numbers = sorted(
            n for text in self.texts if "number" in looks_of(text) and (n := number_of(text)) is not None
        )

    def __getitem__(self, look: str) -> float:
        return self._counts[look] / len(self.texts) if self.texts else 0

    def mostly(self, *looks: str, share: float = 0.5) -> str | None:
        """Of these, the look that the most cells have, if that `share` of them do. The first wins a tie."""
        best = max(looks, key=self.__getitem__)
        return best if self[best] >= share else None

    @property
    def median(self) -> float:
        return self.numbers[len(self.numbers) // 2] if self.numbers else 0

    @property
    def is_counter(self) -> bool:
        """Whether the cells number the rows."""
        return len(self.texts) > 2 and self.texts == [str(number) for number in range(1, len(self.texts) + 1)]

    @property
    def is_words(self) -> bool:
        return bool(self.texts) and not self.mostly("number", "when", "mark", "email", "timestamp", "year")
