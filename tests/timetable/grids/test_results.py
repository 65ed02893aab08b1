from tests.support.school import CLASHING, COSTLY, school, week
from timetable.grids.results import address_of, cost_by_rule, violations_in
from timetable.grids.schedule import Schedule
from timetable.grids.week import Week


def schedule_of(*times, **changes):
    problem = school(**changes)
    solution = week(problem, *times)
    return Schedule(problem, solution)


def addresses(schedule):
    return [address_of(schedule, violation) for violation in schedule.report.violations]


def test_a_clash_leads_to_its_owners_grid_with_its_lessons():
    assert addresses(schedule_of(*CLASHING, teacher="A&B #1")) == ["?by=teachers&name=A%26B+%231&lessons=1-3#grids"]


def test_a_lesson_that_is_not_placed_is_listed_for_its_class_and_teacher():
    schedule = schedule_of((0, 0), (0, 1), None, (0, 2), (0, 2))
    assert addresses(schedule) == ["?by=groups&name=1A&lessons=2#grids"]
    owners = [("groups", "1A"), ("teachers", "Bia"), ("groups", "2A"), ("teachers", "Ana")]
    assert [len(violations_in(Week(schedule, *owner))) for owner in owners] == [1, 1, 0, 0]


def test_lessons_with_nobody_in_common_lead_to_the_master_sheet():
    rule = {"kind": "max_days", "lessons": [["m2", 0], ["l1", 0]], "limit": 0, "weight": 1, "growth": "step"}
    (address,) = addresses(schedule_of(*COSTLY, rules=[rule]))
    assert address.startswith("?by=master&name=groups&lessons=")


def test_the_costs_by_rule_add_up():
    rules = [
        {"kind": "max_days", "teachers": [name], "limit": 1, "weight": weight}
        for name, weight in (("Ana", 1), ("Bia", 3))
    ]
    schedule = schedule_of((0, 0), None, (1, 0), (1, 0), (0, 2), rules=rules)
    rows = cost_by_rule(schedule.problem, schedule.report)
    assert [(row.key, row.cost, row.share) for row in rows] == [("1", 3, 75), ("0", 1, 25)]
