"""Sign-in routes, under allauth's URL names. Its other routes are omitted: there is no sign-up."""

from allauth.account import views as password
from allauth.mfa.base import views as codes
from allauth.mfa.recovery_codes import views as recovery
from allauth.mfa.totp import views as totp
from django.urls import path

from console.administration.signin import emergencies, single_sign_on, views

urlpatterns = [
    path("accounts/login/", views.SignIn.as_view(), name="account_login"),
    path("accounts/logout/", password.logout, name="account_logout"),
    path("join/<str:secret>/", views.join),
    path("sign-in/done/", views.own_account, name="mfa_index"),
    path("sign-in/again/", password.reauthenticate, name="account_reauthenticate"),
    path("sign-in/emergency/", emergencies.SendEmergency.as_view(), name="send_emergency"),
    path("sign-in/alarms/", emergencies.Alarms.as_view(), name="alarms"),
    path("sign-in/code/", codes.authenticate, name="mfa_authenticate"),
    path("sign-in/code/again/", codes.reauthenticate, name="mfa_reauthenticate"),
    path("sign-in/second-factor/", totp.activate_totp, name="mfa_activate_totp"),
    path("sign-in/second-factor/off/", totp.deactivate_totp, name="mfa_deactivate_totp"),
    path("sign-in/recovery/", recovery.view_recovery_codes, name="mfa_view_recovery_codes"),
    path(
        "sign-in/recovery/new/",
        recovery.generate_recovery_codes,
        name="mfa_generate_recovery_codes",
    ),
    path("sign-in/through/<uuid:provider_id>/", single_sign_on.begin, name="openid_connect_login"),
    path(
        "sign-in/through/<uuid:provider_id>/callback/",
        single_sign_on.finish_sign_on,
        name="openid_connect_callback",
    ),
]
