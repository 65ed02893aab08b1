"""Accounts, as an administrator edits them, and the forms for getting in."""

from __future__ import annotations

from typing import Any

from django import forms
from django.contrib.auth import forms as auth_forms
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from timetable.accounts import invitations, sharing
from timetable.accounts.forms.revisions import RevisionedForm
from timetable.models import Course, Invitation, Role, Teacher, User
from timetable.names import caseless, natural
from timetable.web.choices import NameField, NamesField

ROLES_EXPLAINED = {
    Role.ADMIN: _("Does everything. Only administrators invite people, make and delete terms, and publish."),
    Role.SCHOOL: _("Edits all of a term's data and rules, generates timetables and edits drafts."),
    Role.COORDINATOR: _(
        "Edits the classes, offer sheets and lessons of the courses chosen below, and teachers' availability. "
        "Reads the rest."
    ),
    Role.TEACHER: _("Sees their own week and fills in their own availability."),
}


class AccountForm(RevisionedForm):
    courses = NamesField(
        label=_("Coordinates"), required=False, help_text=_("For course coordinators. It holds in every term.")
    )
    teacher_name = NameField(
        label=_("Teaches as"), required=False, help_text=_("Whose week and availability this person sees as their own.")
    )

    class Meta:
        model = User
        fields = ("name", "email", "username", "role", "courses", "teacher_name", "is_active")
        widgets = {"role": forms.RadioSelect}
        help_texts = {
            "username": _("Letters, digits and @ . + - _. Left empty, it is made from the name."),
            "is_active": _("Untick to shut the person out at once. Their changes stay in the log."),
        }

    def __init__(self, *args: Any, editor: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.editor = editor
        self.fields["name"].required = not self.instance.pk
        self.fields["username"].required = False
        self.fields["role"].widget.choices = [  # the field keeps the bare names, for the log
            (role, format_html('<strong>{}</strong><span class="d-block form-text mt-0">{}</span>', role.label, words))
            for role, words in ROLES_EXPLAINED.items()
        ]
        for name, model, own in (
            ("courses", Course, self.instance.courses),
            ("teacher_name", Teacher, [self.instance.teacher_name]),
        ):
            known = {*model.objects.values_list("name", flat=True), *own} - {""}
            self.fields[name].offer(sorted(known, key=natural))  # type: ignore[attr-defined]
        if not self.instance.pk:
            del self.fields["is_active"]
        elif self.instance.pk == editor.pk:  # so that an administrator is always left
            for name in ("role", "is_active"):
                self.fields[name].disabled = True
                self.fields[name].help_text = _("Only another administrator can change this.")

    def clean_username(self) -> str:
        if typed := self.cleaned_data["username"] or self.instance.username:
            return str(typed)
        taken = {caseless(name) for name in User.objects.values_list("username", flat=True)}
        return invitations.free_username(self.cleaned_data.get("name", ""), taken)

    def clean_courses(self) -> list[str]:
        return list(self.cleaned_data["courses"]) if self.cleaned_data.get("role") == Role.COORDINATOR else []

    def clean_teacher_name(self) -> str:
        name: str = self.cleaned_data["teacher_name"]
        others = User.objects.filter(teacher_name=name, is_active=True).exclude(pk=self.instance.pk)
        if name and (other := others.first()):
            raise forms.ValidationError(_("This teacher already has the account %(user)s.") % {"user": other.username})
        return name

    def save(self, commit: bool = True) -> User:
        if not self.instance.pk:
            self.instance.set_unusable_password()
        elif {"email", "is_active"} & set(self.changed_data):  # the link may have gone to the wrong person
            Invitation.objects.filter(user=self.instance).delete()
        if "is_active" in self.changed_data and not self.instance.is_active:
            sharing.revoke_feeds_of(User.objects.get(pk=self.instance.pk), self.editor)  # as stored: still linked
        user: User = super().save(commit)
        return user


class SignInForm(auth_forms.AuthenticationForm):
    error_messages = {
        **auth_forms.AuthenticationForm.error_messages,
        "invalid_login": _("Wrong user name or password."),
    }


class ResetForm(forms.Form):
    email = auth_forms.PasswordResetForm.base_fields["email"]
