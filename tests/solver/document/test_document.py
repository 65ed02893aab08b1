import json
import random
from importlib.resources import files

import pytest

from solver.document import from_document, to_document
from solver.messages import InputError
from tests.solver.random_problems import random_problem
from tests.solver.weeks import document

EXAMPLES = sorted(path.name for path in (files("timetable") / "examples").iterdir() if path.name.endswith(".json"))
RULE = {"kind": "max_days", "teachers": "all", "limit": 2, "weight": 1}


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_is_written_back_as_it_was_read(name):
    original = json.loads((files("timetable") / "examples" / name).read_bytes())
    assert to_document(from_document(original)) == original


def test_every_field_survives_json():
    for seed in range(100):
        problem = random_problem(random.Random(seed))
        assert from_document(json.loads(json.dumps(to_document(problem)))) == problem


def changed(path, value):
    made = target = document(rules=[dict(RULE)], lessons=[{"length": 1}])
    *steps, last = [int(step) if step.isdigit() else step for step in path.split("/")]
    for step in steps:
        target = target[step]
    target[last] = value
    return made


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("format", 3, "format: this document is of format 3, and this Quadro reads up to format 2; upgrade Quadro"),
        ("offerings/0/teachers", ["Anna"], 'offerings[0].teachers[0]: there is no teacher "Anna"; did you mean "Ana"?'),
        (
            "offerings/0/lessons/0/length",
            4,
            "offerings[0].lessons[0].length: 4 periods do not fit in the longest shift, of 3",
        ),
        (
            "offerings/0/lessons/0/length",
            "2",
            'offerings[0].lessons[0].length: expected a whole number from 0 to 1000000, found "2"',
        ),
        ("offerings/0/lessons/0/at", [3, 0], "offerings[0].lessons[0].at[0]: 3 is out of range: count from 0 to 2"),
        ("offerings/0/assign_teacher", True, "offerings[0].teachers: give teachers or assign_teacher, not both"),
        ("teachers/0/availability", ["......"], "teachers[0].availability: has 1 rows, and the week has 3 days"),
        (
            "teachers/0/availability",
            ["......", "...", "......"],
            "teachers[0].availability[1]: has 3 marks, and a day has 6 periods",
        ),
        (
            "teachers/0/availability",
            ["......", "..X...", "......"],
            'teachers[0].availability[1]: "X" is not a mark: use + . ? or x',
        ),
        ("teachers/0/max_hour", 3, 'teachers[0].max_hour: is not a known field; did you mean "max_hours"?'),
        ("teachers/0/email", "a\0", "teachers[0].email: holds a character that is not text"),
        ("teachers", [{"name": "Ana"}, {"name": "Ana"}], 'teachers[1].name: "Ana" is given twice'),
        ("groups/0/members", ["A"], 'groups[0].members: "A" contains itself'),
        ("periods/0/start", "8h", 'periods[0].start: "8h" is not a time like 07:30'),
        ("days", [], "days: must not be empty"),
        ("calendar", {"time_zone": "../x"}, 'calendar.time_zone: "../x" is not a time zone like America/Sao_Paulo'),
        ("rules/0/kind", "max_day", 'rules[0].kind: "max_day" is not a kind of rule; did you mean "max_days"?'),
        ("rules/0/limit", None, "rules[0].limit: is missing"),
        ("rules/0/weight", "must", 'rules[0].weight: expected a number or "hard", found "must"'),
        ("rules/0/weight", float("nan"), "rules[0].weight: expected a number from 0 to 1000000, found NaN"),
        ("rules/0/days", [7], "rules[0].days[0]: 7 is out of range: count from 0 to 2"),
        (
            "rules/0/groups",
            "all",
            "rules[0]: a max_days rule names exactly one of: teachers, groups, offerings, lessons, rooms",
        ),
    ],
)
def test_a_fault_names_its_field_and_cause(path, value, message):
    with pytest.raises(InputError) as caught:
        from_document(changed(path, value))
    assert str(caught.value) == message
    assert caught.value.say("pt") != message


def test_all_faults_come_at_once():
    made = changed("offerings/0/subject", "Music")
    made["rules"][0]["teachers"] = ["Zeca"]
    with pytest.raises(InputError) as caught:
        from_document(made)
    assert [fault.place for fault in caught.value.faults] == ["offerings[0].subject", "rules[0].teachers[0]"]
