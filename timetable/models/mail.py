"""The outbox: e-mails that a worker has sent or will send."""

from __future__ import annotations

from django.conf import settings
from django.db import models
from django.db.models.functions import Now
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy


class Mail(models.Model):
    class Kind(models.TextChoices):
        NOTICE = "notice"
        INVITATION = "invitation"
        RESET = "reset"

    class State(models.TextChoices):
        WAITING = "waiting", pgettext_lazy("e-mail", "Waiting")
        SENT = "sent", pgettext_lazy("e-mail", "Sent")
        FAILED = "failed", pgettext_lazy("e-mail", "Not sent")
        OUTDATED = "outdated", pgettext_lazy("e-mail", "No longer needed")

    class Cause(models.TextChoices):
        UNREACHABLE = "unreachable", _("The mail server did not answer.")
        INSECURE = "insecure", _("No secure connection to the mail server could be made.")
        PASSWORD = "password", _("The mail server did not accept Quadro's user name and password.")
        SENDER = "sender", _("The mail server did not accept Quadro's address as the sender.")
        ADDRESS = "address", _("This address was refused.")
        MESSAGE = "message", _("The mail server refused the message.")
        KEY = "key", _("The link cannot be made: QUADRO_SECRET_KEY has changed, or the worker has another one.")

    kind = models.CharField(max_length=12, choices=Kind, default=Kind.NOTICE)
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, blank=True, related_name="mails")
    name = models.TextField()  # of the recipient
    address = models.TextField()
    subject = models.TextField()
    body = models.TextField(blank=True)  # emptied once it is sent
    seed = models.CharField(max_length=64, blank=True)  # stands in `body` for a link's secret, which is never stored
    state = models.CharField(max_length=10, choices=State, default=State.WAITING, db_index=True)
    tries = models.PositiveSmallIntegerField(default=0)
    next_try = models.DateTimeField(db_default=Now())
    cause = models.CharField(max_length=12, choices=Cause, blank=True)  # of the last failure
    reply = models.TextField(blank=True)  # the server's or the system's own words for it
    created_at = models.DateTimeField(auto_now_add=True)
    sent_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.address}: {self.subject}"
