"""What the pages of a term's days share."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from django.contrib import messages
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _

from solver.messages import Text
from solver.rules.wording import few
from timetable.accounts.permissions import require
from timetable.days.arranging import WAITING, Refused, State, actions, obstacle, unfit_steps
from timetable.days.calendar import LAST_DATE
from timetable.days.offers import Offer, OfferedStep, teaching_days
from timetable.days.published import Published
from timetable.days.rights import Rights
from timetable.days.telling import Teller
from timetable.days.wording import KINDS, lines_of
from timetable.models import Arrangement, Term
from timetable.web.language import say

_OFFER_LASTS, _FIRST_DATE = timedelta(days=1), date(1900, 1, 1)
_LONGEST_RECESS, _MOST_NAMES = timedelta(days=92), 12


def date_asked(request: HttpRequest, default: date, name: str = "date") -> date:
    try:
        return min(max(date.fromisoformat(request.GET.get(name, "")), _FIRST_DATE), LAST_DATE)
    except ValueError:
        return default


def number_asked(request: HttpRequest, name: str, default: int) -> int:
    text = request.GET.get(name, "")
    return int(text) if text.isascii() and text.isdigit() and len(text) < 10 else default


def _listed(names: Sequence[str]) -> str:
    return say(Text("{names}").fill(names=few(names, _MOST_NAMES))) if names else ""


def seal(term: Term, offers: Sequence[Offer]) -> str:
    """Offers travel in their page's form, signed so that only what was offered can come back."""
    plain = [[one.kind, [[str(step.date), step.removes, step.adds] for step in one.steps]] for one in offers]
    return signing.dumps(plain, salt=f"offers {term.pk}", compress=True)


def unseal(term: Term, sealed: str) -> list[Offer]:
    try:
        plain = signing.loads(sealed, salt=f"offers {term.pk}", max_age=_OFFER_LASTS)
    except signing.BadSignature as error:
        raise Refused(_("Nothing was changed: this has moved on since the page was opened.")) from error
    return [Offer(kind, [OfferedStep(date.fromisoformat(on), *rows) for on, *rows in steps]) for kind, steps in plain]


class Visit:
    """A request for one of these pages, by a coordinator or one of the term's teachers."""

    def __init__(self, request: HttpRequest, term_id: int) -> None:
        self.request, self.term = request, get_object_or_404(Term, pk=term_id)
        self.rights = Rights(request.user, self.term)
        require(self.rights.reads)
        self.published = Published(self.term)
        self.teller = Teller(self.term, self.rights.user, request.build_absolute_uri("/").rstrip("/"))

    @property
    def when(self) -> date:
        """The one asked for, or else the date of the term that is nearest to today."""
        published = self.published
        nearest = min(max(published.today, published.first_day), published.dates.ends or LAST_DATE, LAST_DATE)
        return date_asked(self.request, nearest)

    @property
    def school_day(self) -> date:
        """As `when`, but unless a date is asked for, a weekend or a holiday gives way to the next teaching day."""
        when = self.when
        if "date" in self.request.GET:
            return when
        coming = teaching_days(self.published, when, min(when, LAST_DATE - _LONGEST_RECESS) + _LONGEST_RECESS)
        return next((day.date for day in coming), when)

    def url(self, route: str, when: date | None = None) -> str:
        return reverse(route, args=[self.term.pk]) + (f"?date={when}" if when else "")

    def page(self, template: str, section: str, **context: Any) -> HttpResponse:
        shared = {"term": self.term, "section": section, "rights": self.rights, "today": self.published.today}
        return render(self.request, f"days/{template}.html", shared | context)

    def back(self, when: date | None = None) -> HttpResponse:
        """To the page that the form names, or else to the visitor's own."""
        if url_has_allowed_host_and_scheme(asked := self.request.POST.get("next", ""), None) and asked[0] == "/":
            return redirect(asked)
        return redirect(self.url("day", when) if self.rights.plans else self.url("my_changes"))

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Turns a refusal into a message, and says who could not be told of a change."""
        try:
            yield
        except Refused as refusal:
            messages.error(self.request, str(refusal))
        else:
            self.name_unreached()

    def name_unreached(self) -> None:
        if names := _listed(self.teller.unreached):
            warning = _("Tell %(names)s yourself: they do not sign in, and no e-mail goes to them.")
            messages.warning(self.request, warning % {"names": names})

    def shown(self, offers: Iterable[Offer], on: date | None = None) -> list[dict[str, Any]]:
        """For days/offers.html. An offer that keeps to the page's date, `on`, does not repeat it."""
        return [
            {"offer": offer, "title": KINDS[offer.kind], "lines": lines, "sealed": seal(self.term, [offer])}
            for offer in offers
            for lines in [lines_of(offer.steps, dated=offer.steps[-1].date != on)]
        ]


@dataclass(frozen=True)
class Card:
    """For days/arrangements.html."""

    arrangement: Arrangement
    title: object
    lines: Sequence[str]
    actions: Sequence[str]
    trouble: str | None  # why it does not fit
    awaited: str  # the colleagues who have yet to accept


def cards(rights: Rights, published: Published, found: Any) -> list[Card]:
    """Of a query's arrangements."""
    rows, made = list(found.select_related("created_by").prefetch_related("steps")), []
    agreed = {step.date for row in rows if row.state == State.AGREED for step in row.steps.all()}
    unfit = unfit_steps(published, agreed)
    for row in rows:
        steps = list(row.steps.all())
        trouble = next((unfit[step.pk] for step in steps if step.pk in unfit), None)
        if row.state in WAITING:
            trouble = obstacle(published, row.kind, steps, past=row.state == State.ACCEPTED)
        teachers = {key: name for step in steps for one in (*step.removes, *step.adds) for key, name in one["teachers"]}
        awaited = [name for key, name in teachers.items() if key in row.awaited and row.state == State.ASKED]
        allowed = actions(rights, row, published.today)
        made.append(Card(row, KINDS[row.kind], lines_of(steps), allowed, trouble, _listed(awaited)))
    return made
