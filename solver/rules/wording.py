"""Rules and their breaches as sentences."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from solver.index import Entry, Index
from solver.messages import Text
from solver.problem import Offering, Problem, Rule
from solver.rules import zero
from solver.rules.basics import TITLES, audience
from solver.rules.clashes import audience_of
from solver.rules.kind import CATALOGUE, Kind, Param, Params, Placed

_WHEN = Text("{day} at {time}")
_IN_WEEKS = Text("{breach} (weeks: {weeks})")
_IN_SOME_WEEKS = Text("{breach} (in some weeks)")
_MORE = Text("{count} more")
_DETAIL = Text("{label}: {value}")
_DETAILED = Text("{title} ({details})")
_FOR = Text("{who}: {demand}")
_LESSON = Text("lesson {number} of {offering}")
_SHEET, _PLANNING = Text("{subject} for {who}"), Text("the planning hours of {who}")
_TOGETHER = Text("{who}, taken together")
_STRETCHES = Text("{count} chosen")
_TAGS, _LENGTHS, _SUBJECTS = Text("Tags"), Text("Lengths"), Text("Subjects")
EVERY = {
    "teachers": Text("Every teacher"),
    "groups": Text("Every class"),
    "offerings": Text("Every offer sheet"),
    "rooms": Text("Every room"),
    "lessons": Text("All lessons"),
}


def title_of(kind: str) -> Text:
    """The demand behind a violation's `kind`, without its numbers."""
    return TITLES[kind] if kind in TITLES else CATALOGUE[kind].menu_title


def when(index: Index, day: int, period: int, entry: Entry | None = None) -> Text:
    return _WHEN.fill(day=index.problem.days[day], time=index.period_name(period, entry))


def in_weeks(index: Index, mask: int, breach: Text) -> Text:
    """Says in which weeks something is so, unless it is in all."""
    if not mask or mask == index.weeks.mask(None):
        return breach
    names = index.weeks.names_for(mask)
    return _IN_WEEKS.fill(breach=breach, weeks=", ".join(names)) if names else _IN_SOME_WEEKS.fill(breach=breach)


def few(items: Sequence[object], most: int = 4) -> list[object]:
    return list(items) if len(items) <= most else [*items[: most - 1], _MORE.fill(count=len(items) - most + 1)]


def bare_demand(rule: Rule) -> Text:
    """The title of the rule's kind, with the rule's numbers."""
    kind = CATALOGUE[rule.kind]
    values = kind.values(rule)
    return (zero.TITLES.get(rule.kind, kind.title) if values.get("limit") == 0 else kind.title).fill(**values)


def demand(problem: Problem, rule: Rule) -> Text:
    """What a rule asks, with its numbers and what narrows it."""
    kind = CATALOGUE[rule.kind]
    values = kind.values(rule)
    details: list[Text] = []
    for param in kind.params:
        value = values[param.name]
        if value != param.default and f"{{{param.name}}}" not in kind.title.en:
            shown = _shown(problem.index, param, value)
            details.append(param.label if param.type == "flag" else _DETAIL.fill(label=param.label, value=shown))
    narrowing = ((_TAGS, rule.tags), (_LENGTHS, rule.lengths), (_SUBJECTS, rule.subjects))
    details += [_DETAIL.fill(label=label, value=few(value)) for label, value in narrowing if value]
    title = bare_demand(rule)
    return _DETAILED.fill(title=title, details=Text.joined("; ", details)) if details else title


def sheet_name(offering: Offering) -> Text:
    """An offer sheet as a school calls it, and not by its code: "Maths for 5A"."""
    if offering.planning:
        return _PLANNING.fill(who=audience_of(offering))
    return _SHEET.fill(subject=offering.subject, who=audience_of(offering))


def whom(rule: Rule, problem: Problem | None = None) -> Text:
    """Without the `problem`, offer sheets can only be given by their codes."""

    def sheet(code: str) -> object:
        if problem is None:
            return code
        found = problem.index.offerings.get(code) or next((row for row in problem.offerings if row.id == code), None)
        return sheet_name(found) if found else code

    def called(target: Any) -> object:
        if isinstance(target, Text) or rule.scope not in ("offerings", "lessons"):
            return target
        return (
            sheet(target) if isinstance(target, str) else _LESSON.fill(number=target[1] + 1, offering=sheet(target[0]))
        )

    names = EVERY[rule.scope] if rule.targets == "all" else list(map(called, few(rule.targets)))
    return (_TOGETHER if rule.together else Text("{who}")).fill(who=names)


def describe(problem: Problem, rule: Rule) -> Text:
    """A whole rule: "Adriana and Bento: Lessons on at most 3 days"."""
    return _FOR.fill(who=whom(rule, problem), demand=demand(problem, rule))


def breach_of(kind: Kind, params: Params) -> Text:
    return zero.BREACHES.get(kind.name, kind.breach) if params.get("limit") == 0 else kind.breach


def owner_in(index: Index, template: Text, scope: str, name: str) -> object:
    """The `who` of a breach's sentence. A sheet's subject is not said twice."""
    if scope != "offerings":
        return name
    return audience_of(index.offerings[name]) if "{subject}" in template.en else sheet_name(index.offerings[name])


def _shown(index: Index, param: Param, value: Any) -> object:
    match param.type:
        case "periods":
            return few([index.period_name(period) for period in value], 8)
        case "days":
            return [index.problem.days[day] for day in value]
        case "times":
            return few([when(index, *time) for time in value])
        case "windows" | "bounds":
            return _STRETCHES.fill(count=len(value))
        case "costs":
            return [Text.joined(" ", pair) for pair in zip(param.parts, value, strict=True)]
    return value


def sentence(index: Index, template: Text, lessons: Sequence[Placed], values: Mapping[str, object]) -> Text:
    """Fills a breach's sentence. `who` defaults to the lessons' classes."""
    if not lessons:
        return template.fill(**{"who": EVERY["lessons"], **values})
    first, last = lessons[0], lessons[-1]
    known = {
        "who": few(list(dict.fromkeys(audience(lesson.entry) for lesson in lessons))),
        "subject": first.entry.offering.subject,
        "when": when(index, first.day, first.start, first.entry),
        "other": last.entry.offering.subject,
        "other_when": when(index, last.day, last.start, last.entry),
    }
    return template.fill(**{**known, **values})
