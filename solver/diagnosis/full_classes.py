"""A class with as many periods of lessons as it has periods is in a lesson in every one, and needs a teacher then."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from solver.diagnosis import phrases
from solver.diagnosis.context import CheckContext, Finding, finding, is_pinned
from solver.diagnosis.domains import bits, union
from solver.diagnosis.matching import shortfall
from solver.diagnosis.sets import one_of_each_block
from solver.diagnosis.weeks import attendances
from solver.index import Entry
from solver.messages import Text
from solver.rules.wording import few, when

_FULL = Text(
    "On {when}, {count} class(es) with a full week ({classes}) must be in a lesson, "
    "and only {available} of their teachers can teach then{names}."
)


def too_few_teachers(context: CheckContext) -> Iterator[Finding]:
    index, told = context.index, 0
    for weeks, scale, given in attendances(index, index.lessons):
        agendas = {
            name: one_of_each_block((e for e in own if e in given), given) for name, own in index.of_leaf.items()
        }
        full = {
            name: reach
            for name, entries in agendas.items()
            if (reach := context.reach_of(entries)).bit_count() * scale == sum(e.length * given[e] for e in entries)
        }
        for bit in bits(union(full.values()) & ~told):
            if short := _shortfall(context, bit, {name: agendas[name] for name, own in full.items() if own >> bit & 1}):
                told |= 1 << bit
                yield _report(context, bit, weeks, sorted(short[0]), sorted(short[1]))


def _shortfall(context: CheckContext, bit: int, agendas: dict[str, list[Entry]]) -> tuple[list[str], list[str]] | None:
    choices, claimed = {}, set[Entry]()
    for name, agenda in agendas.items():
        entries = [entry for entry in agenda if context.reach[entry] >> bit & 1]
        staffs = [_teachers_at(context, entry, bit) for entry in entries]
        if all(staffs) and claimed.isdisjoint(entries):  # classes that share a lesson could share its teacher
            claimed.update(entries)
            choices[name] = list(dict.fromkeys(teacher for staff in staffs for teacher in staff))
    return None if all(map(is_pinned, claimed)) else shortfall(choices)


def _teachers_at(context: CheckContext, entry: Entry, bit: int) -> Sequence[str]:
    if not entry.offering.assign_teacher:
        return entry.offering.teachers
    names = context.index.candidates(entry.offering)
    return [name for name in names if not context.domains.closed(("teachers", name)) >> bit & 1]


def _report(context: CheckContext, bit: int, weeks: int, classes: list[str], teachers: list[str]) -> Finding:
    entries = list(dict.fromkeys(entry for name in classes for entry in context.index.of_leaf[name]))
    staff = dict.fromkeys(name for entry in entries for name in context.staff(entry))
    away = [name for name in staff if context.domains.closed(("teachers", name)) >> bit & 1]
    text = _FULL.fill(
        when=when(context.index, *divmod(bit, context.index.period_count)),
        count=len(classes),
        classes=few(classes, 6),
        available=len(teachers),
        names=Text(" ({names})").fill(names=few(teachers, 6)),
    )
    links = [*(("teachers", name) for name in away), *(("groups", name) for name in classes)]
    return finding("full_classes", phrases.in_weeks(context.index, weeks, text), links, entries)
