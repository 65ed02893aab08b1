"""A term's home page: what is done, what is missing, and who has not answered."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from solver.diagnosis import diagnose
from solver.problem import Problem
from solver.rules.wording import sheet_name
from timetable.accounts import permissions
from timetable.accounts.views.access import planners_only
from timetable.models import Term
from timetable.names import natural
from timetable.terms import fit, timetables
from timetable.terms.documents import TermData
from timetable.terms.edits import curriculum
from timetable.terms.missing_shifts import missing_shifts_note
from timetable.terms.views.common import in_term
from timetable.terms.views.listings import few
from timetable.web.language import figure, say

DONE, MISSING, PARTLY, OPTIONAL = "done", "missing", "partly", "optional"
_MOST_NAMED = 40
_FINDINGS_AT_ONCE = fit.CHECKED_AT_ONCE


class Step(NamedTuple):
    title: str
    route: str
    state: str
    words: str
    notes: tuple[str, ...] = ()
    anchor: str = ""


@planners_only
@in_term
def term_home(request: HttpRequest, term: Term) -> HttpResponse:
    """Checking a large term takes a while, so unless the answers are at hand the page fetches them with `?findings`."""
    data, fragment = TermData(term), "findings" in request.GET
    slow = len(data.problem.index.lessons) > _FINDINGS_AT_ONCE and not data.has_derived(diagnose)
    later = not fragment and (slow or fit.takes_long(timetables.standing(term).last()))
    misfit, obstacles = (None, 0) if later else (fit.misfit_of_term(term), len(data.derived(diagnose)))
    silent = sorted(term.teachers.filter(answered_at=None).values_list("name", "pk"), key=lambda row: natural(row[0]))
    steps = [*_tables(data.problem), _sheets(data.problem), *_wishes(data.problem, len(silent))]
    steps += _timetables(term, obstacles, misfit)
    linked = [(step, reverse(step.route, args=[term.pk]) + step.anchor) for step in steps]
    mine = (pair for pair in linked if pair[0].route != "versions" or permissions.is_admin(request.user) or misfit)
    context = {
        "term": term,
        "problem": data.problem,
        "findings_later": later,
        "fragment": fragment,
        "misfit": misfit,
        "steps": linked,
        "next": None if later else next((pair for pair in mine if pair[0].state == MISSING), None),
        "timetable": timetables.standing(term).last() or term.timetables.filter(starts_on=None).only("term").first(),
        "silent": silent[:_MOST_NAMED],
        "silent_count": len(silent),
    }
    return render(request, "terms/findings.html" if fragment else "terms/home.html", context)


def _counted(title: str, route: str, count: int, absent: str, state: str = MISSING) -> Step:
    words = ngettext("%(count)s record", "%(count)s records", count) % {"count": count}
    return Step(title, route, DONE if count else state, words if count else absent)


def _tables(problem: Problem) -> Iterator[Step]:
    shape = {"days": len(problem.days), "periods": len(problem.periods)}
    yield Step(_("Days and periods"), "term_week", DONE, _("%(days)s days of %(periods)s periods") % shape)
    yield _counted(_("Subjects"), "subject_list", len(problem.subjects), _("Add what is taught."))
    yield _counted(_("Teachers"), "teacher_list", len(problem.teachers), _("Add who teaches."))
    absent = _("Optional: a curriculum makes a class's offer sheets in one click.")
    yield _counted(_("Courses"), "course_list", len(problem.courses), absent, OPTIONAL)
    classes = _counted(_("Classes"), "group_list", len(problem.groups), _("Add the classes."))
    if note := missing_shifts_note(problem):
        classes = classes._replace(state=PARTLY, notes=(note,))
    yield classes
    if any(entry.lesson.wants_room for entry in problem.index.lessons):
        yield _counted(_("Rooms"), "room_list", len(problem.rooms), _("Some lessons ask for a room."))
    else:
        absent = _("Optional: only for rooms that lessons compete for.")
        yield _counted(_("Rooms"), "room_list", len(problem.rooms), absent, OPTIONAL)


def _sheets(problem: Problem) -> Step:
    index = problem.index
    lessons = [entry for entry in index.lessons if not entry.offering.planning]
    if not lessons:
        return Step(_("Offer sheets"), "matrix", MISSING, _("Say who teaches what to whom, and for how long."))
    members = {name for group in problem.groups for name in group.members}
    classes = [name for name in index.groups if name not in members]
    gaps = (
        (
            _("Classes with no lesson: %(names)s"),
            [c for c in classes if not any(map(index.of_leaf.get, index.leaves(c)))],
        ),
        (
            _("Classes that lack a subject of their curriculum: %(names)s"),
            list(dict.fromkeys(group.name for group, _entries in curriculum.missing_sheets(problem))),
        ),
        (
            _("Sheets with no teacher: %(names)s"),
            [say(sheet_name(row)) for row in index.offerings.values() if not (row.teachers or row.assign_teacher)],
        ),
    )
    notes = tuple(text % {"names": few(names)} for text, names in gaps if names)
    sheets, periods = sum(not row.planning for row in index.offerings.values()), index.mean_load(lessons)
    words = ngettext("%(count)s sheet", "%(count)s sheets", sheets) % {"count": sheets}
    words += ", " + ngettext("%(count)s period a week", "%(count)s periods a week", round(periods)) % {
        "count": figure(periods)
    }
    return Step(_("Offer sheets"), "offering_list", PARTLY if notes else DONE, words, notes)


def _wishes(problem: Problem, silent: int) -> Iterator[Step]:
    counts = {"answered": len(problem.teachers) - silent, "total": len(problem.teachers)}
    state = OPTIONAL if not problem.teachers else PARTLY if silent else DONE
    words = _("%(answered)s of %(total)s teachers have answered") % counts
    yield Step(_("Availability"), "availability", state, words if problem.teachers else _("After the teachers."))
    absent = _("Optional: without rules, any timetable free of conflicts will do.")
    yield _counted(_("Rules"), "rule_list", sum(rule.active for rule in problem.rules), absent, OPTIONAL)


def _timetables(term: Term, obstacles: int, misfit: fit.Misfit | None) -> Iterator[Step]:
    if term.starts and term.ends:
        dates = " – ".join(date_format(day, "SHORT_DATE_FORMAT") for day in (term.starts, term.ends))
        yield Step(_("Calendar"), "term_settings", DONE, dates)
    else:
        yield Step(_("Calendar"), "term_settings", OPTIONAL, _("Optional: calendar feeds use the term's dates."))
    if obstacles:
        words = ngettext(
            "%(count)s thing rules out any timetable", "%(count)s things rule out any timetable", obstacles
        )
        yield Step(_("Mend the data"), "term_home", MISSING, words % {"count": obstacles}, anchor="#findings")
    drafts = term.timetables.filter(starts_on=None).count()
    latest = timetables.standing(term).last()
    words = ngettext("%(count)s draft", "%(count)s drafts", drafts) % {"count": drafts}
    made = drafts or latest
    yield Step(_("Generate"), "generate", DONE if made else MISSING, words if made else _("No timetable yet."))
    words = latest.name if latest else _("Teachers see a timetable only once it is published.")
    if misfit:
        yield Step(_("Publish again"), "versions", MISSING, words, (_("It no longer fits the data."),))
    else:
        yield Step(_("Publish"), "versions", DONE if latest else MISSING, words)
