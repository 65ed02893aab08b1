"""Bit masks and random numbers."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from solver.kernel.compiler import inlined
from solver.kernel.memory import Tables


def _instruction(emit: Callable[[Any, Any], Any]) -> Callable[[int], int]:
    def typed(_: Any, value: Any) -> Any:
        return types.int64(types.int64), lambda context, builder, signature, args: emit(builder, args[0])

    return intrinsic(typed)  # type: ignore[return-value]


_ZERO_IS_DEFINED = ir.IntType(1)(0)
popcount = _instruction(lambda builder, mask: builder.ctpop(mask))
lowest = _instruction(lambda builder, mask: builder.cttz(mask, _ZERO_IS_DEFINED))
highest = _instruction(lambda builder, mask: builder.sub(mask.type(63), builder.ctlz(mask, _ZERO_IS_DEFINED)))


@inlined
def stretch(start: int, end: int) -> int:
    """The mask of periods from `start` up to `end`."""
    return (1 << end) - (1 << start)


@inlined
def random_bits(t: Tables) -> int:
    """31 bits from SplitMix64."""
    state = t.state[0]
    value = np.uint64(state.random) + np.uint64(0x9E3779B97F4A7C15)
    state.random = np.int64(value)
    value = (value ^ (value >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    value = (value ^ (value >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64(value >> np.uint64(33))  # type: ignore[return-value]


@inlined
def below(t: Tables, count: int) -> int:
    return (random_bits(t) * count) >> 31


@inlined
def uniform(t: Tables) -> float:
    """Over 0 and under 1."""
    return (random_bits(t) + 0.5) / 2.0**31


@inlined
def one_of(t: Tables, first: int, end: int) -> int:
    """A random item of a range of `lists`."""
    return t.lists[first + below(t, end - first)]
