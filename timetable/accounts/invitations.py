"""Invitation links, and keeping accounts tied to their teacher and courses."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import timedelta

from axes.utils import reset as forgive_attempts
from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import transaction
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import timezone
from django.utils.text import slugify
from django.utils.translation import gettext, gettext_lazy

from timetable.accounts import audit, outbox, tokens
from timetable.models import Course, Invitation, Mail, Teacher, Term, User
from timetable.names import caseless, natural

INVITATION_DAYS = 14
_INVITED = gettext_lazy("made a sign-in link for")
_REVOKED = gettext_lazy("revoked the sign-in link of")


@dataclass
class Link:
    """Only a digest is stored, so `url` can be shown now and never again."""

    user: User
    url: str
    queued: bool = False  # for e-mail


@transaction.atomic
def invite(by: User, users: Sequence[User], site: str) -> list[Link]:
    """A new link for each user, which ends their earlier one. It is queued for e-mail where that is possible."""

    def url(token: str) -> str:
        return site.rstrip("/") + reverse("invitation", args=[token])

    links = []
    for user in users:
        seed = outbox.new_seed()
        token = outbox.invitation_token(seed)
        fields = {"digest": tokens.digest(token), "expires_at": timezone.now() + timedelta(days=INVITATION_DAYS)}
        Invitation.objects.update_or_create(user=user, defaults=fields)
        audit.record(by, _INVITED, user)
        outbox.withdraw(user.mails.filter(kind=Mail.Kind.INVITATION))
        links.append(Link(user, url(token), bool(settings.MAIL_CONFIGURED and user.email)))
        if links[-1].queued:
            context = {"link": Link(user, url(seed)), "days": INVITATION_DAYS}
            subject, body = gettext("Your Quadro account"), render_to_string("accounts/invitation_mail.txt", context)
            outbox.queue_mail(str(user), user.email, subject, body, user=user, kind=Mail.Kind.INVITATION, seed=seed)
    return links


def revoke(by: User, user: User) -> None:
    if Invitation.objects.filter(user=user).delete()[0]:
        outbox.withdraw(user.mails.filter(kind=Mail.Kind.INVITATION))
        audit.record(by, _REVOKED, user)


def invited_user(token: str) -> User | None:
    live = {"invitation__digest": tokens.digest(token), "invitation__expires_at__gt": timezone.now()}
    return User.objects.filter(is_active=True, **live).first()


@transaction.atomic
def accept(token: str, user: User, password: str) -> bool:
    """Deleting the link comes first, so that of two requests with one link only one sets a password."""
    if not Invitation.objects.filter(user=user, digest=tokens.digest(token)).delete()[0]:
        return False
    set_password(user, password)
    return True


@transaction.atomic
def set_password(user: User, password: str) -> None:
    """Also ends the user's sessions, their unused link and any wait for wrong passwords."""
    user.set_password(password)
    user.save(update_fields=["password"])
    forgive_attempts(username=caseless(user.username))
    Invitation.objects.filter(user=user).delete()
    outbox.withdraw(user.mails.exclude(kind=Mail.Kind.NOTICE))
    audit.record(user, gettext_lazy("chose a password for"), user)


def teachers_without_account(term: Term) -> list[Teacher]:
    taken = {user.teacher_name_in(term.pk) for user in User.objects.exclude(teacher_name="")}
    return sorted((row for row in term.teachers.all() if row.name not in taken), key=lambda row: natural(row.name))


@transaction.atomic
def create_teacher_accounts(by: User, term: Term, keys: Collection[int]) -> list[User]:
    """For those of the teachers with these keys who have none."""
    teachers = [teacher for teacher in teachers_without_account(term) if teacher.pk in keys]
    taken = {caseless(name) for name in User.objects.values_list("username", flat=True)}
    users = []
    for teacher in teachers:
        username = free_username(teacher.name, taken)
        taken.add(username)
        users.append(
            User.objects.create_user(username, _address(teacher), name=teacher.name, teacher_name=teacher.name)
        )
        audit.record(by, audit.ADDED, users[-1])
    return users


def free_username(name: str, taken: set[str]) -> str:
    """For "Cecília de Souza", cecilia.souza, or else cecilia.souza2."""
    words = slugify(name).split("-")
    stem = ".".join(words if len(words) < 3 else [words[0], words[-1]])[:140] or "user"
    return next(free for number in ("", *range(2, len(taken) + 3)) if (free := f"{stem}{number}") not in taken)


def _address(teacher: Teacher) -> str:
    try:
        validate_email(teacher.email)
    except ValidationError:
        return ""
    return teacher.email or ""


def follow_rename(record: Teacher | Course, old_name: str) -> None:
    """Accounts take the new name, and remember which other terms keep the old one."""
    table, term_id = str(record._meta.model_name), record.term_id
    rows = type(record).objects.exclude(term_id=term_id)
    for user in User.objects.all():
        names = [user.teacher_name] if table == "teacher" else user.courses
        former = user.former_names.get(table, {})
        name = next((name for name in names if former.get(name, {}).get(str(term_id), name) == old_name), None)
        if name is None:
            continue
        # A coordinator must not gain another term's course by giving their own its name.
        names_held = [name, record.name] if table == "course" else [name]
        elsewhere = {str(pk): name for pk in rows.filter(name__in=names_held).values_list("term_id", flat=True)}
        elsewhere |= former.pop(name, {})
        elsewhere.pop(str(term_id), None)
        user.former_names[table] = former | {record.name: elsewhere}
        if table == "teacher":
            user.teacher_name = record.name
        else:
            user.courses = [record.name if course == name else course for course in user.courses]
        user.save(update_fields=["teacher_name", "courses", "former_names"])
