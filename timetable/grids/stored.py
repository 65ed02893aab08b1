"""The `Schedule` of a stored timetable. A process keeps the latest few, so that only their first page pays for them."""

from __future__ import annotations

import threading
from collections import OrderedDict
from datetime import datetime
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from solver.editing.board import Board
from solver.solution import from_rows
from timetable.grids.rescoring import rescored
from timetable.grids.schedule import Schedule
from timetable.models import Timetable
from timetable.terms.snapshots import Snapshot, snapshot
from timetable.terms.timetables import read_version

VERSIONS_KEPT, DRAFTS_KEPT = 24, 6
_MOST_CHANGES = 100  # lessons moved since a draft was last read, beyond which it is read afresh
Rows = list[dict[str, Any]]
_parsing = threading.Lock()  # so that fifty readers of a new version wait for one to parse it
_listing = threading.Lock()


class Frozen(NamedTuple):
    """A published version."""

    schedule: Schedule
    names: dict[str, dict[str, str]]  # as `Timetable.names`


class KeptDraft:
    """One state of a draft. Made from the state `before`, it works out again only what the edits touch."""

    schedule: Schedule

    def __init__(self, rows: Rows, data: Snapshot, before: KeptDraft | None = None) -> None:
        self.rows, self.data = [dict(row) for row in rows], data
        solution = from_rows(data.problem, rows)
        old = before.schedule.solution.placements if before else ()
        changes = {number: place for number, place in enumerate(solution.placements) if old and place != old[number]}
        if before is None or len(changes) > _MOST_CHANGES:
            self.schedule = Schedule(data.problem, solution, data.scorer)
            return
        report = before.schedule.known_report
        self.board = before.board.moved(changes)
        report = report and rescored(report, before.board.effect(changes))
        self.schedule = before.schedule.edited(solution, changes, report) if changes else before.schedule

    @cached_property
    def board(self) -> Board:
        """For trying moves."""
        return Board(self.data.scorer, self.schedule.solution)


_drafts: OrderedDict[int, KeptDraft] = OrderedDict()  # by id, the last used last


def schedule_of(version: Timetable) -> Schedule:
    """A published version as it was frozen; a draft on the term's data of today."""
    return (kept_draft(version, snapshot(version.term)) if version.is_draft else frozen(version)).schedule


def frozen(version: Timetable) -> Frozen:
    with _parsing:
        return _load(version.pk, version.created_at)


@lru_cache(maxsize=VERSIONS_KEPT)
def _load(pk: int, published: datetime) -> Frozen:
    """The time is in the key because a restored backup may give an id to another version."""
    version = Timetable.objects.get(pk=pk)
    return Frozen(Schedule(*read_version(version)), version.names)


def kept_draft(draft: Timetable, data: Snapshot) -> KeptDraft:
    """What is kept is compared with the draft's rows and the term's data, so nothing has to invalidate it."""
    known = _drafts.get(draft.pk)
    if known is None or known.data is not data:
        known = KeptDraft(draft.lessons, data)
    elif known.rows != draft.lessons:
        known = KeptDraft(draft.lessons, data, known)
    with _listing:
        _drafts[draft.pk] = known
        _drafts.move_to_end(draft.pk)
        while len(_drafts) > DRAFTS_KEPT:
            _drafts.popitem(last=False)
    return known


def forget() -> None:
    """Makes this process one that has read no timetable yet."""
    _load.cache_clear()
    with _listing:
        _drafts.clear()
