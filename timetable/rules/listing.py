"""Rules as the screens list them, whom they can name, and changes to many at once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from typing import Any

from django.db.models import F
from django.utils.formats import number_format
from django.utils.translation import gettext, gettext_lazy

from solver import problem as doc
from solver.check import tidy
from solver.messages import Text
from solver.rules import CATALOGUE, Kind, wording
from timetable.accounts import audit
from timetable.models import Lesson, OfferingGroup, Rule, Term
from timetable.names import natural
from timetable.terms.documents import rule_of
from timetable.terms.week_marks import Week

# Each step outweighs ten breaches of the one below.
STRENGTHS: dict[float | None, Any] = {
    None: gettext_lazy("Must"),
    100: gettext_lazy("Matters a lot"),
    10: gettext_lazy("Matters"),
    1: gettext_lazy("Matters a little"),
}
MOST_LOGGED = 200
_BATCH = 500


def strength(weight: float | None) -> str:
    """The nearest step's words, with the weight itself."""
    if weight is None:
        return str(STRENGTHS[None])
    step = 100 if weight > 30 else 10 if weight > 3 else 1
    return f"{STRENGTHS[step]} ({number_format(tidy(weight))})"


def kinds_by_topic() -> dict[Text, list[Kind]]:
    topics = defaultdict(list)
    for kind in CATALOGUE.values():
        topics[kind.topic].append(kind)
    return dict(topics)


def bare_problem(term: Term) -> doc.Problem:
    """Only the week, which is all that the wording of a rule reads."""
    week = Week.of(term)
    return doc.Problem(week.days, tuple(doc.Period(name=name) for name in week.periods))


def lesson_name(offering: str, number: int) -> str:
    return f"{number}:{offering}"


def lesson_key(name: str) -> list[Any]:
    number, _, offering = name.partition(":")
    return [offering, int(number)]


def target_labels(term: Term, scope: str) -> dict[str, str]:
    """All that a rule of this scope can name, each with the words to find it by."""
    if scope not in ("offerings", "lessons"):
        return {name: name for name in sorted(getattr(term, scope).values_list("name", flat=True), key=natural)}
    classes, lengths = defaultdict(list), defaultdict(list)
    for key, name in OfferingGroup.objects.filter(owner__term=term).values_list("owner", "target__name"):
        classes[key].append(name)
    sheets = {
        key: (name, " · ".join(filter(None, (name, subject, ", ".join(classes[key][:3])))))
        for key, name, subject in term.offerings.values_list("pk", "name", "subject__name")
    }
    if scope == "offerings":
        return dict(sheets.values())
    for key, length in Lesson.objects.filter(offering__term=term).values_list("offering", "length"):
        lengths[key].append(length)
    words = gettext("%(sheet)s: lesson %(number)s, of length %(length)s")
    return {
        lesson_name(name, number): words % {"sheet": label, "number": number + 1, "length": length}
        for key, (name, label) in sheets.items()
        for number, length in enumerate(lengths[key])
    }


def known_tags(term: Term) -> set[str]:
    return {
        tag for rows in (term.subjects, term.offerings) for tags in rows.values_list("tags", flat=True) for tag in tags
    }


def change_many(user: Any, term: Term, rules: Sequence[Rule], values: dict[str, Any] | None) -> None:
    """Gives the rules these values, or with None deletes them. The caller holds the term's lock."""
    problem = bare_problem(term)
    details: list[audit.Detail] = []
    for rule in rules[:MOST_LOGGED]:
        before = {"weight": rule.weight, "active": rule.active}
        after = "" if values is None else partial(_state, **before | values)
        details.append((wording.describe(problem, rule_of(rule)), partial(_state, **before), after))
    if len(rules) > MOST_LOGGED:
        details.append((gettext_lazy("Other rules"), len(rules) - MOST_LOGGED, ""))
    action = gettext_lazy("deleted rules") if values is None else gettext_lazy("changed rules")
    audit.record(user, action, None, details, term=term)
    for start in range(0, len(rules), _BATCH):
        batch = Rule.objects.filter(pk__in=[rule.pk for rule in rules[start : start + _BATCH]])
        if values is None:
            batch.delete()
        else:
            batch.update(revision=F("revision") + 1, **values)


def _state(weight: Any, active: Any) -> str:
    return strength(weight) if active else gettext("Switched off")
