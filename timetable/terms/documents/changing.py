"""The one way to change a term's data. Forms, imports, the API and accepted suggestions all come through here."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any
from weakref import WeakValueDictionary

from django.db import transaction
from django.db.models import F, Model
from django.utils.translation import gettext, gettext_lazy

from solver.document import validate
from solver.problem import Problem, Rule
from solver.rules.wording import describe
from solver.staffing import in_step
from timetable.accounts import audit, invitations
from timetable.models import Term
from timetable.terms import upkeep
from timetable.terms.carry import Carry, Renames
from timetable.terms.documents import storing
from timetable.terms.documents.reading import TermData
from timetable.terms.edits import days_off, wishes
from timetable.terms.edits.references import with_renames
from timetable.terms.edits.reshape import Origins

_valid: WeakValueDictionary[int, Problem] = WeakValueDictionary()


@dataclass(frozen=True)
class Log:
    """The change log's entry: "<user> <action> <target>", with a label, a before and an after for each detail.

    `target` is a row, by default the term, or a record of the changed problem: its table, and its name or `Rule`.
    """

    user: Any
    action: object = audit.CHANGED
    details: Sequence[audit.Detail] = ()
    target: Model | tuple[str, str | Rule] | None = None


@contextmanager
def locked(term: Term) -> Iterator[None]:
    """One transaction, in which other writers of this term wait their turn."""
    with transaction.atomic():
        # A write, because SQLite has no row locks. It changes no key, so PostgreSQL lets rows still refer to the term.
        Term.objects.filter(pk=term.pk).update(revision=F("revision"))
        yield


@transaction.atomic
def create_term(problem: Problem, spare: Mapping[str, Iterable[str]] | None = None) -> Term:
    """A new term that holds exactly `problem`. Raises InputError, and stores nothing, if it is inconsistent."""
    validate(problem)
    term = Term.objects.create()
    storing.store(term, TermData(term).reading, problem, Carry(), spare or {})
    return term


def change_term(
    term: Term,
    change: Problem | Callable[[Problem], Problem],
    log: Log | None = None,
    *,
    renames: Renames | None = None,
    week: Origins | None = None,
    spare: Mapping[str, Iterable[str]] | None = None,
) -> Problem:
    """Makes the term hold `change`, or what that function makes of its present data. Returns what it then holds.

    Under the term's lock, it validates, adds what follows from the change (see `completed`), stores the difference,
    carries drafts, pins, undo histories, runs under way and accounts along, and writes `log`. It raises InputError,
    and stores nothing, if the result is inconsistent. A change that changes nothing writes nothing.

    Records are matched by name, so `renames` must give, by table, each old name that has a new one in the result.
    There an area or a building is deleted by renaming it to None; `spare` adds some that nothing names yet.
    Days and periods are matched by name and time, unless `week` gives the old number of each.
    """
    with locked(term):
        data = TermData(term)
        before, renames = data.problem, renames or {}
        wanted = change(before) if callable(change) else change
        after = completed(before, wanted, renames)
        carry = Carry.between(before, after, renames, week)
        if after == before and not (renames or spare or carry.week):
            return before
        target = log and _row_of(data, log.target, before, renames)
        storing.store(term, data.reading, after, carry, spare or {})
        upkeep.carry_along(term, carry, after)
        _accounts_follow(term, renames)
        data = TermData(term)
        if log:
            _write_log(log, data, target, wanted, after)
        return data.problem


def completed(before: Problem, after: Problem, renames: Renames | None = None) -> Problem:
    """`after`, validated, as `change_term` would store it. It writes nothing, so a preview can show it.

    New wishes get rules that price them, a day off follows its grid, and planning hours and meetings their teachers.
    """
    earlier = with_renames(before, renames or {})
    if _valid.get(id(after)) is not after:  # a form asks before it saves, and a large term takes a while
        _valid[id(after)] = validate(after)
    priced = wishes.priced(earlier, days_off.refitted(earlier, after))
    done = in_step(priced, gettext("Planning hours"))
    return done if done is priced else validate(done)


def _row_of(data: TermData, target: Any, problem: Problem, renames: Renames) -> Any:
    """The row that a log's target has in `data`, or None."""
    if not isinstance(target, tuple):
        return target or data.term
    table, key = target
    if table == "rules":
        pks = dict(zip(map(id, problem.rules), data.row_ids(table), strict=True))
        return data.term.rules.filter(pk=pks.get(id(key), 0)).first()
    old = {new: name for name, new in renames.get(table, {}).items()}
    return getattr(data.term, table).filter(name=old.get(key, key)).first()


def _write_log(log: Log, data: TermData, earlier: Any, wanted: Problem, after: Problem) -> None:
    target = _row_of(data, log.target, after, {})
    if isinstance(log.target, tuple) and target and earlier and target.revision == earlier.revision:
        storing.count_edit(target)
    asked = set(map(id, wanted.rules))
    rules = [
        (gettext_lazy("Rule that follows"), "", describe(after, one)) for one in after.rules if id(one) not in asked
    ]
    audit.record(log.user, log.action, target, [*log.details, *rules[:20]], term=data.term)


def _accounts_follow(term: Term, renames: Renames) -> None:
    for table in ("teachers", "courses"):
        for old, new in renames.get(table, {}).items():
            if new is not None:
                invitations.follow_rename(getattr(term, table).get(name=new), old)
