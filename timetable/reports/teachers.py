"""How the timetable treats each teacher, and who teaches what."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from solver.check import Violation, tidy
from solver.index import AREA_RANK
from solver.problem import AVAILABLE, PREFERRED, RELUCTANT, Offering, Teacher
from solver.rules.kind import Placed, View
from solver.rules.selection import LessonSet
from timetable.grids.schedule import Schedule
from timetable.grids.working_weeks import working_weeks
from timetable.names import natural
from timetable.reports.printout import Cell, Section, figure, listing

Line = list[Cell | str | float | None]


def _views(schedule: Schedule) -> dict[str, View]:
    lessons = defaultdict(list)
    for lesson in schedule.lessons:
        for name in lesson.teachers:
            lessons[name].append(lesson)
    return {n: View(schedule.index, "teachers", n, lessons[n], 0, (), {}) for n in schedule.names("teachers")}


def _violations(schedule: Schedule) -> dict[str, list[Violation]]:
    found = defaultdict(list)
    for violation in schedule.report.violations:
        if violation.resource and violation.resource[0] == "teachers":
            found[violation.resource[1]].append(violation)
    return found


def _cost(violations: Iterable[Violation]) -> float:
    return tidy(math.fsum(violation.cost for violation in violations))


def _marks(view: View, lessons: Iterable[Placed]) -> str:
    return "".join(view.marks[lesson.day][lesson.start : lesson.end] for lesson in lessons)


def _mean_periods(view: View, lessons: Iterable[Placed], mark: str = "") -> float:
    """A week, as a mean over the term. With `mark`, only the periods that the teacher marked so."""
    counts = ((one, _marks(view, [one]).count(mark) if mark else len(one.periods)) for one in lessons)
    return _rounded(math.fsum(count * view.index.weeks.share(one.weeks) for one, count in counts))


def _rounded(number: float) -> float:
    return tidy(round(number, 2))


def _is_wish(rule: LessonSet, teacher: Teacher, view: View) -> bool:
    """A rule for every teacher is no wish of one who gave it nothing to go on."""
    if rule.rule.kind == "load":
        return bool(teacher.min_hours) or teacher.max_hours is not None
    if rule.rule.kind == "subject_rank":
        return any(lesson.entry.offering.assign_teacher for lesson in view.lessons)
    if rule.rule.kind == "time_preference":
        return bool(view.lessons) and not {PREFERRED, RELUCTANT}.isdisjoint("".join(view.marks))
    return bool(view.lessons)


def _disappoints(violation: Violation, view: View) -> bool:
    """A first choice of subject or of time may have a cost too, and is still a wish met."""
    lessons = [lesson for lesson in view.lessons if lesson.entry.number in violation.lessons]
    if violation.kind == "subject_rank":
        return any(view.index.rank(str(view.name), lesson.entry.offering.subject) != 1 for lesson in lessons)
    if violation.kind == "time_preference":
        marks = _marks(view, lessons)
        return RELUCTANT in marks or (AVAILABLE in marks and PREFERRED in "".join(view.marks))
    return True


def _limits(teacher: Teacher) -> str:
    least, most = teacher.min_hours, teacher.max_hours
    if least and most is not None:
        return f"{figure(least)}–{figure(most)}"
    return f"≥ {figure(least)}" if least else "" if most is None else f"≤ {figure(most)}"


def load_sections(schedule: Schedule) -> list[Section]:
    violations, working = _violations(schedule), working_weeks(schedule, "teachers")
    rows: list[Line] = []
    unmet: list[Line] = []
    for name, view in _views(schedule).items():
        teacher, grid, own = schedule.index.teachers[name], "".join(view.marks), working[name]
        weeks = own.weeks
        taught = _mean_periods(view, (lesson for lesson in view.lessons if not lesson.entry.offering.planning))
        planning = _mean_periods(view, (lesson for lesson in view.lessons if lesson.entry.offering.planning))
        broken = [violation for violation in violations[name] if _disappoints(violation, view)]
        wishes = {rule.number for rule in own.rules if _is_wish(rule, teacher, view)}
        missed = {violation.rule for violation in broken if violation.rule is not None}
        met = _("%(used)s of %(all)s") % {"used": len(wishes - missed), "all": len(wishes | missed)}
        rows.append(
            [
                Cell(name, conflict=any(violation.hard for violation in violations[name])),
                taught,
                _rounded(taught * schedule.problem.hours_per_period),
                _limits(teacher),
                planning or None,
                _rounded(sum(len(week.busy) * share for week, share in weeks)),
                max((len(day) for week, _share in weeks for day in week.busy.values()), default=0),
                _rounded(sum(own.gaps_on(week, day) * share for week, day, share in own.days())),
                _mean_periods(view, view.lessons, PREFERRED) if PREFERRED in grid else None,
                _mean_periods(view, view.lessons, RELUCTANT) if RELUCTANT in grid else None,
                met if wishes | missed else "–",
                _cost(violations[name]),
            ]
        )
        unmet += [[name, Cell(v.text.say(get_language() or "en"), conflict=v.hard), v.cost] for v in broken]
    columns = {
        _("Teacher"): 2.6,
        _("Periods"): 1.1,
        _("Hours"): 1,
        _("Limits"): 1.1,
        _("Planning periods"): 1.4,
        _("Days"): 0.8,
        _("Longest day"): 1.1,
        _("Gaps"): 1,
        _("In preferred periods"): 1.4,
        _("In periods to avoid"): 1.4,
        _("Wishes met"): 1.3,
        _("Cost"): 1,
    }
    note = _("A wish is a rule that applies to the teacher. The lower the cost, the better.")
    if schedule.index.weeks.in_use:
        note += " " + _("Periods, hours, days and gaps are means over the term's weeks.")
    sections = [listing(_("Teachers' load"), columns, rows, note)] if rows else []
    if unmet:
        sections.append(listing(_("Wishes not met"), {_("Teacher"): 2, _("What happens"): 8, _("Cost"): 1}, unmet))
    return sections


def assignment_sections(schedule: Schedule) -> list[Section]:
    """A row for each teacher of each offer sheet. The last rows add up to the timetable's cost."""
    index, violations = schedule.index, _violations(schedule)
    staff = {
        id_: dict.fromkeys(offering.teachers) for id_, offering in index.offerings.items() if not offering.planning
    }
    for lesson in schedule.lessons:
        if lesson.entry.offering.id in staff:
            staff[lesson.entry.offering.id] |= dict.fromkeys(lesson.teachers)
    costs: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for name, found in violations.items():
        for violation in found:
            sheets = {index.lessons[number].offering.id for number in violation.lessons}
            if violation.kind in ("subject_rank", "time_preference") and len(sheets) == 1 and sheets <= staff.keys():
                costs[name, sheets.pop()][violation.kind] += violation.cost  # type: ignore[assignment]
    pairs = [(name, index.offerings[id_]) for id_, names in staff.items() for name in names or [""]]
    pairs.sort(key=lambda pair: (not pair[0], natural(pair[0]), natural(pair[1].subject), natural(pair[1].id)))
    rows: list[Line] = []
    for name, offering in pairs:
        chosen = ((entry, schedule.solution.placements[entry.number]) for entry in index.of_offering[offering.id])
        periods = sum(index.mean_periods(entry, place.weeks if place else None) for entry, place in chosen)
        cost = costs[name, offering.id]
        hours = _rounded(periods * schedule.problem.hours_per_period)
        parts = [tidy(cost["subject_rank"]) or None, tidy(cost["time_preference"]) or None, tidy(cost.total())]
        who = Cell(name or "–", conflict=offering.assign_teacher and not name)
        rows.append([who, offering.subject, ", ".join(offering.groups), hours, _how(schedule, name, offering), *parts])
    own = tidy(math.fsum(cost.total() for cost in costs.values()))
    totals = {_("Assignments"): own, _("Other rules"): schedule.report.cost - own, _("Total"): schedule.report.cost}
    rows += [[Cell(word, head=True), *[None] * 6, Cell(tidy(cost), head=True)] for word, cost in totals.items()]
    columns = {
        _("Teacher"): 2.2,
        _("Subject"): 3.2,
        _("Classes"): 1.8,
        _("Hours"): 0.9,
        _("Chosen as"): 1.8,
        _("Cost of the choice"): 1.2,
        _("Cost of the times"): 1.2,
        _("Cost"): 1,
    }
    return [listing(_("Who teaches what"), columns, rows, _("The lower the cost, the better."))]


def _how(schedule: Schedule, teacher: str, offering: Offering) -> str:
    if not teacher:
        return ""
    if not offering.assign_teacher:
        return _("Set in the offer sheet")
    rank = schedule.index.rank(teacher, offering.subject)
    if rank is None:
        return _("Not eligible")
    return _("Own area") if rank == AREA_RANK else _("Choice number %(rank)s") % {"rank": rank}
