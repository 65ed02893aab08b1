"""Whole-number sums over a CP-SAT model. Constants fold away, so a lesson held still costs no variable.

Every variable is made with the value that it has in the hinted timetable, which relaxed CP-SAT a complete hint.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ortools.sat.python import cp_model

from solver.diagnosis.budget import OutOfTime

MOST_VARIABLES = 1_500_000  # beyond this CP-SAT needs gigabytes, and proves nothing in any time that a user would wait
_HUGE = 2**62


class Sum:
    """`constant` plus each variable of `factors` times its factor. Never changed once made."""

    __slots__ = ("constant", "factors")

    def __init__(self, factors: dict[int, int], constant: int = 0) -> None:
        self.factors, self.constant = factors, constant

    def __add__(self, other: Sum | int) -> Sum:
        return Sum(self.factors, self.constant + other) if isinstance(other, int) else total((self, other))

    def __sub__(self, other: Sum | int) -> Sum:
        return self + other * -1

    def __rsub__(self, other: int) -> Sum:
        return self * -1 + other

    def __mul__(self, factor: int) -> Sum:
        if factor in (0, 1):
            return self if factor else ZERO
        return Sum({variable: value * factor for variable, value in self.factors.items()}, self.constant * factor)

    def __bool__(self) -> bool:
        """False for a sum that is plainly 0."""
        return bool(self.factors or self.constant)

    @property
    def key(self) -> tuple[frozenset[tuple[int, int]], int]:
        return frozenset(self.factors.items()), self.constant

    def value(self, values: Sequence[int]) -> int:
        return self.constant + sum(values[variable] * factor for variable, factor in self.factors.items())


ZERO, ONE = Sum({}), Sum({}, 1)


def total(sums: Iterable[Sum]) -> Sum:
    factors: dict[int, int] = {}
    constant = 0
    for part in sums:
        constant += part.constant
        for variable, factor in part.factors.items():
            if merged := factors.get(variable, 0) + factor:
                factors[variable] = merged
            else:
                del factors[variable]
    return Sum(factors, constant)


class Algebra:
    """Variables run from 0 to their own highest value. A "flag" is a sum that is always 0 or 1."""

    def __init__(self) -> None:
        self.cp = cp_model.CpModel()
        self._proto = self.cp.proto
        self.highest: list[int] = []
        self.hints: list[int] = []
        self._made: dict[object, Sum] = {}

    def new(self, hinted: int, highest: int = 1) -> Sum:
        if len(self.highest) >= MOST_VARIABLES:
            raise OutOfTime
        highest = min(highest, _HUGE)
        self._proto.variables.add().domain.extend((0, highest))
        self.highest.append(highest)
        self.hints.append(max(0, min(int(hinted), highest)))
        return Sum({len(self.highest) - 1: 1})

    def hinted(self, expression: Sum) -> int:
        return expression.value(self.hints)

    def high(self, expression: Sum) -> int:
        return expression.constant + sum(
            self.highest[v] * factor for v, factor in expression.factors.items() if factor > 0
        )

    def low(self, expression: Sum) -> int:
        return expression.constant + sum(
            self.highest[v] * factor for v, factor in expression.factors.items() if factor < 0
        )

    def at_most(self, expression: Sum, limit: int = 0, when: Sum = ONE) -> None:
        if when and self.high(expression) > limit:
            self._post(expression, None, limit, when)

    def equal(self, expression: Sum, value: int = 0) -> None:
        if expression.factors or expression.constant != value:
            self._post(expression, value, value, ONE)

    def _post(self, expression: Sum, least: int | None, most: int, when: Sum) -> None:
        if max(abs(expression.constant), *map(abs, expression.factors.values()), 0) >= _HUGE:
            raise OverflowError
        condition = [self._literal(when)] if when.factors else []
        constraint = self._proto.constraints.add()
        constraint.enforcement_literal.extend(condition)
        linear = constraint.linear
        linear.vars.extend(list(expression.factors))
        linear.coeffs.extend(list(expression.factors.values()))
        lowest = cp_model.INT_MIN if least is None else least - expression.constant
        linear.domain.extend((lowest, most - expression.constant))

    def _literal(self, flag: Sum) -> int:
        ((variable, factor),) = self.flag(flag).factors.items()
        return variable if factor > 0 else -variable - 1

    def flag(self, expression: Sum) -> Sum:
        """A flag as one variable or its negation."""
        if not expression.factors:
            return ONE if expression.constant > 0 else ZERO
        if len(expression.factors) == 1:
            ((variable, factor),) = expression.factors.items()
            if self.highest[variable] == 1 and (factor, expression.constant) in ((1, 0), (-1, 1)):
                return expression
        key = expression.key
        if key not in self._made:
            self._made[key] = self.new(self.hinted(expression))
            self.equal(self._made[key] - expression)
        return self._made[key]

    def any_of(self, flags: Iterable[Sum]) -> Sum:
        open_flags = {flag.key: flag for flag in flags if flag}
        if ONE.key in open_flags:
            return ONE
        if len(open_flags) < 2:
            return next(iter(open_flags.values()), ZERO)
        key = frozenset(open_flags)
        if key not in self._made:
            found = self._made[key] = self.new(max(map(self.hinted, open_flags.values())))
            for flag in open_flags.values():
                self.at_most(flag - found)
            self.at_most(found - total(open_flags.values()))
        return self._made[key]

    def all_of(self, flags: Iterable[Sum]) -> Sum:
        return 1 - self.any_of(1 - flag for flag in flags)

    def reaches(self, count: Sum, level: int) -> Sum:
        """The flag of `count >= level`."""
        if self.low(count) >= level or self.high(count) < level:
            return ONE if self.low(count) >= level else ZERO
        key = count.key, level
        if key not in self._made:
            found = self._made[key] = self.new(self.hinted(count) >= level)
            self.at_most(level - count, when=found)
            self.at_most(count, level - 1, when=1 - found)
        return self._made[key]

    def above(self, *expressions: Sum, when: Sum = ONE) -> Sum:
        """At least 0 and, `when` that flag is set, at least each expression. Minimising makes it tight."""
        highs = [(expression, high) for expression in expressions if (high := self.high(expression)) > 0]
        if not highs or not when:
            return ZERO
        if len(highs) == 1 and not when.factors and self.low(highs[0][0]) >= 0:
            return highs[0][0]
        hinted = max(self.hinted(expression) for expression, _ in highs) * self.hinted(when)
        found = self.new(hinted, max(high for _, high in highs))
        for expression, _ in highs:
            self.at_most(expression - found, when=when)
        return found

    def square(self, count: Sum) -> Sum:
        if not count.factors:
            return Sum({}, count.constant**2)
        base = self.new(self.hinted(count), self.high(count))
        self.equal(base - count)
        found = self.new(self.hinted(count) ** 2, self.high(count) ** 2)
        variable, product = (self.cp.get_int_var_from_proto_index(*one.factors) for one in (base, found))
        self.cp.add_multiplication_equality(product, [variable, variable])
        return found

    def one_hot(self, count: Sum, values: Iterable[int]) -> dict[int, Sum]:
        """A flag for each value that `count` may take."""
        hinted = self.hinted(count)
        flags = {value: self.new(value == hinted) for value in values}
        self.equal(total(flags.values()), 1)
        self.equal(total(flag * value for value, flag in flags.items()) - count)
        return flags

    def minimise(self, factors: dict[int, int]) -> None:
        if any(abs(factor) >= _HUGE for factor in factors.values()):
            raise OverflowError
        self._proto.objective.vars.extend(list(factors))
        self._proto.objective.coeffs.extend(list(factors.values()))

    def hint(self) -> None:
        self._proto.solution_hint.vars.extend(range(len(self.hints)))
        self._proto.solution_hint.values.extend(self.hints)
