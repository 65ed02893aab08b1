"""The document's shape: its format number, its tables, and a rule's flat layout."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, get_args

from solver.document.values import (
    REQUIRED,
    UNKNOWN_FIELD,
    Reader,
    declared,
    newest_format,
    shown,
    with_nearest,
    written,
)
from solver.messages import Fault, InputError, Text
from solver.problem import FORMAT, LessonKey, Problem, Rule, Scope, Time
from solver.rules import CATALOGUE, Kind

PARAM_TYPES: dict[str, Any] = {
    "number": int,
    "decimal": float,
    "flag": bool,
    "subject": str,
    "shifts": tuple[str, ...],
    "tags": tuple[str, ...],
    "periods": tuple[int, ...],
    "days": tuple[int, ...],
    "times": tuple[Time, ...],
    "windows": tuple[tuple[Time, ...], ...],
    "bounds": tuple[tuple[int, int], ...],
    "costs": tuple[int, int, int],
    "rooms": tuple[str, ...],
}
_OPTIONS = ("tags", "lengths", "subjects", "together", "growth", "active", "note")
_FIRST_WRITTEN = ("name", "about", "days", "periods", "hours_per_period", "breaks", "bells", "calendar", "weeks")
_ALWAYS_WRITTEN = ("teachers", "groups", "rooms", "subjects", "offerings", "rules")

_NOT_A_DOCUMENT = Text("a Quadro document is one JSON object")
_NEWER = Text("this document is of format {found}, and this Quadro reads up to format {known}; upgrade Quadro")
_NO_FORMAT = Text("expected a number from 1 to {known}, found {found}")
_UNKNOWN_KIND = Text("{kind} is not a kind of rule")
_ONE_SCOPE = Text("a {kind} rule names exactly one of: {scopes}")
_WEIGHT = Text('a number or "hard"')
_TARGETS = Text('a list or "all"')


def read_problem(document: object) -> Problem:
    if not isinstance(document, dict):
        raise InputError(Fault("", _NOT_A_DOCUMENT))
    version = document.get("format")
    if type(version) is not int or not 1 <= version <= FORMAT:
        cause = _NEWER if type(version) is int and version > FORMAT else _NO_FORMAT
        raise InputError(
            Fault("format", cause.fill(found=shown(version), known=FORMAT) if "format" in document else REQUIRED)
        )
    reader = Reader({Rule: _read_rule})
    problem: Problem = reader.record(Problem, {key: value for key, value in document.items() if key != "format"}, "")
    if reader.faults:
        raise InputError(reader.faults)
    return problem


def _read_rule(reader: Reader, value: Any, place: str) -> Rule | None:
    if not isinstance(value, dict):
        reader.expected(place, dict, value)
        return None
    name = value.get("kind")
    if not isinstance(name, str) or name not in CATALOGUE:
        cause = with_nearest(_UNKNOWN_KIND.fill(kind=shown(name)), name if isinstance(name, str) else "", CATALOGUE)
        reader.fail(f"{place}.kind", cause if "kind" in value else REQUIRED)
        return None
    kind = CATALOGUE[name]
    own = [param.name for param in kind.params]
    scopes = [scope for scope in get_args(Scope) if scope in value and scope not in own]
    if len(scopes) != 1 or scopes[0] not in kind.scopes:
        reader.fail(place, _ONE_SCOPE.fill(kind=name, scopes=", ".join(kind.scopes)))
        return None
    scope, known = scopes[0], ["kind", "weight", *scopes, *own, *_OPTIONS]
    for key in value:
        if key not in known:
            reader.fail(f"{place}.{key}", with_nearest(UNKNOWN_FIELD, str(key), known))
    options = {
        key: reader.read(declared(Rule)[key][1], value[key], f"{place}.{key}") for key in _OPTIONS if key in value
    }
    targets = _read_targets(reader, scope, value[scope], f"{place}.{scope}")
    return Rule(
        name, scope, targets, _read_weight(reader, value, place), _read_params(reader, kind, value, place), **options
    )


def _read_targets(reader: Reader, scope: str, value: Any, place: str) -> Any:
    if isinstance(value, list | tuple):
        return reader.read(tuple[LessonKey, ...] if scope == "lessons" else tuple[str, ...], value, place)
    if value != "all":
        reader.expected(place, _TARGETS, value)
    return "all"


def _read_weight(reader: Reader, rule: dict[str, Any], place: str) -> Any:
    weight, place = rule.get("weight"), f"{place}.weight"
    if type(weight) in (int, float):
        return reader.read(float, weight, place)
    if "weight" not in rule:
        reader.fail(place, REQUIRED)
    elif weight != "hard":
        reader.expected(place, _WEIGHT, weight)
    return "hard"


def _read_params(reader: Reader, kind: Kind, rule: dict[str, Any], place: str) -> dict[str, Any]:
    found = {}
    for param in kind.params:
        if rule.get(param.name) is not None:
            found[param.name] = reader.read(PARAM_TYPES[param.type], rule[param.name], f"{place}.{param.name}")
        elif param.required:
            reader.fail(f"{place}.{param.name}", REQUIRED)
    return found


def format_of(problem: Problem) -> int:
    """The oldest format that holds the problem, so that older programs still open a term that uses nothing new."""
    kinds = (CATALOGUE[rule.kind].format_of(rule) for rule in problem.rules)
    return max(newest_format(replace(problem, rules=(), origin={})), *kinds, 1)


def write_problem(problem: Problem) -> dict[str, Any]:
    found = written(replace(problem, rules=())) | {"rules": [write_rule(rule) for rule in problem.rules]}
    for offering in found.get("offerings", ()):
        offering.setdefault("groups", [])
    order = [name for name in (*_FIRST_WRITTEN, *declared(Problem)) if name in found or name in _ALWAYS_WRITTEN]
    return {"format": format_of(problem)} | {name: found.get(name, []) for name in order}


def write_rule(rule: Rule) -> dict[str, Any]:
    flat = written(rule)
    head = {"kind": rule.kind, rule.scope: flat["targets"]}
    params = {name: value for name, value in flat.get("params", {}).items() if value is not None}
    return head | params | {key: flat[key] for key in _OPTIONS if key in flat} | {"weight": rule.weight}
