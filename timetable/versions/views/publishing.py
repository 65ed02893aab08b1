"""Publishing a draft, and rolling a published version back."""

from __future__ import annotations

from collections.abc import Iterable
from datetime import date

from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext, ngettext
from django.views.decorators.http import require_http_methods

from solver.editing.compare import Change, by_resource
from solver.limits import MAX_NAME
from solver.messages import Text
from solver.rules.wording import few
from timetable.accounts.views.access import admin_only
from timetable.editor.views.page import get_draft
from timetable.grids.stored import schedule_of
from timetable.models import Term, Timetable
from timetable.terms.timetables import in_force, standing, today
from timetable.versions import notices, publishing
from timetable.versions.comparison import events_of
from timetable.versions.forms.versions import PublishForm
from timetable.versions.publishing import NotPublished, Publication
from timetable.web.language import say

_MOST_CONFLICTS_SHOWN, _MOST_NAMES = 10, 12


@admin_only
@require_http_methods(["GET", "POST"])
def publish(request: HttpRequest, pk: int) -> HttpResponse:
    draft = get_draft(pk)
    term = draft.term
    day = min(max(today(term), term.starts or date.min), term.ends or date.max)
    data = request.POST.copy() if request.method == "POST" else None
    form = PublishForm(term, data, initial={"name": _unused_name(draft), "starts_on": day})
    if form.is_valid():
        try:
            publication = publishing.publish_timetable(draft, request.user, **form.cleaned_data)
        except NotPublished as refusal:
            form.add_error(None, str(refusal))
            draft, day = get_draft(pk), form.cleaned_data["starts_on"]
        else:
            return _announce(request, publication, gettext("“%(name)s” is published."))
    # Taken before the draft is read for the page, so that a change in between can only make it look stale.
    (form.initial if data is None else data)["seen"] = publishing.seen_state(draft)
    marks, previous = schedule_of(draft).marks, in_force(term, day)
    changes = publishing.changes_from(previous, events_of(draft))
    hard = marks.musts
    context = {
        "term": term,
        "section": "versions",
        "timetable": draft,
        "form": form,
        "marks": marks,
        "unstaffed": marks.unstaffed[:_MOST_CONFLICTS_SHOWN],
        "conflicts": hard[:_MOST_CONFLICTS_SHOWN],
        "unlisted": max(0, len(hard) - _MOST_CONFLICTS_SHOWN),
        "previous": previous,
        "later": standing(term).filter(starts_on__gt=day),
        "changes": changes,
        "reach": _who_is_told(term, changes),
    }
    return render(request, "versions/publish.html", context)


@admin_only
@require_http_methods(["GET", "POST"])
def roll_back(request: HttpRequest, pk: int) -> HttpResponse:
    version = get_object_or_404(Timetable.objects.select_related("term"), pk=pk, starts_on__isnull=False)
    term = version.term
    if request.method == "POST" or version.withdrawn_at:
        try:
            publication = publishing.roll_back(version, request.user, seen=request.POST.get("seen", ""))
        except NotPublished as refusal:
            messages.error(request, str(refusal))
            return redirect("versions", term.pk)
        return _announce(request, publication, gettext("“%(name)s” was rolled back."))
    seen, day = publishing.publication_state(term), max(version.starts_on or date.min, today(term))
    instead = standing(term).filter(starts_on__lte=day).exclude(pk=pk).last()
    context = {
        "term": term,
        "section": "versions",
        "timetable": version,
        "seen": seen,
        "day": day,
        "holds": in_force(term, day) == version,
        "instead": instead,
        "reach": _who_is_told(term, publishing.changes_from(version, events_of(instead) if instead else [])),
    }
    return render(request, "versions/roll_back.html", context)


def _unused_name(draft: Timetable) -> str:
    """A draft that is published again gets a number, so that its versions and their printouts can be told apart."""
    taken = set(draft.term.timetables.filter(starts_on__isnull=False).values_list("name", flat=True))
    name, number = draft.name, 1
    while name in taken:
        number += 1
        suffix = f" ({number})"
        name = draft.name[: MAX_NAME - len(suffix)] + suffix
    return name


def _announce(request: HttpRequest, publication: Publication, headline: str) -> HttpResponse:
    path = reverse("my_week")
    link = settings.SITE_URL + path if settings.SITE_URL else request.build_absolute_uri(path)
    reached, parts = notices.mail(publication.notices, link), [headline % {"name": publication.version.name}]
    if not publication.notices:
        parts.append(gettext("No teacher's week changes."))
    if count := len(reached.on_page):
        told = ngettext(
            "%(count)s teacher has a notice on their page.", "%(count)s teachers have a notice on their page.", count
        )
        parts.append(told % {"count": count})
    if sent := len(reached.by_mail):
        going = ngettext("%(count)s e-mail is being sent.", "%(count)s e-mails are being sent.", sent) % {"count": sent}
        parts += [going, gettext("Under Accounts, E-mails shows which have gone.")]
    messages.success(request, " ".join(parts))
    if reached.neither:
        warning = gettext("Tell %(names)s yourself: they do not sign in, and no e-mail goes to them.")
        messages.warning(request, warning % {"names": _listed(reached.neither)})
    return redirect("versions", publication.version.term_id)


def _listed(names: Iterable[str]) -> str:
    return say(Text("{names}").fill(names=few(list(names), _MOST_NAMES)))


def _who_is_told(term: Term, changes: Iterable[Change]) -> dict[str, str]:
    """For versions/reach.html."""
    reached = notices.reach(term, {name for scope, name in by_resource(changes) if scope == "teachers"})
    return {way: _listed(names) for way, names in vars(reached).items() if names}
