"""An invented school with two shifts, two sets of bells, A and B weeks, options, planning hours and a shared gym.

              Mon 07:00     07:50        (break)  09:00      Tue 07:00      07:50   09:00
6A            Maths (Ana)   Maths (Ana)           Maths      Art A | Music B        the three options
6B (later)    Sport (Davi)                                                  Maths   the three options
7A, of the afternoon, has no lesson. Ana plans on Tuesday at 07:00. 6A has Sport on Wednesday.
"""

from solver.document import from_document
from solver.solution import from_rows
from timetable.grids.schedule import Schedule

CLOCK = [("07:00", "07:50"), ("07:50", "08:40"), ("09:00", "09:50"), ("13:00", "13:50"), ("13:50", "14:40")]
LATER = [("07:00", "07:50"), ("08:10", "09:00"), ("09:00", "09:50"), *CLOCK[3:]]
PLACES = {
    ("maths-a", 0): (0, 0),
    ("maths-a", 1): (0, 1),
    ("maths-a", 2): (0, 2),
    ("maths-b", 0): (1, 1),
    ("art", 0): (1, 0, "A"),
    ("music", 0): (1, 0, "B"),
    ("chess", 0): (1, 2),
    ("dance", 0): (1, 2),
    ("robots", 0): (1, 2),
    ("sport-a", 0): (2, 0),
    ("sport-b", 0): (0, 0),
    ("planning", 0): (1, 0),
}
NUMBER = {key: number for number, key in enumerate(PLACES)}


def sheet(name, groups, teacher, count=1, lesson=None, **more):
    subject = name.split("-")[0].title()
    lessons = [{"length": 1, **(lesson or {})}] * count
    return {"id": name, "subject": subject, "groups": groups, "teachers": [teacher], "lessons": lessons, **more}


def problem(**changes):
    fortnightly, gym = {"weeks": ["A", "B"], "equipment": ["Piano"]}, {"rooms": ["Gym"]}
    options = {"chess": "Bia", "dance": "Cida", "robots": "Davi"}
    sheets = [
        sheet("maths-a", ["6A"], "Ana", 3),
        sheet("maths-b", ["6B"], "Ana"),
        sheet("art", ["6A"], "Bia", lesson=fortnightly),
        sheet("music", ["6A"], "Cida", lesson=fortnightly),
        *(sheet(name, ["6A", "6B"], teacher, parallel="Electives") for name, teacher in options.items()),
        sheet("sport-a", ["6A"], "Bia", lesson=gym),
        sheet("sport-b", ["6B"], "Davi", lesson=gym),
        sheet("planning", [], "Ana", planning=True),
    ]
    document = {
        "format": 2,
        "name": "Invented school of two shifts",
        "days": ["Mon", "Tue", "Wed"],
        "periods": [{"start": a, "end": b, "shift": "morning" if a < "12" else "afternoon"} for a, b in CLOCK],
        "bells": [{"name": "Later", "periods": [{"start": a, "end": b} for a, b in LATER]}],
        "weeks": [{"name": "A", "every": 2}, {"name": "B", "every": 2, "first": 1}],
        "teachers": [{"name": "Ana", "planning_periods": 1}, *({"name": name} for name in options.values())],
        "groups": [
            {"name": "6A", "size": 20, "shifts": ["morning"]},
            {"name": "6B", "size": 20, "shifts": ["morning"], "bells": "Later"},
            {"name": "7A", "shifts": ["afternoon"]},
        ],
        "rooms": [{"name": "Gym", "at_once": 2, "capacity": 50}],
        "equipment": [{"name": "Piano"}],
        "subjects": [
            {"name": name, **({"short": "MAT"} if name == "Maths" else {})}
            for name in dict.fromkeys(row["subject"] for row in sheets)
        ],
        "offerings": sheets,
    }
    return from_document(document | changes)


def rows(moved=None):
    """`moved` maps a lesson to its new (day, period), with its weeks if it has any, or to None."""
    return [
        {"offering": name, "lesson": position, "day": at[0], "period": at[1], "weeks": (*at, None)[2]}
        | {"room": "Gym" if name.startswith("sport") else None, "teachers": []}
        for (name, position), at in (PLACES | (moved or {})).items()
        if at
    ]


def schedule(moved=None, **changes):
    school = problem(**changes)
    return Schedule(school, from_rows(school, rows(moved)))
