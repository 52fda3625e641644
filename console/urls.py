from django.contrib.auth.decorators import login_required
from django.contrib.auth.views import LoginView, LogoutView
from django.urls import path
from django.views.generic import TemplateView

from console.public.views import releases
from console.setup.views import first_run

sign_in = LoginView.as_view(
    template_name="form.html", next_page="home", extra_context={"heading": "Sign in"}
)

urlpatterns = [
    path("", login_required(TemplateView.as_view(template_name="home.html")), name="home"),
    path("accounts/login/", sign_in, name="sign-in"),
    path("accounts/logout/", LogoutView.as_view(next_page="sign-in"), name="sign-out"),
    path("setup/<str:secret>/", first_run),
    path("public/", releases, {"exercise": False}),
    path("public/releases/<uuid:id>/", releases, {"exercise": False}),
    path("public/exercise/", releases, {"exercise": True}),
    path("public/exercise/releases/<uuid:id>/", releases, {"exercise": True}),
]
