"""The rules behind a teacher's, class's or room's wishes. A wish that no rule prices would be silently ignored."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from django.utils.translation import gettext_lazy as _

from solver.problem import PREFERRED, RELUCTANT
from solver.rules import CATALOGUE
from timetable.accounts import audit
from timetable.models import Group, Room, Rule, Teacher

Holder = Teacher | Group | Room

# The weights of the IFFar study (2018).
DUTIES = {
    "study_leave": (10, _("Study leave")),
    "management": (7, _("Management post")),
    "projects": (5, _("Research or outreach projects")),
    "committees": (3, _("Outside committees")),
    "other": (2, _("Other duties")),
}


def priority_of(duties: Iterable[str]) -> int:
    return max((DUTIES[duty][0] for duty in duties if duty in DUTIES), default=1)


def scope_of(record: Holder) -> str:
    return f"{record._meta.model_name}s"


def price_marks(user: Any, records: Sequence[Holder]) -> None:
    """Sees that a reluctant period costs these records more than an available one, and a preferred one less."""
    for mark, better, costs, weight in ((RELUCTANT, 1, [0, 0, 1], 5), (PREFERRED, 0, [0, 1, 1], 1)):
        if marked := [record for record in records if mark in "".join(record.availability or ())]:
            rules = _rules(marked[0], "time_preference")
            pricing = [rule for rule in rules if _costs(rule)[better] < _costs(rule)[better + 1]]
            _cover(user, marked, pricing, Rule(kind="time_preference", params={"costs": costs}, weight=weight))


def price_ranks(user: Any, teacher: Teacher) -> None:
    _cover(user, [teacher], _rules(teacher, "subject_rank"), Rule(kind="subject_rank", weight=10))


def price_load(user: Any, teacher: Teacher) -> None:
    _cover(user, [teacher], _rules(teacher, "load"), Rule(kind="load", weight=100))


def _costs(rule: Rule) -> Sequence[int]:
    return tuple(rule.params.get("costs") or CATALOGUE[rule.kind].params[0].default)


def _rules(record: Holder, kind: str) -> list[Rule]:
    rules = Rule.objects.filter(term_id=record.term_id, kind=kind, scope=scope_of(record))
    return [rule for rule in rules if not _narrowed(rule)]


def _cover(user: Any, records: Sequence[Holder], rules: list[Rule], wanted: Rule) -> None:
    """Names in a rule like `wanted` those whom none of `rules` names. A rule that is switched off was a decision."""
    if any(rule.targets == "all" for rule in rules):
        return
    named = {name for rule in rules for name in rule.targets}
    missing = [record.name for record in records if record.name not in named]
    if not missing:
        return
    alike = (rule for rule in rules if is_plain(rule) and (rule.params, rule.weight) == (wanted.params, wanted.weight))
    rule = next(alike, None)
    if rule is None:
        rule = wanted
        rule.term_id, rule.scope, rule.targets = records[0].term_id, scope_of(records[0]), []
    action = audit.CHANGED if rule.pk else audit.ADDED
    rule.targets = [*rule.targets, *missing]
    rule.save()
    audit.record(user, action, rule, [(_("Also applies to"), "", ", ".join(missing))])


def is_plain(rule: Rule) -> bool:
    """In force, and over all of its targets' lessons."""
    return rule.active and not rule.together and not _narrowed(rule)


def _narrowed(rule: Rule) -> bool:
    return bool(rule.tags) or rule.lengths is not None or rule.subjects is not None
