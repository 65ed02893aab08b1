"""Reads a grid's HTML back as a browser would lay it out."""

from collections import Counter
from xml.etree import ElementTree


def parsed(html):
    return ElementTree.fromstring(html.replace("\n", "&#10;"))


def rows_of(html):
    """Each row's header, then its cells: a subject with its periods, "Art | Music" in one cell, "x" where closed."""

    def cell(td):
        subjects = " | ".join(next(filter(None, strong.itertext())) for strong in td.iter("strong"))
        marks = {mark for card in td.iter("div") for mark in card.get("class").split()} & {"hard", "soft"}
        text = subjects or {"closed": "x", "break": "-"}.get((td.get("class").split() or [""])[0], ".")
        return text + (f"×{td.get('rowspan')}" if td.get("rowspan") else "") + "".join(f" {mark}" for mark in marks)

    rows = parsed(html).iterfind("tbody/tr")
    return [[" ".join("".join(row[0].itertext()).split()), *map(cell, row.iterfind("td"))] for row in rows]


def is_whole(html):
    """Whether the cells cover a rectangle, each place once."""
    covered, rows = Counter(), list(parsed(html).iter("tr"))
    for r, row in enumerate(rows):
        c = 0
        for cell in row:
            while (r, c) in covered:
                c += 1
            high, wide = int(cell.get("rowspan", 1)), int(cell.get("colspan", 1))
            covered.update((r + down, c + across) for down in range(high) for across in range(wide))
    width = max(c for _, c in covered) + 1
    return covered == {(r, c): 1 for r in range(len(rows)) for c in range(width)}
