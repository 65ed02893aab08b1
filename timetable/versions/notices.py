"""Telling each teacher what a publication changed for them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from datetime import date

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet
from django.template.loader import render_to_string
from django.utils.translation import gettext

from solver.check import tidy
from solver.editing.compare import Change, Event, by_resource
from solver.messages import Text
from timetable.accounts.outbox import queue_mail
from timetable.accounts.permissions import accounts_by_teacher
from timetable.models import Notice, Teacher, Timetable

_FIRST = Text("Your timetable is out, with {count} periods a week")
_FIRST_OF_ONE = Text("Your timetable is out, with 1 period a week")
_WITH_PLANNING = Text("{taught}, and {count} for planning")


def notices_of(teacher: Teacher) -> QuerySet[Notice]:
    """Newest first."""
    return teacher.notices.all()


def write(
    version: Timetable, changes: Iterable[Change], starts_on: date, *, first: bool = False, withdrawal: bool = False
) -> list[Notice]:
    concerned, found = by_resource(changes), []
    for teacher in version.term.teachers.all():
        if own := [change.as_seen_by(teacher.name) for change in concerned.get(("teachers", teacher.name), ())]:
            own.sort(key=lambda change: (change.before or change.event).order)
            lines = [_opening([change.event for change in own])] if first else [change.text for change in own]
            notice = Notice(teacher=teacher, timetable=version, withdrawal=withdrawal, starts_on=starts_on)
            notice.lines = [line.stored() for line in lines]
            found.append(notice)
    return Notice.objects.bulk_create(found)


def _opening(events: Sequence[Event]) -> Text:
    """Periods are means over the term's weeks, and planning hours are told apart."""
    taught, planning = (
        tidy(round(sum(event.length * event.share for event in events if event.planning is kind), 2))
        for kind in (False, True)
    )
    text = _FIRST_OF_ONE if taught == 1 else _FIRST.fill(count=taught)
    return _WITH_PLANNING.fill(taught=text, count=planning) if planning else text


@transaction.atomic
def mail(notices: Sequence[Notice], link: str) -> tuple[int, list[str]]:
    """Queues one e-mail a teacher, if mail is configured. Returns how many, and who has no address."""
    if not settings.MAIL_CONFIGURED or not notices:
        return 0, []
    term, missed = notices[0].timetable.term, []
    accounts = accounts_by_teacher(term)
    subject = gettext("Your timetable has changed: %(term)s") % {"term": term}
    for notice in notices:
        account = accounts.get(notice.teacher.name)
        if address := (account and account.email) or notice.teacher.email:
            body = render_to_string("versions/notice_mail.txt", {"notice": notice, "term": term, "link": link})
            queue_mail(notice.teacher.name, address, subject, body, user=account)
        else:
            missed.append(notice.teacher.name)
    return len(notices) - len(missed), missed
