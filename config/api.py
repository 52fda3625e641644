"""Every route under /api/v1/. The capabilities register theirs with `core.api.routing`."""

from django.urls import path, re_path
from rest_framework.routers import SimpleRouter

from core.api.routing import NESTED_ROUTES, VIEW_SETS
from core.corrections.amend_routes import add_amend_routes
from core.corrections.strike_route import add_strike_routes
from core.web import views

ROUTES = dict(sorted(VIEW_SETS.items()))
INCIDENT_ROUTES = NESTED_ROUTES["incidents"]

add_amend_routes()
add_strike_routes(ROUTES.values())

router = SimpleRouter(use_regex_path=False)
for prefix, view_set in ROUTES.items():
    router.register(prefix, view_set, basename=prefix)

app_name = "api"
urlpatterns = [
    path("schema/", views.SchemaView.as_view(), name="schema"),
    path("docs/", views.SchemaBrowser.as_view(url_name="api:schema"), name="docs"),
    *router.urls,
    *(
        path(f"{prefix}/<uuid:id>/{route}", view_set.as_view({"get": method}), name=name)
        for prefix, nested in NESTED_ROUTES.items()
        for route, view_set, method, name in sorted(nested, key=lambda each: each.path)
    ),
    re_path("", views.no_such_route),
]
