"""What a user may choose for a run. Only the time needs choosing."""

from __future__ import annotations

from typing import Any

from django import forms
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _

from solver.limits import MAX_SECONDS
from solver.methods import METHODS
from timetable.runs.queue import MAX_SEARCHES, MAX_SEED


class RunForm(forms.Form):
    seconds = forms.IntegerField(
        label=_("Time to search, in seconds"),
        help_text=_("More time usually gives a better timetable. You can stop at any moment and keep the best so far."),
        initial=30,
        min_value=1,
        max_value=MAX_SECONDS,
    )
    method = forms.ChoiceField(label=_("Method"), initial="auto", required=False)
    searches = forms.IntegerField(
        label=_("Workers to use"),
        help_text=_("Each searches on its own, and the best timetable is kept. If empty, all that are free."),
        required=False,
        min_value=1,
        max_value=MAX_SEARCHES,
    )
    seed = forms.IntegerField(
        label=_("Random seed"),
        help_text=_("If empty, each run takes another path."),
        required=False,
        min_value=0,
        max_value=MAX_SEED,
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.methods = METHODS.values()
        language = get_language() or "en"
        choices = [(name, method.title.say(language)) for name, method in METHODS.items()]
        self.fields["method"].choices = choices  # type: ignore[attr-defined]

    def advanced_in_use(self) -> bool:
        return any(self[name].errors or name in self.changed_data for name in ("method", "searches", "seed"))

    def settings(self) -> dict[str, Any]:
        """Keywords for `start_run`."""
        data = self.cleaned_data
        return {
            "seconds": data["seconds"],
            "method": data.get("method") or "auto",
            "seed": data.get("seed"),
            "searches": data.get("searches"),
        }
