"""The count of one rule over one set of lessons in one week: forbidden if the rule is hard, or else priced."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from solver.exact.algebra import ONE, ZERO, Algebra, Sum, total

MICRO = 10**6  # costs are whole millionths


class Penalty:
    """A `strict` penalty allows no count above 0, and needs no variable for it."""

    def __init__(self, algebra: Algebra, strict: bool) -> None:
        self.algebra, self.strict = algebra, strict
        self.parts: list[Sum] = []
        self.fractions: list[tuple[Sum, float]] = []  # for a count that is not whole: a flag for each value

    def add(self, *excesses: Sum, when: Sum = ONE) -> None:
        """Counts the largest of these, if it is above 0 and `when` is set."""
        if self.strict:
            for excess in excesses:
                self.algebra.at_most(excess, when=when)
        else:
            self.parts.append(self.algebra.above(*excesses, when=when))

    def once_if(self, excess: Sum) -> None:
        """Counts 1 if this is above 0, however far."""
        self.add(excess if self.strict else self.algebra.reaches(excess, 1))

    def add_each(self, flags: Iterable[Sum]) -> None:
        """Counts a sum of parts that are never negative."""
        self.add(total(flags))

    def outside(self, count: Sum, minimum: Sum | int, limit: int | None) -> None:
        self.add(ZERO + minimum - count)
        if limit is not None:
            self.add(count - limit)

    def product(self, count: Sum, most: int, other: Sum, other_most: int) -> None:
        """Counts `count` times `other`. Neither is negative, nor above its `most`."""
        if not count or not other:
            return
        most = min(most, self.algebra.high(count))
        for level in range(1, (min(most, 1) if self.strict else most) + 1):
            reached = count if most == 1 else self.algebra.reaches(count, level)
            if min(other_most, self.algebra.high(other)) == 1:
                self.add(reached + other - 1)
            else:
                self.add(other, when=reached)

    def pairs(self, count: Sum, most: int, amount: int) -> None:
        """Counts `amount` for each pair among `count` lessons."""
        most = min(most, 2 if self.strict else most, self.algebra.high(count))
        self.add(*((count * n - n * (n + 1) // 2) * amount for n in range(1, most)))

    @property
    def breaches(self) -> Sum:
        """At least 1 where the rule is broken, and larger the more it is."""
        return total([*self.parts, *(flag * max(1, round(value)) for flag, value in self.fractions if value)])

    def cost(self, weight: float, growth: str, weeks: int) -> Sum:
        """The cost in so many weeks. A mean is multiplied by them before it is rounded."""
        grow: Callable[[float], float] = {"square": lambda n: n * n, "step": lambda n: n > 0}.get(growth, float)
        if self.fractions:
            return total(flag * round(grow(value) * weight * MICRO * weeks) for flag, value in self.fractions)
        count = total(self.parts)
        if growth == "square":
            count = self.algebra.square(count)
        elif growth == "step":
            count = self.algebra.reaches(count, 1)
        return count * (round(weight * MICRO) * weeks)
