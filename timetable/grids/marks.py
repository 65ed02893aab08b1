"""What pages mark on a timetable. `check` counts as the search does; a reader wants each fault once, and only faults.

So a clash of a class is told once, not once for each sub-group, and a cost that no timetable could avoid, such as that
of a first-choice subject, is no wish that went unmet.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from solver.check import Report, Resource, Violation
from solver.diagnosis import phrases
from solver.index import Index
from solver.messages import Text
from solver.problem import AVAILABLE, PREFERRED, RELUCTANT
from solver.rules import CATALOGUE
from solver.rules.wording import few, sheet_name
from solver.solution import Solution

NO_TEACHER = "no_teacher"  # the kind of a mark that is neither a conflict nor a wish
_NO_TEACHER = Text("{sheet} has no teacher")
_UNUSED = Text("{who}: {count} preferred period(s) with no lesson ({times})")
_LEVELS = (PREFERRED, AVAILABLE, RELUCTANT)  # in the order of a rule's `costs`


class Marks:
    def __init__(self, index: Index, solution: Solution, report: Report) -> None:
        self.index, self.places, self.report = index, solution.placements, report

    @cached_property
    def conflicts(self) -> list[Violation]:
        """Their number is the one total of conflicts that pages show. Lessons that are not placed are told apart."""
        found = [one for one in self.report.violations if one.hard and one.kind != "unplaced"]
        return _one_for_each_clash(self._by_class(found))

    @cached_property
    def unplaced(self) -> list[Violation]:
        return [one for one in self.report.violations if one.kind == "unplaced"]

    @cached_property
    def unstaffed(self) -> list[Violation]:
        """One for each offer sheet that gives a class lessons with nobody to teach them. It breaks no rule."""
        return [
            _made(NO_TEACHER, _NO_TEACHER.fill(sheet=sheet_name(row)), tuple(entry.number for entry in entries))
            for row in self.index.offerings.values()
            if row.groups and not row.teachers and not row.assign_teacher
            if (entries := self.index.of_offering.get(row.id))
        ]

    @cached_property
    def unstaffed_lessons(self) -> int:
        return sum(len(one.lessons) for one in self.unstaffed)

    @cached_property
    def wishes(self) -> list[Violation]:
        """The wishes that another timetable could meet better."""
        found, painted = [], defaultdict(list)
        for one in self.report.violations:
            if one.hard or not one.cost:
                continue
            if one.kind == "time_preference":
                painted[one.rule, one.resource].append(one)
            elif self._could_be_better(one):
                found.append(self._narrowed(one))
        for (rule, owner), alike in painted.items():
            if rule is not None and owner is not None:  # lessons taken together have no grid to follow
                found += self._against_the_grid(rule, owner, alike)
        return self._by_class(found)

    @property
    def musts(self) -> list[Violation]:
        return self.conflicts + self.unplaced

    @cached_property
    def everything(self) -> list[Violation]:
        """The gravest first. Ties go by lesson, so that every server process lists them alike."""
        parts = (self.conflicts, self.unplaced, self.unstaffed, self.wishes)
        return [one for part in parts for one in worst_first(part)]

    def _could_be_better(self, one: Violation) -> bool:
        index, (scope, name) = self.index, one.resource or ("", "")
        if one.kind == "subject_rank" and name:
            sheet = index.lessons[one.lessons[0]].offering
            ranks = (index.rank(teacher, sheet.subject) or 0 for teacher in index.candidates(sheet))
            return any(rank < (index.rank(name, sheet.subject) or 0) for rank in ranks)
        if one.kind == "min_periods_per_day" and scope == "teachers":
            return len(index.of_teacher[name]) > 1
        return one.kind != "fairness"  # it repeats the worst-off teacher's other wishes

    def _narrowed(self, one: Violation) -> Violation:
        """A wish about a whole week does not mark all of it. A day off marks the days that are easiest to clear."""
        if one.kind == "load":
            return replace(one, lessons=())
        if one.kind != "max_days" or self.index.problem.rules[one.rule or 0].growth != "linear":
            return one
        days = defaultdict(list)
        for number in one.lessons:
            days[min(self._times([number]))[0]].append(number)
        lightest = sorted(days, key=lambda day: (len(self._times(days[day])), day))[: int(one.count)]
        return replace(one, lessons=tuple(number for day in lightest for number in days[day]))

    def _against_the_grid(self, rule: int, owner: Resource, violations: Sequence[Violation]) -> Iterator[Violation]:
        """A lesson at a plain available time is not at fault. What is told is the preferred times that went unused."""
        index, grid = self.index, self.index.marks(*owner)
        price = dict(zip(_LEVELS, CATALOGUE["time_preference"].values(index.problem.rules[rule])["costs"], strict=True))
        cheapest = min((price[mark] for mark in set("".join(grid)) if mark in price), default=0)
        plain = []
        for one in violations:
            used = {grid[day][period] for day, period in self._times(one.lessons)}
            if any(price.get(mark, 0) > cheapest for mark in used - {AVAILABLE}):
                yield one
            elif price[AVAILABLE] > cheapest:
                plain.append(one)
        if not plain or price[PREFERRED] >= price[AVAILABLE]:
            return
        wanted = {(day, at) for day, row in enumerate(grid) for at, mark in enumerate(row) if mark == PREFERRED}
        if unused := wanted - index.breaks - self._times(self._lessons_of(owner)):
            who = sheet_name(index.offerings[owner[1]]) if owner[0] == "offerings" else owner[1]
            text = _UNUSED.fill(who=who, count=len(unused), times=phrases.times(index, unused))
            cost = sum(one.cost for one in plain[: len(unused)])
            yield replace(_made("time_preference", text), rule=rule, count=len(unused), cost=cost, resource=owner)

    def _lessons_of(self, owner: Resource) -> list[int]:
        index, (scope, name) = self.index, owner
        tables = {"teachers": index.of_teacher, "groups": index.of_leaf, "offerings": index.of_offering}
        entries = index.lessons if scope == "rooms" else tables[scope].get(name, ())
        return [
            entry.number
            for entry in entries
            if (place := self.places[entry.number])
            if scope != "rooms" or name in index.parts(place.room)
            if scope != "teachers" or not entry.offering.assign_teacher or name in place.teachers
        ]

    def _times(self, lessons: Iterable[int]) -> set[tuple[int, int]]:
        placed = ((self.places[number], self.index.lessons[number].length) for number in lessons)
        return {(place.day, place.period + step) for place, length in placed if place for step in range(length)}

    def _by_class(self, violations: Iterable[Violation]) -> list[Violation]:
        """What several sub-groups suffer alike becomes one sentence, about the class that they make up."""
        found, seen, alike = [], Counter[object](), defaultdict(list)
        for one in violations:
            if one.resource and one.resource[0] == "groups":
                likeness = (one.kind, one.rule, one.lessons or _for(one.text, "").say(), one.weeks, one.count)
                seen[likeness, one.resource] += 1  # a sub-group may break a rule twice with the same lessons
                alike[likeness, seen[likeness, one.resource]].append(one)
            else:
                found.append(one)
        return found + [self._joined(same) if same[1:] else same[0] for same in alike.values()]

    def _joined(self, same: Sequence[Violation]) -> Violation:
        first, names = same[0], self._covering({one.resource[1] for one in same if one.resource})
        return replace(
            first,
            cost=sum(one.cost for one in same),
            resource=("groups", names[0]),
            _wording=lambda weeks: _for(first.text, few(names)),
        )

    def _covering(self, leaves: set[str]) -> list[str]:
        """Few groups that together hold just these sub-groups."""
        index, left, found = self.index, set(leaves), []
        above = {name for leaf in leaves for name in index.above[leaf] if leaves.issuperset(index.leaves(name))}
        for name in sorted(above, key=lambda name: (-len(index.leaves(name)), name)):
            if not left.isdisjoint(index.leaves(name)):
                left.difference_update(index.leaves(name))
                found.append(name)
        return found


def worst_first(violations: Iterable[Violation]) -> list[Violation]:
    return sorted(violations, key=lambda one: (not one.hard, -one.cost, one.lessons, one.kind, one.resource or ()))


def tally(marks: Marks, held: Collection[int] = ()) -> dict[str, int]:
    """How many conflicts and unplaced lessons a run could have mended, and how many lie wholly among those `held`."""
    fixed, found = set(held), dict.fromkeys(("conflicts", "unplaced", "conflicts_elsewhere", "unplaced_elsewhere"), 0)
    for name, violations in (("conflicts", marks.conflicts), ("unplaced", marks.unplaced)):
        for one in violations:
            found[f"{name}_elsewhere" if one.lessons and fixed.issuperset(one.lessons) else name] += 1
    return found


def _made(kind: str, text: Text, lessons: tuple[int, ...] = ()) -> Violation:
    return Violation(kind, None, False, 1, 0, lessons, None, lambda weeks: text)


def _for(text: Text, who: object) -> Text:
    """The same sentence about someone else."""
    if text.values is None:
        return text
    values = {key: _for(value, who) if isinstance(value, Text) else value for key, value in text.values.items()}
    return text.fill(**values | ({"who": who} if "who" in values else {}))


def _one_for_each_clash(violations: Iterable[Violation]) -> list[Violation]:
    """Two lessons that share a class, a teacher and a room are one clash, which one move mends."""
    found, clashes = [], defaultdict(list)
    for one in violations:
        if one.kind == "clash":
            clashes[frozenset(one.lessons)].append(one)
        else:
            found.append(one)
    return found + [_told_together(same) if same[1:] else same[0] for same in clashes.values()]


def _told_together(same: Iterable[Violation]) -> Violation:
    parts = sorted(same, key=lambda one: one.resource or ())
    return replace(parts[0], _wording=lambda weeks: Text.joined("; ", few([one.text for one in parts])))
