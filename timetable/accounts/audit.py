"""Writes the change log. Each entry is kept in both languages, and read in the reader's."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from django.db.models import Model
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from solver.languages import languages
from solver.messages import Text
from timetable.models import Change, Term, User
from timetable.models.revisions import Revisioned

ADDED, CHANGED, DELETED = _("added"), _("changed"), _("deleted")

Detail = tuple[object, object, object]  # label, before, after


def record(
    user: Any, action: object, target: Model | None = None, details: Iterable[Detail] = (), term: Term | None = None
) -> Change:
    """Logs "<user> <action> <target>". `action` is a lazy verb in the past tense. Log a deletion before making it.

    Labels and values may be plain, lazy, a `Text`, or a function that words them in the active language.
    """
    author = user if isinstance(user, User) else None
    change = Change(user=author, user_name=str(author or ""), action=_kept(action))
    change.details = [[_kept(cell) for cell in detail] for detail in details]
    if target is not None:
        change.table, change.record_id = str(target._meta.model_name), target.pk
        change.noun, change.name = _kept(target._meta.verbose_name), _kept(target)
        change.revision = getattr(target, "revision", None)
    owner = term or target
    change.term_id = owner.pk if isinstance(owner, Term) else getattr(owner, "term_id", None)
    change.save()
    return change


def last_editor(target: Revisioned) -> str:
    """Who brought the record to its present revision, or "" if it was changed along with others."""
    entries = Change.objects.filter(table=target._meta.model_name, record_id=target.pk, revision=target.revision)
    return entries.values_list("user_name", flat=True).last() or ""


def said(kept: str | dict[str, str]) -> str:
    """A stored wording, in the active language."""
    return kept if isinstance(kept, str) else Text.from_stored(kept).say(translation.get_language() or "en")


def _kept(value: object | Callable[[], object]) -> str | dict[str, str]:
    wordings = {language.key: _worded(value, language.code) for language in languages()}
    return wordings if len(set(wordings.values())) > 1 else wordings["en"]


def _worded(value: object, language: str) -> str:
    with translation.override(language):
        value = value() if callable(value) else value
        return value.say(language) if isinstance(value, Text) else "" if value is None else str(value)
