"""What became of each e-mail."""

from __future__ import annotations

from django.conf import settings
from django.contrib import messages
from django.db.models import Case, Count, When
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import ngettext
from django.views.decorators.http import require_http_methods

from timetable.accounts import outbox
from timetable.accounts.views.access import admin_only
from timetable.models import Mail
from timetable.web.paging import matching, page_of


@admin_only
@require_http_methods(["GET", "POST"])
def mail_list(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        count = outbox.try_again()
        told = ngettext("%(count)s e-mail will be tried again.", "%(count)s e-mails will be tried again.", count)
        messages.success(request, told % {"count": count})
        return redirect("mail_list")
    urgency = Case(When(state=Mail.State.FAILED, then=0), When(state=Mail.State.WAITING, then=1), default=2)
    mails = matching(
        request,
        Mail.objects.defer("body").order_by(urgency, "-pk"),
        lambda mail: [mail.name, mail.address, mail.subject, mail.get_state_display()],
    )
    counts = dict(Mail.objects.order_by().values_list("state").annotate(Count("pk")))
    context = {
        "page": page_of(request, mails),
        "counts": [(label, counts[state]) for state, label in Mail.State.choices if state in counts],
        "sending": Mail.objects.filter(state=Mail.State.WAITING, cause="").exists(),
        "troubled": outbox.troubled().exists(),
        "configured": settings.MAIL_CONFIGURED,
        "days": outbox.DAYS_KEPT,
        "section": "account_list",
    }
    return render(request, "accounts/outbox.html", context)
