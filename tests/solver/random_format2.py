"""Lays format 2's fields over a random document."""

FEATURES = frozenset({"one_day", "kinds", "shifts", "bells", "weeks", "parallel", "at_once", "staffing"})


def some(rng, items, least=0, most=2):
    items = list(items)
    return rng.sample(items, rng.randint(min(least, len(items)), min(most, len(items))))


def add_features(rng, document, features):
    """Each feature is left out of some documents, so that it is also tried beside few others."""
    document["format"] = 2
    add_clock(rng, document, overlapping="bells" in features)
    steps = {"shifts": shifts, "bells": bells, "weeks": weeks, "parallel": parallel, "at_once": at_once}
    if any(rule["kind"] == "planning_in_taught_shifts" for rule in document["rules"]):
        rng.choice(document["teachers"])["planning_periods"] = 1
    for name, step in (steps | {"staffing": staffing}).items():
        if name in features and rng.random() < 0.65:
            step(rng, document)


def ringing(rng, periods, first, pauses):
    found, start = [], first
    for number, period in enumerate(periods):
        if number:
            start += 50 + (90 if period["shift"] != periods[number - 1]["shift"] else rng.choice(pauses))
        found.append({key: f"{at // 60:02}:{at % 60:02}" for key, at in (("start", start), ("end", start + 50))})
    return found


def add_clock(rng, document, overlapping):
    pauses = [0, 0, 2, 20, *([-10] if overlapping and rng.random() < 0.3 else [])]
    for period, times in zip(document["periods"], ringing(rng, document["periods"], 450, pauses), strict=True):
        period |= times
    document["distances"].append(["N", "E", 60])
    document["calendar"] = {}
    if rng.random() < 0.5:
        count = len(document["days"])
        document["calendar"]["weekdays"] = sorted(rng.sample([0, 1, 3, 6], count) if count < 5 else range(count))


def shifts(rng, document):
    names = sorted({period["shift"] for period in document["periods"]})
    for row in document["teachers"] + document["groups"]:
        if rng.random() < 0.15:
            row["shifts"] = some(rng, names, 1, 2)
    for row in document["groups"]:
        if rng.random() < 0.15 and "morning" in row.get("shifts", names):
            count = len(document["periods"])
            row["day_lengths"] = [rng.randint(count - 1, count) for _ in document["days"]]


def bells(rng, document):
    starts = {"late": rng.choice([450, 465, 510]), "early": rng.choice([435, 450])}
    periods = document["periods"]
    document["bells"] = [
        {"name": name, "periods": ringing(rng, periods, at, [0, 0, 20])} for name, at in starts.items()
    ]
    for row in some(rng, document["groups"], 1, 3):
        row["bells"] = rng.choice(list(starts))


def weeks(rng, document):
    sets = [{"name": "A", "every": 2}, {"name": "B", "every": 2, "first": 1}]
    if rng.random() < 0.5:
        document["calendar"] |= {"starts": "2027-02-03", "ends": rng.choice(["2027-02-26", "2027-03-02"])}
        sets += [{"name": "Early", "ends": "2027-02-09"}, {"name": "Late", "starts": "2027-02-17"}]
    elif rng.random() < 0.3:
        sets.append({"name": "Third", "every": 3, "first": 2})
    document["weeks"], names = sets, [row["name"] for row in sets]
    for sheet in document["offerings"]:
        usual = rng.choice([None, None, ["A", "B"], some(rng, names, 1, 2)])
        for lesson in sheet["lessons"]:
            if chosen := usual if rng.random() < 0.7 else some(rng, names):
                lesson["weeks"] = chosen
                if "previous" in lesson and rng.random() < 0.5:
                    lesson["previous"]["weeks"] = rng.choice(chosen)


def parallel(rng, document):
    for label in ["Options", "Halves"][: rng.randint(1, 2)]:
        first, *others = some(rng, document["offerings"], 2, 3)
        for sheet in (first, *others):
            sheet["parallel"] = label
            if rng.random() < 0.6:
                sheet["groups"] = first["groups"]
            if sheet is not first and "teachers" in sheet and rng.random() < 0.7:
                sheet["teachers"] = [name for name in sheet["teachers"] if name not in first.get("teachers", ())]


def at_once(rng, document):
    shared = some(rng, document["rooms"], 1, 3)
    for room in shared:
        room["at_once"] = rng.choice([2, 2, 3])
    for lesson in (lesson for sheet in document["offerings"] for lesson in sheet["lessons"]):
        if rng.random() < 0.3:
            lesson.pop("room_kind", None)
            lesson["rooms"] = [shared[0]["name"]]


def staffing(rng, document):
    """Planning hours, a meeting, and the usual rooms of a subject and a class."""
    if rng.random() < 0.6:
        teacher = rng.choice(document["teachers"])
        teacher |= (
            {} if "planning_periods" in teacher else rng.choice([{"planning_periods": 1}, {"planning_share": 0.2}])
        )
    sheet = rng.choice(document["offerings"])
    if rng.random() < 0.3 and "teachers" in sheet:
        sheet |= rng.choice([{"all_teachers": True}, {"teacher_areas": ["science"]}])
    if rng.random() < 0.3:
        rng.choice(document["subjects"])["room_kind"] = "lab"
    if rng.random() < 0.4:
        rng.choice(document["groups"])["home_room"] = rng.choice(["R3", "R4"])
