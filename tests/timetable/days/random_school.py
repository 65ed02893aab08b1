"""An invented school with all that makes a date hard: clocks that overlap, A and B weeks, options, parts of a class,
a gym for two classes, a hall made of two rooms, and a meeting. Its timetables are drawn at random, with no clash."""

from itertools import combinations

from solver.document import from_document

TERM = [("07:00", "07:50"), ("07:50", "08:40"), ("08:40", "09:30"), ("09:50", "10:40"), ("10:40", "11:30")]
LATER = [("07:00", "07:50"), ("08:10", "09:00"), ("09:00", "09:50"), ("09:50", "10:40"), ("10:55", "11:45")]
LEAVES = {"6A": {"6A1", "6A2"}, "6A1": {"6A1"}, "6A2": {"6A2"}, "6B": {"6B"}, "7A": {"7A"}}
PARTS = {"R1": {"R1"}, "R2": {"R2"}, "R3": {"R3"}, "Gym": {"Gym"}, "Hall": {"R1", "R2"}}
TEACHERS = ["Ana", "Bia", "Caio", "Dora", "Eva", "Fabio"]
CLASSROOM = {"room_kind": "classroom"}


def sheet(subject, groups, teachers, lengths, lesson=CLASSROOM, **more):
    lessons = [{"length": length, **lesson} for length in lengths]
    row = {"id": subject + "".join(groups), "subject": subject, "groups": groups, "teachers": teachers}
    return row | {"lessons": lessons, **more}


SHEETS = [
    sheet("Chess", ["6A", "6B"], ["Eva"], [1], parallel="Options"),
    sheet("Dance", ["6A", "6B"], ["Fabio"], [1], {"rooms": ["Hall", "Gym"]}, parallel="Options"),
    sheet("Meeting", [], ["Ana", "Bia", "Caio"], [1], {}),
    *(sheet("Maths", [name], [who], [2, 1, 1]) for name, who in (("6A", "Ana"), ("6B", "Ana"), ("7A", "Dora"))),
    *(sheet("History", [name], ["Caio"], [1, 1]) for name in ("6A", "6B", "7A")),
    *(
        sheet("Sport", [name], [who], [2], {"rooms": ["Gym"]})
        for name, who in (("6A", "Fabio"), ("6B", "Eva"), ("7A", "Bia"))
    ),
    *(sheet("Art", [name], ["Bia"], [1, 1], CLASSROOM | {"weeks": ["A", "B"]}) for name in ("6B", "7A")),
    *(sheet("Lab", [name], ["Dora", "Eva"], [1]) for name in ("6A1", "6A2")),
]


def problem():
    return from_document(
        {
            "format": 2,
            "name": "Invented school",
            "days": ["Mon", "Tue", "Wed"],
            "periods": [{"start": a, "end": b} for a, b in TERM],
            "bells": [{"name": "Later", "periods": [{"start": a, "end": b} for a, b in LATER]}],
            "weeks": [{"name": "A", "every": 2}, {"name": "B", "every": 2, "first": 1}],
            "calendar": {
                **{"starts": "2026-03-02", "ends": "2026-03-22", "time_zone": "UTC"},
                **{"holidays": [{"date": "2026-03-10"}], "follows": [{"date": "2026-03-14", "day": 1}]},
            },
            "teachers": [{"name": name} for name in TEACHERS],
            "groups": [
                *({"name": name, "size": 10} for name in ("6A1", "6A2", "6B")),
                {"name": "6A", "size": 20, "members": ["6A1", "6A2"]},
                {"name": "7A", "size": 10, "bells": "Later"},
            ],
            "rooms": [
                *({"name": name, "kind": "classroom"} for name in ("R1", "R2", "R3")),
                {"name": "Gym", "at_once": 2},
                {"name": "Hall", "parts": ["R1", "R2"]},
            ],
            "subjects": [{"name": name} for name in dict.fromkeys(row["subject"] for row in SHEETS)],
            "offerings": SHEETS,
        }
    )


def clashes(rows):
    """Among one date's lessons and bookings, as the API gives them. It shares no code with the product."""

    def meet(a, b):
        shared = a["period"] < b["period"] + b["length"] and b["period"] < a["period"] + a["length"]
        return shared or (a["start"] < b["end"] and b["start"] < a["end"])

    def leaves(row):
        return {leaf for name in row.get("groups", ()) for leaf in LEAVES[name]}

    for a, b in combinations(rows, 2):
        options = a.get("parallel") and a.get("parallel") == b.get("parallel")
        rooms = PARTS.get(a["room"], set()) & PARTS.get(b["room"], set())
        shared = set(a.get("teachers", ())) & set(b.get("teachers", ())) or (leaves(a) & leaves(b) and not options)
        if meet(a, b) and (shared or rooms - {"Gym"} or (rooms and ("title" in a or "title" in b))):
            yield a, b
    for three in combinations([row for row in rows if row["room"] == "Gym"], 3):
        if all(meet(a, b) for a, b in combinations(three, 2)):
            yield three


def timetable(rng, before=()):
    """Most lessons of the timetable `before` stay. A lesson that finds no place is left out."""
    placed, stay = [], {(row["offering"], row["lesson"]): row for row in before if rng.random() < 0.8}
    together = {"day": rng.randrange(3), "period": rng.randrange(5)}
    for row in SHEETS:
        for number, lesson in enumerate(row["lessons"]):
            clock, length = LATER if row["groups"] == ["7A"] else TERM, lesson["length"]
            for attempt in range(40):
                rooms = lesson.get("rooms") or (["R1", "R2", "R3"] if "room_kind" in lesson else [None])
                new = {"day": rng.randrange(3), "period": rng.randrange(6 - length), "room": rng.choice(rooms)}
                new["weeks"] = rng.choice(lesson.get("weeks", [None]))
                new = stay.get((row["id"], number), new) if attempt == 0 else new
                new = new | row | {"offering": row["id"], "lesson": number, "length": length}
                new |= together if "parallel" in row else {}
                new |= {"start": clock[new["period"]][0], "end": clock[new["period"] + length - 1][1]}
                day = [one for one in (*placed, new) if one["day"] == new["day"]]
                if not any(any(clashes([one for one in day if one["weeks"] != other])) for other in "AB"):
                    placed.append(new)
                    break
    return [{key: row[key] for key in ("offering", "lesson", "day", "period", "room", "weeks")} for row in placed]
