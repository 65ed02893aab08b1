"""Changes of a day as a reader meets them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from datetime import date
from typing import Any

from django.utils import translation
from django.utils.formats import date_format
from django.utils.text import capfirst
from django.utils.translation import gettext, gettext_lazy, pgettext_lazy

from solver.day import board, choices
from solver.languages import languages
from timetable.days import changes
from timetable.days.diary import Row
from timetable.grids.blocks import Block

KINDS = {
    board.COVER: pgettext_lazy("change of a day", "Cover"),
    board.NEW_ROOM: gettext_lazy("Change of room"),
    board.MAKE_UP: gettext_lazy("Make-up lesson"),
    board.BOOKING: gettext_lazy("Booking of a room"),
    choices.SWAP: pgettext_lazy("change of a day", "Swap"),
    choices.FORWARD: gettext_lazy("Another lesson takes its time"),
    choices.CANCEL: gettext_lazy("Cancellation"),
}
STATUSES = {
    board.COVER: KINDS[board.COVER],
    board.SUPERVISED: gettext_lazy("Supervised study"),
    board.MOVED: gettext_lazy("New time"),
    board.MAKE_UP: KINDS[board.MAKE_UP],
    board.NEW_ROOM: KINDS[board.NEW_ROOM],
    board.BOOKING: KINDS[board.BOOKING],
    changes.UNCOVERED: gettext_lazy("Waiting for cover"),
    changes.NO_ROOM: gettext_lazy("Waiting for a room"),
    changes.CANCELLED: pgettext_lazy("lesson", "Cancelled"),
    changes.REPLACED: gettext_lazy("Given by a colleague"),
    changes.OTHER_SUBJECT: gettext_lazy("Gives way to another subject"),
    changes.MOVED_AWAY: gettext_lazy("Moved to another time"),
    changes.CLASS_AWAY: gettext_lazy("The class is away"),
    changes.ABSENT: gettext_lazy("Absence"),
}


def status_of(block: Block) -> str:
    """Empty for a lesson that is as usual."""
    return block.status if isinstance(block, changes.Altered) else ""


def status_name(block: Block) -> str:
    return str(STATUSES.get(status_of(block), ""))


def short_date(when: date) -> str:
    """Such as "Tue, 10 March"."""
    return f"{capfirst(date_format(when, 'D'))}, {date_format(when, 'MONTH_DAY_FORMAT')}"


def joined(rows: Sequence[Row]) -> list[list[Row]]:
    """The rows of each lesson: periods that follow each other and are alike."""
    found: list[list[Row]] = []
    for row in rows:
        last = found[-1][-1] if found else None
        alike = last and all(last[key] == row[key] for key in ("sheet", "room", "teachers", "part"))
        if last and alike and last["period"][0] + 1 == row["period"][0]:
            found[-1].append(row)
        else:
            found.append([row])
    return found


def hours_of(rows: Sequence[Row]) -> str:
    end = rows[-1]["hours"][1]
    return f"{rows[0]['hours'][0]}–{end}" if end else ", ".join(row["hours"][0] for row in rows)


def _lesson(rows: Sequence[Row]) -> str:
    row = rows[0]
    teachers, room = ", ".join(name for _, name in row["teachers"]), row["room"] and row["room"][1]
    details = " · ".join(filter(None, (", ".join(row["classes"]), teachers, room)))
    return f"{row['subject']} ({details})" if details else str(row["subject"])


def step_lines(when: date | None, removes: Sequence[Row], adds: Sequence[Row]) -> list[str]:
    """A line for each time that changes, with the date unless it is None."""
    lines: list[tuple[Sequence[Row], str]] = []
    new = {(row["part"], row["period"][0]) for row in adds}
    for rows in joined(adds):
        at = (rows[0]["part"], rows[0]["period"])
        text = _lesson(rows)
        old = next((row for row in removes if (row["part"], row["period"]) == at), None)
        if old and rows[0]["classes"]:
            text = gettext("%(new)s instead of %(old)s") % {"new": text, "old": _before(old, rows[0])}
        if rows[0]["how"] == board.SUPERVISED:
            text = f"{STATUSES[board.SUPERVISED]}: {text}"
        lines.append((rows, text))
    for rows in joined([row for row in removes if (row["part"], row["period"][0]) not in new]):
        lines.append((rows, gettext("no %(lesson)s") % {"lesson": _lesson(rows)}))
    lines.sort(key=lambda line: (line[0][0]["part"], line[0][0]["period"][0]))
    return [f"{f'{short_date(when)}, ' if when else ''}{hours_of(rows)}: {text}" for rows, text in lines]


def _before(old: Row, new: Row) -> str:
    """Only what is different."""
    teachers = ", ".join(name for _, name in old["teachers"])
    if old["sheet"] != new["sheet"]:
        return f"{old['subject']} ({teachers})" if teachers else str(old["subject"])
    return teachers if old["teachers"] != new["teachers"] else old["room"][1] if old["room"] else "–"


def lines_of(steps: Iterable[Any], dated: bool = True) -> list[str]:
    """Of steps that are stored, or only offered."""
    return [line for step in steps for line in step_lines(step.date if dated else None, step.removes, step.adds)]


def in_every_language(word: Callable[[], Sequence[object]]) -> list[dict[str, str]]:
    """The lines that `word` gives, each as `Text.stored()`."""
    worded = {}
    for language in languages():
        with translation.override(language.code):
            worded[language.key] = [str(line) for line in word()]
    return [dict(zip(worded, line, strict=True)) for line in zip(*worded.values(), strict=True)]
