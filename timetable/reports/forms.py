"""What a reader may choose on a report's page, and the school's heading."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from solver.limits import MAX_NAME
from timetable.grids.blocks import SCOPES
from timetable.grids.schedule import Schedule
from timetable.names import shift_name
from timetable.reports import logos
from timetable.reports.catalogue import Choice, Kind
from timetable.reports.labels import PARTS, Look
from timetable.reports.paper import SIZES, Paper
from timetable.reports.printout import one_line
from timetable.web.choices import Picker

Options = list[tuple[Any, str]]
_LISTS = ("name", "shows")
_NOT_KEPT = ("day", "period")


class ReportForm(forms.Form):
    """Each answer is the one `asked` for in an address or a form, or else the one `kept`, or else the usual."""

    def __init__(self, asked: QueryDict, kept: Mapping[str, Any], kind: Kind, schedule: Schedule) -> None:
        self.kind, self.schedule = kind, schedule
        by = asked.get("by") or kept.get("by") or SCOPES[0]
        self.scope = kind.scope or (by if by in SCOPES else SCOPES[0])
        # A browser rewrites the line breaks of a value, so a name travels without them.
        self.names = {one_line(name): name for name in (schedule.names(self.scope) if "name" in kind.asks else ())}
        self.shifts = [shift for shift in dict.fromkeys(schedule.index.shifts) if shift]
        answers = _answers_of(kind.usual) | self._still_possible(kept)
        if "name" in asked:  # an address that names a class gets it, whichever shift was last chosen
            answers["shift"] = ""
        for name in asked:
            given = list(filter(None, asked.getlist(name)))
            answers[name] = given if name in _LISTS else given[-1] if given else ""
        if asked.get("names_of", self.scope) != self.scope:  # they were chosen before the sheet turned to other owners
            answers["name"] = []
        super().__init__(answers)
        for name, (label, options) in self._offers().items():
            if name in kind.asks and options:
                self.fields[name] = _field(name, label, options)

    def _still_possible(self, kept: Mapping[str, Any]) -> dict[str, Any]:
        """A class or a shift that was chosen in another version may not be in this one."""
        same_scope = self.kind.scope or kept.get("by") == self.scope
        names = [name for name in kept.get("name", ()) if same_scope and name in self.names]
        shift = kept.get("shift") if kept.get("shift", "") in map(one_line, self.shifts) else ""
        return {**kept, "name": names, "shift": shift}

    def _offers(self) -> dict[str, tuple[str, Options]]:
        schedule = self.schedule
        plural = {"groups": _("Classes"), "teachers": _("Teachers"), "rooms": _("Rooms")}
        periods = [schedule.hours(period, period + 1) for period in range(schedule.index.period_count)]
        shifts: Options = [("", _("All shifts")), *((one_line(shift), shift_name(shift)) for shift in self.shifts)]
        parts = zip(PARTS, (_("Subject"), _("Class"), _("Teacher"), _("Room")), strict=True)
        turned = [("", _("Automatic")), ("portrait", _("Portrait")), ("landscape", _("Landscape"))]
        return {
            "by": (_("Side by side"), list(plural.items())),
            "day": (_("Day"), list(enumerate(schedule.problem.days))),
            "period": (_("Time"), list(enumerate(periods))),
            "name": (plural[self.scope], self._owners() or [("", "")]),
            "shift": (_("Shift"), shifts if len(self.shifts) > 1 else []),
            "paper": (_("Paper"), [(size, size) for size in SIZES]),
            "orientation": (_("Orientation"), turned),
            "per_page": (_("To a page"), [(count, str(count)) for count in (1, 2, 4)]),
            "names": (_("Names"), [("full", _("In full")), ("short", _("Short, with a key"))]),
            "ink": (_("Ink"), [("colour", _("In colour")), ("black", _("Black and white"))]),
            "shows": (_("Each cell shows"), list(parts)),
        }

    def _owners(self) -> Options:
        """Classes come before their sub-groups, each with its course, so that a search for the course finds them."""
        if self.scope != "groups" or not self.names:
            return list(self.names.items())
        groups, classes = self.schedule.index.groups, set(self.schedule.classes)
        listed = sorted(self.names.items(), key=lambda pair: pair[1] not in classes)
        return [(key, f"{name} ({groups[name].course})" if groups[name].course else name) for key, name in listed]

    def clean_shows(self) -> list[str]:
        shows: list[str] = self.cleaned_data["shows"]
        if not shows:
            raise forms.ValidationError(_("Tick at least one thing for the cells to show."))
        return shows

    def answers(self) -> dict[str, Any]:
        """What is worth remembering."""
        return {name: answer for name, answer in self.cleaned_data.items() if name not in _NOT_KEPT}

    def choice(self) -> Choice:
        data = _answers_of(self.kind.usual) | {name: answer for name, answer in self.cleaned_data.items() if answer}
        colour = data["ink"] == "colour"
        return Choice(
            names=tuple(self.names[name] for name in dict.fromkeys(data.get("name", ()))),
            by=self.scope,
            time=(int(data.get("day", 0)), int(data.get("period", 0))),
            shift=next((shift for shift in self.shifts if one_line(shift) == data.get("shift")), ""),
            look=Look(tuple(data["shows"]), data["names"] == "short", colour),
            paper=Paper(data["paper"], data["orientation"], int(data["per_page"]), colour),
        )


def _answers_of(choice: Choice) -> dict[str, Any]:
    return {
        "paper": choice.paper.size,
        "orientation": choice.paper.orientation,
        "per_page": choice.paper.per_page,
        "ink": "colour" if choice.paper.colour else "black",
        "names": "short" if choice.look.short else "full",
        "shows": list(choice.look.shows),
    }


def _field(name: str, label: str, options: Options) -> forms.Field:
    of_the_timetable = name in ("by", "day", "period", "name", "shift")
    refusal = _("“%(value)s” is not in this timetable. Choose from the list.")
    common: dict[str, Any] = {"label": label, "choices": options, "required": False}
    common["error_messages"] = {"invalid_choice": refusal} if of_the_timetable else {}
    if name == "name":
        return _Names(widget=Picker, **common)
    if name == "shows":
        return forms.MultipleChoiceField(widget=forms.CheckboxSelectMultiple({"class": "form-check-input"}), **common)
    at_once = name in ("by", "day", "period")  # the rest of the page depends on these
    return forms.ChoiceField(widget=forms.Select({"class": "form-select", "data-autosubmit": at_once}), **common)


class _Names(forms.MultipleChoiceField):
    def validate(self, value: list[str]) -> None:
        """Django would go through the whole list for each name."""
        if not {key for key, _label in self.choices}.issuperset(value):  # type: ignore[union-attr,misc]
            super().validate(value)


class SchoolForm(forms.Form):
    name = forms.CharField(label=gettext_lazy("The school's name"), max_length=MAX_NAME, required=False)
    logo = forms.FileField(label=gettext_lazy("Logo"), required=False)
    remove_logo = forms.BooleanField(label=gettext_lazy("Remove the logo"), required=False)

    def __init__(self, *args: Any, has_logo: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["logo"].widget.attrs["accept"] = ",".join(f"image/{kind.lower()}" for kind in logos.FORMATS)
        limits = {"size": logos.MOST_MEGABYTES, "pixels": logos.MOST_MEGAPIXELS}
        self.fields["logo"].help_text = (
            _("PNG, JPEG, WebP or GIF, up to %(size)s MB and %(pixels)s megapixels.") % limits
        )
        if not has_logo:
            del self.fields["remove_logo"]

    def clean_logo(self) -> bytes | None:
        file = self.cleaned_data["logo"]
        return logos.clean_logo(file.read()) if file else None

    @property
    def new_logo(self) -> bytes | None:
        """As `set_school` takes it."""
        return self.cleaned_data["logo"] or (b"" if self.cleaned_data.get("remove_logo") else None)
