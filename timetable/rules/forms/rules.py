"""The form of any kind of rule, built from its entry in the catalogue."""

from __future__ import annotations

from dataclasses import replace
from typing import Any, cast

from django import forms
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from solver import problem as doc
from solver.limits import MAX_NUMBER, MAX_TEXT, WEIGHT_DECIMALS
from solver.rules import CATALOGUE, Kind
from solver.rules.effect import why_no_effect
from timetable.models import Rule, Term
from timetable.rules import listing
from timetable.rules.forms.parameters import field_for
from timetable.terms.documents import rule_of
from timetable.terms.documents.mapping import frozen
from timetable.terms.forms.base import ProblemForm
from timetable.terms.forms.fields import NumbersField
from timetable.terms.forms.subjects import known_tags
from timetable.terms.week_marks import Week
from timetable.web.choices import NamesField, Picker
from timetable.web.language import say

SCOPES = {
    "teachers": _("Teachers"),
    "groups": _("Classes"),
    "offerings": _("Offer sheets"),
    "lessons": _("Single lessons"),
    "rooms": _("Rooms"),
}
GROWTHS = {
    "linear": _("Each breach costs the same"),
    "square": _("Each further breach costs more"),
    "step": _("Any number of breaches costs as one"),
}
MUST, OTHER = "must", "other"
STRENGTHS = {MUST if weight == "hard" else str(weight): weight for weight in listing.STRENGTHS}
_OF_CLASSES = ("different_days", "not_right_after", "unbroken_blocks", "start_early")  # usually meant for the students
NARROWING = ("tags", "subjects", "lengths")


def _names_sheets(scope: str, everyone: bool) -> bool:
    """Where the form asks `related` in the open, in place of `together` among the finer points."""
    return scope == "offerings" and not everyone


def _is_between_sheets(kind: Kind) -> bool:
    """Whether a kind says nothing until some sheets are chosen for it."""
    return kind.relates_sheets and not kind.params and kind.name not in _OF_CLASSES


def new_rule(term: Term, kind: Kind) -> Rule:
    """The unsaved row that the form of a new rule starts from."""
    usual = "offerings" if _is_between_sheets(kind) else "groups" if kind.name in _OF_CLASSES else None
    return Rule(
        term=term, kind=kind.name, scope=usual if usual in kind.scopes else kind.scopes[0], targets="all", weight=10
    )


class NoteField(forms.CharField):
    def has_changed(self, initial: Any, data: Any) -> bool:
        return (initial or "").split() != (data or "").split()  # a browser rewrites line breaks


class RuleForm(ProblemForm):
    """`instance` has at least its term, kind and scope. A field that was not touched keeps its stored value exactly."""

    scope = forms.ChoiceField(label=_("Applies to"), widget=forms.RadioSelect)
    everyone = forms.BooleanField(label=_("All of them, and any added later"), required=False)
    targets = NamesField(label=_("Which ones"), required=False)
    strength = forms.ChoiceField(
        label=_("How much it matters"),
        widget=forms.RadioSelect,
        help_text=_("A timetable that breaks a must is not clean. The others are wishes, traded off by weight."),
        choices=[
            (MUST, listing.STRENGTHS["hard"]),
            *(
                (key, format_lazy("{} ({})", listing.STRENGTHS[weight], key))
                for key, weight in STRENGTHS.items()
                if key != MUST
            ),
            (OTHER, _("Another weight")),
        ],
    )
    weight = forms.FloatField(label=_("Weight"), required=False, min_value=0, max_value=MAX_NUMBER)
    tags = NamesField(label=_("Only lessons with all these tags"), required=False)
    subjects = NamesField(label=_("Only these subjects"), required=False)
    together = forms.BooleanField(label=_("Count their lessons together, not each one's apart"), required=False)
    related = forms.BooleanField(
        label=_("Relate the chosen sheets to each other"),
        required=False,
        help_text=_("Unticked, the rule looks at the lessons of each sheet by themselves."),
    )
    growth = forms.ChoiceField(label=_("Repeated breaches"), choices=list(GROWTHS.items()))
    note = NoteField(label=_("Note"), required=False, max_length=MAX_TEXT, widget=forms.Textarea({"rows": 2}))
    active = forms.BooleanField(label=_("In force"), required=False)

    class Meta:
        model = Rule
        fields: tuple[str, ...] = ()

    def __init__(self, *args: Any, scope: str | None = None, **kwargs: Any) -> None:
        """`scope` is the one whose targets to offer, if not the rule's own."""
        self.scope_asked = scope
        super().__init__(*args, **kwargs)

    def prepare(self) -> None:
        problem, fields = self.problem, cast(dict[str, Any], self.fields)
        self.place = len(problem.rules) if self.adding else self.source.row_ids("rules").index(self.instance.pk)
        self.rule = rule = rule_of(self.instance) if self.adding else problem.rules[self.place]
        self.kind, self.week = CATALOGUE[rule.kind], Week.of(problem)
        self.scope_shown = self.scope_asked if self.scope_asked in self.kind.scopes else rule.scope
        fields["scope"].choices = [(name, SCOPES[name]) for name in self.kind.scopes]
        fields["targets"].widget = Picker(ordered=self.scope_shown in ("offerings", "lessons"))
        fields["targets"].offer(listing.target_labels(problem, self.scope_shown))
        fields["tags"].offer(known_tags(problem))
        fields["subjects"].offer(listing.target_labels(problem, "subjects"))
        lengths = sorted({*range(1, len(self.week.periods) + 1), *(rule.lengths or ())})
        fields["lengths"] = NumbersField(
            ((length, str(length)) for length in lengths), label=_("Only lessons of these lengths"), required=False
        )
        if "lessons" not in self.kind.scopes:
            del fields["together"], fields["related"]
        for param in self.kind.params:
            fields[f"param_{param.name}"] = field_for(param, problem, self.week)
            value = rule.params.get(param.name, param.default)
            self.initial[f"param_{param.name}"] = list(value) if isinstance(value, tuple) else value
        stored = {name: getattr(rule, name) for name in (*NARROWING, "together", "growth", "note", "active")}
        self.initial.update(stored | self._whom_and_weight())
        if self.adding and _is_between_sheets(self.kind):
            self.initial["everyone"] = False
        if _names_sheets(rule.scope, rule.targets == "all"):
            self.initial.update(together=False, related=rule.together)
        else:
            self.initial["related"] = self.kind.relates_sheets

    def _whom_and_weight(self) -> dict[str, Any]:
        rule = self.rule
        targets: Any = [] if rule.targets == "all" or self.scope_shown != rule.scope else rule.targets
        strength = next((key for key, weight in STRENGTHS.items() if weight == rule.weight), OTHER)
        return {
            "scope": rule.scope,
            "everyone": rule.targets == "all",
            "targets": [listing.lesson_name(*key) for key in targets] if rule.scope == "lessons" else targets,
            "strength": strength,
            "weight": rule.weight if strength == OTHER else None,
        }

    def parameters(self) -> list[forms.BoundField]:
        return [self[f"param_{param.name}"] for param in self.kind.params]

    def refined(self) -> bool:
        """Whether the folded part of the form has anything to show."""
        values = [self[name].value() for name in (*NARROWING, "together") if name in self.fields]
        values.append(self.kind.name == "different_days")  # it is seldom meant for every subject
        return any(values) or self["growth"].value() != "linear" or bool(self.errors)

    def apply(self, problem: doc.Problem) -> doc.Problem:
        touched = set(self.fields if self.adding else self.changed_data)
        self._check(touched)
        if self.errors:
            return problem
        self.result = self._answered(touched)
        return replace(problem, rules=(*problem.rules[: self.place], self.result, *problem.rules[self.place + 1 :]))

    def clean(self) -> dict[str, Any]:
        """A rule that can have no effect is refused. One already stored can still be switched off, or given a note."""
        answers = super().clean()
        edited = not self.errors and (self.adding or replace(self.result, note=self.rule.note) != self.rule)
        if edited and self.result.active and (cause := why_no_effect(self.problem, self.result)):
            self.add_error(None, _("Not saved: this rule would have no effect. %(cause)s") % {"cause": say(cause)})
        return answers

    def subject_of_log(self) -> Any:
        return "rules", self.result

    def _check(self, touched: set[str]) -> None:
        data = dict(self.cleaned_data)
        if touched & {"scope", "everyone", "targets"} and not (data["everyone"] or data["targets"]):
            self.add_error("targets", _("Choose at least one, or tick all."))
        if data["strength"] == OTHER and data["weight"] is None:
            self.add_error("weight", _("Give the weight."))
        if data["scope"] == "rooms":
            for name in (*NARROWING, "together"):
                if data.get(name):
                    self.add_error(name, _("A rule on rooms looks at each room alone, and at all its lessons."))
        self._check_parameters(touched)

    def _check_parameters(self, touched: set[str]) -> None:
        values = {param.name: self.cleaned_data[f"param_{param.name}"] for param in self.kind.params}
        times = [f"param_{param.name}" for param in self.kind.params if param.default == ()]
        if touched & set(times) and not any(self.cleaned_data[name] for name in times):
            self.add_error(times[0], _("Choose at least one period or time."))
        least, most = values.get("minimum"), values.get("limit")
        if touched & {"param_minimum", "param_limit"} and least is not None and most is not None and most < least:
            self.add_error("param_limit", _("This is under the minimum."))
        stretches = len(values.get("windows") or self.week.days)
        if values.get("bounds") and len(values["bounds"]) != stretches:
            cause = _("Give one pair for each of the %(count)s stretches, or none.")
            self.add_error("param_bounds", cause % {"count": stretches})

    def _answered(self, touched: set[str]) -> doc.Rule:
        data, params = self.cleaned_data, dict(self.rule.params)
        changes = {name: data[name] for name in touched & {"tags", "growth", "note", "active"}}
        changes |= {name: data[name] or None for name in touched & {"subjects", "lengths"}}
        if "together" in self.fields and touched & {"scope", "everyone", "together", "related"}:
            changes["together"] = data["related" if _names_sheets(data["scope"], data["everyone"]) else "together"]
        if touched & {"scope", "everyone", "targets"}:
            names = [*map(listing.lesson_key, data["targets"])] if data["scope"] == "lessons" else data["targets"]
            changes |= {"scope": data["scope"], "targets": "all" if data["everyone"] else names}
        weight: Any = (
            round(data["weight"], WEIGHT_DECIMALS) if data["strength"] == OTHER else STRENGTHS[data["strength"]]
        )
        for param in self.kind.params:
            if (name := f"param_{param.name}") in touched:
                params.pop(param.name, None)
                if data[name] not in (None, [], "") and (param.required or data[name] != param.default):
                    params[param.name] = frozen(data[name])
        return replace(self.rule, **frozen(changes), weight=weight, params=params)
