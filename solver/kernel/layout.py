"""The kernel's tables, field by field. docs/search.md has the vocabulary, and codes.py the codes.

A slot is `day * periods + period`. A mask has a bit for each period of one day.

Every cost has three parts. `hard` is `check`'s `hard_by_week`, and `soft` its cost scaled to a whole number.
`penalty` is the hard breaches again, each times a weight that the search raises while the breach lasts.

Slots are those of one week. Where lessons run in some weeks only, a teacher, class, room or rule has a track for each
sort of week that its lessons tell apart, and a lesson lies on the tracks of its weeks.

A move changes the tables in place while it is evaluated. A field named `was_x` keeps the committed value of `x`.
"""

from __future__ import annotations

from typing import Any

import numpy as np

INT16, INT32, INT64, FLOAT = np.dtype(np.int16), np.dtype(np.int32), np.dtype(np.int64), np.dtype(np.float64)
CACHE_LINE = 64  # bytes
RANGE = None  # two fields, `x` and `x_end`: rows of `lists`, unless the field's line names another table


def _record(**fields: np.dtype[Any] | None) -> np.dtype[Any]:
    """The widest fields come first, so that none needs padding. A row just short of half a cache line is filled up."""
    flat: list[tuple[str, np.dtype[Any]]] = []
    for name, kind in fields.items():
        flat += [(name, INT32), (f"{name}_end", INT32)] if kind is None else [(name, kind)]
    if sum(kind.itemsize for _, kind in flat) == CACHE_LINE // 2 - INT32.itemsize:
        flat.append(("padding", INT32))
    return np.dtype(sorted(flat, key=lambda field: -field[1].itemsize), align=True)


STATE = _record(
    # The problem
    days=INT64,  # in the week
    periods=INT64,  # in a day
    slots=INT64,  # days times periods
    lesson_count=INT64,  # rows of `lessons`
    cell_count=INT64,  # rows of `cells`
    accumulator_count=INT64,  # rows of `accumulators`
    room_count=INT64,  # rooms of the problem
    movable=INT64,  # rows of the table `movable`
    room_movable=INT64,  # rows of the table `room_movable`
    assignable=INT64,  # rows of the table `assignable`
    week_movable=INT64,  # rows of the table `week_movable`
    overlaps=INT64,  # not 0 if any cell has an accumulator of overlaps
    parallel=INT64,  # not 0 if any class has parallel lessons
    bundles=INT64,  # not 0 if any lessons must start together
    scale=INT64,  # units of `soft` in one point of cost
    lower_bound=INT64,  # no clean timetable has a lower `soft`
    fairness=RANGE,  # the accumulators of `fairness` rules
    # The committed timetable
    hard=INT64,  # hard breaches
    soft=INT64,  # soft cost
    penalty=INT64,  # weighted hard breaches
    rule_penalty=INT64,  # the part of `penalty` that is not from clashes on tracks
    unplaced=INT64,  # lessons that are out of the timetable
    conflicts=INT64,  # rows in use of the table `conflicts`
    free_node=INT64,  # the first unused row of `nodes`
    # The move under evaluation
    d_hard=INT64,  # its change in `hard`
    d_soft=INT64,  # its change in `soft`
    d_penalty=INT64,  # its change in `penalty`
    d_rule_penalty=INT64,  # its change in `rule_penalty`
    moved=INT64,  # rows in use of the table `moved`
    touched_cells=INT64,  # rows in use of the table `touched_cells`
    touched_accumulators=INT64,  # rows in use of the table `touched_accumulators`
    journal=INT64,  # rows in use of the table `journal`
    burdens_changed=INT64,  # set if fairness must be counted again
    weeks_from=INT64,  # in a chain that trades weeks: the set that its first lesson leaves
    weeks_to=INT64,  # and the set that it takes
    queued=INT64,  # lessons in the screen's last chain
    stamp=INT64,  # the number of that chain
    # The best timetable so far
    best_hard=INT64,  # its hard breaches
    best_soft=INT64,  # its soft cost
    unsaved=INT64,  # rows in use of the table `unsaved`
    # Tabu Search
    steps=INT64,  # made so far: the clock of the table `tabu`
    candidate=INT64,  # rows in use of the table `candidate`
    candidate_penalty=INT64,  # that move's change in penalty, with its soft cost converted by `soft_to_penalty`
    candidate_soft=INT64,  # its change in soft cost
    ties=INT64,  # moves of this step that were as good, among which it was drawn
    soft_to_penalty=FLOAT,  # the penalty that a unit of soft cost counts for; mostly 0
    slack=INT64,  # penalty beyond the candidate's that a move may add, since its soft gain may make up for it
    raised=INT64,  # steps that found no gain, and raised the weights
    uphill=INT64,  # steps that raised the soft cost
    # Every method
    random=INT64,  # the state of the random number generator
    longest=INT64,  # the most lessons that a chain may displace
    moves=INT64,  # evaluated or screened so far
    accepted=INT64,  # moves committed so far
    feasible_moves=INT64,  # annealing moves drawn while nothing was in conflict
)
LESSON = _record(
    length=INT32,  # in periods
    size=INT32,  # students
    variants=INT32,  # its first row of `variants`; for each choice of teacher, it has one for each choice of weeks
    teacher_choices=INT32,  # 1 where the sheet names its teachers
    week_choices=INT32,  # 1 where it runs every week, or in one given set
    siblings=RANGE,  # rows of `lessons`: all of its sheet, itself too
    twin=INT32,  # the first lesson that could trade places with it and change no cost
    bundle=INT32,  # the next in a ring of lessons that must start together; itself if there is none
    tags=RANGE,  # a number for each of its tags
    companions=RANGE,  # lessons that a rule wants near it, and so are worth moving with it
    keeps_room=INT32,  # set if it gains by sharing a room with its siblings
    weight=INT32,  # the penalty of each hard breach that it makes by itself
    unsaved=INT32,  # set while it is in the table `unsaved`
)
# Where a lesson stands.
PLACE = _record(
    slot=INT32,  # of its first period; NONE while it is out of the timetable
    day=INT32,  # of that slot
    start=INT32,  # its first period
    end=INT32,  # the period after its last
    room=INT32,  # a room's number, NONE or ANY_ROOM
    variant=INT32,  # a row of `variants`
    direction=INT32,  # 0 unless the proposal moves it; in a chain, the sign says which way it goes
)
# A lesson with one choice of teacher and of weeks. Like LESSON it fills one cache line, and moves slow if it grows.
VARIANT = _record(
    room_base=INT32,  # the first of the rows of `rooms` that are for those weeks
    start_row=INT32,  # a row of `start_prices`
    room_row=INT32,  # a row of `room_prices`
    starts=RANGE,  # the slots at which it may start
    rooms=RANGE,  # the rooms that it may use, cheapest and smallest first; NONE stands for no room
    tracks=RANGE,  # the tracks that it lies on, apart from its room's
    exclusive_end=INT32,  # on those before this, two lessons clash unless they are parallel
    links=RANGE,  # rows of `links`
    footprint=RANGE,  # for the screen: the rows of `first_occupants` that it would cover from slot 0
    priced_tracks=RANGE,  # for the screen: those of its tracks that have probes
)
# What few moves need to know of a variant.
VARIANT_DETAIL = _record(
    clock=INT32,  # a row of `bells`
    parallel=INT32,  # the first of the lessons that run side by side with its lesson; that one if there are none
    teacher=INT32,  # the one assigned; NONE where the sheet names its teachers
    weeks=INT32,  # the number of its set of weeks; 0 is every week
    week_choice=INT32,  # which of the lesson's choices that is
    cheap_rooms_end=INT32,  # in the range `rooms`: those before this cost the least
    parallel_end=INT32,  # in the range `tracks`: those before this are classes that it shares with parallel lessons
    parallel_counters=RANGE,  # for each of those: where `counters` counts, by slot, the parallel lessons on it
)
# A room, in one set of weeks.
ROOM = _record(
    tracks=RANGE,  # its own tracks and, for a combined room, those of its parts
    exclusive_end=INT32,  # on those before this, two lessons clash
    plain=INT32,  # set if all its tracks are exclusive, and none has overlaps to count
    links=RANGE,  # rows of `links`, which apply to whichever lesson is in it
    building=INT32,  # a row of `minutes`, or NONE
)
# A set of lessons, such as a teacher's, with a cell for each day.
TRACK = _record(
    clashes=INT32,  # breaches that a clash counts for: its teachers, sub-groups or rooms, times its kinds of week
    sides=INT32,  # TEACHERS, GROUPS and ROOMS, as bits
    lessons=RANGE,  # all that can lie on it; empty for a room's
    has_parallel=INT32,  # set for a class's track on which parallel lessons count as one
    at_once=INT32,  # the lessons that a room holds together
    capacity=INT32,  # the students that they may have between them
)
# What a start or a room costs one lesson.
PRICE = _record(
    soft=INT64,  # cost
    hard=INT32,  # breaches
    allowed=INT32,  # set if moves may go there: no other start or room breaks less
)
# What a cell costs with one mask.
DAY_COST = _record(
    soft=INT64,  # cost
    hard=INT32,  # breaches, counted for everyone who shares the track
    breaches=INT32,  # the same counted once, for the penalty
)
# One day of one track.
CELL = _record(
    mask=INT64,  # periods in use
    doubled=INT64,  # periods with more than one lesson
    was_mask=INT64,  # as committed
    was_doubled=INT64,  # as committed
    closed=INT64,  # for a room's track: periods in which it is unavailable
    soft=INT64,  # of the committed mask, as in DAY_COST
    touched=INT32,  # set while it is in `touched_cells`
    hard=INT32,  # of the committed mask, as in DAY_COST
    breaches=INT32,  # of the committed mask, as in DAY_COST
    weight=INT32,  # the penalty of each of `breaches`
    table=INT32,  # where its costs by mask begin in `day_costs`; NONE if days are too long for tables
    prices=RANGE,  # rows of `probes` whose readings cost directly
    probes=RANGE,  # rows of `probes` that feed accumulators
    overlaps=INT32,  # its accumulator of kind CLOCK_CLASHES or OVERCROWDING, or NONE
)
# Measures a mask. Its reading is the distance of the capped measure from `low`..`high`.
PROBE = _record(
    window=INT64,  # the periods that it looks at
    other=INT64,  # a second mask, for the kinds that need one
    soft=INT64,  # cost of each unit of the reading, if it feeds no accumulator
    table=INT32,  # where its readings by mask begin in `readings`, or NONE
    accumulator=INT32,  # the one that it feeds, or NONE
    kind=INT32,  # BUSY, IDLE and so on
    shortest=INT32,  # the least length of the blocks that count
    longest=INT32,  # their greatest length, or that of a run
    cap=INT32,  # a greater measure counts as this
    low=INT32,  # the least measure that reads 0
    high=INT32,  # the greatest measure that reads 0
    empty_ok=INT32,  # set if a measure of 0 also reads 0
    hard=INT32,  # breaches for each unit of the reading, if it feeds no accumulator
    parts=RANGE,  # rows of `day_parts`: shifts, or the whole day
    lunches=RANGE,  # rows of `day_parts`
)
DAY_PART = _record(
    periods=INT64,  # a mask
    limit=INT64,  # for a lunch: the free periods among them that are no gaps
)
# A stretch of the clock, in minutes after midnight. Where a time is not given, it starts after it ends.
SPAN = _record(
    start=INT32,  # NO_LIMIT if not given
    end=INT32,  # -NO_LIMIT if not given
)
# A total over several days or lessons, and the count that it stands for.
ACCUMULATOR = _record(
    total=INT64,  # summed or counted afresh, as `kind` says
    count=INT64,  # the distance of the capped total from `low`..`high`
    was_total=INT64,  # as committed
    was_count=INT64,  # as committed
    soft=INT64,  # cost of each unit of the count
    first=INT64,  # a parameter of its kind
    second=INT64,  # another
    touched=INT32,  # set while it is in `touched_accumulators`
    kind=INT32,  # SUM, DAY_SPAN and so on
    cap=INT32,  # a greater total counts as this
    low=INT32,  # the least total whose count is 0
    high=INT32,  # the greatest total whose count is 0
    empty_ok=INT32,  # set if a total of 0 also counts 0
    square=INT32,  # set if the count is squared
    per_shift=INT32,  # set if, where lessons are compared, each shift counts as a day
    curve=INT32,  # unless NONE, the count is `curves[curve + total]` instead
    hard=INT32,  # breaches for each unit of the count
    weight=INT32,  # penalty for each unit of the count, if it is hard
    parent=INT32,  # an accumulator that the count is added to, or NONE
    factor=INT32,  # what each unit adds there
    teacher=INT32,  # whose burden its cost is part of, or NONE
    sources=RANGE,  # the tracks, variants or teachers that a fresh count reads
    lessons=RANGE,  # those worth moving when it is broken; empty means any
)
# How a lesson feeds an accumulator.
LINK = _record(
    kind=INT32,  # BY_START, DAYS_APART and so on
    reads=INT32,  # READS_TIME and READS_ROOM, as bits
    accumulator=INT32,  # the one that it feeds, or the first of several
    value=INT32,  # a parameter of its kind
    others=RANGE,  # the variants that the lesson is compared with
    per_shift=INT32,  # set if, in that comparison, each shift counts as a day
    rooms=INT32,  # unless NONE, a row of `room_tallies`: the link adds nothing while the lesson's room has 0 there
)
NODE = _record(
    lesson=INT32,  # one occupant of a track's slot
    next=INT32,  # the node of the next, or NONE
)
JOURNAL_ENTRY = _record(
    counter=INT32,  # a row of `counters`
    change=INT32,  # what the move added to it
)
# A place, in the form in which timetables and moves are stored.
ASSIGNMENT = _record(
    lesson=INT32,  # a row of `lessons`
    slot=INT32,  # as in PLACE
    room=INT32,  # as in PLACE
    variant=INT32,  # as in PLACE
)
# The screen's copy of a track.
TRACK_ESTIMATE = _record(
    word=INT64,  # the sum of its days' entries in `day_words`
    was_word=INT64,  # as committed
    table=INT32,  # where the costs of its weekly sums begin in `week_costs`
)
# The screen's copy of a cell.
DAY_ESTIMATE = _record(
    mask=INT32,  # periods in use
    was_mask=INT32,  # as committed
    periods=INT32,  # the mask of a whole day; 0 if the cell has no table, which keeps `mask` at 0
    table=INT32,  # where its words by mask begin in `day_words`
)
# What the screen must restore after an estimate.
FLIP = _record(
    track=INT32,  # a row of `track_estimates`
    left=INT32,  # the row of `day_estimates` that a lesson left
    entered=INT32,  # the row that it entered
)
QUEUED = _record(
    lesson=INT32,  # a member of the screen's chain
    offset=INT32,  # the slots by which it moves
)
# How a kind of move has done since `MoveSelector` last looked.
USAGE = _record(
    work=FLOAT,  # spent on it, in the units of `scoring_work`
    gain=FLOAT,  # how much its accepted moves changed the cost
)

# Shared between threads. The number is the table's dimensions.
FIXED: dict[str, tuple[np.dtype[Any], int]] = {
    "variants": (VARIANT, 1),  # each lesson's are consecutive
    "variant_details": (VARIANT_DETAIL, 1),  # beside `variants`
    "rooms": (ROOM, 1),  # [variant.room_base + room]
    "tracks": (TRACK, 1),  # the rooms' come first
    "probes": (PROBE, 1),  # cells with the same probes share rows
    "links": (LINK, 1),  # of variants and of rooms
    "lists": (INT32, 1),  # every list of lessons, variants, tracks, slots or rooms, end to end
    "start_prices": (PRICE, 2),  # [start_row, slot]
    "room_prices": (PRICE, 2),  # [room_row, room + 1]
    "start_tallies": (INT32, 2),  # [row, slot]: what BY_START and BY_PERIOD links add
    "room_tallies": (INT32, 2),  # [row, room + 1]: what BY_ROOM links add
    "day_costs": (DAY_COST, 1),  # [cell.table + mask]
    "readings": (INT16, 1),  # [probe.table + mask]
    "day_words": (INT64, 1),  # [day_estimate.table + mask]: a day's cost and its part in weekly sums, packed
    "week_costs": (INT64, 1),  # [track_estimate.table + weekly sums]
    "curves": (INT64, 1),  # [accumulator.curve + total]
    "lesson_of": (INT32, 1),  # by variant; a table of its own, since loops over pairs read nothing else of it
    "day_of": (INT32, 1),  # by slot, which spares a division
    "joins": (INT64, 1),  # one mask: bit p is set where periods p and p + 1 share a shift
    "breaks": (INT64, 1),  # by day: the periods closed to everyone
    "day_parts": (DAY_PART, 1),  # of probes
    "bells": (SPAN, 2),  # [clock, period]
    "midnights": (INT32, 1),  # by day: minutes after the first day's
    "minutes": (INT32, 2),  # between two buildings, rounded up
    "movable": (INT32, 1),  # lessons with a choice of start
    "room_movable": (INT32, 1),  # lessons with a choice of room
    "assignable": (INT32, 1),  # the first lesson of each sheet with a choice of teacher
    "week_movable": (INT32, 1),  # lessons with a choice of weeks
}
# One copy for each thread.
LIVE: dict[str, tuple[np.dtype[Any], int]] = {
    "state": (STATE, 1),  # a single row
    "lessons": (LESSON, 1),  # in the order of `problem.index.lessons`
    "was": (PLACE, 1),  # by lesson: the committed timetable
    "now": (PLACE, 1),  # by lesson: the same with the move under evaluation
    "best": (ASSIGNMENT, 1),  # by lesson: the best timetable so far
    "candidate": (ASSIGNMENT, 1),  # a move set aside, to be made if no better one is found
    "before": (ASSIGNMENT, 1),  # for `rebuild`: where the removed lessons came from
    "cells": (CELL, 1),  # [track * days + day]
    "accumulators": (ACCUMULATOR, 1),  # in the order in which rules made them
    "counters": (
        INT32,
        1,
    ),  # [track * slots + slot]: lessons beyond the first; then uses of rooms, and parallel lessons
    "clash_weights": (INT32, 1),  # [track * slots + slot]: the penalty of a clash there
    "occupants": (INT32, 1),  # [track * slots + slot]: the first node of a list, on tracks where lessons clash
    "first_occupants": (INT32, 1),  # for the screen: that node's lesson, or `lesson_count` where the slot is free
    "track_estimates": (TRACK_ESTIMATE, 1),  # by track
    "day_estimates": (DAY_ESTIMATE, 1),  # by cell
    "flips": (FLIP, 1),  # of the estimate under way
    "queue": (QUEUED, 1),  # the screen's last chain
    "stamps": (INT64, 1),  # by lesson: the last screened chain that it was in; one more row stands for a free slot
    "nodes": (NODE, 1),  # the lists of `occupants`, and a list of the unused nodes
    "burdens": (INT64, 1),  # by teacher: the soft cost of their own rules, for fairness
    "moved": (INT32, 1),  # the lessons of the move under evaluation
    "touched_cells": (INT32, 1),  # the cells that it changed
    "touched_accumulators": (INT32, 1),  # the accumulators that it fed
    "journal": (JOURNAL_ENTRY, 1),  # its changes to `counters`
    "conflicts": (INT32, 1),  # all that has a hard breach: cells, then accumulators, then lessons, numbered end to end
    "conflict_at": (INT32, 1),  # by that number: the row of `conflicts`, or NONE
    "unsaved": (INT32, 1),  # lessons moved since `best` was written
    "tabu": (INT64, 2),  # [twin, slot]: the step until which the lesson may not come back
    "move_mix": (INT32, 1),  # kinds of move, each as often as it should be drawn
    "usage": (USAGE, 1),  # by kind of move
    "gain_by_length": (FLOAT, 1),  # as `usage.gain`, by the number of lessons moved
    "sorting": (INT32, 1),  # scratch space for fresh counts
    "working_days": (SPAN, 1),  # scratch space for REST_MINUTES, by day
    "order": (INT32, 1),  # lessons in the order in which a method wants them placed
    "scores": (FLOAT, 1),  # beside `before`: the highest is put back first
}
TABLES = FIXED | LIVE
