"""Copying and deleting a term."""

from __future__ import annotations

from dataclasses import replace

from django.db import transaction
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from solver.limits import MAX_NAME
from solver.problem import Calendar, Offering, Problem
from timetable.accounts import audit
from timetable.models import Term, Timetable, User
from timetable.terms.documents import TermData, create_term, load_problem, locked
from timetable.terms.edits.references import NAME_ONLY, without
from timetable.terms.timetables import pins_today, rows_today, standing


@transaction.atomic
def copy_term(
    source: Term, name: str, user: User | None, *, sheets: bool = True, availability: bool = True, draft: bool = False
) -> Term:
    """The data without the dates and answers. `sheets` and `availability` say whether those come along.

    With `draft`, the source's last timetable becomes the copy's first draft, if there is one and the sheets come too.
    """
    problem = load_problem(source)
    if not sheets:
        problem = replace(without(problem, "offerings", *(row.id for row in problem.offerings)), left_out=(), origin={})
    if not availability:
        problem = replace(problem, teachers=tuple(replace(row, availability=None) for row in problem.teachers))
    subjects = tuple(replace(row, ref=None) for row in problem.subjects)  # another program's id of it lasts one term
    problem = replace(problem, name=name, subjects=subjects, offerings=tuple(map(_unscheduled, problem.offerings)))
    term = create_term(_undated(problem), spare={table: TermData(source).ids(table) for table in NAME_ONLY})
    for account in User.objects.exclude(former_names={}):  # the copy calls people and courses what its source does
        for by_term in (by_term for table in account.former_names.values() for by_term in table.values()):
            if str(source.pk) in by_term:
                by_term[str(term.pk)] = by_term[str(source.pk)]
        account.save(update_fields=["former_names"])
    if draft and sheets and (last := last_timetable(source)):
        called = gettext("Timetable of %(term)s") % {"term": source}
        term.timetables.create(name=called[:MAX_NAME], lessons=rows_today(last), pins=pins_today(last), created_by=user)
    audit.record(user, audit.ADDED, term, [(_("Copy of"), "", str(source))])
    return term


def last_timetable(term: Term) -> Timetable | None:
    """The last published one that stands, or else the draft that was last worked on."""
    return standing(term).last() or term.timetables.filter(starts_on=None).order_by("updated_at").last()


def _undated(problem: Problem) -> Problem:
    """Sets of weeks that have dates cannot do without the term's, so a term with any keeps its first and last day."""
    old = problem.calendar
    if old is None:
        return problem
    dated = any(row.starts or row.ends for row in problem.weeks)
    starts, ends = (old.starts, old.ends) if dated else (None, None)
    return replace(problem, calendar=Calendar(starts, ends, old.time_zone, old.weekdays))


def _unscheduled(offering: Offering) -> Offering:
    return replace(offering, lessons=tuple(replace(lesson, previous=None) for lesson in offering.lessons))


def delete_term(term: Term, user: User | None) -> None:
    with locked(term):
        audit.record(user, audit.DELETED, term)
        term.delete()
