"""Who and what is free at a date and time, and booking a room for it."""

from __future__ import annotations

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_http_methods

from timetable.accounts.views.access import signed_in
from timetable.days.arranging import arrange
from timetable.days.forms import BookingForm
from timetable.days.offers import OpenDay
from timetable.days.views.arrangements import announce
from timetable.days.views.common import Visit, cards, number_asked
from timetable.models import Arrangement
from timetable.names import natural


def _slot_name(day: OpenDay, slot: int) -> str:
    board, period = day.board, day.board.period(slot)
    hours, part = day.schedule.hours(period, period + 1), board.day(slot)
    return f"{day.schedule.problem.days[part]} {hours}" if part is not None and len(board.days) > 1 else hours


@signed_in
@require_http_methods(["GET", "POST"])
def free(request: HttpRequest, term_id: int) -> HttpResponse:
    visit = Visit(request, term_id)
    when = visit.school_day
    day = OpenDay.of(visit.published, when)
    if day is None:
        return visit.page("free", "who_is_free", date=when)
    board, present, end = day.board, day.names.present, day.board.slots[-1]
    first = min(number_asked(request, "first", day.since), end)
    slots = range(first, min(max(first, number_asked(request, "last", first)), end) + 1)
    teachers, classes, rooms = (
        [name for name in sorted(names, key=natural) if board.is_free(scope, name, slots)]
        for scope, names in (
            ("teachers", present["teachers"]),
            ("groups", day.schedule.classes),
            ("rooms", present["rooms"]),
        )
    )
    choices = {present["rooms"][name]: name for name in rooms}
    form = BookingForm(list(choices.items()), request.POST if request.method == "POST" else None)
    if form.is_valid():
        offer = day.booking(choices[form.cleaned_data["room"]], slots, form.cleaned_data["title"])
        with visit.reporting():
            announce(request, arrange(visit.teller, [offer])[0])
        return redirect(request.get_full_path())
    booked = visit.term.arrangements.filter(sheet=None, state=Arrangement.State.AGREED, steps__date=day.date)
    here = {name for one in board.lessons if board.shift(one.slot) == board.shift(first) for name in one.teachers}
    return visit.page(
        "free",
        "who_is_free",
        date=day.date,
        day=day.day,
        slots=[(slot, _slot_name(day, slot)) for slot in board.slots],
        first=slots[0],
        last=slots[-1],
        at_school=[name for name in teachers if name in here],
        elsewhere=[name for name in teachers if name not in here],
        classes=classes,
        rooms=[day.schedule.index.rooms[name] for name in rooms],
        form=form,
        bookings=cards(visit.rights, visit.published, booked),
    )
