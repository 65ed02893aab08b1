"""Tells teachers of changes, on their page and by e-mail, and coordinators of what waits for them.

No reason for an absence goes into any of it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from django.conf import settings
from django.urls import reverse
from django.utils.translation import gettext

from timetable.accounts.outbox import queue_mail
from timetable.accounts.permissions import accounts_by_teacher
from timetable.days.rights import Rights
from timetable.days.wording import KINDS, in_every_language, lines_of
from timetable.models import Arrangement, DayNotice, Role, Step, Teacher, Term, User
from timetable.versions.notices import reach
from timetable.web.language import say


def teachers_in(steps: Iterable[Step]) -> set[int]:
    return {key for step in steps for row in (*step.removes, *step.adds) for key, _ in row["teachers"]}


@dataclass
class Teller:
    """Gathers what one request has to tell, so that a day's plan is one e-mail to each teacher."""

    term: Term
    user: User | None
    site: str = ""  # the address of this install, for links

    def __post_init__(self) -> None:
        self._notices: dict[Teacher, list[DayNotice]] = defaultdict(list)
        self.unreached: list[str] = []

    def tell(self, arrangement: Arrangement, what: object, keys: Collection[int], steps: Sequence[Step]) -> None:
        """`what` is lazy, and follows the kind of arrangement."""
        until = max(step.date for step in steps)
        self.notify(
            keys, lambda: [f"{KINDS[arrangement.kind]}: {what}", *lines_of(steps)], until, arrangement=arrangement
        )

    def notify(self, keys: Collection[int], word: Callable[[], Sequence[object]], until: date, **about: object) -> None:
        """The teachers with these ids, but for whoever acts. `word` gives the lines in the active language."""
        lines, own = in_every_language(word), self.user and self.user.teacher_name_in(self.term.pk)
        for teacher in self.term.teachers.filter(pk__in=keys).exclude(name=own or ""):
            self._notices[teacher].append(teacher.day_notices.create(until=until, lines=lines, **about))

    def send(self) -> None:
        """Also lists in `unreached` the teachers who neither sign in nor get e-mail."""
        if not self._notices:
            return
        reached, accounts = reach(self.term, {one.name for one in self._notices}), accounts_by_teacher(self.term)
        subject = gettext("Changes to your lessons: %(term)s") % {"term": self.term}
        for teacher, notices in self._notices.items():
            if address := reached.by_mail.get(teacher.name):
                parts = ["\n- ".join(map(say, notice.lines)) for notice in notices]
                body = self._body(teacher.name, parts, reverse("my_week"))
                queue_mail(teacher.name, address, subject, body, user=accounts.get(teacher.name))
        self.unreached = reached.neither
        self._notices.clear()

    def call_coordinators(self, sheets: Collection[int | None], subject: str, lines: Sequence[str], path: str) -> None:
        """Those who decide about any of these offer sheets."""
        if not settings.MAIL_CONFIGURED:
            return
        for user in User.objects.filter(is_active=True).exclude(role=Role.TEACHER).exclude(email=""):
            if user != self.user and any(map(Rights(user, self.term).decides, sheets)):
                body = self._body(str(user), ["\n- ".join([subject, *lines])], path)
                queue_mail(str(user), user.email, f"{subject}: {self.term}", body, user=user)

    def _body(self, name: str, parts: Sequence[str], path: str) -> str:
        return "\n\n".join([f"{name},", *parts, (settings.SITE_URL or self.site) + path]) + "\n"
