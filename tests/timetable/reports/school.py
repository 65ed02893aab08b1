"""A small invented school with a timetable whose every figure can be counted by hand."""

from solver.document import from_document
from solver.solution import from_rows
from timetable.grids.schedule import Schedule
from timetable.reports.catalogue import REPORTS, Choice

CLOCK = [("07:30", "08:20"), ("08:20", "09:10"), ("09:30", "10:20"), ("13:00", "13:50"), ("13:50", "14:40")]
PLACES = {
    ("math", 0): (0, 0, "Sala 2"),
    ("math", 1): (0, 1, "Sala 2"),
    ("math", 2): (1, 0, "Sala 2"),
    ("lab-a", 0): (2, 0, "Lab"),
    ("lab-b", 0): (2, 1, "Sala 10"),
    ("art", 0): (1, 2, "Sala 10"),
    ("meeting", 0): (0, 3, "Hall"),
}


def document(**changes):
    room = {"length": 1, "room_kind": "classroom"}
    return {
        "format": 1,
        "name": "Escola",
        "days": ["Segunda", "Terça", "Quarta"],
        "periods": [{"start": a, "end": b, "shift": "morning" if a < "12" else "afternoon"} for a, b in CLOCK],
        "hours_per_period": 0.75,
        "teachers": [
            {
                "name": "Ana",
                "email": "ana@example.org",
                "subject_ranks": ["Matemática", "Arte"],
                "max_hours": 4,
                "availability": ["++...", "+.?..", "....x"],
            },
            {"name": "Bento"},
            {"name": "Célia"},
        ],
        "groups": [
            {"name": "Year", "members": ["1A", "1B"]},
            {"name": "1A", "size": 30, "members": ["1A-x", "1A-y"]},
            {"name": "1A-x", "size": 15},
            {"name": "1A-y", "size": 15},
            {"name": "1B", "size": 20},
        ],
        "rooms": [
            {"name": "Sala 10", "kind": "classroom", "capacity": 40},
            {"name": "Sala 2", "kind": "classroom", "capacity": 40, "availability": [".....", ".....", "xxxxx"]},
            {"name": "Lab", "capacity": 16, "holds": [{"reason": "Pintura", "times": [[0, 1]]}]},
            {"name": "Hall", "parts": ["Sala 2", "Sala 10"]},
        ],
        "equipment": [{"name": "Projetor", "quantity": 2}, {"name": "Van"}],
        "subjects": [{"name": name} for name in ("Matemática", "Química", "Arte", "Reunião", "História")],
        "offerings": [
            {"id": "math", "subject": "Matemática", "groups": ["1A"], "assign_teacher": True, "lessons": [room] * 3},
            {
                "id": "lab-a",
                "subject": "Química",
                "groups": ["1A-x"],
                "teachers": ["Bento"],
                "lessons": [{"length": 2, "rooms": ["Lab"], "equipment": ["Projetor"]}],
            },
            {
                "id": "lab-b",
                "subject": "Química",
                "groups": ["1A-y"],
                "teachers": ["Célia"],
                "lessons": [room | {"length": 2, "equipment": ["Projetor"]}],
            },
            {"id": "art", "subject": "Arte", "groups": ["1B"], "assign_teacher": True, "lessons": [room]},
            {
                "id": "meeting",
                "subject": "Reunião",
                "teachers": ["Bento", "Célia"],
                "lessons": [{"length": 1, "rooms": ["Hall"]}],
            },
        ],
        "rules": [
            {"kind": "subject_rank", "teachers": "all", "weight": 10},
            {"kind": "time_preference", "teachers": "all", "weight": 1, "costs": [1, 2, 5]},
            {"kind": "max_gaps_per_week", "teachers": "all", "weight": 3, "limit": 0},
            {"kind": "load", "teachers": "all", "weight": "hard"},
        ],
    } | changes


def rows(moved=None):
    """`moved` maps a lesson to its new (day, period, room), or to None."""
    return [
        {"offering": key[0], "lesson": key[1], "day": at[0], "period": at[1], "room": at[2], "teachers": ["Ana"]}
        for key, at in (PLACES | (moved or {})).items()
        if at
    ]


def school(moved=None, **changes):
    problem = from_document(document(**changes))
    return Schedule(problem, from_rows(problem, rows(moved)))


def printout(slug, schedule=None, name=None, **choice):
    choice |= {"names": (name,)} if name else {}
    return REPORTS[slug].build(schedule or school(), Choice(**choice), "Escola · v1")


def texts(section):
    return [[" / ".join((cell.text, *cell.details)) for cell in row if cell] for row in section.rows]


def plain_school(names, days=1, periods=1, teacher="T", **changes):
    """One class, with a lesson of each named subject. They fill the week in order, and then pile up."""
    problem = from_document(
        {
            "format": 1,
            "days": [f"Day {day}" for day in range(days)],
            "periods": [{}] * periods,
            "teachers": [{"name": teacher}],
            "groups": [{"name": "G"}],
            "subjects": [{"name": name} for name in names],
            "offerings": [
                {"id": str(i), "subject": name, "groups": ["G"], "teachers": [teacher], "lessons": [{"length": 1}]}
                for i, name in enumerate(names)
            ],
        }
        | changes
    )
    placed = [
        {"offering": str(i), "lesson": 0, "day": i // periods % days, "period": i % periods} for i in range(len(names))
    ]
    return Schedule(problem, from_rows(problem, placed))
