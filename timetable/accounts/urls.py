from django.urls import path

from timetable.accounts.views import accounts, api_tokens, home, log, outbox, sign_in

urlpatterns = [
    path("", home.home, name="home"),
    path("sign-in/", sign_in.sign_in, name="sign_in"),
    path("sign-out/", sign_in.sign_out, name="sign_out"),
    path("password/", sign_in.password_change, name="password_change"),
    path("password/reset/", sign_in.password_reset, name="password_reset"),
    path("password/reset/<uidb64>/<token>/", sign_in.PasswordResetConfirm.as_view(), name="password_reset_confirm"),
    path("invitations/<slug:token>/", sign_in.invitation, name="invitation"),
    path("accounts/", accounts.account_list, name="account_list"),
    path("accounts/new/", accounts.account_edit, name="account_new"),
    path("accounts/<int:pk>/", accounts.account_edit, name="account_edit"),
    path("accounts/<int:pk>/invite/", accounts.account_invite, name="account_invite"),
    path("accounts/<int:pk>/revoke/", accounts.account_revoke, name="account_revoke"),
    path("accounts/mail/", outbox.mail_list, name="mail_list"),
    path("tokens/", api_tokens.token_list, name="api_token_list"),
    path("tokens/<int:pk>/revoke/", api_tokens.token_revoke, name="api_token_revoke"),
    path("log/", log.change_log, name="change_log"),
    path("terms/<int:term_id>/log/", log.term_log, name="term_log"),
]
