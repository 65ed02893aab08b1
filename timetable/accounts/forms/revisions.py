"""Saving a form without overwriting someone else's work, and with an entry in the change log."""

from __future__ import annotations

from functools import partial
from typing import Any

from django import forms
from django.db import transaction
from django.utils.translation import gettext as _

from timetable.accounts import audit
from timetable.web.wording import shown


class RevisionedForm(forms.ModelForm):  # type: ignore[type-arg]
    """A form for a `Revisioned` record. Render its hidden `revision` field, and save it with `commit`."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["revision"] = forms.IntegerField(
            widget=forms.HiddenInput, required=False, min_value=0, max_value=2**31 - 1, initial=self.instance.revision
        )

    def commit(self, user: Any) -> bool:
        """Validates, saves and logs. On False nothing was written: show the form again, and it says why."""
        if not self.is_valid():
            return False
        adding, seen = self.instance._state.adding, self.cleaned_data["revision"]
        with transaction.atomic():
            if not adding and (seen is None or not self.instance.claim(seen)):
                self._refuse_stale()
                return False
            details = self.differences()
            saved = self.save()
            if adding or details:
                audit.record(user, audit.ADDED if adding else audit.CHANGED, saved, details)
        return True

    def differences(self) -> list[audit.Detail]:
        """Each changed field's label, stored value and new value."""
        fields = [self[name] for name in self.changed_data if name != "revision"]
        pairs = ((bound, bound.initial, self.cleaned_data.get(bound.name)) for bound in fields)
        return [(b.label, partial(shown, b.field, old), partial(shown, b.field, new)) for b, old, new in pairs]

    def _refuse_stale(self) -> None:
        """Keeps what was typed, shows what is stored, and lets a second save go through as a decision."""
        stored = type(self.instance)._base_manager.filter(pk=self.instance.pk).first()
        if stored is None:
            self.add_error(None, _("Not saved: someone deleted this record while you were editing it."))
            return
        warning = _(
            "Not saved: %(who)s changed this record while you were editing it. "
            "Check the marked fields, then save again to keep your version."
        )
        self.add_error(None, warning % {"who": audit.last_editor(stored) or _("someone")})
        for name in self.changed_data:
            if name != "revision":
                value = shown(self.fields[name], self[name].initial) or "—"
                self.add_error(name, _("Now stored: %(value)s") % {"value": value})
        # If the other save came after this request read the record, the values shown are already old: ask once more.
        self.data = self.data.copy()  # type: ignore[attr-defined]
        self.data[self.add_prefix("revision")] = str(self.instance.revision)  # type: ignore[index]
