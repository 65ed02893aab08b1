"""Getting in and out, and choosing a password."""

from __future__ import annotations

from typing import Any, cast

from django.conf import settings
from django.contrib import auth, messages
from django.contrib.auth import views as auth_views
from django.contrib.auth.forms import PasswordChangeForm, SetPasswordForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from timetable.accounts import invitations
from timetable.accounts.forms.accounts import ResetForm, SignInForm
from timetable.accounts.resets import ask_for_reset
from timetable.accounts.views.access import public, signed_in
from timetable.models import User

BACKEND = "django.contrib.auth.backends.ModelBackend"

sign_in = auth_views.LoginView.as_view(template_name="accounts/sign_in.html", authentication_form=SignInForm)
sign_out = public(auth_views.LogoutView.as_view())


def site_url(request: HttpRequest) -> str:
    return str(settings.SITE_URL or request.build_absolute_uri("/").rstrip("/"))


@signed_in
@sensitive_post_parameters()
def password_change(request: HttpRequest) -> HttpResponse:
    user = cast(User, request.user)
    form = PasswordChangeForm(user, request.POST if request.method == "POST" else None)
    if form.is_valid():
        invitations.set_password(user, form.cleaned_data["new_password1"])
        auth.update_session_auth_hash(request, user)
        messages.success(request, _("Your password is changed, and your other devices are signed out."))
        return redirect(settings.LOGIN_REDIRECT_URL)
    return render(request, "accounts/password.html", {"form": form, "account": user})


@public
def password_reset(request: HttpRequest) -> HttpResponse:
    notice = {"title": _("Forgotten password")}
    if not settings.MAIL_CONFIGURED:
        notice["text"] = _("This site sends no e-mail. Ask an administrator for a new sign-in link.")
        return render(request, "accounts/notice.html", notice)
    form = ResetForm(request.POST if request.method == "POST" else None)
    if not form.is_valid():
        return render(request, "accounts/reset.html", {"form": form})
    ask_for_reset(form.cleaned_data["email"], site_url(request))
    messages.success(request, _("If an account has that address, a link is on its way. It works for one hour."))
    return redirect("sign_in")


class PasswordResetConfirm(auth_views.PasswordResetConfirmView):
    template_name = "accounts/password.html"

    def get_user(self, uidb64: str) -> Any:
        user = super().get_user(uidb64)
        return user if user and user.is_active else None

    def render_to_response(self, context: dict[str, Any], **options: Any) -> HttpResponse:
        if not self.validlink:
            return _dead_link(self.request)
        return super().render_to_response(context | {"account": self.user}, **options)

    def form_valid(self, form: Any) -> HttpResponse:
        invitations.set_password(form.user, form.cleaned_data["new_password1"])
        return _enter(self.request, form.user)


@public
@never_cache
@sensitive_post_parameters()
def invitation(request: HttpRequest, token: str) -> HttpResponse:
    user = invitations.invited_user(token)
    if user is None:
        return _dead_link(request)
    form = SetPasswordForm(user, request.POST if request.method == "POST" else None)
    if not form.is_valid():
        return render(request, "accounts/password.html", {"form": form, "account": user})
    accepted = invitations.accept(token, user, form.cleaned_data["new_password1"])
    return _enter(request, user) if accepted else _dead_link(request)


def _enter(request: HttpRequest, user: User) -> HttpResponse:
    auth.login(request, user, BACKEND)
    messages.success(request, _("Your password is set. Your user name is %(name)s.") % {"name": user.username})
    return redirect(settings.LOGIN_REDIRECT_URL)


def _dead_link(request: HttpRequest) -> HttpResponse:
    text = _("It was used already, or replaced, or it has expired. Sign in, or ask an administrator for a new one.")
    return render(request, "accounts/notice.html", {"title": _("This link no longer works"), "text": text}, status=404)
