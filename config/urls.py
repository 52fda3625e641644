from django.urls import include, path

from console.frame.views import server_error
from core.web import views

urlpatterns = [
    path("api/v1/", include("config.api")),
    path("", include("console.urls")),
    path("healthz", views.healthz),
    path("readyz", views.readyz),
    path("metrics", views.metrics),
]

handler400 = views.bad_request
handler500 = server_error
