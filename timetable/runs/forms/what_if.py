"""The questions of the what-if page. Each form's `options` go into the run."""

from __future__ import annotations

from typing import Any

from django import forms
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from solver.limits import MAX_SECONDS
from solver.rules.wording import describe
from timetable.terms.documents import TermData
from timetable.terms.forms.painting import TimesField
from timetable.web.choices import NameField


class QuestionForm(forms.Form):
    about: Any = ""
    seconds = forms.IntegerField(label=_("Time to search, in seconds"), initial=30, min_value=1, max_value=MAX_SECONDS)

    def __init__(self, *args: Any, term_data: TermData, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.term_data = term_data
        self.add_fields()
        self.fields["seconds"] = self.fields.pop("seconds")

    def add_fields(self) -> None:
        """Those that depend on the term."""

    def choose(self, field: str, label: Any, names: Any) -> None:
        self.fields[field] = choice = NameField(label=label)
        choice.offer(sorted(names, key=str.casefold))

    def options(self) -> dict[str, Any]:
        return {name: value for name, value in self.cleaned_data.items() if name != "seconds"}


class WishesForm(QuestionForm):
    about = _(
        "Compares the timetable with and without one teacher's availability grid and the rules that name only them."
    )

    def add_fields(self) -> None:
        self.choose("teacher", _("Teacher"), self.term_data.problem.index.teachers)


class TimeOffForm(WishesForm):
    about = _("Before you promise it: closes these times for one teacher, and shows what everyone else would lose.")

    def add_fields(self) -> None:
        super().add_fields()
        self.fields["times"] = TimesField(self.term_data.term, label=_("Times to keep free"))

    def clean_times(self) -> Any:
        if not self.cleaned_data["times"]:
            raise forms.ValidationError(_("Mark at least one time to keep free."))
        return self.cleaned_data["times"]


class RuleQuestionForm(QuestionForm):
    about = _("Compares the timetable with and without one rule. A rule that is switched off can be tried too.")

    def add_fields(self) -> None:
        problem, language = self.term_data.problem, get_language() or "en"
        labels = (describe(problem, rule).say(language) for rule in problem.rules)
        choices = [("", "—"), *zip(self.term_data.row_ids("rules"), labels, strict=True)]
        self.fields["rule"] = forms.TypedChoiceField(label=_("Rule"), choices=choices, coerce=int)
        self.fields["as_must"] = forms.BooleanField(label=_("If it is a wish, try it as a must"), required=False)

    def clean_rule(self) -> int:
        """Its place in the problem, which is what the run's copy knows."""
        return self.term_data.row_ids("rules").index(self.cleaned_data["rule"])


class RoomForm(QuestionForm):
    about = _("Closes one room for the whole week, and shows what the timetable would lose.")

    def add_fields(self) -> None:
        self.choose("room", _("Room"), self.term_data.problem.index.rooms)


class FewestRoomsForm(QuestionForm):
    about = _("Gives up one room after another while every must is still met, and names the rooms that are left over.")


class BottleneckForm(QuestionForm):
    about = _(
        "For a term with no timetable: adds one teacher's demands at a time until the week no longer fits, "
        "then relaxes daily limits, doubles and split days, and says which gave way."
    )


FORMS: dict[str, type[QuestionForm]] = {
    "time_off": TimeOffForm,
    "wishes": WishesForm,
    "rule": RuleQuestionForm,
    "room": RoomForm,
    "fewest_rooms": FewestRoomsForm,
    "bottleneck": BottleneckForm,
}
