"""The `Schedule` of a stored timetable. A process keeps the latest few, so that only their first page pays for them."""

from __future__ import annotations

import threading
from collections import OrderedDict
from datetime import datetime
from functools import lru_cache
from typing import Any, NamedTuple

from solver.solution import from_rows
from timetable.grids.schedule import Schedule
from timetable.models import Timetable
from timetable.terms.snapshots import Snapshot, snapshot
from timetable.terms.timetables import read_version

VERSIONS_KEPT, DRAFTS_KEPT = 24, 6
_parsing = threading.Lock()  # so that fifty readers of a new version wait for one to parse it
_listing = threading.Lock()


class Frozen(NamedTuple):
    """A published version."""

    schedule: Schedule
    names: dict[str, dict[str, str]]  # as `Timetable.names`


class _Draft(NamedTuple):
    rows: list[dict[str, Any]]
    schedule: Schedule


_drafts: OrderedDict[int, _Draft] = OrderedDict()  # by id, the last used last


def schedule_of(version: Timetable) -> Schedule:
    """A published version as it was frozen; a draft on the term's data of today."""
    return draft_schedule(version, snapshot(version.term)) if version.is_draft else frozen(version).schedule


def frozen(version: Timetable) -> Frozen:
    with _parsing:
        return _load(version.pk, version.created_at)


@lru_cache(maxsize=VERSIONS_KEPT)
def _load(pk: int, published: datetime) -> Frozen:
    """The time is in the key because a restored backup may give an id to another version."""
    version = Timetable.objects.get(pk=pk)
    return Frozen(Schedule(*read_version(version)), version.names)


def draft_schedule(draft: Timetable, data: Snapshot) -> Schedule:
    """What is kept is compared with the draft's rows and the term's data, so nothing has to invalidate it."""
    known = _drafts.get(draft.pk)
    if known is None or known.schedule.problem is not data.problem or known.rows != draft.lessons:
        rows = [dict(row) for row in draft.lessons]
        known = _Draft(rows, Schedule(data.problem, from_rows(data.problem, rows), data.scorer))
    with _listing:
        _drafts[draft.pk] = known
        _drafts.move_to_end(draft.pk)
        while len(_drafts) > DRAFTS_KEPT:
            _drafts.popitem(last=False)
    return known.schedule
