"""Telling each teacher what a publication changed for them."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from django.conf import settings
from django.db import transaction
from django.template.loader import render_to_string
from django.utils.translation import gettext

from solver.check import tidy
from solver.editing.compare import Change, Event, by_resource
from solver.messages import Text
from timetable.accounts.outbox import queue_mail
from timetable.accounts.permissions import accounts_by_teacher
from timetable.models import Notice, Term, Timetable

_FIRST = Text("Your timetable is out, with {count} periods a week")
_FIRST_OF_ONE = Text("Your timetable is out, with 1 period a week")
_WITH_PLANNING = Text("{taught}, and {count} for planning")


def write(
    version: Timetable, changes: Iterable[Change], starts_on: date, *, first: bool = False, withdrawal: bool = False
) -> list[Notice]:
    concerned, found = by_resource(changes), []
    for teacher in version.term.teachers.all():
        if own := [change.as_seen_by(teacher.name) for change in concerned.get(("teachers", teacher.name), ())]:
            notice = Notice(teacher=teacher, timetable=version, withdrawal=withdrawal, starts_on=starts_on)
            notice.lines = [line.stored() for line in lines_for(own, first)]
            found.append(notice)
    return Notice.objects.bulk_create(found)


def lines_for(changes: Sequence[Change], first: bool) -> list[Text]:
    """One teacher's changes in order of time, or for their first timetable its size."""
    if first:
        return [_opening([change.event for change in changes])]
    return [change.text for change in sorted(changes, key=lambda change: (change.before or change.event).order)]


def _opening(events: Sequence[Event]) -> Text:
    """Periods are means over the term's weeks, and planning hours are told apart."""
    taught, planning = (
        tidy(round(sum(event.length * event.share for event in events if event.planning is kind), 2))
        for kind in (False, True)
    )
    text = _FIRST_OF_ONE if taught == 1 else _FIRST.fill(count=taught)
    return _WITH_PLANNING.fill(taught=text, count=planning) if planning else text


@dataclass(frozen=True)
class Reach:
    """Which teachers a notice can get to. One may be reached both ways."""

    on_page: list[str]  # they have an account, and have chosen its password
    by_mail: dict[str, str]  # with the address
    neither: list[str]


def reach(term: Term, names: Collection[str]) -> Reach:
    """For those of these teachers that the term still has."""
    accounts, found = accounts_by_teacher(term), Reach([], {}, [])
    for name, own_address in term.teachers.values_list("name", "email"):
        if name not in names:
            continue
        account = accounts.get(name)
        if reads := account is not None and account.has_usable_password():
            found.on_page.append(name)
        if settings.MAIL_CONFIGURED and (address := (account and account.email) or own_address):
            found.by_mail[name] = address
        elif not reads:
            found.neither.append(name)
    return found


@transaction.atomic
def mail(notices: Sequence[Notice], link: str) -> Reach:
    """Queues one e-mail a teacher, where that is possible."""
    if not notices:
        return Reach([], {}, [])
    term = notices[0].timetable.term
    accounts, reached = accounts_by_teacher(term), reach(term, {notice.teacher.name for notice in notices})
    subject = gettext("Your timetable has changed: %(term)s") % {"term": term}
    for notice in notices:
        if address := reached.by_mail.get(notice.teacher.name):
            body = render_to_string("versions/notice_mail.txt", {"notice": notice, "term": term, "link": link})
            queue_mail(notice.teacher.name, address, subject, body, user=accounts.get(notice.teacher.name))
    return reached
