import pytest

from solver.control import Settings
from solver.diagnosis.budget import Budget
from solver.solve import prepare
from solver.whatif import copies
from solver.whatif.bottleneck import bottleneck
from solver.whatif.fewest_rooms import fewest_rooms
from solver.whatif.price import price
from tests.solver.diagnosis.schools import must, school, sheet, triangle

PROVED = "Both timetables are proved to be the best."
ROOMS = [{"name": name, "kind": "lab"} for name in ("L1", "L2", "L3")]
LAB = {"room_kind": "lab"}
SCHOOL = school(
    sheet("O", "A", "Ana", 1, 1, lesson={"rooms": ["L1", "L2"]}),
    rooms=ROOMS,
    closed={"A": ["...", "???"]},
    rules=[
        {"kind": "time_preference", "groups": "all", "costs": [0, 0, 1], "weight": 5},
        {"kind": "room_rank", "offerings": "all", "weight": 2},
        {"kind": "min_days", "teachers": ["Ana"], "limit": 2, "weight": 8},
        {"kind": "min_days_between", "offerings": "all", "limit": 2, "weight": 1, "active": False},
    ],
)


def ask(question, subject):
    prepare()
    answer = question(subject, Settings(threads=1), Budget(8))
    return [text.say() for text in (answer.headline, *answer.details)], [row[1:] for row in answer.costs]


def test_a_rule_costs_what_the_other_rules_lose():
    assert ask(price, copies.rule_of(SCHOOL, 2)) == (
        [
            "The rule “Ana: Lessons on at least 2 days”: costs 5.",
            "The cost of everything else is 0 without it, and 5 with it.",
            PROVED,
        ],
        [(0, 5)],
    )


@pytest.mark.parametrize(
    ("pair", "headline"),
    [
        (copies.wishes_of(SCHOOL, "Ana"), "The availability and own rules of Ana: costs 5."),
        (copies.wishes_of(SCHOOL, "Beto"), "The availability and own rules of Beto: costs nothing."),
        (copies.time_off(SCHOOL, "Ana", [(1, 0), (1, 1), (1, 2)]), "Keeping Ana free on Tue, all day: costs 3."),
        (copies.room_of(SCHOOL, "L1"), "Giving up L1: costs 4."),
    ],
)
def test_the_price_of_a_wish_or_a_room(pair, headline):
    assert ask(price, pair)[0][0] == headline


def test_a_demand_that_leaves_no_timetable_is_explained():
    (headline, finding, *_), _ = ask(price, copies.rule_of(SCHOOL, 3, as_must=True))
    assert headline.endswith("a must: with it there is no timetable, and without it there is one.")
    assert finding.endswith("there are 2 lessons, and the possible days hold 1 that far apart.")


def test_the_fewest_rooms_may_be_more_than_the_count_says():
    sheets = (
        sheet("O", "A", "Ana", 1, lesson=LAB),
        sheet("P", "B", "Beto", 1, lesson=LAB),
        sheet("Q", "C", "Cida", 1, lesson=LAB),
    )
    together = must("same_start", "lessons", [["O", 0], ["P", 0]])
    for rules, count in (([], 1), ([together], 2)):
        sentences, _ = ask(fewest_rooms, school(*sheets, rooms=ROOMS, rules=rules))
        assert (sentences[0], sentences[3]) == (
            f"{count} of the 3 rooms would do.",
            "It is proved that fewer cannot do.",
        )


def test_the_bottleneck():
    assert ask(bottleneck, triangle())[0][1].endswith("the week fits for 1 (Ana) and stops fitting with Beto.")
    assert ask(bottleneck, SCHOOL)[0][0].startswith("There is no bottleneck")


def test_fewest_rooms_counts_a_shared_room_and_alternate_weeks_as_they_are():
    weeks = [{"name": "A", "every": 2}, {"name": "B", "every": 2, "first": 1}]
    pairs = (("A", "Ana"), ("B", "Beto"))
    in_turn = [sheet(group, group, name, 3, 3, lesson=LAB | {"weeks": [group]}) for group, name in pairs]
    together = [sheet(group, group, name, 3, 3, lesson=LAB) for group, name in pairs]
    shared = [room | {"at_once": 2} for room in ROOMS]
    for problem in (school(*in_turn, format=2, weeks=weeks, rooms=ROOMS), school(*together, format=2, rooms=shared)):
        sentences, _ = ask(fewest_rooms, problem)
        assert (sentences[0], sentences[3]) == ("1 of the 3 rooms would do.", "It is proved that fewer cannot do.")


def test_going_without_a_lunch_rule_does_not_turn_lunch_into_a_gap():
    rules = [must("lunch", "groups", periods=[1], limit=1), must("max_gaps_per_day", "groups", limit=0)]
    sheets = sheet("O", "A", "Ana", 1, lesson={"at": [0, 0]}), sheet("P", "A", "Ana", 1, lesson={"at": [0, 2]})
    (headline, *_), _ = ask(price, copies.rule_of(school(*sheets, format=2, rules=rules), 0))
    assert headline.endswith("costs nothing.")
