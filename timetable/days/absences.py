"""Reporting that a teacher is absent, a class away or a room closed, and taking that back."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from datetime import date, timedelta

from django.urls import reverse
from django.utils.translation import gettext, gettext_lazy

from timetable.accounts import audit
from timetable.accounts.permissions import require
from timetable.days.arranging import Refused, State, keeping_others, turn, undo
from timetable.days.diary import mark_changed
from timetable.days.offers import teaching_days
from timetable.days.published import Owner, Published
from timetable.days.rights import Rights
from timetable.days.rows import Ref
from timetable.days.telling import Teller
from timetable.days.wording import short_date
from timetable.models import Absence
from timetable.terms.timetables import today

MOST_DAYS = 366
_HEADINGS = {
    "teachers": gettext_lazy("Absence"),
    "groups": gettext_lazy("The class is away"),
    "rooms": gettext_lazy("The room is closed"),
}
_BACK = gettext_lazy("Back to normal")


def when_absent(absence: Absence) -> str:
    dates = " – ".join(dict.fromkeys(map(short_date, (absence.first, absence.last))))
    return f"{dates} ({', '.join(name for _, name in absence.periods)})" if absence.periods else dates


def report_absence(
    teller: Teller, who: Owner, first: date, last: date, periods: Sequence[Ref] = (), reason: str = ""
) -> Absence:
    """With no periods it is for whole days. Only a coordinator can write down a date that is past."""
    term, rights = teller.term, Rights(teller.user, teller.term)
    require(rights.reports(who.scope, who.key))
    if not 0 <= (last - first).days < MOST_DAYS:
        raise Refused(gettext("The last day must be the first or later, and within a year of it."))
    if first < today(term) and not rights.plans:
        raise Refused(gettext("For a day that has passed, ask a coordinator."))
    if last < (term.starts or last) or first > (term.ends or first):
        raise Refused(gettext("These dates are outside the term."))
    with turn(teller):
        same = {"scope": who.scope, "key": who.key}
        for other in term.absences.filter(**same, first__lte=first, last__gte=last):
            if not other.periods or (periods and all(list(period) in other.periods for period in periods)):
                message = gettext("This is already written down: %(who)s, %(when)s.")
                raise Refused(message % {"who": who.name, "when": when_absent(other)})
        absence = term.absences.create(
            **same, name=who.name, first=first, last=last, periods=periods, reason=reason, created_by=teller.user
        )
        mark_changed(term)
        audit.record(teller.user, audit.ADDED, absence, [(gettext_lazy("Dates"), "", lambda: when_absent(absence))])
        _tell(teller, absence, _HEADINGS[who.scope], absence=absence)
        if not rights.plans:
            subject = gettext("%(who)s will be absent") % {"who": who.name}
            path = f"{reverse('day', args=[term.pk])}?date={first}"
            teller.call_coordinators(_sheets_hit(absence, who), subject, [when_absent(absence)], path)
    return absence


def _tell(teller: Teller, about: Absence, heading: object, **link: Absence) -> None:
    """An absent teacher, or those who teach the class or in the room on the dates that are still to come."""
    published, keys = Published(teller.term), {about.key} if about.scope == "teachers" else set()
    for day in () if keys else teaching_days(published, max(about.first, published.today), about.last):
        name, periods = day.names.name(about.scope, [about.key, about.name]), {period for period, _ in about.periods}
        lessons = [one for part in day.board.parts_of(about.scope, name or "") for one in day.board.of(*part)]
        hit = [one for one in lessons if not periods or day.board.period(one.slot) in periods]
        keys.update(day.names.ref("teachers", teacher)[0] for one in hit for teacher in one.teachers)
    if about.last >= published.today:
        teller.notify(keys, lambda: [f"{heading}: {about.name}", when_absent(about)], about.last, **link)


def _sheets_hit(absence: Absence, who: Owner) -> set[int | None]:
    """With 0, which only those who look after the whole school decide about."""
    found: set[int | None] = {0}
    for day in teaching_days(Published(absence.term), absence.first, min(absence.last, absence.first + timedelta(13))):
        lessons = day.board.of(who.scope, day.names.name(who.scope, [who.key, who.name]) or "")
        found.update(day.sheet_key(one) for one in lessons if day.board.is_open(one))
    return found


def withdraw_absence(teller: Teller, pk: int) -> None:
    """One that is under way ends yesterday, and any other is deleted. What was arranged for it is undone.

    A swap of which one date has passed stands, unless the whole absence is past and so is being corrected.
    """
    term, rights, now = teller.term, Rights(teller.user, teller.term), today(teller.term)
    with turn(teller), keeping_others(term):
        if (absence := term.absences.filter(pk=pk).first()) is None:
            return
        require(rights.reports(absence.scope, absence.key))
        if absence.last < now and not rights.plans:
            raise Refused(gettext("For a day that has passed, ask a coordinator."))
        under_way = absence.first < now <= absence.last
        for arrangement in absence.arrangements.filter(state=State.AGREED).order_by("-turn"):
            if absence.last < now or all(step.date >= now for step in arrangement.steps.all()):
                if not rights.decides(arrangement.sheet):
                    raise Refused(gettext("Its lessons have been rearranged. Ask their coordinator to withdraw it."))
                undo(teller, arrangement)
        rest = copy(absence)
        rest.first = max(absence.first, now)
        absence.notices.all().delete()
        _tell(teller, rest, _BACK)
        before = copy(absence)
        absence.last = now - timedelta(1)
        detail = (gettext_lazy("Dates"), lambda: when_absent(before), lambda: when_absent(absence) if under_way else "")
        audit.record(teller.user, audit.CHANGED if under_way else audit.DELETED, absence, [detail])
        if under_way:
            absence.save()
        else:
            absence.delete()
        mark_changed(term)
