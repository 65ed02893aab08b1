"""Hours given against hours owed, and a teacher's monthly statement."""

from __future__ import annotations

from collections import Counter, defaultdict
from datetime import timedelta

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext_lazy
from django.views.decorators.http import require_http_methods, require_safe

from timetable.accounts.permissions import require
from timetable.accounts.views.access import planners_only, signed_in
from timetable.days import statements
from timetable.days.forms import RequiredForm
from timetable.days.hours import Hours, SheetHours, enough_for, make_up_times, set_required
from timetable.days.offers import OpenDay
from timetable.days.views.common import Visit, date_asked, number_asked, seal
from timetable.days.wording import lines_of
from timetable.names import natural
from timetable.web.csv_files import csv_response
from timetable.web.paging import matching, page_of

_TIMES_SHOWN, _LONGEST = 12, 6
_WHAT = {
    statements.MISSED: pgettext_lazy("lessons", "Missed"),
    statements.COVERED: pgettext_lazy("lessons", "Covered"),
    statements.MADE_UP: pgettext_lazy("lessons", "Made up"),
    statements.CLASS_AWAY: gettext_lazy("The class is away"),
}


def _names(row: SheetHours) -> list[str]:
    return [", ".join(row.offering.groups), row.offering.subject, ", ".join(row.teachers)]


@planners_only
@require_safe
def hours(request: HttpRequest, term_id: int) -> HttpResponse:
    visit = Visit(request, term_id)
    found = Hours(visit.published)
    rows = [row for row in matching(request, found.listed(), _names) if row.shortfall or not request.GET.get("short")]
    if request.GET.get("format") == "csv":
        head = [_("Classes"), _("Subject"), _("Teachers"), _("Owed"), _("Given"), _("Still scheduled"), _("Shortfall")]
        cells = ([*_names(row), row.required, row.given, row.scheduled, row.shortfall] for row in rows)
        return csv_response(f"{_('Hours given')} {visit.term}", [head, *cells])
    short = sum(bool(row.shortfall) for row in found.sheets.values())
    return visit.page("hours", "hours", hours=found, page=page_of(request, rows), short=short)


@signed_in
@require_http_methods(["GET", "POST"])
def sheet(request: HttpRequest, term_id: int, key: int) -> HttpResponse:
    visit = Visit(request, term_id)
    found, rights, published = Hours(visit.published), visit.rights, visit.published
    if (row := found.sheets.get(key)) is None:
        raise Http404
    decides, own = rights.decides(key), rights.key in row.teacher_keys
    require(decides if request.method == "POST" else rights.plans or own)
    initial = {"required": found.settings.required.get(str(key))}
    form = RequiredForm(request.POST if request.method == "POST" else None, initial=initial)
    form.fields["required"].help_text = _("Leave it empty for %(count)s.") % {"count": found.by_default(key)}
    if form.is_valid():
        set_required(visit.term, rights.user, row, form.cleaned_data["required"])
        messages.success(request, _("It is written down."))
        return redirect(request.path)
    usual = max(lesson.length for lesson in row.offering.lessons)
    length = min(max(1, number_asked(request, "length", min(usual, row.shortfall or usual))), _LONGEST)
    times = list(make_up_times(published, row, length, published.today)) if decides or own else []
    enough = enough_for(row.shortfall, times)
    if request.GET.get("date"):
        day = OpenDay.of(published, date_asked(request, published.today))
        allowed = day and (decides or (own and day.date >= published.today))
        times = day.make_ups([key, row.offering.id], length) if day and allowed else []
    else:
        times = sorted(times, key=lambda offer: offer.awkward)[:_TIMES_SHOWN]
    return visit.page(
        "sheet",
        "hours",
        row=row,
        form=form,
        decides=decides,
        arranges=decides or own,
        clock_hours=row.required * visit.term.hours_per_period,
        length=length,
        lengths=range(1, _LONGEST + 1),
        enough=[line for offer in enough for line in lines_of(offer.steps)],
        unusual=any(offer.unusual for offer in enough),
        still_short=row.shortfall - sum(len(offer.steps[0].adds) for offer in enough),
        sealed=seal(visit.term, enough),
        times=visit.shown(times),
    )


@signed_in
@require_safe
def statement(request: HttpRequest, term_id: int) -> HttpResponse:
    """A teacher's own. A coordinator sees the totals of all, and the lines of the one asked for."""
    visit = Visit(request, term_id)
    month, rights = visit.when.replace(day=1), visit.rights
    key = number_asked(request, "teacher", 0) if rights.plans else rights.key
    lines = [line for line in statements.month_lines(visit.published, month) if not key or line.teacher == key]
    if request.GET.get("format") == "csv":
        head = [_("Teacher"), _("Date"), _("Time"), _("Subject"), _("Classes"), _("What happened"), _("Periods")]
        cells = (
            [one.name, one.date, one.hours, one.subject, ", ".join(one.classes), _WHAT[one.what], one.periods]
            for one in lines
        )
        return csv_response(f"{_('Monthly statement')} {month:%Y-%m}", [head, *cells])
    totals: dict[int, Counter[str]] = defaultdict(Counter)
    for line in lines:
        totals[line.teacher][line.what] += line.periods
    names = sorted({line.teacher: line.name for line in lines}.items(), key=lambda pair: natural(pair[1]))
    return visit.page(
        "statement",
        "statement",
        month=month,
        earlier=month - timedelta(1),
        later=month + timedelta(31),
        one_teacher=bool(key),
        totals=[(teacher, name, [(_WHAT[what], totals[teacher][what]) for what in _WHAT]) for teacher, name in names],
        lines=[(line, _WHAT[line.what]) for line in lines] if key else [],
    )
