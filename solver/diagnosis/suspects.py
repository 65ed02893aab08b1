"""Who and what was most often in conflict, where nothing is proved."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator

from solver.check import Checker, Violation
from solver.explanation import Link, Statement
from solver.messages import Text
from solver.problem import Problem
from solver.rules.wording import describe
from solver.solution import Solution

_MOST = 3  # of each table
_LABELS = {
    "teachers": Text("Teacher {who}"),
    "groups": Text("Class {who}"),
    "rooms": Text("Room {who}"),
    "equipment": Text("Equipment {who}"),
    "rules": Text("Rule “{who}”"),
}
_COUNT = Text("{who}: in {count} of {total} conflict(s).")


def suspects(problem: Problem, timetables: Iterable[Solution]) -> tuple[Statement, ...]:
    checker, total = Checker(problem), 0
    counts: Counter[Link] = Counter()
    for timetable in timetables:
        for violation in checker.check(timetable).violations:
            if violation.hard:
                total += 1
                counts.update(dict.fromkeys(_involved(problem, timetable, violation), 1))
    found = []
    for table, label in _LABELS.items():
        for link, count in [pair for pair in counts.most_common() if pair[0][0] == table][:_MOST]:
            who = describe(problem, problem.rules[int(link[1])]) if table == "rules" else link[1]
            found.append((count, Statement(_COUNT.fill(who=label.fill(who=who), count=count, total=total), (link,))))
    return tuple(statement for _, statement in sorted(found, key=lambda pair: -pair[0]))


def _involved(problem: Problem, timetable: Solution, violation: Violation) -> Iterator[Link]:
    if violation.rule is not None:
        yield "rules", str(violation.rule)
    if violation.resource:
        yield violation.resource
    for number in violation.lessons:
        offering, place = problem.index.lessons[number].offering, timetable.placements[number]
        yield from (("groups", name) for name in offering.groups)
        yield from (("teachers", name) for name in offering.teachers or (place.teachers if place else ()))
