"""The truth about tiny problems by trying every timetable, and the problems to try it on."""

import math
import random
from dataclasses import replace
from itertools import product

from solver.check import Checker
from solver.control import Settings
from solver.diagnosis.budget import Budget
from solver.document import validate
from solver.exact.optimum import optimise
from solver.incumbent import Incumbent
from solver.solution import Placement, Solution
from solver.staffing import in_step
from tests.solver.random_problems import random_problem


def timetables(problem):
    """Every timetable in which no lesson breaks a demand by itself, as the choices for each offering."""
    index, checker = problem.index, Checker(replace(problem, rules=()))
    blocks = any(one.kind.reads_blocks(one.params) for one in Checker(problem).sets)

    def is_clean(entry, place):
        timetable = [None] * len(index.lessons)
        timetable[entry.number] = checker.placed(entry, place)
        agendas = checker.agendas(timetable).items()
        return not checker.of_lesson(entry, timetable) and not any(checker.of_resource(*pair) for pair in agendas)

    def places(entry, teachers):
        times = product(range(index.day_count), range(index.period_count - entry.length + 1))
        ways = product(times, index.fitting_rooms(entry), [False, True] if blocks else [False], entry.week_choices)
        found = [Placement(*time, room, teachers, apart, weeks) for time, room, apart, weeks in ways]
        return [place for place in found if is_clean(entry, place)]

    found = []
    for name, offering in index.offerings.items():
        staffs = [(t,) for t in index.candidates(offering)] if offering.assign_teacher else [offering.teachers]
        found.append([[places(entry, staff) for entry in index.of_offering[name]] for staff in staffs])
    return found


def size(choices):
    return math.prod(sum(math.prod(map(len, lessons)) for lessons in offering) for offering in choices)


def brute_force(problem):
    """The lowest cost without hard breaches, or None."""
    checker = Checker(problem)
    offerings = [[places for lessons in staffs for places in product(*lessons)] for staffs in timetables(problem)]
    scores = (checker.check(Solution(sum(choice, ()))).score for choice in product(*offerings))
    return min((cost for hard, cost in scores if not hard), default=None)


def tiny_problem(seed, kinds=None, most=250, **options):
    """A problem with at least two lessons, each with an option, and few enough timetables to try them all."""
    rng = random.Random(seed)
    while True:
        problem = random_problem(
            rng, kinds, **{"rules": 3, "offerings": 3, "days": 3, "periods": 4, "new": True, **options}
        )
        if 1 < len(problem.index.lessons) < 6 and 0 < size(timetables(problem)) <= most:
            return problem


def crowded_problem(seed, kinds=None, most=600, hard_share=0.3):
    """A tiny problem whose lessons compete for two teachers, two classes and few rooms, so format 2's fields meet."""
    rng = random.Random(seed)

    def crowded(sheet):
        lessons = tuple(
            replace(lesson, room_kind=None, room=None, rooms=rng.choice([None, None, ("R1",), ("R1",), ("R3", "R1+2")]))
            for lesson in sheet.lessons
        )
        groups = rng.choice([(), ("B",), ("B",), ("A1",), ("Mixed",)])
        teachers = sheet.teachers and rng.choice([(), ("Ana",), ("Ana",), ("Beto",)])
        alike = (lessons[0],) * len(lessons) if rng.random() < 0.4 else lessons
        return replace(sheet, lessons=alike, groups=groups, teachers=teachers, availability=None)

    while True:
        problem = random_problem(rng, kinds, 3, 3, 2, 4, hard_share, closed_share=0.01)
        if not 2 < len(problem.index.lessons) < 6:
            continue
        sheets = tuple(sheet if sheet.planning else crowded(sheet) for sheet in problem.offerings)
        rooms = tuple(replace(room, at_once=rng.choice([1, 2])) for room in problem.rooms)
        problem = validate(in_step(replace(problem, offerings=sheets, rooms=rooms)))
        if 3 < size(timetables(problem)) <= most:
            return problem


def by_cp_sat(problem, seconds=30):
    """The exact method without its heuristic start."""
    best = Incumbent(problem, Settings(threads=1), Budget(seconds))
    return best.result(optimise(best))
