"""A worker's sending of the outbox: one connection for all that is due, and later tries for what fails."""

from __future__ import annotations

import logging
import smtplib
import ssl
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from typing import Any, NamedTuple

from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.core.mail import EmailMessage, get_connection
from django.db.models import QuerySet
from django.db.models.functions import Now

from timetable.accounts import outbox
from timetable.accounts.invitations import invited_user
from timetable.models import Mail

logger = logging.getLogger(__name__)

MINUTES_BETWEEN_TRIES = (1, 5, 15, 60, 180, 360, 720)
_CLAIM = timedelta(minutes=5)  # after which another worker takes over from one that died while sending
_LONGEST_REPLY = 300


class Failure(NamedTuple):
    cause: Mail.Cause
    reply: str = ""
    final: bool = False  # trying again would not help


class NoConnection(Exception):
    def __init__(self, failure: Failure) -> None:
        self.failure = failure


def send_due(should_stop: Callable[[], bool] = lambda: False) -> None:
    """Any number of workers may do this at once."""
    connection = _Connection()
    try:
        while not should_stop() and (mail := _claim()):
            try:
                _deliver(mail, connection)
            except NoConnection as error:  # each of the others would wait as long, to fail in the same way
                logger.warning("E-mails wait, because the mail server cannot be used: %s", error.failure.reply)
                _record(mail, error.failure)
                while other := _claim():
                    _record(other, error.failure)
    finally:
        connection.close()


def _due() -> QuerySet[Mail]:
    return Mail.objects.filter(state=Mail.State.WAITING, next_try__lte=Now())


def _claim() -> Mail | None:
    """Someone is waiting at the sign-in page for a reset link, so those go first."""
    while oldest := _due().order_by("pk").first():
        mail = _due().filter(kind=Mail.Kind.RESET).last() or oldest
        if _due().filter(pk=mail.pk).update(next_try=Now() + _CLAIM, cause="", reply=""):
            return mail
    return None


def _deliver(mail: Mail, connection: _Connection) -> None:
    row = Mail.objects.filter(pk=mail.pk)
    if mail.seed and not outbox.is_own_seed(mail.seed):
        _record(mail, Failure(Mail.Cause.KEY, final=True))
    elif (body := _body(mail)) is None:
        outbox.withdraw(row)
    elif failure := connection.send(EmailMessage(mail.subject, body, to=[mail.address])):
        _record(mail, failure)
    else:
        row.update(state=Mail.State.SENT, sent_at=Now(), tries=mail.tries + 1, body="", seed="")


def _body(mail: Mail) -> str | None:
    """With its link's secret. None if the link was used, replaced or revoked, or the account has another address."""
    if mail.kind == Mail.Kind.INVITATION:
        token = outbox.invitation_token(mail.seed)
        return mail.body.replace(mail.seed, token) if invited_user(token) else None
    if mail.kind == Mail.Kind.RESET:  # its hour begins now, however long the e-mail has waited
        if not (mail.user and mail.user.is_active and mail.user.email == mail.address):
            return None
        return mail.body.replace(mail.seed, default_token_generator.make_token(mail.user))
    return mail.body


def _record(mail: Mail, failure: Failure) -> None:
    fields: dict[str, Any] = {"tries": mail.tries + 1, "cause": failure.cause, "reply": failure.reply}
    if failure.final or mail.tries >= len(MINUTES_BETWEEN_TRIES):
        fields["state"] = Mail.State.FAILED
    else:
        fields["next_try"] = Now() + timedelta(minutes=MINUTES_BETWEEN_TRIES[mail.tries])
    Mail.objects.filter(pk=mail.pk, state=Mail.State.WAITING).update(**fields)


class _Connection:
    """Opened for the first e-mail, and again if the server ends it."""

    def __init__(self) -> None:
        self.backend: Any = None

    def send(self, message: EmailMessage) -> Failure | None:
        reused = self.backend is not None
        if not reused:
            self._open()
        try:
            self.backend.send_messages([message])
        except (OSError, ValueError) as error:
            failure = _failure(error)
            if failure.cause in (Mail.Cause.ADDRESS, Mail.Cause.MESSAGE):
                return failure
            self.close()
            if reused:  # many servers take only so many e-mails on one connection
                return self.send(message)
            if failure.cause in (Mail.Cause.SENDER, Mail.Cause.PASSWORD):
                raise NoConnection(failure) from error
            return failure
        return None

    def _open(self) -> None:
        self.backend = get_connection()
        try:
            self.backend.open()
        except (OSError, ValueError) as error:
            self.close()
            raise NoConnection(_failure(error if isinstance(error, OSError) else OSError(error))) from error

    def close(self) -> None:
        if self.backend is not None:
            with suppress(OSError):
                self.backend.close()
        self.backend = None


def _failure(error: Exception) -> Failure:
    """A reply from 500 up is final if it is about this e-mail. If it is about Quadro, a setting may yet be mended."""
    code, words = getattr(error, "smtp_code", 0), getattr(error, "smtp_error", str(error))
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        code, words = next(iter(error.recipients.values()))
    reply = f"{code or ''} {words.decode(errors='replace') if isinstance(words, bytes) else words}"
    if settings.EMAIL_HOST_PASSWORD:
        reply = reply.replace(settings.EMAIL_HOST_PASSWORD, "***")
    reply = " ".join(reply.replace("\0", "").split())[:_LONGEST_REPLY]
    if code == 421:  # the server is closing the connection
        return Failure(Mail.Cause.UNREACHABLE, reply)
    if isinstance(error, smtplib.SMTPAuthenticationError) or code == 530:
        return Failure(Mail.Cause.PASSWORD, reply)
    if isinstance(error, smtplib.SMTPSenderRefused):
        return Failure(Mail.Cause.SENDER, reply)
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        return Failure(Mail.Cause.ADDRESS, reply, final=code >= 500)
    if isinstance(error, smtplib.SMTPDataError):
        return Failure(Mail.Cause.MESSAGE, reply, final=code >= 500)
    if isinstance(error, ssl.SSLError | smtplib.SMTPNotSupportedError):
        return Failure(Mail.Cause.INSECURE, reply)
    if isinstance(error, OSError):
        return Failure(Mail.Cause.UNREACHABLE, reply)
    return Failure(Mail.Cause.ADDRESS, reply, final=True)  # Django could not write it in a header
