"""Invented sheets, drawn as text, and short ways to say what an import made of them.

Cells stand between bars. `^` is merged with the cell above, `<` with the one to its left, and `¶` is a line break.
A line `# name` begins a tab.
"""

import re
from textwrap import dedent

from solver.document import from_document
from solver.messages import InputError, Text
from tests.timetable.exchange.spreadsheets.saving import as_csv
from timetable.exchange.spreadsheets import Review, import_files, importing
from timetable.exchange.spreadsheets.files import Tab

STARTS = {
    "morning": ["07:30", "08:20", "09:10", "10:20", "11:10"],
    "afternoon": ["13:00", "13:50", "14:40", "15:50", "16:40"],
    "evening": ["19:00", "19:50", "20:50", "21:40"],
}
WEEK = {
    "format": 1,
    "name": "Escola",
    "days": ["Segunda", "Terça", "Quarta", "Quinta", "Sexta"],
    "periods": [
        {
            "start": start,
            "end": "{:02}:{:02}".format(*divmod(int(start[:2]) * 60 + int(start[3:]) + 50, 60)),
            "shift": shift,
        }
        for shift, starts in STARTS.items()
        for start in starts
    ],
}
TERM = from_document(WEEK)


def tabs_of(drawing, sideways=False):
    """Each tab's name, rows and merged cells."""
    tabs = {}
    for line in dedent(drawing).strip("\n").splitlines():
        if line.startswith("# "):
            tabs[line[2:]] = []
        else:
            rows = tabs[next(reversed(tabs))] if tabs else tabs.setdefault("Plan1", [])
            rows.append([cell.strip().replace("¶", "\n") for cell in line.split("|")])
    for name, rows in tabs.items():
        width = max(map(len, rows))
        rows = [row + [""] * (width - len(row)) for row in rows]
        if sideways:
            rows = [[{"^": "<", "<": "^"}.get(cell, cell) for cell in column] for column in zip(*rows, strict=True)]
        firsts, merges = {}, {}
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                if cell in ("^", "<"):
                    before = (r - 1, c) if cell == "^" else (r, c - 1)
                    first = firsts[r, c] = firsts.get(before, before)
                    merges[first], row[c] = (*first, r, c), ""
        yield name, rows, list(merges.values())


def as_files(drawing, separator=";"):
    """A CSV file for each tab, which loses the merging."""
    return [(f"{name}.csv", as_csv(rows, separator)) for name, rows, _ in tabs_of(drawing)]


def read(drawing, term=TERM, review=None, sideways=False):
    """Imports the drawing as a workbook, without the time that writing and opening one takes."""
    tabs = [
        Tab(name, Text(f'Sheet "{name}"', wordings={}), rows, False, "file", max(1, drawing.count("# ")), merges)
        for name, rows, merges in tabs_of(drawing, sideways)
    ]
    for tab in tabs:  # as the reader of workbooks does
        for top, left, bottom, _ in tab.merges:
            for row in tab.rows[top + 1 : bottom + 1]:
                row[left] = tab.rows[top][left]
    return importing.import_tabs(term, tabs, review=review or Review())


def read_csv(drawing, term=TERM, separator=";"):
    return import_files(term, as_files(drawing, separator))


def renamed(text):
    names = {"6A": "601", "6B": "602", "Breno": "Quirino", "Tales": "Odair", "Geografia": "Capoeira"}
    return re.sub("|".join(names), lambda found: names[found[0]], text)


def under_a_letterhead(drawing):
    lines = "Escola Estadual Prof. João Ribeiro\nAno letivo: 2027 | | Emitido em 03/11/2026\n\n"
    drawing = dedent(drawing).strip("\n")
    return re.sub(r"(?m)^# .*\n", lambda tab: tab[0] + lines, drawing) if drawing[0] == "#" else lines + drawing


def loads(problem):
    """Such as "6A Matemática Iolanda 5"."""
    return sorted(
        " ".join(
            filter(None, ("+".join(o.groups), o.subject, "+".join(o.teachers), str(sum(n.length for n in o.lessons))))
        )
        for o in problem.offerings
    )


def places(problem):
    """Such as "6A Matemática Iolanda seg1 seg2": each period of each offer sheet's imported timetable."""

    def times(offering):
        found = sorted(
            (n.previous.at[0], n.previous.at[1] + i) for n in offering.lessons if n.previous for i in range(n.length)
        )
        return [f"{problem.days[day][:3].lower()}{period + 1}" for day, period in found]

    return sorted(
        " ".join(filter(None, ("+".join(o.groups), o.subject, "+".join(o.teachers), *times(o))))
        for o in problem.offerings
    )


def curricula(problem):
    return [(c.name, entry.semester, entry.subject, entry.periods) for c in problem.courses for entry in c.curriculum]


def open_times(problem):
    """Each teacher's days, between spaces: M, T and N for a whole open shift, or the open periods' numbers."""

    def day(marks):
        shifts = [("M", 0, 5), ("T", 5, 10), ("N", 10, 14)]
        parts = (
            letter if "x" not in marks[a:b] else "".join(f"{p + 1:x}" for p in range(a, b) if marks[p] != "x")
            for letter, a, b in shifts
        )
        return "".join(parts) or "-"

    return {t.name: " ".join(map(day, t.availability or ["." * 14] * 5)) for t in problem.teachers}


def reviewed(drawing, term=TERM, answers=None):
    """The result, or None if it was refused; and the review. `answers` has a part of each question, with its answer."""
    given = {}
    for words, value in [*(answers or {}).items(), (None, None)]:
        review = Review(dict(given))
        try:
            result = read(drawing, term, review)
        except InputError:
            result = None
        if words:
            (decision,) = [decision for decision in review.decisions.values() if words in decision.question.say()]
            given[decision.key] = value
    return result, review


def questions(drawing, term=TERM):
    return [fault.cause.say() for fault in reviewed(drawing, term)[1].questions()]
