"""A sheet's weekly periods as people type them: "5", "2,5", "4+2+2"."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from django.utils.formats import number_format

from solver.limits import MAX_SLOTS

_BLOCKS = re.compile(r"(?:([0-9]{1,4})[x×*])?([0-9]{1,4})")
_HALF = re.compile(r"(?:([0-9]{0,4})|(.+?)\s*\+\s*0?)(?:[.,]50?|½)")


class Hours(NamedTuple):
    """The lengths of the weekly lessons. With `half`, one more period is given every other week."""

    weekly: tuple[int, ...] = ()
    half: bool = False

    @property
    def lengths(self) -> tuple[int, ...]:
        return (*self.weekly, 1) if self.half else self.weekly

    def __str__(self) -> str:
        """ "5" is a free split, "2+2" blocks, and "1x4" one block."""
        if is_free(self.weekly):
            return number_format(len(self.weekly) + 0.5) if self.half else str(len(self.weekly))
        return self.as_blocks() if len(self.lengths) > 1 else f"1×{self.weekly[0]}"

    def as_blocks(self) -> str:
        runs = [(length, len(list(run))) for length, run in groupby(self.weekly)]
        parts = [f"{times}×{length}" if times > 5 else "+".join([str(length)] * times) for length, times in runs]
        return "+".join([*parts, number_format(0.5)] if self.half else parts)


def is_free(lengths: Sequence[int]) -> bool:
    """A free split is lessons of one period, which the search may put side by side."""
    return all(length == 1 for length in lengths)


def parse_hours(text: str) -> Hours | None:
    """A number alone is that many single periods."""
    text = text.strip()
    found = _HALF.fullmatch(text)
    whole = (found[1] if found else text) or ""
    if (found and not found[2]) or (whole.isascii() and whole.isdigit() and len(whole) < 5):
        count = int(whole or 0)
        return Hours((1,) * count, bool(found)) if 0 < count + bool(found) <= MAX_SLOTS else None
    return parse_blocks(text)


def parse_blocks(text: str) -> Hours | None:
    """The blocks in "4+2+2", "4+2x2" or "2+0,5". A number alone is one block."""
    text = text.strip().lower()
    half = _HALF.fullmatch(text)
    if half and not (text := half[2] or half[1].lstrip("0")):
        return Hours((), True)
    lengths: list[int] = []
    for part in re.sub(r"\s*([x×*+,;])\s*", r"\1", text).translate(str.maketrans(",; ", "+++")).split("+"):
        found = _BLOCKS.fullmatch(part)
        times = int(found[1] or 1) if found else 0
        if not (found and times and int(found[2])) or len(lengths) + times > MAX_SLOTS:
            return None
        lengths += [int(found[2])] * times
    return Hours(tuple(lengths), bool(half))
