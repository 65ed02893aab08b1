"""Asking for, agreeing and undoing arrangements.

Each verb takes the term's lock and checks the dates as they then are. A request holds no slot while it waits: of two
that want one, the first to be agreed has it, and the other is refused with the cause.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import date
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import Max
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext, gettext_lazy

from solver.day.board import BOOKING, MAKE_UP
from solver.day.choices import SWAP
from solver.messages import Text
from timetable.accounts import audit
from timetable.accounts.permissions import own_teacher, require
from timetable.days.changes import try_step
from timetable.days.diary import mark_changed, settings_of
from timetable.days.offers import Offer, OpenDay
from timetable.days.published import Published
from timetable.days.rights import Rights
from timetable.days.telling import Teller, teachers_in
from timetable.days.wording import KINDS, lines_of, short_date
from timetable.models import Absence, Arrangement, Step, Term
from timetable.terms.documents import locked
from timetable.web.language import say

State = Arrangement.State
WAITING = (State.ASKED, State.ACCEPTED)
_AGREED, _UNDONE, _DECLINED = gettext_lazy("agreed"), gettext_lazy("undone"), gettext_lazy("declined")
_ASKED, _WITHDRAWN = gettext_lazy("a colleague asks you to accept"), gettext_lazy("withdrawn")
_ACCEPTED = gettext_lazy("accepted, and waiting for approval")


class Refused(Exception):
    """Nothing was written. The message says why, in the active language."""


@contextmanager
def turn(teller: Teller) -> Iterator[None]:
    """One transaction under the term's lock. Its e-mails go only if it is committed."""
    with locked(teller.term):
        teller.term.refresh_from_db()
        yield
        teller.send()


def obstacle(published: Published, kind: str, steps: Iterable[Any], *, past: bool = False) -> str | None:
    """Why these steps, stored or offered, cannot be made now. `past` allows times that are over."""
    for step in steps:
        day, cause = OpenDay.of(published, step.date), None
        if day is None:
            cause = gettext("No timetable is in force")
        elif day.day.holiday is not None and kind != BOOKING:
            cause = gettext("The date is a holiday")
        elif isinstance(tried := try_step(day.names, day.board, step.removes, step.adds, absences=True), Text):
            cause = say(tried)
        elif not past and (step.date < published.today or any(one.slot < day.since for one in tried[1])):
            cause = gettext("That time has passed")
        if cause:
            return f"{short_date(step.date)}: {cause}."
    return None


def _check(term: Term, kind: str, steps: Iterable[Any], *, past: bool = False) -> None:
    if cause := obstacle(Published(term), kind, steps, past=past):
        raise Refused(gettext("Nothing was changed.") + f" {cause}")


def sheet_of(offer: Offer) -> int | None:
    return offer.lesson["sheet"] and int(offer.lesson["sheet"][0])


def may_ask(rights: Rights, offer: Offer) -> bool:
    """A teacher asks for a room, and for a swap or a make-up of their own lessons."""
    own = any(key == rights.key for key, _ in offer.lesson["teachers"])
    return rights.key is not None and (offer.kind == BOOKING or (own and offer.kind in (SWAP, MAKE_UP)))


def arrange(teller: Teller, offers: Sequence[Offer]) -> list[Arrangement]:
    """All or none. A coordinator's count at once; a teacher's wait for the colleague, and for approval if it is due."""
    term, rights, made = teller.term, Rights(teller.user, teller.term), []
    with turn(teller):
        for offer in offers:
            decides = rights.decides(sheet_of(offer))
            require(decides or may_ask(rights, offer))
            _check(term, offer.kind, offer.steps, past=decides)
            made.append(arrangement := _store(teller, offer))
            if decides:
                arrangement.absence = _absence_behind(term, offer)
                _agree(teller, arrangement)
                continue
            steps = list(arrangement.steps.all())
            arrangement.awaited = sorted(teachers_in(steps) - {rights.key})
            if arrangement.awaited:
                _record(teller, arrangement, gettext_lazy("asked for"), _ASKED, arrangement.awaited)
            else:
                _move_on(teller, arrangement)
    return made


def _store(teller: Teller, offer: Offer) -> Arrangement:
    for other in teller.term.arrangements.filter(state__in=WAITING, kind=offer.kind, created_by=teller.user):
        if list(other.steps.values_list("date", "removes", "adds")) == [tuple(step) for step in offer.steps]:
            raise Refused(gettext("You have already asked for this."))
    arrangement = teller.term.arrangements.create(
        kind=offer.kind, state=State.ASKED, sheet=sheet_of(offer), created_by=teller.user
    )
    Step.objects.bulk_create(Step(arrangement=arrangement, **step._asdict()) for step in offer.steps)
    return arrangement


def _absence_behind(term: Term, offer: Offer) -> Absence | None:
    """The one that opened the lesson. If it is withdrawn, the arrangement goes with it."""
    step, row = offer.steps[0], offer.lesson
    named = [*(("teachers", key) for key, _ in row["teachers"]), *([("rooms", row["room"][0])] if row["room"] else ())]
    for absence in term.absences.filter(first__lte=step.date, last__gte=step.date) if step.removes else ():
        if (absence.scope, absence.key) in named and (not absence.periods or row["period"] in absence.periods):
            return absence
    return None


def _concerned(arrangement: Arrangement, steps: Iterable[Step]) -> set[int]:
    asker = own_teacher(arrangement.created_by, arrangement.term) if arrangement.kind == BOOKING else None
    return teachers_in(steps) | ({asker.pk} if asker else set())


def _record(teller: Teller, arrangement: Arrangement, did: object, news: object, told: Any = None) -> None:
    """Saves and logs the arrangement, and tells everyone in it unless `told` has the ids of some."""
    arrangement.save()
    steps = list(arrangement.steps.all())
    details = [(KINDS[arrangement.kind], "", lambda: "; ".join(lines_of(steps)))]
    audit.record(teller.user, did, arrangement, details)
    arrangement.notices.all().delete()  # each has only the latest word on it
    teller.tell(arrangement, news, _concerned(arrangement, steps) if told is None else told, steps)


def _agree(teller: Teller, arrangement: Arrangement) -> None:
    arrangement.state, arrangement.agreed_at, arrangement.awaited = State.AGREED, timezone.now(), []
    arrangement.turn = (teller.term.arrangements.aggregate(last=Max("turn"))["last"] or 0) + 1
    _record(teller, arrangement, gettext_lazy("confirmed"), _AGREED)
    mark_changed(teller.term)


def _move_on(teller: Teller, arrangement: Arrangement) -> None:
    """Every teacher in it has accepted."""
    if not settings_of(teller.term).needs_approval:
        _agree(teller, arrangement)
        return
    arrangement.state = State.ACCEPTED
    _record(teller, arrangement, gettext_lazy("sent for approval"), _ACCEPTED)
    lines, path = lines_of(arrangement.steps.all()), reverse("day", args=[teller.term.pk])
    teller.call_coordinators([arrangement.sheet], gettext("A request waits for your approval"), lines, path)


def actions(rights: Rights, arrangement: Arrangement, today: date) -> list[str]:
    """What this account may do with it now."""
    state, decides, own = arrangement.state, rights.decides(arrangement.sheet), arrangement.created_by == rights.user
    if state == State.AGREED:
        own_booking = own and arrangement.kind == BOOKING and all(one.date >= today for one in arrangement.steps.all())
        return ["undo"] if decides or own_booking else []
    if state not in WAITING:
        return []
    if rights.key in arrangement.awaited:
        return ["accept", "decline"]
    answers = ["approve"] if decides and state == State.ACCEPTED else []
    return [*answers, *(["withdraw"] if own else ["decline"] if decides else [])]


def answer(teller: Teller, pk: int, action: str) -> Arrangement:
    """One of `actions`."""
    term, rights = teller.term, Rights(teller.user, teller.term)
    with turn(teller):
        arrangement = term.arrangements.get(pk=pk)
        steps = list(arrangement.steps.all())
        if action not in actions(rights, arrangement, Published(term).today):
            if rights.decides(arrangement.sheet) or rights.key in _concerned(arrangement, steps):
                raise Refused(gettext("Nothing was changed: this has moved on since the page was opened."))
            raise PermissionDenied
        if action == "undo":
            with keeping_others(term):
                undo(teller, arrangement)
        elif action in ("decline", "withdraw"):
            arrangement.state, arrangement.awaited = State.DECLINED if action == "decline" else State.UNDONE, []
            words = (gettext_lazy("turned down"), _DECLINED), (gettext_lazy("withdrew"), _WITHDRAWN)
            _record(teller, arrangement, *words[action == "withdraw"])
        elif action == "approve":
            _check(term, arrangement.kind, steps, past=True)
            _agree(teller, arrangement)
        else:
            _check(term, arrangement.kind, steps)
            arrangement.awaited.remove(rights.key)
            if arrangement.awaited:
                arrangement.save()
            else:
                _move_on(teller, arrangement)
    return arrangement


def undo(teller: Teller, arrangement: Arrangement) -> None:
    arrangement.state = State.UNDONE
    _record(teller, arrangement, gettext_lazy("undid"), _UNDONE)
    mark_changed(teller.term)


def drop_step(teller: Teller, pk: int) -> None:
    """Gives up one date of an arrangement. Its other date stands."""
    with turn(teller):
        found = Step.objects.filter(arrangement__term=teller.term, arrangement__state=State.AGREED, pk=pk).first()
        if found is None:
            raise Refused(gettext("Nothing was changed: this has moved on since the page was opened."))
        arrangement = found.arrangement
        require(Rights(teller.user, teller.term).decides(arrangement.sheet))
        with keeping_others(teller.term):
            if arrangement.steps.count() == 1:
                undo(teller, arrangement)
                return
            details = [(KINDS[arrangement.kind], lambda: "; ".join(lines_of([found])), "")]
            audit.record(teller.user, gettext_lazy("undid"), arrangement, details)
            teller.tell(arrangement, _UNDONE, teachers_in([found]), [found])
            found.delete()
            mark_changed(teller.term)


def unfit_steps(published: Published, dates: Iterable[date] | None = None) -> dict[int, str]:
    """The steps that are agreed and not in effect, by id, each with the cause. By default, of every date."""
    found: dict[int, str] = {}
    diary = published.diary.dates
    for when in diary if dates is None else dates:
        if when in diary and (steps := diary[when].steps):
            day = published.on(when)
            causes = {one.step: say(one.cause) for one in day.unfit}
            found |= causes if day.in_force else {one.step: gettext("No timetable is in force") for one in steps}
    return found


def undecided(published: Published) -> list[tuple[Step, str]]:
    """The steps from today on that no longer fit, each with the cause."""
    unfit = unfit_steps(published, [when for when in published.diary.dates if when >= published.today])
    steps = Step.objects.filter(pk__in=unfit).select_related("arrangement").order_by("date", "pk")
    return [(step, unfit[step.pk]) for step in steps]


@contextmanager
def keeping_others(term: Term) -> Iterator[None]:
    """Refuses what is done inside it if another arrangement has been built on that."""
    before = unfit_steps(Published(term))
    yield
    if broken := unfit_steps(Published(term)).keys() - before.keys():
        lines = "; ".join(lines_of(Step.objects.filter(pk__in=broken)))
        raise Refused(gettext("Nothing was changed. First undo what depends on it: %(changes)s.") % {"changes": lines})
