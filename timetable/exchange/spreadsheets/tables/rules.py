"""Rules. The columns come from the catalogue, so a new kind needs nothing here."""

from __future__ import annotations

import json
import re
from collections import defaultdict
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

from solver.messages import Text
from solver.rules import CATALOGUE, Kind, Param
from timetable.exchange.spreadsheets.cells import (
    FLAG,
    NOTE,
    NOUNS,
    NUMBER,
    WHOLE,
    Codec,
    choice,
    name_in,
    names_in,
    read_number,
    several,
)
from timetable.exchange.spreadsheets.context import Context, Record
from timetable.exchange.spreadsheets.table import CLEAR, EMPTY, Column, Row, Table, WorkingCopy, assign, numbered
from timetable.exchange.spreadsheets.tables.named import TAGS
from timetable.exchange.spreadsheets.time_cells import DAYS, PERIODS, SHIFT_NAMES, TIMES, WINDOWS
from timetable.exchange.spreadsheets.words import CellError, bare, fold, quote, quoted, tidy

_SCOPES = {name: NOUNS[name][1] for name in ("teachers", "groups", "offerings", "rooms")}
_SCOPES["lessons"] = Text("Lessons")
_ALL, _MUST = Text("all"), Text("must")
_ALL_WORDS = ("all", "todos", "todas")
_TITLES = {
    "limit": Text("N (limit)"),
    "minimum": Text("Minimum"),
    "periods": Text("Periods"),
    "days": Text("Days"),
    "times": Text("Times"),
    "windows": Text("Stretches"),
    "bounds": Text("Limits by stretch"),
    "costs": Text("Costs"),
    "rooms": Text("Rooms"),
    "length": Text("Block length"),
    "shortest": Text("Shortest"),
    "longest": Text("Longest"),
    "late": Text("Late periods", context="spreadsheet"),
    "early": Text("Early periods", context="spreadsheet"),
}
_NO_PAIR = Text('"{value}" is not a range like 0-2')
_NO_LESSON = Text('"{value}" is not a lesson like MAT1#2')
_NOT_FOR = Text("this rule applies only to: {scopes}")
_NOT_USED = Text("this rule does not use this column")
_NAMES = Text('Names, or "all"; a lesson is written CODE#2')


def _read_pair(text: str, context: Context) -> list[float]:
    if not (found := re.fullmatch("([0-9]+) ?[-–] ?([0-9]+)", tidy(text))):
        raise CellError(_NO_PAIR.fill(value=quoted(text)))
    return [read_number(side, whole=True) for side in found.groups()]


def _read_lesson(text: str, context: Context) -> list[Any]:
    code, mark, number = text.rpartition("#")
    if not mark:
        raise CellError(_NO_LESSON.fill(value=quoted(text)))
    return [name_in("offerings").read(code, context), read_number(number, whole=True, least=1) - 1]


def _read_weight(text: str, context: Context) -> float | str:
    return "hard" if bare(text) in ("must", "hard", "obrigatoria", "obrigatorio") else read_number(text)


_LESSONS = several(Codec(_NAMES, _read_lesson, lambda key, _: f"{key[0]}#{key[1] + 1}"))
_PARAMS = {
    "number": WHOLE,
    "decimal": NUMBER,
    "subject": name_in("subjects"),
    "shifts": SHIFT_NAMES,
    "tags": TAGS.codec,
    "periods": PERIODS,
    "days": DAYS,
    "times": TIMES,
    "windows": WINDOWS,
    "bounds": several(Codec(Text("Like 0-2"), _read_pair, lambda pair, _: f"{pair[0]}-{pair[1]}")),
    "costs": several(WHOLE),
    "rooms": names_in("rooms"),
}


def _targets(scope: str) -> Codec:
    listed = _LESSONS if scope == "lessons" else names_in(scope)
    return Codec(_NAMES, lambda text, context: "all" if fold(text) in _ALL_WORDS else listed.read(text, context))


def _write_targets(targets: Any, context: Context) -> Any:
    if targets == "all":
        return _ALL.say(context.language)
    if targets and not isinstance(targets[0], str):
        return _LESSONS.write(targets, context)
    if len(targets) == 1 and fold(targets[0]) in _ALL_WORDS:
        return quote(targets[0], always=True)
    return names_in("teachers").write(targets, context)


def _choice(options: dict[str, Text]) -> Codec:
    """Each is also known by its name in a document, and by its words in earlier releases."""
    return choice(options, {word: name for name, text in options.items() for word in (name, *text.former)})


def _options(kind: Kind) -> Codec:
    flags = {param.name: param.label for param in kind.params if param.type == "flag"}
    return several(_choice(flags))


def _valued(kind: Kind) -> list[Param]:
    return [param for param in kind.params if param.type != "flag"]


def _flat(rule: Record) -> Record:
    """Values at their default are left out, so that two rules that mean the same are equal."""
    kind = CATALOGUE[rule["kind"]]
    scope = next(scope for scope in kind.scopes if scope in rule and scope not in {p.name for p in kind.params})
    defaults = {"together": False, "growth": "linear", "active": True, "note": "", "tags": []}
    defaults |= {param.name: json.loads(json.dumps(param.default)) for param in kind.params if not param.required}
    flat = {name: value for name, value in rule.items() if name != scope and value != defaults.get(name)}
    options = [[kind.name, p.name] for p in kind.params if p.type == "flag" and flat.pop(p.name, False)]
    return flat | {"scope": scope, "targets": rule[scope]} | ({"options": options} if options else {})


def _write_options(options: Any, context: Context) -> Any:
    return _options(CATALOGUE[options[0][0]]).write([name for _, name in options], context)


def _columns() -> tuple[Column, ...]:
    params = {param.name: param for kind in CATALOGUE.values() for param in _valued(kind)}
    params |= {param.name: param for kind in CATALOGUE.values() for param in kind.params if param.type == "decimal"}
    order = [*(name for name in _TITLES if name in params), *(name for name in params if name not in _TITLES)]
    kinds = _choice({name: kind.menu_title for name, kind in CATALOGUE.items()})
    scopes = choice(
        _SCOPES,
        {word: name for name in _SCOPES if name in NOUNS for word in (name, *NOUNS[name][0].translations)}
        | {"professores": "teachers"},
    )
    weight = Codec(
        Text('"must", or a number: how much it matters'),
        _read_weight,
        lambda value, context: _MUST.say(context.language) if value == "hard" else value,
        numeric=True,
    )
    growth = choice({"linear": Text("linear"), "square": Text("square"), "step": Text("step")})
    options = Text("The rule's tick boxes, as its form words them")
    return (
        Column("kind", Text("Rule"), kinds, required=True),
        Column("scope", Text("Applies to", context="spreadsheet"), scopes, required=True),
        Column("targets", Text("Who"), replace(_targets("teachers"), write=_write_targets), "Names, Nomes", True),
        Column("weight", Text("Weight"), weight, "Importância", required=True),
        *(
            Column(
                name, _TITLES.get(name, params[name].label), _PARAMS[params[name].type], "N, Limite" * (name == "limit")
            )
            for name in order
        ),
        Column("options", Text("Options"), Codec(options, NOTE.read, _write_options)),
        TAGS,
        Column("lengths", Text("Lesson lengths"), several(WHOLE)),
        Column("subjects", Text("Subjects"), names_in("subjects")),
        Column("together", Text("Taken together"), FLAG),
        Column("growth", Text("Growth"), growth),
        Column("active", Text("Active"), FLAG),
        Column("note", Text("Note"), NOTE, "Notes, Observações"),
    )


def _identity(flat: Record) -> str:
    """What a rule is about. Its weight, numbers and options can change while it stays the same rule."""
    places = [
        p.name for p in CATALOGUE[flat["kind"]].params if p.type not in ("number", "decimal", "flag", "costs", "bounds")
    ]
    about = ("kind", "scope", "targets", "tags", "lengths", "subjects", "together", "length", *places)
    return json.dumps([flat.get(name) for name in about])


def _whole(flat: Record) -> str:
    return json.dumps(flat | {"note": tidy(flat.get("note", ""))}, sort_keys=True)


class Rules(Table):
    name, title, key = "rules", Text("Rules"), ("kind", "targets")
    aliases = "Restrições, Constraints"
    about = Text("A row changes the rule of the same kind for the same people and times, or else adds one.")
    columns = _columns()

    def records(self, document: Record) -> list[Record]:
        return [_flat(rule) for rule in document["rules"]]

    def summary(self, document: Record, context: Context) -> dict[Hashable, tuple[str, dict[Text, str]]]:
        records = self.records(document)
        return {k: self.describe(r, context) for k, r in zip(numbered(map(_identity, records)), records, strict=True)}

    def merge(self, rows: list[Row], work: WorkingCopy) -> None:
        rules, present = work.document["rules"], self.records(work.document)
        equal, alike = defaultdict(list), defaultdict(list)
        for position, flat in enumerate(present):
            equal[_whole(flat)].append(position)
        changed = []
        for row in rows:
            if values := self._read(row, work):
                flat = _flat({name: value for name, value in values.items() if value is not None})
                if equal[_whole(flat)]:
                    equal[_whole(flat)].pop(0)
                else:
                    changed.append((row, values, flat))
        for position in sorted(position for positions in equal.values() for position in positions):
            alike[_identity(present[position])].append(position)
        for row, values, flat in changed:
            position = alike[_identity(flat)].pop(0) if alike[_identity(flat)] else len(rules)
            if position == len(rules):
                rules.append({})
            assign(rules[position], values)
            work.origins[f"rules[{position}]"] = row

    def _read(self, row: Row, work: WorkingCopy) -> Record | None:
        name, scope, weight = work.read(row, "kind"), work.read(row, "scope"), work.read(row, "weight")
        targets = work.read(row, "targets", _targets(scope)) if scope else None
        if name is None:
            return None
        kind = CATALOGUE[name]
        if scope and scope not in kind.scopes:
            work.fail(row, "scope", _NOT_FOR.fill(scopes=[_SCOPES[scope] for scope in kind.scopes]))
        own = {param.name: param for param in _valued(kind)}
        values = {"kind": name, scope: targets, "weight": weight}
        for field, text in row.cells.items():
            if field == "options":
                chosen = work.read(row, field, _options(kind)) or ()
                values |= {p.name: p.name in chosen or None for p in kind.params if p.type == "flag"}
            elif field in own:
                values[field] = work.read(row, field, _PARAMS[own[field].type])
            elif field in ("tags", "lengths", "subjects", "together", "growth", "active", "note"):
                values[field] = work.read(row, field)
            elif not self.by_field[field].required and tidy(text) not in CLEAR:
                work.fail(row, field, _NOT_USED)
        for param in own.values():
            if param.required and values.get(param.name) is None and param.name not in row.failed:
                work.fail(row, param.name, EMPTY)
        return None if row.failed else values
