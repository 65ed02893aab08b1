"""Each subject's colour, the same in every grid, PDF and spreadsheet."""

from __future__ import annotations

import colorsys

from solver.problem import Problem

_GOLDEN_TURN = 0.381966  # successive multiples stay as far apart on the colour wheel as they can
_LIGHTNESS = (0.46, 0.58, 0.36)


def subject_colours(problem: Problem) -> dict[str, str]:
    """Subject name -> "#rrggbb": its own colour, or else one from its place in the list."""
    return {row.name: row.colour or _automatic(number) for number, row in enumerate(problem.subjects)}


def tint(colour: str) -> str:
    """The pale form that goes behind dark text. static/css/grids.css mixes the same."""
    return "#" + "".join(f"{round(0.22 * part + 0.78 * 255):02x}" for part in bytes.fromhex(colour[1:]))


def _automatic(number: int) -> str:
    parts = colorsys.hls_to_rgb((0.58 + number * _GOLDEN_TURN) % 1, _LIGHTNESS[number % len(_LIGHTNESS)], 0.72)
    return "#" + "".join(f"{round(255 * part):02x}" for part in parts)
