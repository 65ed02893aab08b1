"""The paper that a printout goes on."""

from __future__ import annotations

from dataclasses import dataclass

SIZES = {"A4": (595.28, 841.89), "A3": (841.89, 1190.55)}  # upright, in points


@dataclass(frozen=True)
class Paper:
    size: str = "A4"
    orientation: str = ""  # "portrait", "landscape", or empty for whichever suits what is printed
    per_page: int = 1  # 1, 2 or 4 sections
    colour: bool = True

    def is_landscape(self, wide: bool) -> bool:
        """`wide` says whether a section alone on the page would want it so. Two weeks go one above the other."""
        if self.orientation:
            return self.orientation == "landscape"
        return wide if self.per_page == 1 else self.per_page == 4

    def page(self, wide: bool) -> tuple[float, float]:
        """Its width and height."""
        short, long = SIZES[self.size]
        return (long, short) if self.is_landscape(wide) else (short, long)

    def ink(self, colour: str) -> str:
        """In black and white, the grey that is as light as this "#rrggbb"."""
        if self.colour:
            return colour
        red, green, blue = bytes.fromhex(colour[1:])
        return "#" + f"{round(0.3 * red + 0.59 * green + 0.11 * blue):02x}" * 3
