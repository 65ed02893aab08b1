"""Places the pinned lessons, strikes what they exclude, places each lesson left with one placement, and repeats."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from solver.diagnosis import phrases
from solver.diagnosis.domains import union
from solver.enumeration.state import DeadEnd, State
from solver.index import Entry
from solver.messages import Text
from solver.rules.wording import few, when

_SUMMARY = Text(
    "Pre-allocation: {pinned} lesson(s) had a fixed time, and {forced} more had one time left. "
    "It struck {struck} of {count} possible placements, and left {left} lesson(s) to the search."
)
_FORCED = Text("Fixed {lesson} on {when}: {count} other time(s) would conflict with {causes}.")
_ALONE = Text("Fixed {lesson} on {when}: the only time that availability and the rules allow.")
_STUCK = Text("Pre-allocation left no place for {lesson}.")
_BROKEN = Text("Pre-allocation: the lessons that have one place left break a hard rule.")
_MORE = Text("And {count} more.")
_MOST_NOTES = 30


def preallocate(state: State) -> tuple[bool, tuple[Text, ...]]:
    """Whether every lesson still has a placement, and what was fixed and why."""
    causes: dict[Entry, list[Entry]] = defaultdict(list)
    state.on_strike = lambda entry, cause: causes[entry].append(cause)
    try:
        state.begin()
    except DeadEnd as end:
        return False, (_STUCK.fill(lesson=phrases.lesson(end.args[0])) if end.args else _BROKEN,)
    finally:
        state.on_strike = None
    state.trail.clear()
    forced = list(_forced(state, causes))
    pinned = sum(entry.lesson.at is not None for entry in state.index.lessons)
    before, after = (
        sum(m.bit_count() for own in all_ for m in own.values()) for all_ in (state.graph.possible, state.possible)
    )
    left = state.timed.count(None)
    summary = _SUMMARY.fill(pinned=pinned, forced=len(forced), struck=before - after, count=before, left=left)
    more = [_MORE.fill(count=len(forced) - _MOST_NOTES)] if len(forced) > _MOST_NOTES else []
    return True, (summary, *forced[:_MOST_NOTES], *more)


def _forced(state: State, causes: dict[Entry, list[Entry]]) -> Iterator[Text]:
    for lesson in filter(None, state.timed):
        entry = lesson.entry
        if entry.lesson.at is None:
            lost = union(state.graph.possible[entry.number].values()).bit_count() - 1
            sheets = [phrases.sheet(cause) for cause in {c.offering.id: c for c in causes[entry]}.values()]
            time = when(state.index, lesson.day, lesson.start, entry)
            yield (_FORCED if lost else _ALONE).fill(
                lesson=phrases.lesson(entry), when=time, count=lost, causes=few(sheets)
            )
