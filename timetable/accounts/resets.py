"""Links for a forgotten password, which anyone may ask for."""

from __future__ import annotations

from datetime import timedelta

from django.db.models.functions import Now
from django.template.loader import render_to_string
from django.utils.http import urlsafe_base64_encode
from django.utils.translation import gettext

from timetable.accounts import outbox
from timetable.models import Mail, User
from timetable.names import caseless

_PAUSE = timedelta(minutes=5)


def ask_for_reset(address: str, site: str) -> None:
    """E-mails each active account with that address, even one that never had a password, at most once in a while."""
    for pk, own in User.objects.filter(is_active=True).values_list("pk", "email"):
        if caseless(own) == caseless(address):
            _queue(User.objects.get(pk=pk), site)


def _queue(user: User, site: str) -> None:
    earlier = user.mails.filter(kind=Mail.Kind.RESET, address=user.email)
    if earlier.filter(created_at__gt=Now() - _PAUSE).exists() or earlier.filter(state=Mail.State.WAITING).exists():
        return
    seed, uid = outbox.new_seed(), urlsafe_base64_encode(str(user.pk).encode())
    body = render_to_string("accounts/reset_mail.txt", {"site": site, "uid": uid, "token": seed, "user": user})
    subject = gettext("A new password for Quadro")
    outbox.queue_mail(str(user), user.email, subject, body, user=user, kind=Mail.Kind.RESET, seed=seed)
