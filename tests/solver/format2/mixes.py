"""Tiny invented documents that mix the fields and rules of format 2 at random."""

from random import Random

SUBJECTS = ["Art", "Maths", "Sport"]


def clock(times):
    return [{"start": f"{a // 60:02}:{a % 60:02}", "end": f"{b // 60:02}:{b % 60:02}"} for a, b in times]


def ring(random, shifts, overlaps):
    times, now = [], 450 + random.choice([0, 0, 15, 50])
    for n, shift in enumerate(shifts):
        if n and shift != shifts[n - 1]:
            now += random.choice([0, 60, 600])
        times.append((now, now + 50))
        now += 50 + random.choice([0, 0, 20, -15 if overlaps else 0])
    return clock(times)


def weeks(random, document):
    sets = [{"name": "A", "every": 2, "first": 0}, {"name": "B", "every": 2, "first": 1}]
    if random.random() < 0.4:
        sets.append({"name": "Third", "every": 3, "first": random.randrange(3)})
    if random.random() < 0.5:
        document["calendar"] = {"starts": "2027-02-03", "ends": random.choice(["2027-02-23", "2027-03-05"])}
        sets += [{"name": "Early", "ends": "2027-02-09"}, {"name": "Late", "starts": "2027-02-12"}]
        if len(document["days"]) == 2 and random.random() < 0.4:
            document["calendar"]["weekdays"] = random.choice([[0, 2], [3, 4], [0, 6]])
    document["weeks"] = sets
    return [each["name"] for each in sets]


def rule(random, shifts):
    periods = sorted(random.sample(range(len(shifts)), 2))
    kinds = {
        "travel_time": {},
        "rest_hours": {"limit": random.choice([11, 21, 22, 23])},
        "max_shifts_per_day": random.choice([{"limit": 1}, {"limit": 0, "shifts": [shifts[-1]]}]),
        "lunch": {"periods": periods, "limit": random.choice([1, 1, 2])},
        "different_days": random.choice([{}, {"subjects": SUBJECTS[:2]}]),
        "not_right_after": {"first": random.choice(SUBJECTS[:2]), "then": random.choice(SUBJECTS[1:])},
        "unbroken_blocks": {},
        "max_days": {"limit": 1},
        "max_periods_per_day": {"limit": random.choice([1, 2])},
        "max_gaps_per_day": {"limit": 0},
        "max_gaps_per_week": {"limit": random.choice([0, 1])},
        "min_days_between": {"limit": 1},
        "time_preference": {"costs": [0, 1, 3]},
        "load": {},
    }
    kind = random.choice(list(kinds))
    made = {"kind": kind, **kinds[kind], "weight": random.choice(["hard", 1, 2, 7])}
    if kind in ("load", "time_preference"):
        return made | {"teachers": "all"} | ({"weight": 3} if kind == "time_preference" else {})
    if made["weight"] != "hard" and random.random() < 0.3:
        made["growth"] = random.choice(["square", "step"])
    targets = [{"teachers": "all"}, {"groups": "all"}, {"groups": ["X"]}, {"teachers": ["T"]}, {"offerings": "all"}]
    return made | random.choice(targets)


def mix(seed):
    random = Random(seed)

    def maybe(chance, **fields):
        return fields if random.random() < chance else {}

    def times():
        marks = ["".join(random.choices("+.?x", [2, 6, 2, 1], k=len(shifts))) for _ in days]
        return maybe(0.25, availability=marks) | maybe(0.1, shifts=[random.choice(shifts)])

    days = ["Mon", "Tue"][: random.choice([1, 2, 2])]
    shifts = random.choice([["morning"] * 3, ["morning"] * 4, ["morning"] * 2 + ["evening"] * 2])
    periods = ring(random, shifts, random.random() < 0.3)
    document = {
        "format": 2,
        "days": days,
        "periods": [period | {"shift": shift} for period, shift in zip(periods, shifts, strict=True)],
        "bells": [{"name": "other", "periods": ring(random, shifts, False)}],
        "subjects": [{"name": name} for name in SUBJECTS],
        "teachers": [{"name": n} | times() | maybe(0.4, max_hours=2) | maybe(0.3, min_hours=1) for n in "TUV"],
        "groups": [
            {"name": "X", "size": 20, "members": ["X1", "X2"]} | times() | maybe(0.3, bells="other"),
            {"name": "X1", "size": 10} | maybe(0.1, bells="other"),
            {"name": "X2", "size": 10},
            {"name": "Y", "size": 15} | times() | maybe(0.4, bells="other"),
            {"name": "Z", "size": 10},
        ],
        "rooms": [
            {"name": "Gym", "building": "Farm", "capacity": random.choice([30, 35, 60])}
            | maybe(0.7, at_once=random.choice([2, 2, 3])),
            {"name": "Lab", "building": "Centre", "capacity": 40},
        ],
        "distances": [["Farm", "Centre", random.choice([10, 30, 60])]],
        "offerings": [],
        "rules": [rule(random, shifts) for _ in range(random.randint(1, 4))],
    } | maybe(0.1, breaks=[[0, 1]])
    sets = weeks(random, document) if random.random() < 0.6 else []
    parallel = random.random() < 0.4
    for number, count in enumerate(random.choice([[1, 1, 1], [2, 1, 1], [1, 1, 2], [2, 2], [1, 1, 1, 1], [2, 2, 1]])):
        lessons = [
            {"length": random.choice([1, 1, 1, 2])}
            | maybe(0.6, rooms=random.choice([["Gym"], ["Gym"], ["Lab"], ["Gym", "Lab"]]))
            | maybe(0.08, at=[0, random.randrange(2)])
            | (maybe(0.6, weeks=random.sample(sets, random.choice([1, 1, 2]))) if sets else {})
            for _ in range(count)
        ]
        sheet = {
            "id": f"S{number}",
            "subject": random.choice(SUBJECTS),
            "groups": random.choice([["X"], ["X"], ["X1"], ["X2"], ["Y"], ["Z"], ["X", "Y"], ["X1", "Y"], []]),
            "teachers": ["TU"[number] if parallel and number < 2 else random.choice("TTUV")],
            "lessons": lessons,
        }
        document["offerings"].append(sheet | ({"parallel": "Options"} if parallel and number < 2 else {}))
    if random.random() < 0.25:
        load = {"weight": random.choice([1, 3, 9]), "growth": random.choice(["linear", "square"])}
        fairness = {"weight": random.choice(["hard", 5]), "limit": random.randrange(5)}
        document["rules"] += [
            {"kind": "load", "teachers": "all"} | load,
            {"kind": "fairness", "teachers": "all"} | fairness,
        ]
    return document
