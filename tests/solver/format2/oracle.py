"""A second, plain reading of the problem document: a scorer and a brute force that import nothing from `solver`.

It walks through every week of the term and counts in fractions. A timetable is a list of a result's rows.
"""

from collections import Counter, namedtuple
from datetime import date
from fractions import Fraction
from itertools import combinations, permutations, product
from math import ceil, lcm

Held = namedtuple("Held", "row sheet day periods clock start end weeks teachers classes room size")


def minutes(text):
    return int(text[:2]) * 60 + int(text[3:])


def monday(text):
    return (date.fromisoformat(text).toordinal() - 1) // 7


class Oracle:
    def __init__(self, document):
        self.document = document
        self.days = range(len(document["days"]))
        self.shift = [period["shift"] for period in document["periods"]]
        self.named = {
            table: {record["name"]: record for record in document.get(table, [])}
            for table in ("teachers", "groups", "rooms", "bells", "weeks")
        }
        self.calendar = document.get("calendar", {})
        self.rules = document.get("rules", [])
        if "starts" in self.calendar:
            self.weeks = range(self.week_of(self.calendar["ends"]) + 1)
        else:
            self.weeks = range(lcm(*(weeks.get("every", 1) for weeks in document.get("weeks", []))))

    def week_of(self, text):
        return monday(text) - monday(self.calendar["starts"])

    def weeks_in(self, name):
        weeks = self.named["weeks"].get(name, {})
        low = self.week_of(weeks["starts"]) if "starts" in weeks else 0
        high = self.week_of(weeks["ends"]) if "ends" in weeks else self.weeks[-1]
        return {n for n in self.weeks if low <= n <= high and n % weeks.get("every", 1) == weeks.get("first", 0)}

    def leaves(self, name):
        members = self.named["groups"][name].get("members")
        return {leaf for member in members for leaf in self.leaves(member)} if members else {name}

    def above(self, leaf):
        return [group for name, group in self.named["groups"].items() if leaf in self.leaves(name)]

    def ringing(self, name):
        """The periods of a class's bells, which a sub-group without its own takes from its class."""
        group = self.named["groups"][name]
        if "bells" in group:
            return self.named["bells"][group["bells"]]["periods"]
        parents = [other for other in self.named["groups"].values() if name in other.get("members", [])]
        return self.ringing(parents[0]["name"]) if parents else self.document["periods"]

    def closed(self, record, day, period):
        return (
            [day, period] in self.document.get("breaks", [])
            or ("availability" in record and record["availability"][day][period] == "x")
            or self.shift[period] not in record.get("shifts", self.shift)
        )

    def options(self, sheet, number):
        """Every way to hold one lesson that is right in itself."""
        lesson = sheet["lessons"][number]
        classes = {leaf for name in sheet["groups"] for leaf in self.leaves(name)}
        size = sum(self.named["groups"][name]["size"] for name in sheet["groups"])
        clocks = [self.ringing(name) for name in classes] or [self.document["periods"]]
        records = [self.named["teachers"][name] for name in sheet["teachers"]]
        records += [group for leaf in classes for group in self.above(leaf)]
        for day, first, room, weeks in product(
            self.days,
            range(len(self.shift) - lesson["length"] + 1),
            lesson.get("rooms", [None]),
            lesson.get("weeks", [None]),
        ):
            periods = range(first, first + lesson["length"])
            place = self.named["rooms"].get(room, {})
            row = {"offering": sheet["id"], "lesson": number, "day": day, "period": first, "room": room}
            row |= {"teachers": sheet["teachers"]} | ({"weeks": weeks} if weeks else {})
            clock = {
                p: (min(minutes(c[p]["start"]) for c in clocks), max(minutes(c[p]["end"]) for c in clocks))
                for p in periods
            }
            right = (
                lesson.get("at", [day, first]) == [day, first]
                and len({self.shift[p] for p in periods}) == 1
                and size <= place.get("capacity", size)
                and not any(self.closed(record, day, p) for record in [*records, place] for p in periods)
            )
            if right:
                start, end = clock[first][0], clock[periods[-1]][1]
                held = self.weeks_in(weeks), set(sheet["teachers"]), classes, room, size
                yield Held(row, sheet, day, set(periods), clock, start, end, *held)

    def domains(self):
        sheets = self.document["offerings"]
        return [list(self.options(sheet, n)) for sheet in sheets for n in range(len(sheet["lessons"]))]

    @staticmethod
    def meet(a, b):
        on_clock = a.start < b.end and b.start < a.end
        return a.day == b.day and bool(a.weeks & b.weeks) and (bool(a.periods & b.periods) or on_clock)

    @staticmethod
    def side_by_side(a, b):
        labels = a.sheet.get("parallel"), b.sheet.get("parallel")
        return bool(labels[0]) and labels[0] == labels[1] and a.row["lesson"] == b.row["lesson"]

    def fits(self, new, others):
        for other in others:
            paired = self.side_by_side(new, other)
            if paired and (new.day, min(new.periods)) != (other.day, min(other.periods)):
                return False
            if self.meet(new, other) and (
                new.teachers & other.teachers or (new.classes & other.classes and not paired)
            ):
                return False
        if new.room is None:
            return True
        room = self.named["rooms"][new.room]
        near = [other for other in others if other.room == new.room and self.meet(new, other)]
        for count in range(1, len(near) + 1):
            for some in combinations(near, count):
                crowd = [new, *some]
                over = len(crowd) > room.get("at_once", 1) or sum(x.size for x in crowd) > room["capacity"]
                in_one_week = set.intersection(*(x.weeks for x in crowd))
                if over and in_one_week and all(self.meet(*pair) for pair in combinations(some, 2)):
                    return False
        return True

    def timetables(self, domains, placed=()):
        """Every timetable without a clash."""
        if len(placed) == len(domains):
            yield placed
            return
        for option in domains[len(placed)]:
            if self.fits(option, placed):
                yield from self.timetables(domains, (*placed, option))

    def targets(self, rule):
        if "offerings" in rule:
            return [("offerings", sheet["id"]) for sheet in self.document["offerings"]]
        table = "teachers" if "teachers" in rule else "groups"
        names = list(self.named[table]) if rule[table] == "all" else rule[table]
        if table == "groups":
            names = sorted({leaf for name in names for leaf in self.leaves(name)})
        return [(table, name) for name in names]

    def records(self, target):
        table, name = target
        return self.above(name) if table == "groups" else [self.named[table][name]] if table == "teachers" else []

    def score(self, timetable):
        """The cost of a timetable, or None if it is not clean."""
        if not all(self.fits(lesson, timetable[:n]) for n, lesson in enumerate(timetable)):
            return None
        borne, fairness = Counter(), [rule for rule in self.rules if rule["kind"] == "fairness"]
        for rule in (rule for rule in self.rules if rule not in fairness):
            for table, name in self.targets(rule):
                own = [
                    x
                    for x in timetable
                    if name in {"teachers": x.teachers, "groups": x.classes, "offerings": [x.sheet["id"]]}[table]
                    and x.sheet["subject"] in rule.get("subjects", [x.sheet["subject"]])
                ]
                if rule["kind"] == "load":
                    hours = Fraction(sum(len(x.periods) * len(x.weeks) for x in own), len(self.weeks))
                    teacher = self.named["teachers"][name]
                    counts = [max(0, teacher.get("min_hours", 0) - hours, hours - teacher.get("max_hours", hours))]
                else:
                    counts = [self.count(rule, (table, name), [x for x in own if n in x.weeks]) for n in self.weeks]
                if rule["weight"] == "hard":
                    if any(counts):
                        return None
                    continue
                power = {"linear": lambda n: n, "square": lambda n: n * n, "step": bool}[rule.get("growth", "linear")]
                borne[table, name] += Fraction(rule["weight"] * sum(map(power, counts)), len(counts))
        cost = Fraction(borne.total())
        for rule in fairness:
            over = max(0, max(ceil(borne[target]) for target in self.targets(rule)) - rule["limit"])
            if over and rule["weight"] == "hard":
                return None
            cost += over and over * rule["weight"]
        return cost

    def count(self, rule, target, own):
        """What a rule counts in one week's lessons of one teacher, sub-group or sheet."""
        limit = rule.get("limit", 0)
        days = [[x for x in own if x.day == day] for day in self.days]
        busy = [{p for x in day for p in x.periods} for day in days]
        pairs = [pair for day in days for pair in combinations(day, 2)]
        match rule["kind"]:
            case "travel_time":
                return sum(max(0, a.start - b.end, b.start - a.end) < self.distance(a, b) for a, b in pairs)
            case "rest_hours":
                weekday = self.calendar.get("weekdays", self.days)
                return sum(
                    (weekday[b] - weekday[a]) % 7 * 1440 + min(x.start for x in days[b]) - max(x.end for x in days[a])
                    < limit * 60
                    for a, b in permutations(self.days, 2)
                    if days[a] and days[b] and (weekday[b] - weekday[a]) % 7 == 1
                )
            case "max_shifts_per_day":
                among = set(rule.get("shifts", self.shift))
                return sum(max(0, len({self.shift[p] for p in used} & among) - limit) for used in busy)
            case "lunch":
                return sum(len(set(rule["periods"]) - used) < limit for used in busy)
            case "different_days":
                return sum(len({x.sheet["subject"] for x in day}) > 1 for day in days)
            case "not_right_after":
                return sum(
                    any(a.sheet["subject"] == rule["first"] and self.follows(a, b) for a in own)
                    for b in own
                    if b.sheet["subject"] == rule["then"]
                )
            case "unbroken_blocks":
                return sum(self.broken_blocks(day) for day in days)
            case "max_days":
                return max(0, sum(map(bool, days)) - limit)
            case "max_periods_per_day":
                return sum(max(0, len(used) - limit) for used in busy)
            case "max_gaps_per_day":
                return sum(max(0, self.gaps(target, day, busy[day]) - limit) for day in self.days)
            case "max_gaps_per_week":
                return max(0, sum(self.gaps(target, day, busy[day]) for day in self.days) - limit)
            case "min_days_between":
                return sum(abs(a.day - b.day) < limit for a, b in combinations(own, 2))
            case "time_preference":
                marks = self.records(target)[0].get("availability")
                prices = dict(zip("+.?", rule["costs"], strict=True))
                return sum(prices[marks[x.day][p] if marks else "."] for x in own for p in x.periods)
        raise ValueError(rule["kind"])

    def distance(self, a, b):
        buildings = {self.named["rooms"].get(x.room, {}).get("building") for x in (a, b)}
        return next((far for *ends, far in self.document.get("distances", []) if set(ends) == buildings), 0)

    def follows(self, a, b):
        last, first = max(a.periods), min(b.periods)
        return a.day == b.day and last + 1 == first and self.shift[last] == self.shift[first]

    def broken_blocks(self, day):
        broken = set()
        for sheet in {x.sheet["id"] for x in day}:
            clock = {p: times for x in day if x.sheet["id"] == sheet for p, times in x.clock.items()}
            block = None
            for p in sorted(clock):
                if p - 1 not in clock or self.shift[p - 1] != self.shift[p]:
                    block = sheet, p
                elif clock[p - 1][1] < clock[p][0]:
                    broken.add(block)
        return len(broken)

    def gaps(self, target, day, used):
        between = set(range(min(used), max(used))) - used if used else set()
        gaps = {p for p in between if not any(self.closed(record, day, p) for record in [{}, *self.records(target)])}
        for rule in self.rules:
            if rule["kind"] == "lunch" and target in self.targets(rule):
                gaps -= set(sorted(gaps & set(rule["periods"]))[: rule["limit"]])
        return len(gaps)
