"""Packs a plan into the arrays of layout.py."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from solver.kernel.assembly.options import Options
from solver.kernel.assembly.plan import Link, Plan, Probe, Track, Variant
from solver.kernel.codes import (
    BUILDING_CHANGES,
    CONSECUTIVE,
    FIRST_PAIR,
    IN_ORDER,
    LONGEST_CHAIN,
    MIX_SIZE,
    MOVE_KINDS,
    NO_LIMIT,
    NONE,
    RECOUNT,
    ROOM_CHANGES,
    ROOM_USE,
    TAG_CHANGES,
)
from solver.kernel.layout import TABLES

Array = np.ndarray[Any, Any]

MOST_TABULATED = 1 << 21  # entries in the tables that hold a value for every mask of a day
MOST_TRIMMED = 64  # a longer list of variants is stored once, and not once for each of its members
_ORDERED = (
    IN_ORDER,
    CONSECUTIVE,
    BUILDING_CHANGES,
    ROOM_CHANGES,
    TAG_CHANGES,
)  # counts that tell alike lessons apart by their order


def pack(plan: Plan) -> dict[str, Array]:
    return _Packer(plan).arrays


def _records(name: str, rows: Sequence[Mapping[str, int]]) -> Array:
    table = np.zeros(len(rows), TABLES[name][0])
    for field in table.dtype.names or ():
        if rows and field in rows[0]:
            table[field] = [row[field] for row in rows]
    return table


def _span(name: str, first: int, end: int) -> dict[str, int]:
    return {name: first, f"{name}_end": end}


class _Packer:
    def __init__(self, plan: Plan) -> None:
        self.plan, self.options = plan, Options(plan)
        self.lists: list[int] = []
        self._listed: dict[tuple[int, ...], int] = {}
        self.links: list[dict[str, int]] = []
        self.probes: list[Probe] = []
        self.arrays: dict[str, Array] = {}
        self.buildings = {name: n for n, name in enumerate({room.building: 0 for room in plan.problem.rooms})}
        self.week_sets = [None, *plan.index.weeks.in_use]
        self.clocks = {bells: n for n, bells in enumerate({entry.bells: 0 for entry in plan.index.lessons})}
        self.day_parts: list[dict[str, int]] = []
        self.counters = len(plan.tracks) * plan.slots + plan.room_counters
        self.tracks_of: dict[int, list[int]] = defaultdict(list)
        for number, track in sorted(enumerate(plan.tracks), key=lambda pair: not pair[1].clashes):
            for variant in track.variants if track.clashes or track.probes else ():
                self.tracks_of[variant].append(number)
        self.parallel_counters: dict[int, dict[int, int]] = defaultdict(dict)  # by variant, then by track
        self.hidden: set[tuple[int, int]] = set()  # variant and track
        self._find_parallel_lessons()
        variants = [self._variant(number) for number in range(len(plan.variants))]
        self._table("variants", variants)
        self._table("variant_details", variants)
        self._table("rooms", [self._room(name, weeks) for weeks in self.week_sets for name in plan.index.rooms])
        self._table("lessons", self._lessons())
        self._table("tracks", [self._track(track) for track in plan.tracks])
        self._accumulators()
        self._cells()
        self._table("links", self.links)
        self._look_ups()
        self._scratch()
        self._state()
        self._table("lists", self.lists)

    def _table(self, name: str, rows: Sequence[Any]) -> None:
        dtype = TABLES[name][0]
        self.arrays[name] = _records(name, rows) if dtype.names else np.array(rows, dtype)

    def _list(self, name: str, items: Iterable[int]) -> dict[str, int]:
        items = tuple(items)
        first = self._listed.setdefault(items, len(self.lists))
        if first == len(self.lists):
            self.lists += items
        return _span(name, first, first + len(items))

    def _links(self, links: Iterable[Link]) -> dict[str, int]:
        first = len(self.links)
        for link in links:
            fields, others = link._asdict(), link.others
            del fields["others"]
            fields["value"] += len(self.plan.tracks) * self.plan.slots if link.kind == ROOM_USE else 0
            span = _span("others", others, others) if isinstance(others, int) else self._list("others", others)
            self.links.append(fields | span)
        return _span("links", first, len(self.links))

    def _find_parallel_lessons(self) -> None:
        """Those that share a class get counters there. On any track, the screen sees only the longest of them."""
        plan = self.plan
        for number, track in enumerate(plan.tracks) if plan.index.parallel else ():
            blocks = defaultdict(list)
            for variant in track.variants:
                blocks[plan.variants[variant].entry.parallel].append(variant)
            for variants in (found for key, found in blocks.items() if key and len(plan.lessons_of(found)) > 1):
                longest = max((plan.variants[variant].entry for variant in variants), key=lambda entry: entry.length)
                self.hidden.update((v, number) for v in variants if plan.variants[v].entry is not longest)
                if track.has_parallel:
                    for variant in variants:
                        self.parallel_counters[variant][number] = self.counters
                    self.counters += plan.slots

    def _variant(self, number: int) -> dict[str, int]:
        plan, variant, options = self.plan, self.plan.variants[number], self.options
        start_row, room_row = options.start_row[number], options.room_row[number]
        shared = self.parallel_counters.get(number, {})
        own = [*shared, *(track for track in self.tracks_of[number] if track not in shared)]
        tracks, rooms = self._list("tracks", own), self._list("rooms", options.rooms[room_row])
        assigned = variant.entry.offering.assign_teacher and variant.teachers
        only_room = plan.room_names[options.rooms[room_row][0] + 1] if len(options.rooms[room_row]) == 1 else None
        exclusive = self._exclusive(own + plan.tracks_of_room(only_room, variant.weeks))
        footprint = [track * plan.slots + i for track in exclusive for i in range(variant.entry.length)]
        priced = (track for track in own if plan.tracks[track].probes and (number, track) not in self.hidden)
        return {
            **self._list("footprint", footprint),
            **self._list("priced_tracks", priced),
            "teacher": plan.teacher_numbers[variant.teachers[0]] if assigned else NONE,
            "weeks": self.week_sets.index(variant.weeks),
            "clock": self.clocks[variant.entry.bells],
            "parallel": plan.index.side_by_side(variant.entry)[0].number,
            "week_choice": variant.entry.week_choices.index(variant.weeks),
            "room_base": self.week_sets.index(variant.weeks) * len(plan.room_numbers),
            "start_row": start_row,
            "room_row": room_row,
            "cheap_rooms_end": rooms["rooms"] + options.cheap_rooms[room_row],
            "parallel_end": tracks["tracks"] + len(shared),
            "exclusive_end": tracks["tracks"] + len(self._exclusive(own)),
            **self._list("parallel_counters", shared.values()),
            **self._list("starts", options.starts[start_row]),
            **rooms,
            **tracks,
            **self._links(self._trimmed(link, variant) for link in variant.links),
        }

    def _trimmed(self, link: Link, own: Variant) -> Link:
        """Leaves out the variants that this one never meets: its own lesson's, and its sheet's with other teachers."""
        if link.kind < FIRST_PAIR or isinstance(link.others, int) or len(link.others) > MOST_TRIMMED:
            return link

        def may_meet(other: Variant) -> bool:
            same_sheet = other.entry.offering is own.entry.offering
            return not same_sheet or (other.entry is not own.entry and other.teachers == own.teachers)

        return link._replace(others=tuple(number for number in link.others if may_meet(self.plan.variants[number])))

    def _exclusive(self, tracks: Iterable[int]) -> list[int]:
        return [track for track in tracks if self.plan.tracks[track].clashes]

    def _room(self, name: str, weeks: str | None) -> dict[str, int]:
        plan, building = self.plan, self.plan.index.building(name)
        own = sorted(plan.tracks_of_room(name, weeks), key=lambda track: not plan.tracks[track].clashes)
        tracks, exclusive = self._list("tracks", own), self._exclusive(own)
        overlapping = [track for track in own if plan.tracks[track].overlaps != NONE]
        return {
            "building": NONE if building is None else self.buildings[building],
            "exclusive_end": tracks["tracks"] + len(exclusive),
            "plain": own == exclusive and not overlapping,
            **tracks,
            **self._links(link for track in own for link in plan.tracks[track].links),
        }

    def _track(self, track: Track) -> dict[str, int]:
        fields = {name: getattr(track, name) for name in ("clashes", "sides", "has_parallel", "at_once", "capacity")}
        return fields | self._list("lessons", self.plan.lessons_of(track.variants))

    def _lessons(self) -> list[dict[str, int]]:
        plan, options, rows = self.plan, self.options, []
        twins: dict[object, int] = {}
        tag_numbers: dict[str, int] = {}
        for entry in plan.index.lessons:
            number, variants = entry.number, plan.of_lesson[entry.number]
            first, own = number - entry.position, plan.variants[variants[0]]
            likeness = (
                entry.offering.id,
                entry.lesson.length,
                options.start_row[variants[0]],
                options.room_row[variants[0]],
            )
            unique = (
                any(plan.accumulators[link.accumulator].kind in _ORDERED for link in own.links)
                or options.bundle[number] != number
                or len(entry.week_choices) > 1
            )
            alike = (likeness, own.weeks, tuple(self.tracks_of[variants[0]]), tuple(link[:3] for link in own.links))
            rows.append(
                {
                    "length": entry.length,
                    "size": min(entry.size, NO_LIMIT),
                    "teacher_choices": plan.teacher_choices(entry),
                    "week_choices": len(entry.week_choices),
                    "twin": number if unique else twins.setdefault(alike, number),
                    "bundle": options.bundle[number],
                    "keeps_room": number in plan.keep_room,
                    "weight": 1,
                    "variants": variants.start,
                    **_span("siblings", first, first + len(entry.offering.lessons)),
                    **self._list("tags", (tag_numbers.setdefault(tag, len(tag_numbers)) for tag in sorted(entry.tags))),
                    **self._list("companions", options.companions[number]),
                }
            )
        return rows

    def _accumulators(self) -> None:
        rows = [
            {
                **vars(accumulator),
                **self._list("lessons", accumulator.lessons),
                **self._list("sources", accumulator.sources),
                "weight": 1,
            }
            for accumulator in self.plan.accumulators
        ]
        self._table("accumulators", rows)

    def _cells(self) -> None:
        plan, rows = self.plan, []
        masks = 1 << plan.periods
        most_tables = MOST_TABULATED // masks if 16 * masks <= MOST_TABULATED else 0
        ranges: dict[tuple[Probe, ...], int] = {}
        day_tables: dict[tuple[Probe, ...], int] = {}

        def offset(tables: dict[Any, int], key: object) -> int:
            return tables.setdefault(key, len(tables) * masks) if len(tables) < most_tables else tables.get(key, NONE)

        def listed(name: str, probes: tuple[Probe, ...]) -> dict[str, int]:
            if probes not in ranges:
                ranges[probes] = len(self.probes)
                self.probes += probes
            return _span(name, ranges[probes], ranges[probes] + len(probes))

        for track in plan.tracks:
            for day in range(plan.days):
                probes = track.probes.get(day, ())
                prices = tuple(probe for probe in probes if probe.accumulator == NONE)
                rows.append(
                    {
                        "closed": track.closed[day] if track.closed else 0,
                        "overlaps": NONE if track.overlaps == NONE else track.overlaps + day,
                        "weight": 1,
                        "table": offset(day_tables, prices),
                        **listed("prices", prices),
                        **listed("probes", tuple(probe for probe in probes if probe.accumulator != NONE)),
                    }
                )
        readings: dict[Probe, int] = {}

        def table(probe: Probe) -> int:
            if probe.accumulator == NONE or probe.kind == RECOUNT or probe.low > plan.periods:
                return NONE
            return offset(readings, probe._replace(accumulator=NONE))

        self._table("cells", rows)
        self._table("probes", [self._probe(probe) | {"table": table(probe)} for probe in self.probes])
        self._table("day_parts", self.day_parts)
        self._blank("day_costs", len(day_tables) * masks)
        self._blank("readings", len(readings) * masks)

    def _probe(self, probe: Probe) -> dict[str, int]:
        row = probe._asdict()
        for name, parts in (("parts", [(periods, 0) for periods in probe.parts]), ("lunches", probe.lunches)):
            row |= _span(name, len(self.day_parts), len(self.day_parts) + len(parts))
            self.day_parts += [{"periods": periods, "limit": limit} for periods, limit in parts]
        return row

    def _look_ups(self) -> None:
        plan, options = self.plan, self.options
        self.arrays |= {"start_prices": options.start_prices, "room_prices": options.room_prices}
        self.arrays |= {"start_tallies": options.start_tallies, "room_tallies": options.room_tallies}
        self._table("curves", plan.curves)
        self._table("lesson_of", [variant.entry.number for variant in plan.variants])
        self._table("day_of", [day for day, _ in plan.times])
        self._table("joins", [plan.joins])
        self._table("breaks", plan.breaks)
        clock, not_given = plan.index.clock, (NO_LIMIT, -NO_LIMIT)
        spans = [[span or not_given for span in clock.periods(bells)] for bells in self.clocks]
        self.arrays["bells"] = np.array(spans, TABLES["bells"][0])
        self._table("midnights", clock.day_starts)
        self._blank("minutes", (len(self.buildings),) * 2)
        for a, b, minutes in plan.problem.distances:
            if a in self.buildings and b in self.buildings:
                here, there = self.buildings[a], self.buildings[b]
                self.arrays["minutes"][[here, there], [there, here]] = math.ceil(minutes)
        for name in ("movable", "room_movable", "assignable", "week_movable"):
            self._table(name, getattr(options, name))

    def _blank(self, name: str, shape: int | tuple[int, ...], fill: int = 0) -> None:
        self.arrays[name] = np.full(shape, fill, TABLES[name][0]) if fill else np.zeros(shape, TABLES[name][0])

    def _scratch(self) -> None:
        plan, arrays = self.plan, self.arrays
        lessons, cells, accumulators = len(plan.index.lessons), len(arrays["cells"]), len(plan.accumulators)
        widest_room = int(max(arrays["rooms"]["tracks_end"] - arrays["rooms"]["tracks"], default=0))
        periods = sum(
            entry.length * (widest_room + max(len(self.tracks_of[number]) for number in plan.of_lesson[entry.number]))
            for entry in plan.index.lessons
        )
        for name in ("was", "now", "best", "candidate", "before", "moved", "unsaved", "sorting", "order", "scores"):
            self._blank(name, lessons)
        for name in ("was", "now", "best"):
            arrays[name]["slot"] = arrays[name]["room"] = NONE
            arrays[name]["variant"] = arrays["lessons"]["variants"]
        arrays["best"]["lesson"] = np.arange(lessons)
        self._blank("counters", self.counters)
        self._blank("working_days", plan.days)
        self._blank("clash_weights", cells * plan.periods, 1)
        self._blank("occupants", cells * plan.periods, NONE)
        self._blank("first_occupants", cells * plan.periods, lessons)
        self._blank("stamps", lessons + 1)
        self._blank("queue", lessons + 1)
        self._blank("flips", periods)
        for name in ("track_estimates", "day_estimates", "day_words", "week_costs"):
            self._blank(name, 0)
        self._blank("nodes", periods + 1)
        arrays["nodes"]["next"] = np.arange(1, periods + 2)
        self._blank("burdens", len(plan.teacher_numbers))
        self._blank("touched_cells", cells + 1)
        self._blank("touched_accumulators", accumulators)
        self._blank("journal", 2 * (2 * periods + len(self.links)))
        self._blank("conflicts", cells + accumulators + lessons)
        self._blank("conflict_at", cells + accumulators + lessons, NONE)
        self._blank("move_mix", MIX_SIZE)
        self._blank("usage", MOVE_KINDS)
        self._blank("gain_by_length", LONGEST_CHAIN + 1)
        self._blank("tabu", (lessons, plan.slots))

    def _state(self) -> None:
        plan = self.plan
        sizes = {
            "lesson_count": "lessons",
            "cell_count": "cells",
            "accumulator_count": "accumulators",
        }
        sizes |= {name: name for name in ("movable", "room_movable", "assignable", "week_movable")}
        state = {"days": plan.days, "periods": plan.periods, "slots": plan.slots, "scale": plan.scale}
        state |= {"longest": LONGEST_CHAIN, "bundles": len(plan.bundles), "room_count": len(plan.room_numbers)}
        state["parallel"] = any(track.has_parallel for track in plan.tracks)
        state["overlaps"] = any(track.overlaps != NONE for track in plan.tracks)
        state |= {field: len(self.arrays[table]) for field, table in sizes.items()}
        state |= {
            "best_hard": NO_LIMIT * NO_LIMIT,
            "lower_bound": self.options.lower_bound,
            **self._list("fairness", plan.fairness),
        }
        self._table("state", [state])
