"""Seeded random problems that use every field and every kind of rule, for the property tests."""

from dataclasses import replace

from solver.document import from_document
from solver.rules import CATALOGUE
from solver.solution import Placement, Solution
from tests.solver.random_format2 import FEATURES, add_features, some

FORMAT_1_KINDS = [name for name, kind in CATALOGUE.items() if kind.format == 1]


def random_problem(
    rng, kinds=None, rules=6, offerings=5, days=3, periods=5, hard_share=0.3, closed_share=0.08, new=True
):
    """`kinds` are the kinds that rules are drawn from. Sizes are upper bounds.

    `new` narrows format 2 to some of `FEATURES`. With none, the problem is of format 1.
    """
    features = FEATURES if new is True else frozenset(new)
    kinds = kinds or (CATALOGUE if "kinds" in features else FORMAT_1_KINDS)
    days, periods = rng.randint(2, days), rng.randint(2, periods)
    if "one_day" in features and rng.random() < 0.15:
        days = 1
    times = [[day, period] for day in range(days) for period in range(periods)]
    noon = rng.randint((periods + 1) // 2, periods)

    def maybe(chance, **fields):
        return fields if rng.random() < chance else {}

    def grid():
        weights = [2, 6, 2, 10 * closed_share]
        return maybe(0.5, availability=["".join(rng.choices("+.?x", weights, k=periods)) for _ in range(days)])

    def lesson():
        length = rng.randint(1, min(noon, rng.choice([1, 2, 3])))
        start = [rng.randrange(days), rng.randint(0, periods - length)]
        return {
            "length": length,
            **maybe(0.3, room_kind=rng.choice(["lab", "hall"])),
            **maybe(0.35, rooms=some(rng, rooms, 2, 4)),
            **maybe(0.15, room_optional=True),
            **maybe(0.04, room=rng.choice(rooms)),
            **maybe(0.08, at=start),
            **maybe(0.2, equipment=["projector"] * rng.randint(1, 2)),
            **maybe(
                0.5, previous={"at": start, "room": rng.choice([*rooms, None]), "teachers": some(rng, teachers, 1, 1)}
            ),
        }

    def offering(number):
        staff = {"teachers": some(rng, teachers)}
        if rng.random() < 0.3:
            staff = {"assign_teacher": True, **maybe(0.15, pinned_teacher=rng.choice(teachers))}
        return {
            "id": f"O{number}",
            "subject": rng.choice(subjects),
            "groups": some(rng, groups),
            "lessons": [lesson() for _ in range(rng.randint(1, 3))],
            **staff,
            **grid(),
            **maybe(0.2, cross_shifts=True),
            **maybe(0.3, may_overflow=True),
            **maybe(0.2, size=rng.randint(5, 35)),
            **maybe(0.2, tags=["hard"]),
            **maybe(0.04, active=False),
        }

    def rule():
        kind = CATALOGUE[rng.choice(list(kinds))]
        scope = rng.choice(kind.scopes)
        lessons = [[row["id"], position] for row in sheets for position in range(len(row["lessons"]))]
        names = {"teachers": teachers, "groups": groups, "rooms": rooms, "lessons": lessons}
        names["offerings"] = [row["id"] for row in sheets]
        made = {
            "kind": kind.name,
            scope: "all" if rng.random() < 0.5 else some(rng, names[scope], 1, 4),
            "weight": "hard" if rng.random() < hard_share else rng.choice([1, 2, 7, 0.25]),
            **maybe(0.25, growth=rng.choice(["square", "step"])),
            **maybe(0.03, active=False),
        }
        if scope != "rooms":
            made |= maybe(0.12, tags=["hard"]) | maybe(0.12, lengths=[1, 3]) | maybe(0.1, subjects=subjects[:2])
            made |= maybe(0.25 if "lessons" in kind.scopes else 0, together=True)
        for param in kind.params:
            if (features or param.format == 1) and (param.required or rng.random() < 0.6):
                made[param.name] = value(param, made)
        return made

    def value(param, made):
        windows = len(made["windows"]) if "windows" in made else days
        return {
            "number": lambda: rng.choice([0, 1, 1, 2, 2, 3]),
            "decimal": lambda: rng.choice([11, 20, 21.5, 22.5, 23, 23.2, 46, 47]),
            "subject": lambda: rng.choice(subjects),
            "shifts": lambda: some(rng, ["morning", "afternoon"][: 1 + (noon < periods)], 1, 2),
            "tags": lambda: some(rng, ["hard", "quiet", "lab"], 1, 3),
            "flag": lambda: rng.random() < 0.7,
            "periods": lambda: some(rng, range(periods), 1, periods),
            "days": lambda: some(rng, range(days), 1, days),
            "times": lambda: some(rng, times, 1, len(times)),
            "windows": lambda: [some(rng, times, 1, 6) for _ in range(rng.randint(1, 3))],
            "bounds": lambda: [sorted([rng.randint(0, 2), rng.randint(0, 2)]) for _ in range(windows)],
            "costs": lambda: [rng.randint(0, 4) for _ in range(3)],
            "rooms": lambda: some(rng, rooms, 1, 2),
        }[param.type]()

    teachers, subjects = ["Ana", "Beto", "Cida"], ["Arte", "Física", "Química"]
    groups, rooms = ["A", "A1", "A2", "A3", "B", "Mixed"], ["R1", "R2", "R3", "R4", "R1+2"]
    members = {"A": ["A1", "A2", "A3"], "Mixed": ["A1", "B"]}
    sheets = [offering(number) for number in range(rng.randint(1, offerings))]
    document = {
        "format": 1,
        "days": [f"Day {day}" for day in range(days)],
        "periods": [{"shift": "morning" if period < noon else "afternoon"} for period in range(periods)],
        "hours_per_period": rng.choice([1, 2, 0.75]),
        "breaks": some(rng, times, 0, 1),
        "teachers": [
            {"name": name, "subject_ranks": some(rng, subjects, 1), "priority": rng.randint(1, 3), **grid()}
            | maybe(0.6, areas=["science"])
            | maybe(0.5, min_hours=rng.randint(0, 3))
            | maybe(0.5, max_hours=rng.randint(3, 5))
            for name in teachers
        ],
        "groups": [{"name": name, "size": 10, "members": members.get(name, []), **grid()} for name in groups],
        "rooms": [
            {"name": name, "kind": ["lab", "hall"][i % 2], "parts": ["R1", "R2"] if "+" in name else [], **grid()}
            | maybe(0.8, capacity=rng.choice([15, 30, 40, 40]))
            | maybe(0.8, building=rng.choice("NSE"))
            | maybe(0.2, holds=[{"reason": "Painting", "times": some(rng, times)}])
            for i, name in enumerate(rooms)
        ],
        "distances": [["N", "S", 3], ["S", "E", 1.5]],
        "equipment": [{"name": "projector", "quantity": 2}],
        "subjects": [
            {"name": "Arte", "tags": ["quiet"]},
            {"name": "Física", "area": "science", "tags": ["hard"]},
            {"name": "Química", "area": "science", "tags": ["lab"]},
        ],
        "offerings": sheets,
        "rules": [rule() for _ in range(rng.randint(1, rules))],
    }
    if features or any(CATALOGUE[name].format > 1 for name in kinds):
        add_features(rng, document, features)
    return from_document(document)


def random_solution(rng, problem, unplaced_share=0.0):
    """Any start within the day, with a fitting room and an eligible teacher where there is one."""
    index, placements, starts = problem.index, [], {}
    for offering in index.offerings.values():
        teachers = tuple(some(rng, index.candidates(offering), 1, 1)) if offering.assign_teacher else offering.teachers
        for entry in index.of_offering[offering.id]:
            day, period = rng.randrange(index.day_count), rng.randint(0, index.period_count - entry.length)
            place = Placement(day, period, rng.choice(index.fitting_rooms(entry) or [None]), teachers)
            if entry.lesson.weeks:
                place = replace(place, weeks=rng.choice(entry.lesson.weeks))
            if entry.parallel and rng.random() < 0.7:
                day, period = starts.setdefault(entry.parallel, (day, period))
                place = replace(place, day=day, period=min(period, index.period_count - entry.length))
            placements.append(None if rng.random() < unplaced_share else place)
    return Solution(tuple(placements))
