"""Which lesson is which, when a sheet grows, shrinks or is reordered. A document knows a lesson only by its place."""

from __future__ import annotations

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import takewhile
from typing import Any

from solver.problem import Lesson, Offering, Problem, Rule

Places = list[int | None]


def pair_up(
    old: Sequence[Any], new: Sequence[Any], likenesses: Iterable[Callable[[Any], Hashable]], found: Places
) -> Places:
    """Fills in `found`, the old item of each new one, by each likeness in turn. None is like nothing."""
    for likeness in likenesses:
        taken, free = set(found), defaultdict(deque)  # type: ignore[var-annotated]
        for place, item in enumerate(old):
            if place not in taken and likeness(item) is not None:
                free[likeness(item)].append(place)
        for place, item in enumerate(new):
            if found[place] is None and (alike := free.get(likeness(item))):
                found[place] = alike.popleft()
    return found


def origins_by_length(old: Sequence[int], new: Sequence[int]) -> Places:
    """For each of a sheet's new blocks, the old one that it continues: of the same length, or else any that is left."""
    return pair_up(old, new, (lambda length: length, lambda length: True), [None] * len(new))


def origins(old: Sequence[Lesson], new: Sequence[Lesson]) -> Places:
    """For each new lesson, the place of the old one that it is, or None if it was added."""
    found = pair_up(old, new, [lambda lesson: lesson.ref], [None] * len(new))
    were, are = Counter(old), Counter(new)
    same_lengths = takewhile(lambda pair: pair[0].length == pair[1].length, zip(old, new, strict=False))
    for place, (was, now) in enumerate(same_lengths):
        moved = now in were or (were[was] == 1 and was in are)
        if found[place] is None and place not in found and (was == now or not moved):
            found[place] = place
    return pair_up(old, new, (lambda lesson: lesson, lambda lesson: lesson.length, lambda lesson: True), found)


def destinations(old: Sequence[Lesson], new: Sequence[Lesson]) -> Places:
    """For each old lesson, its new place, or None if it is gone."""
    places = {was: place for place, was in enumerate(origins(old, new))}
    return [places.get(place) for place in range(len(old))]


def moves(before: Problem, after: Problem, names: Mapping[str, Mapping[str, str | None]]) -> dict[str, Places]:
    """`destinations` for each sheet whose lessons changed in number, order or length, by its old code."""
    codes, sheets = names.get("offerings", {}), {sheet.id: sheet for sheet in after.offerings}
    found: dict[str, Places] = {}
    for old in before.offerings:
        new = sheets.pop(codes.get(old.id, old.id) or "", None)
        if new is None or new is old:
            continue
        if _is_another(old, new, names):
            found[old.id] = [None] * len(old.lessons)
        elif old.lessons != new.lessons:
            places = destinations(old.lessons, new.lessons)
            lengths = [[lesson.length for lesson in sheet.lessons] for sheet in (old, new)]
            if places != [*range(len(places))] or lengths[0] != lengths[1]:
                found[old.id] = places
    # A draft saved by an earlier release may still have rows under the code of a sheet that is new.
    return {code: [] for code in sheets if code not in codes} | found


def _is_another(old: Offering, new: Offering, names: Mapping[str, Mapping[str, str | None]]) -> bool:
    """Whether a code has passed to another subject or to other classes, so that no lesson continues.

    A document renames a subject or a class by dropping the old name, so one name that is gone proves nothing.
    """
    subject = names.get("subjects", {}).get(old.subject, old.subject)
    groups = {names.get("groups", {}).get(name, name) for name in old.groups}
    other_subject = subject != new.subject
    other_classes = bool(groups and new.groups) and groups.isdisjoint(new.groups)
    return (other_subject and (subject is not None or other_classes)) or (other_classes and groups != {None})


def rules_following(rules: Iterable[Rule], sheet: str, places: Sequence[int | None]) -> tuple[Rule, ...]:
    """Rules that name single lessons of the sheet follow them to their new `places`, and forget those that are gone."""
    kept = []
    for rule in rules:
        targets: Any = rule.targets
        if rule.scope == "lessons" and targets != "all" and any(code == sheet for code, _ in targets):
            moved = ((code, places[place] if code == sheet else place) for code, place in targets)
            if not (targets := tuple(key for key in moved if key[1] is not None)):
                continue
        kept.append(rule if targets == rule.targets else replace(rule, targets=targets))
    return tuple(kept)
