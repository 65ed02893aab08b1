"""Queues e-mails. No request waits for the mail server: a worker sends them, in `delivery.py`."""

from __future__ import annotations

from base64 import urlsafe_b64encode
from datetime import timedelta

from django.db.models import QuerySet
from django.db.models.functions import Now
from django.utils.crypto import salted_hmac

from timetable.accounts import tokens
from timetable.models import Mail, User

DAYS_KEPT = 30
_UNSENT = (Mail.State.WAITING, Mail.State.FAILED)
_SIGNATURE = 8  # characters


def queue_mail(
    name: str,
    address: str,
    subject: str,
    body: str,
    *,
    user: User | None = None,
    kind: str = Mail.Kind.NOTICE,
    seed: str = "",
) -> Mail:
    """Call it if `settings.MAIL_CONFIGURED`. Inside a transaction, the e-mail goes only if that is committed."""
    subject = " ".join(subject.split())
    return Mail.objects.create(name=name, address=address, subject=subject, body=body, user=user, kind=kind, seed=seed)


def withdraw(mails: QuerySet[Mail]) -> None:
    """Those of them that have not gone never will."""
    mails.filter(state__in=_UNSENT).update(state=Mail.State.OUTDATED, body="", seed="", cause="", reply="")


def troubled() -> QuerySet[Mail]:
    """Those that failed, or wait after a failure. One that a worker is sending just now has no cause."""
    return Mail.objects.filter(state__in=_UNSENT).exclude(cause="")


def try_again() -> int:
    return troubled().update(state=Mail.State.WAITING, tries=0, next_try=Now(), cause="", reply="")


def forget_old_mail() -> None:
    if (old := Mail.objects.filter(created_at__lt=Now() - timedelta(days=DAYS_KEPT))).exists():
        old.delete()


def new_seed() -> str:
    """What an e-mail holds in place of its link's secret while it waits. It is of no use without the secret key."""
    random = tokens.new_token()
    return random + _signed("seed", random)[:_SIGNATURE]


def is_own_seed(seed: str) -> bool:
    """False if it was made under another secret key, with which this process would make a link that does not work."""
    return seed[-_SIGNATURE:] == _signed("seed", seed[:-_SIGNATURE])[:_SIGNATURE]


def invitation_token(seed: str) -> str:
    return _signed("invitation", seed)


def _signed(purpose: str, text: str) -> str:
    signature = salted_hmac(f"quadro.outbox.{purpose}", text, algorithm="sha256").digest()
    return urlsafe_b64encode(signature).decode().rstrip("=")
