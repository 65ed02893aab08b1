"""Whether a rule can make any difference to a term, for the pages that refuse or flag one that cannot."""

from __future__ import annotations

from solver.index import Index
from solver.messages import Text
from solver.problem import Problem, Rule
from solver.rules.kind import CATALOGUE, Kind, View
from solver.rules.selection import LessonSet, sets_of

_FREE = Text("Its weight is 0, so breaking it costs nothing.")
_ALWAYS = Text("With these values, every timetable of this week meets it.")
_NO_LESSON = Text("No lesson fits what was chosen.")
_SEPARATE = Text("It looks at each one chosen separately, and so finds nothing to compare. Take them together.")
_TOO_FEW = Text("It compares lessons, and those chosen give it nothing to compare.")
_NO_ROOMS = Text("None of these lessons asks for a room.")
_ONE_BUILDING = Text("The rooms are not in two or more buildings.")


def why_no_effect(problem: Problem, rule: Rule) -> Text | None:
    """Why no timetable of this term can break a valid rule, or None if one might.

    A rule for everyone, with nothing to narrow it, is not blamed for the lessons and rooms that the term still lacks.
    """
    index, kind = problem.index, CATALOGUE[rule.kind]
    if rule.weight == 0 and not kind.excuses_gaps:
        return _FREE
    if kind.always_met(index, kind.values(rule)):
        return _ALWAYS
    general = rule.targets == "all" and not (rule.tags or rule.lengths is not None or rule.subjects is not None)
    if general and not kind.relates_sheets:
        return None
    sets = list(sets_of(index, 0, rule))
    if any(_broken_when_empty(index, one) for one in sets) or rule.scope == "rooms":
        return None
    if not any(one.entries for one in sets):
        return None if general else _NO_LESSON
    if not any(_has_enough(one) for one in sets):
        pooled = [entry for one in sets for entry in one.entries]
        if "lessons" in kind.scopes and kind.has_enough(list(dict.fromkeys(pooled)), sets[0].params):
            return _SEPARATE if kind.relates_sheets or not general else None
        return None if general else _TOO_FEW
    return None if general else _without_rooms(index, kind, sets)


def _has_enough(lesson_set: LessonSet) -> bool:
    return lesson_set.kind.has_enough(lesson_set.entries, lesson_set.params)


def _broken_when_empty(index: Index, lesson_set: LessonSet) -> bool:
    """A minimum is missed by someone with no lessons."""
    view = View(index, lesson_set.rule.scope, lesson_set.name, [], 0, (), {})
    return any(breach.amount for breach in lesson_set.kind.count(view, lesson_set.params))


def _without_rooms(index: Index, kind: Kind, sets: list[LessonSet]) -> Text | None:
    if not sets[0].reads_rooms or kind.by_time:
        return None
    if not any(entry.lesson.wants_room for one in sets for entry in one.entries):
        return _NO_ROOMS
    buildings = {room.building for room in index.rooms.values()} - {None}
    return _ONE_BUILDING if kind.reads_rooms == "building" and len(buildings) < 2 else None
