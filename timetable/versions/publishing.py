"""Publishing a draft from a date, and rolling a publication back."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import Count, Max
from django.utils import timezone
from django.utils.translation import gettext, gettext_lazy, ngettext

from solver.document import to_document
from solver.editing.compare import Change, Event, differences, events
from solver.solution import from_rows, to_rows
from timetable.accounts import audit
from timetable.grids.marks import Marks
from timetable.grids.schedule import Schedule
from timetable.models import Notice, Term, Timetable
from timetable.terms.documents import locked
from timetable.terms.snapshots import snapshot
from timetable.terms.timetables import in_force, record_names, standing, today
from timetable.versions import notices
from timetable.versions.comparison import events_of

PUBLISHED, ROLLED_BACK = gettext_lazy("published"), gettext_lazy("rolled back")


class NotPublished(Exception):
    """Nothing was written. The message says why, in the active language."""


@dataclass(frozen=True)
class Publication:
    version: Timetable
    notices: Sequence[Notice]


def publication_state(term: Term) -> str:
    """Differs after every publication and every rollback."""
    found = term.timetables.filter(starts_on__isnull=False).aggregate(last=Max("pk"), gone=Count("withdrawn_at"))
    return f"{found['last'] or 0}.{found['gone']}"


def seen_state(draft: Timetable) -> str:
    """All that a person relies on when they decide to publish. The form carries it to `publish_timetable`."""
    return f"{publication_state(draft.term)}:{draft.revision}:{snapshot(draft.term).stamp}"


def changes_from(previous: Timetable | None, now: list[Event]) -> list[Change]:
    return differences(_events(previous), now)


def publish_timetable(
    draft: Timetable,
    user: Any,
    starts_on: date,
    *,
    name: str = "",
    seen: str | None = None,
    accept_conflicts: bool = False,
) -> Publication:
    """Freezes a copy of the draft with the term's data, and writes a notice for each teacher whose week changes.

    The term's lock makes two publishers take turns, and `seen` then tells the second that the first got there.
    E-mail is left to `notices.mail`, after the commit.
    """
    term = draft.term
    with locked(term):
        found = Timetable.objects.filter(pk=draft.pk, starts_on=None).first()
        if found is None:
            raise NotPublished(gettext("Only a draft can be published, and this one no longer exists."))
        if seen is not None:
            _refuse_if_stale(found, seen)
        data = snapshot(term)
        problem = data.problem
        solution = from_rows(problem, found.lessons)
        if not any(solution.placements):
            raise NotPublished(gettext("This draft has no lesson placed yet."))
        if not accept_conflicts:
            _refuse_if_broken(Schedule(problem, solution, data.scorer).marks)
        previous = in_force(term, starts_on)
        version = term.timetables.create(
            name=name or found.name,
            lessons=to_rows(problem, solution),
            pins=found.pins,
            document=to_document(problem),
            names=record_names(term),
            starts_on=starts_on,
            created_by=user,
        )
        audit.record(user, PUBLISHED, version, [(gettext_lazy("In force from"), "", starts_on.isoformat())])
        changes = changes_from(previous, events(problem, solution))
        return Publication(version, notices.write(version, changes, starts_on, first=previous is None))


def roll_back(version: Timetable, user: Any, *, seen: str | None = None) -> Publication:
    """Withdraws a published version, which stays readable. Whatever it had replaced holds again."""
    term = version.term
    with locked(term):
        if not standing(term).filter(pk=version.pk).exists():
            raise NotPublished(gettext("This version has already been rolled back."))
        if seen is not None and seen != publication_state(term):
            raise NotPublished(_overtaken(term))
        assert version.starts_on is not None
        day = max(version.starts_on, today(term))
        mattered = in_force(term, day) == version
        version.withdrawn_at = timezone.now()
        version.save(update_fields=["withdrawn_at"])
        audit.record(user, ROLLED_BACK, version)
        changes = changes_from(version, _events(in_force(term, day))) if mattered else []
        return Publication(version, notices.write(version, changes, day, withdrawal=True))


def _events(version: Timetable | None) -> list[Event]:
    return events_of(version) if version else []


def _refuse_if_broken(marks: Marks) -> None:
    if count := len(marks.conflicts):
        message = ngettext(
            "This draft has %(count)s conflict. Mend it, or tick “Publish with conflicts”.",
            "This draft has %(count)s conflicts. Mend them, or tick “Publish with conflicts”.",
            count,
        )
        raise NotPublished(message % {"count": count})
    if marks.unplaced:
        raise NotPublished(gettext("Not every lesson is placed. Place them, or tick “Publish with conflicts”."))


def _refuse_if_stale(draft: Timetable, seen: str) -> None:
    was, now = seen.split(":"), seen_state(draft).split(":")
    if was[:1] != now[:1]:
        raise NotPublished(_overtaken(draft.term))
    if was[:2] != now[:2]:
        raise NotPublished(gettext("The draft was edited while this page was open. Check it again below."))
    if was != now:
        raise NotPublished(gettext("The term's data changed while this page was open. Check the draft again below."))


def _overtaken(term: Term) -> str:
    published = term.timetables.filter(starts_on__isnull=False).select_related("created_by").defer("document")
    last = max(published, key=lambda version: version.withdrawn_at or version.created_at, default=None)
    if last is None or last.withdrawn_at:
        return gettext("A version was rolled back while this page was open, so nothing was done. Check again below.")
    return gettext("%(who)s published “%(name)s” while this page was open, so nothing was done. Check again below.") % {
        "who": last.created_by or gettext("Someone"),
        "name": last.name,
    }
