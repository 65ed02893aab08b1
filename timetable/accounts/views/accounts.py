"""An administrator's pages about accounts."""

from __future__ import annotations

from collections.abc import Sequence
from typing import cast

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.cache import add_never_cache_headers
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from timetable.accounts import invitations, outbox, permissions
from timetable.accounts.forms.accounts import AccountForm
from timetable.accounts.twins import twin_warnings
from timetable.accounts.views.access import admin_only
from timetable.accounts.views.sign_in import site_url
from timetable.models import Mail, Term, User
from timetable.web.paging import matching, page_of


@admin_only
def account_list(request: HttpRequest) -> HttpResponse:
    users = matching(
        request,
        User.objects.select_related("invitation"),
        lambda user: [user.name, user.username, user.email, user.get_role_display(), user.teacher_name, *user.courses],
    )
    context = {"page": page_of(request, users), "now": timezone.now(), "terms": Term.objects.only("name")[:8]}
    context |= {
        "twins": twin_warnings(),
        "unsent": outbox.troubled().count(),
        "not_invited": set(outbox.troubled().filter(kind=Mail.Kind.INVITATION).values_list("user", flat=True)),
    }
    return render(request, "accounts/list.html", context)


@admin_only
def account_edit(request: HttpRequest, pk: int | None = None) -> HttpResponse:
    account = None if pk is None else get_object_or_404(User, pk=pk)
    data = request.POST if request.method == "POST" else None
    form = AccountForm(data, instance=account, editor=cast(User, request.user))
    if form.commit(request.user):
        if form.instance.lacks_course:
            warning = _(
                "%(name)s coordinates no course, and so can edit only teachers' availability. "
                "Choose their courses, or make them a whole-school coordinator."
            )
            messages.warning(request, warning % {"name": form.instance})
        if account is None:
            return show_links(request, [form.instance])
        messages.success(request, _("Saved."))
        return redirect("account_list")
    return render(request, "accounts/edit.html", {"form": form, "account": account, "section": "account_list"})


@admin_only
@require_POST
def account_invite(request: HttpRequest, pk: int) -> HttpResponse:
    return show_links(request, [get_object_or_404(User, pk=pk, is_active=True)])


@admin_only
@require_POST
def account_revoke(request: HttpRequest, pk: int) -> HttpResponse:
    invitations.revoke(cast(User, request.user), get_object_or_404(User, pk=pk))
    messages.success(request, _("The link no longer works."))
    return redirect("account_edit", pk)


def show_links(request: HttpRequest, users: Sequence[User]) -> HttpResponse:
    """Makes a sign-in link for each user, and shows them this once."""
    links = invitations.invite(cast(User, request.user), users, site_url(request))
    context = {"links": links, "days": invitations.INVITATION_DAYS, "section": "account_list"}
    if len(users) == 1 and (records := permissions.own_records(users[0])) and not records[0].term.collection_open:
        context["closed"] = records[0].term
    response = render(request, "accounts/links.html", context | {"queued": any(link.queued for link in links)})
    add_never_cache_headers(response)
    return response
