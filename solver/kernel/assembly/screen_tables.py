"""Builds the screen's tables once `day_costs` and `readings` are filled.

A track's word is the sum of its days' words. Its high bits are the days' cost and breaches. Its low bits hold the
track's weekly sums as the digits of one number, which indexes a table of what they cost.
"""

from __future__ import annotations

from collections import defaultdict
from typing import Any

import numpy as np

from solver.kernel.assembly.plan import Accumulator, Plan
from solver.kernel.codes import BREACH_BITS, NONE, ROOMS, SUM, WEEK_BITS
from solver.kernel.layout import TABLES
from solver.kernel.memory import Tables

Array = np.ndarray[Any, Any]
Digit = tuple[tuple[int, ...], tuple[tuple[int, ...], ...]]  # an accumulator's shape, and its tables of readings by day

MOST_WEEK_TOTALS = 4096
MOST_DAY_WORDS = 1 << 21
MOST_COUNT, MOST_SOFT = 1 << 7, 1 << 30  # so that the parts of a word do not run into each other


def weekly_accumulators(plan: Plan) -> dict[int, list[int]]:
    """By track: the accumulators that nothing but that track's days feed, and that cost directly."""
    feeders: dict[int, set[int]] = defaultdict(set)
    for number, track in enumerate(plan.tracks):
        for probes in track.probes.values():
            for probe in probes:
                feeders[probe.accumulator].add(number)
    mixed = {accumulator.parent for accumulator in plan.accumulators} | {NONE}
    found = defaultdict(list)
    for number, tracks in feeders.items():
        if (
            number not in mixed
            and len(tracks) == 1
            and plan.accumulators[number].kind == SUM
            and plan.accumulators[number].parent == NONE
        ):
            found[min(tracks)].append(number)
    return found


def screen_tables(plan: Plan, t: Tables) -> dict[str, Array]:
    masks, weekly = 1 << plan.periods, weekly_accumulators(plan)
    tracks, days = (
        np.zeros(len(plan.tracks), TABLES["track_estimates"][0]),
        np.zeros(len(t.cells), TABLES["day_estimates"][0]),
    )
    day_words, week_costs = _Pool(), _Pool()
    cells, probes = (
        t.cells[["table", "prices", "prices_end", "probes", "probes_end"]].tolist(),
        t.probes[["accumulator", "table"]].tolist(),
    )
    for number, track in enumerate(plan.tracks):
        own = cells[number * plan.days : (number + 1) * plan.days]
        if track.sides == ROOMS or not track.probes or day_words.size > MOST_DAY_WORDS:
            continue
        digits: list[Digit] = []
        for accumulator in weekly.get(number, ()):
            tables = tuple(
                tuple(table for fed, table in probes[first:end] if fed == accumulator) for *_, first, end in own
            )
            if not any(NONE in day for day in tables):
                digits.append((_shape(plan.accumulators[accumulator]), tables))
        key = tuple(digits)
        if key not in week_costs.offsets:
            week_costs.add(key, *_week(t, masks, digits))
        tracks[number]["table"], strides = week_costs.offsets[key], week_costs.notes[key]
        for day, (table, first, end, *_) in enumerate(own):
            summands = tuple(
                (stride, read)
                for stride, (_, tables) in zip(strides, digits, strict=True)
                for read in tables[day]
                if stride
            )
            day_key = (table if first < end else NONE, summands)
            if day_key == (NONE, ()):
                continue
            if day_key not in day_words.offsets:
                day_words.add(day_key, _day(t, masks, *day_key))
            days[number * plan.days + day] = (0, 0, masks - 1, day_words.offsets[day_key])
    words = day_words.array()
    tracks["word"] = tracks["was_word"] = words[days["table"]].reshape(-1, plan.days).sum(axis=1)
    return {"track_estimates": tracks, "day_estimates": days, "day_words": words, "week_costs": week_costs.array()}


class _Pool:
    """Tables end to end, after one that holds a single zero."""

    def __init__(self) -> None:
        self.parts, self.size = [np.zeros(1, np.int64)], 1
        self.offsets: dict[object, int] = {}
        self.notes: dict[object, Any] = {}

    def add(self, key: object, table: Array, note: object = None) -> None:
        self.offsets[key], self.notes[key] = self.size, note
        self.parts.append(table)
        self.size += len(table)

    def array(self) -> Array:
        return np.concatenate(self.parts)


def _shape(accumulator: Accumulator) -> tuple[int, ...]:
    return (
        accumulator.cap,
        accumulator.low,
        accumulator.high,
        accumulator.empty_ok,
        accumulator.square,
        1 if accumulator.hard else min(accumulator.soft, MOST_SOFT) << BREACH_BITS,
    )


def _week(t: Tables, masks: int, digits: list[Digit]) -> tuple[Array, list[int]]:
    """The cost of every combination of totals, and each digit's stride: 0 for one that does not fit."""
    costs, strides = np.zeros(1, np.int64), []
    for (cap, low, high, empty_ok, square, price), tables in digits:
        totals = np.arange(1 + sum(int(t.readings[table : table + masks].max()) for day in tables for table in day))
        fits = len(costs) * len(totals) <= MOST_WEEK_TOTALS
        strides.append(len(costs) if fits else 0)
        if fits:
            capped = np.minimum(totals, cap)
            counts = (np.maximum(0, low - capped) + np.maximum(0, capped - high)) * ((capped > 0) | (not empty_ok))
            costs = np.add.outer(np.minimum(counts ** (1 + square), MOST_COUNT) * price, costs).ravel()
    return costs, strides


def _day(t: Tables, masks: int, table: int, summands: tuple[tuple[int, int], ...]) -> Array:
    words = np.zeros(masks, np.int64)
    if table != NONE:
        costs = t.day_costs[table : table + masks]
        soft = np.minimum(costs["soft"], MOST_SOFT) << BREACH_BITS
        words += (soft + np.minimum(costs["breaches"], MOST_COUNT)) << WEEK_BITS
    for stride, read in summands:
        words += stride * t.readings[read : read + masks].astype(np.int64)
    return words
