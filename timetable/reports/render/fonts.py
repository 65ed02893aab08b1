"""Text for PDF pages: fonts, measuring, wrapping, and right-to-left order."""

from __future__ import annotations

import re
import unicodedata
from functools import cache, lru_cache
from io import BytesIO
from itertools import groupby

import pymupdf_fonts
from arabic_reshaper import ArabicReshaper
from bidi.algorithm import get_display  # unlike bidi.get_display, it mirrors brackets
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.cidfonts import UnicodeCIDFont
from reportlab.pdfbase.ttfonts import TTFont

from timetable.reports.printout import one_line

# FiraGO has Latin, Greek, Cyrillic, Arabic, Hebrew, Georgian and Thai. It is embedded.
REGULAR, BOLD = "figo", "figbo"
# PDF's standard Chinese, Japanese and Korean fonts, which the viewer supplies, each with the character set it covers.
_CJK = {"STSong-Light": "gbk", "HeiseiMin-W3": "shift_jis", "HYSMyeongJo-Medium": "cp949"}
_RIGHT_TO_LEFT = re.compile("[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]")
_PIECE = re.compile(r"[^-–/,_]+[-–/,_]*|[-–/,_]+")
_RESHAPER = ArabicReshaper({"use_unshaped_instead_of_isolated": True, "ARABIC LIGATURE ALLAH": False})


@cache
def _font(name: str) -> TTFont | UnicodeCIDFont:
    font = UnicodeCIDFont(name) if name in _CJK else TTFont(name, BytesIO(pymupdf_fonts.myfont(name)))
    pdfmetrics.registerFont(font)
    return font


def _has(name: str, character: str) -> bool:
    font = _font(name)
    if isinstance(font, TTFont):
        return ord(character) in font.face.charToGlyph
    return unicodedata.east_asian_width(character) in ("W", "F") and bool(character.encode(_CJK[name], "ignore"))


def _drawn(character: str, own: str) -> tuple[str, str]:
    """The font for a character, and what to draw in its place where none has it."""
    for shown in (character, unicodedata.normalize("NFKC", character)):
        for name in (own, *_CJK):
            if all(_has(name, c) for c in shown):
                return name, shown
    return own, "" if unicodedata.category(character) in ("Cf", "Mn") else "?"


@lru_cache(maxsize=20_000)
def runs(line: str, bold: bool) -> tuple[tuple[str, str], ...]:
    """A line as (font, text), from left to right."""
    line = unicodedata.normalize("NFC", line)
    if _RIGHT_TO_LEFT.search(line):
        joined = (c for c in _RESHAPER.reshape(line) if unicodedata.category(c) != "Cf")
        line = get_display("".join(_drawn(character, REGULAR)[1] for character in joined))
    drawn = (_drawn(character, BOLD if bold else REGULAR) for character in line)
    return tuple((name, "".join(text for _, text in run)) for name, run in groupby(drawn, lambda pair: pair[0]))


@lru_cache(maxsize=20_000)
def width(line: str, bold: bool) -> float:
    """At a size of 1."""
    return float(sum(_font(name).stringWidth(text, 1) for name, text in runs(line, bold)))


def pieces(word: str) -> list[str]:
    """The parts of a word between which a line may end: after a dash, slash, comma or underscore."""
    return _PIECE.findall(word)


def wrap(text: str, bold: bool, room: float) -> list[str]:
    """Lines no wider than `room` at a size of 1. Only a word that is too wide for any line is cut."""
    lines: list[str] = []
    for word in one_line(text).split():
        if lines and width(f"{lines[-1]} {word}", bold) <= room:
            lines[-1] += f" {word}"
        elif width(word, bold) <= room:
            lines.append(word)
        else:
            first, *rest = (
                part for piece in pieces(word) for part in ([piece] if width(piece, bold) <= room else piece)
            )
            lines.append(first)
            for part in rest:
                if width(lines[-1] + part, bold) <= room:
                    lines[-1] += part
                else:
                    lines.append(part)
    return lines
