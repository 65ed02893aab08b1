"""The wish "one more day off, any day": a `max_days` rule on one teacher or class, a day under those left open."""

from __future__ import annotations

from collections.abc import Sequence

from solver.limits import MAX_NUMBER
from solver.problem import AVAILABLE, UNAVAILABLE
from timetable.availability.preferences import Holder, is_plain, scope_of
from timetable.models import Rule
from timetable.terms.week_marks import Week

WEIGHT = 50  # times a teacher's priority


def open_days(week: Week, grid: Sequence[str] | None) -> list[int]:
    return [
        day
        for day, row in enumerate(grid or week.filled(AVAILABLE))
        if any(mark != UNAVAILABLE and (day, period) not in week.breaks for period, mark in enumerate(row))
    ]


def day_off_rules(week: Week, records: Sequence[Holder]) -> dict[str, Rule]:
    """By name, for those of one table's records that have the wish. Ask before changing their grids."""
    if not records:
        return {}
    grids, found = {record.name: record.availability for record in records}, {}
    for rule in Rule.objects.filter(term_id=records[0].term_id, kind="max_days", scope=scope_of(records[0])):
        name = rule.targets[0] if rule.targets != "all" and len(rule.targets) == 1 else None
        if name in grids and is_plain(rule) and rule.params.get("periods") is None:
            days, counted = open_days(week, grids[name]), rule.params.get("days")
            if rule.params["limit"] == len(days) - 1 and (counted is None or set(days) <= set(counted)):
                found[name] = rule
    return found


def set_day_off(week: Week, record: Holder, rule: Rule | None, wanted: bool, old_priority: int | None = None) -> None:
    """Fits the record's rule to its grid as it is now. A weight that someone chose, or "must", is left alone."""
    days, priority = open_days(week, record.availability), getattr(record, "priority", 1)
    if not wanted or len(days) < 2:
        if rule is not None:
            rule.delete()
        return
    if rule is None:
        rule = Rule(term_id=record.term_id, kind="max_days", scope=scope_of(record), targets=[record.name])
    stored = (rule.params, rule.weight)
    if rule.pk is None or rule.weight == WEIGHT * (priority if old_priority is None else old_priority):
        rule.weight = min(WEIGHT * priority, MAX_NUMBER)
    rule.params = {"limit": len(days) - 1, "days": days}
    if (rule.params, rule.weight) != stored:
        rule.save()
