"""A timetable that answers "what if these lessons moved?" by scoring only what they touch."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal

from solver.check import Checker, Resource, Violation, tidy
from solver.index import Entry
from solver.problem import UNAVAILABLE, Problem, Time
from solver.rules import kinds_where
from solver.rules.kind import Placed
from solver.rules.selection import LessonSet
from solver.solution import Placement, Solution

Changes = Mapping[int, Placement | None]  # by lesson number; None parks the lesson
Verdict = Literal["better", "equal", "worse", "conflict"]
Agenda = tuple[Resource, int | None]  # one day of a resource; for an offering or a parallel label, the whole week
Part = int | Agenda | LessonSet  # what `Checker` scores at a time: a lesson, an agenda or a rule's set

# A breach of these kinds follows a lesson wherever it goes, so it says nothing about the new time.
_TIMELESS = {"room", "teacher", "weeks"} | kinds_where(lambda kind: kind.timeless)


class Scorer(Checker):
    """A checker that knows which sets each lesson can affect. It holds no timetable, so threads may share it."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.fairness = [found for found in self.sets if found.kind.reads_costs]
        self._of_lesson: dict[int, list[LessonSet]] = defaultdict(list)
        self._of_room: dict[str | None, list[LessonSet]] = defaultdict(list)
        self.ties: dict[int, list[LessonSet]] = defaultdict(list)  # the musts that start a lesson with others
        for found in self.sets:
            if found.kind.ties and found.rule.hard and found.rule.scope in ("offerings", "lessons"):
                for entry in found.entries:
                    self.ties[entry.number].append(found)
            if found.rule.scope == "rooms":
                self._of_room[found.name].append(found)
            elif not found.kind.reads_costs:
                watched = set(found.entries)
                if beside := found.kind.reads_others:
                    watched.update(
                        other for entry in found.entries for other in beside(self.index, entry, found.params)
                    )
                for entry in watched:
                    self._of_lesson[entry.number].append(found)

    def agendas_of(self, lesson: Placed) -> list[Agenda]:
        return [
            (found, None if found[0] in ("offerings", "parallel") else lesson.day) for found in self.resources(lesson)
        ]

    def sets_of(self, number: int, lesson: Placed | None) -> Iterator[LessonSet]:
        entry = self.index.lessons[number]
        for found in self._of_lesson.get(number, ()):
            if lesson is None or found.admits(self.index, entry, lesson.teachers, lesson.room):
                yield found
        for room in self.index.parts(lesson.room) if lesson else ():
            yield from self._of_room.get(room, ())


@dataclass(frozen=True)
class Effect:
    """The violations of everything that some changes touch, before and after them."""

    changes: Changes
    before: tuple[Violation, ...]
    after: tuple[Violation, ...]

    @cached_property
    def hard(self) -> int:
        return int(sum(v.count for v in self.after if v.hard) - sum(v.count for v in self.before if v.hard))

    @cached_property
    def cost(self) -> float:
        return tidy(math.fsum(v.cost for v in self.after) - math.fsum(v.cost for v in self.before))

    @cached_property
    def added(self) -> list[Violation]:
        return list((Counter(self.after) - Counter(self.before)).elements())

    @cached_property
    def removed(self) -> list[Violation]:
        return list((Counter(self.before) - Counter(self.after)).elements())

    @cached_property
    def conflicts(self) -> list[Violation]:
        """The hard breaches that are new or have grown, and those that a moved lesson is still in.

        A lesson in the tray is not among them.
        """
        had: dict[object, float] = defaultdict(float)
        for violation in self.before:
            had[_demand(violation)] += violation.count * violation.hard
        hard = [violation for violation in self.after if violation.hard and violation.kind != "unplaced"]
        for violation in hard:
            had[_demand(violation)] -= violation.count
        return [
            violation
            for violation in hard
            if (had[_demand(violation)] < 0 and violation in self.added)
            or (violation.kind not in _TIMELESS and not self.changes.keys().isdisjoint(violation.lessons))
        ]

    @property
    def verdict(self) -> Verdict:
        if self.conflicts:
            return "conflict"
        score = (self.hard, self.cost)
        return "better" if score < (0, 0) else "equal" if score == (0, 0) else "worse"

    @property
    def rank(self) -> tuple[bool, int, float, int]:
        """Lower is the better choice."""
        return bool(self.conflicts), self.hard, self.cost, len(self.changes)


def _demand(violation: Violation) -> object:
    return violation.kind, violation.rule, violation.resource


class Board:
    """The planning board: where each lesson stands, and each teacher's, class's and room's lessons by day.

    It never changes, so threads may share it: `moved` gives another board.
    """

    def __init__(self, scorer: Scorer, solution: Solution) -> None:
        self.scorer, self.index = scorer, scorer.index
        self.placements = list(solution.placements)
        self.timetable = [scorer.placed(*pair) for pair in zip(self.index.lessons, self.placements, strict=True)]
        self.agendas: dict[Agenda, list[Placed]] = {}
        for lesson in filter(None, self.timetable):
            for agenda in scorer.agendas_of(lesson):
                self.agendas.setdefault(agenda, []).append(lesson)
        self._scored: dict[Part, list[Violation]] = {}
        self._burdens: dict[str, float] | None = None

    @property
    def solution(self) -> Solution:
        return Solution(tuple(self.placements))

    def using(self, resource: Resource, day: int, start: int, end: int) -> list[Placed]:
        """The lessons of a teacher, leaf group or room that touch these periods, in any week."""
        return [one for one in self.agendas.get((resource, day), ()) if one.start < end and start < one.end]

    def meeting(self, resource: Resource, entry: Entry, time: Time, weeks: str | None) -> list[Placed]:
        """The lessons of a resource that a lesson would meet, were it to start at `time` in these weeks."""
        return [one for one in self.agendas.get((resource, time[0]), ()) if self.meets(one, entry, time, weeks)]

    def meets(self, lesson: Placed, entry: Entry, time: Time, weeks: str | None) -> bool:
        return (
            lesson.day == time[0]
            and self.index.at_the_same_time(lesson.entry, lesson.start, entry, time[1])
            and self.index.weeks.meet(lesson.weeks, weeks)
        )

    def of_offering(self, name: str) -> list[Placed]:
        return self.agendas.get((("offerings", name), None), [])

    def teachers_of(self, number: int) -> tuple[str, ...]:
        lesson = self.timetable[number]
        return lesson.teachers if lesson else self.index.lessons[number].offering.teachers

    def weeks_of(self, number: int) -> str | None:
        """The weeks that a lesson has or, until they are chosen, the first that it could have."""
        lesson = self.timetable[number]
        return (lesson.weeks if lesson else None) or self.index.lessons[number].week_choices[0]

    def with_weeks(self, numbers: Iterable[int], old: str | None, new: str | None) -> dict[int, str | None]:
        """Gives the `new` weeks to those of these lessons that have the `old` and could have the new."""
        return {n: new for n in numbers if self.weeks_of(n) == old and new in self.index.lessons[n].week_choices}

    def starting_with(self, number: int) -> list[int]:
        """The lesson, then those that must start with it: the rest of its option block, and what a must ties to it."""
        found = [number]
        if not self.index.parallel and number not in self.scorer.ties:
            return found
        for own in found:  # grows as it is read
            entry = self.index.lessons[own]
            tied = (other for rule in self.scorer.ties.get(own, ()) for other in self._tied(rule, entry))
            for other in (*self.index.side_by_side(entry), *tied):
                if other.number not in found:
                    found.append(other.number)
        return found

    def _tied(self, rule: LessonSet, entry: Entry) -> Iterable[Entry]:
        """Sheets that keep the same times do so in any order. A lesson's partners are then those that start with it
        now or, while it is in the tray, one lesson of its length that each other sheet has there.
        """
        if rule.kind.ties == "lessons":
            return rule.entries

        def start(one: Entry) -> tuple[int | None, int]:
            lesson = self.timetable[one.number]
            return (lesson.day, lesson.start) if lesson else (None, one.length)

        alike = [one for one in rule.entries if start(one) == start(entry)]
        place = [one for one in alike if one.offering is entry.offering].index(entry)
        sheets: dict[str, list[Entry]] = defaultdict(list)
        for one in alike:
            sheets[one.offering.id].append(one)
        return [lessons[place] for lessons in sheets.values() if place < len(lessons)]

    def visible_change(self, changes: Changes) -> frozenset[object]:
        """What the school would see of some changes: nothing, if like lessons of one offering change places."""
        entries = self.index.lessons
        old, new = (
            {(entries[number].offering.id, entries[number].length, places[number]) for number in changes}
            for places in (self.placements, changes)
        )
        return frozenset(old ^ new)

    def moved(self, changes: Changes) -> Board:
        board = copy(self)
        board.placements, board.timetable, board.agendas = self.placements[:], self.timetable[:], self.agendas.copy()
        board._scored, board._burdens = {}, None
        for number, place in changes.items():
            old, new = self.timetable[number], self.scorer.placed(self.index.lessons[number], place)
            board.placements[number], board.timetable[number] = place, new
            for agenda in self.scorer.agendas_of(old) if old else ():
                board.agendas[agenda] = [one for one in board.agendas[agenda] if one is not old]
            if new:
                for agenda in self.scorer.agendas_of(new):
                    board.agendas[agenda] = sorted([*board.agendas.get(agenda, ()), new], key=_number)
        return board

    def effect(self, changes: Changes, *, stop_at_conflict: bool = False) -> Effect:
        """With `stop_at_conflict`, changes that end in conflict are not priced: their `cost` is 0."""
        after = self.moved(changes)
        parts: dict[Part, bool] = {}  # True where a breach is hard
        for number in changes:
            parts[number] = True
            for lesson in (self.timetable[number], after.timetable[number]):
                parts |= dict.fromkeys(self.scorer.agendas_of(lesson) if lesson else (), True)
                parts |= {found: found.rule.hard for found in self.scorer.sets_of(number, lesson)}
        hard = [part for part, is_hard in parts.items() if is_hard]
        effect = Effect(changes, self._score(hard), after._score(hard))
        if stop_at_conflict and effect.conflicts:
            return effect
        soft = [part for part, is_hard in parts.items() if not is_hard]
        was, now = self._score(soft), after._score(soft)
        if self.scorer.fairness:
            was, now = self._with_fairness(after, was, now)
        return Effect(changes, effect.before + was, effect.after + now)

    def _score(self, parts: Iterable[Part]) -> tuple[Violation, ...]:
        found: list[Violation] = []
        for part in parts:
            if (violations := self._scored.get(part)) is None:
                violations = self._scored[part] = self._violations(part)
            found += violations
        return tuple(found)

    def _violations(self, part: Part) -> list[Violation]:
        if isinstance(part, int):
            return self.scorer.of_lesson(self.index.lessons[part], self.timetable)
        if isinstance(part, LessonSet):
            return self.scorer.of_set(part, self.timetable)
        lessons = self.agendas.get(part)
        return self.scorer.of_resource(part[0], lessons) if lessons and not self._plainly_fine(part, lessons) else []

    def _plainly_fine(self, agenda: Agenda, lessons: list[Placed]) -> bool:
        """A shortcut: most days that a move touches have no overlap and use no closed period."""
        (scope, name), day = agenda
        if day is None or scope == "equipment":
            return False
        if self.index.clock.overlaps:
            spans = sorted(filter(None, (self.index.span(one.entry, one.start) for one in lessons)))
            if any(later[0] < earlier[1] for earlier, later in pairwise(spans)):
                return False
        marks, taken = self.index.marks(scope, name)[day], 0
        for lesson in lessons:
            periods = (1 << lesson.end) - (1 << lesson.start)
            if taken & periods or UNAVAILABLE in marks[lesson.start : lesson.end]:
                return False
            taken |= periods
        return True

    def _with_fairness(
        self, after: Board, was: tuple[Violation, ...], now: tuple[Violation, ...]
    ) -> tuple[tuple[Violation, ...], tuple[Violation, ...]]:
        """Fairness reads every teacher's cost, so it is scored last, from the costs that changed."""
        scorer = self.scorer
        lost, gained = scorer.burdens(was), scorer.burdens(now)
        if lost == gained:
            return was, now
        if self._burdens is None:
            own = [found for found in scorer.sets if found.rule.scope == "teachers" and found.name is not None]
            self._burdens = scorer.burdens(self._score(own))
        burdens = {name: self._burdens.get(name, 0) - lost[name] + gained[name] for name in self.index.teachers}
        for found in scorer.fairness:
            if found not in self._scored:
                self._scored[found] = scorer.of_set(found, self.timetable, self._burdens)
            was += tuple(self._scored[found])
            now += tuple(scorer.of_set(found, after.timetable, burdens))
        return was, now


def _number(lesson: Placed) -> int:
    return lesson.entry.number
