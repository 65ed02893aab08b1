import random

import pytest

from solver.document import from_document, to_document
from solver.messages import InputError
from tests.solver.format2.cases import FILES, case, document_of
from tests.solver.random_problems import random_problem
from tests.solver.weeks import document

TERM = {"starts": "2027-02-01", "ends": "2027-02-26"}
SHEET = {"id": "art", "subject": "Art", "lessons": [{"length": 1}]}


@pytest.mark.parametrize("name", FILES)
def test_a_term_is_written_in_the_oldest_format_that_holds_it(name):
    assert to_document(case(name))["format"] == document_of(name)["format"]


@pytest.mark.parametrize("seed", range(30))
def test_every_new_field_is_written_back(seed):
    problem = random_problem(random.Random(seed))
    assert from_document(to_document(problem)) == problem


@pytest.mark.parametrize(
    ("fields", "fault"),
    [
        ({"groups": [{"name": "A", "shifts": ["mornng"]}]}, 'groups[0].shifts[0]: there is no shift "mornng"; did you'),
        ({"groups": [{"name": "A", "bells": "late"}]}, 'groups[0].bells: there is no set of bells "late"'),
        ({"groups": [{"name": "A", "home_room": "Z"}]}, 'groups[0].home_room: there is no room "Z"'),
        ({"groups": [{"name": "A", "day_lengths": [5]}]}, "groups[0].day_lengths: has 1 rows, and the week has 3"),
        (
            {"groups": [{"name": "A", "shifts": ["afternoon"], "day_lengths": [3, 4, 3]}]},
            "groups[0].day_lengths[1]: 4 periods run past the end of the day",
        ),
        ({"groups": [{"name": "A", "short": " "}]}, "groups[0].short: must not be empty"),
        ({"bells": [{"name": "b", "periods": []}]}, "bells[0].periods: has 0 periods, and a day has 6"),
        (
            {"bells": [{"name": "b", "periods": [{"start": "09:00", "end": "08:00"}] * 6}]},
            "bells[0].periods[0].end: 08:00 is before the start",
        ),
        ({"weeks": [{"name": "A", "every": 0}]}, "weeks[0].every: must be more than 0"),
        ({"weeks": [{"name": "A", "every": 2, "first": 2}]}, "weeks[0].first: 2 is out of range"),
        ({"weeks": [{"name": "A", "ends": "2027-04-09"}]}, "weeks[0].ends: needs the term's first and last day"),
        ({"weeks": [{"name": "A", "starts": "2027-04-09"}], "calendar": TERM}, 'weeks[0]: "A" holds no week'),
        ({"weeks": [{"name": "A", "every": 999_983}]}, "weeks: the term, or one turn of its sets of weeks, lasts"),
        ({"weeks": [{"name": "A"}, {"name": "A"}]}, 'weeks[1].name: "A" is given twice'),
        (
            {"lessons": [{"length": 1, "weeks": ["A"]}]},
            'offerings[0].lessons[0].weeks[0]: there is no set of weeks "A"',
        ),
        ({"calendar": {"follows": [{"date": "2027-02-06", "day": 3}]}}, "calendar.follows[0].day: 3 is out of range"),
        ({"calendar": {"follows": [{"date": "6/2", "day": 0}]}}, 'calendar.follows[0].date: "6/2" is not a date'),
        ({"rooms": [{"name": "Gym", "at_once": 0}]}, "rooms[0].at_once: must be more than 0"),
        ({"teachers": [{"name": "Ana", "planning_share": 33}]}, "teachers[0].planning_share: 33 is not a share"),
        ({"teachers": [{"name": "Ana", "planning_periods": 19}]}, "teachers[0].planning_periods: 19 periods do not"),
        ({"offerings": [SHEET | {"planning": True}]}, "offerings[0].planning: planning hours have one teacher"),
        ({"offerings": [SHEET | {"teacher_areas": ["law"]}]}, 'offerings[0].teacher_areas[0]: there is no area "law"'),
        (
            {"periods": [{}], "rules": [{"kind": "travel_time", "teachers": "all", "weight": 1}]},
            "rules[0].kind: needs the start and the end of every period",
        ),
        (
            {"rules": [{"kind": "not_right_after", "groups": "all", "first": "Art", "then": "Law", "weight": 1}]},
            'rules[0].then: there is no subject "Law"',
        ),
    ],
)
def test_a_fault_names_its_place_and_cause(fields, fault):
    with pytest.raises(InputError) as error:
        from_document(document(**fields))
    assert str(error.value).startswith(fault)
    assert error.value.say("pt") != error.value.say("en")
