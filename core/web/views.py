"""Health checks, the API browser, and fallback error responses."""

from typing import Any

from django.db import DatabaseError, InterfaceError
from django.http import HttpRequest, HttpResponse
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_safe
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from prometheus_client import CONTENT_TYPE_PLAIN_0_0_4, generate_latest

from core.accounts.queries import token_in_header
from core.api.errors import problem_response
from core.journal.queries import read_cursor
from core.monitoring.metrics import registry
from core.problems import Forbidden, Invalid, NotFound, Problem, Unavailable
from core.web.middleware import POLICY


@require_safe
def healthz(request: HttpRequest) -> HttpResponse:
    return HttpResponse("ok\n", content_type="text/plain")


@require_safe
def readyz(request: HttpRequest) -> HttpResponse:
    try:
        read_cursor()
    except (DatabaseError, InterfaceError):
        return problem_response(Unavailable("The database is unreachable."))
    return HttpResponse("ok\n", content_type="text/plain")


@require_safe
def metrics(request: HttpRequest) -> HttpResponse:
    try:
        if not token_in_header(request.headers.get("Authorization", "")).bearer.has_admin_access:
            raise Forbidden(
                "This requires a MACS administrator's token. A read-only token is enough."
            )
    except Problem as problem:
        return problem_response(problem)
    return HttpResponse(generate_latest(registry), content_type=CONTENT_TYPE_PLAIN_0_0_4)


class SchemaView(SpectacularAPIView):
    """The OpenAPI document: JSON, or YAML for a client that asks for it."""

    renderer_classes = list(reversed(SpectacularAPIView.renderer_classes))


class SchemaBrowser(SpectacularSwaggerSplitView):
    def dispatch(self, *args: Any, **kwargs: Any) -> Any:
        response = super().dispatch(*args, **kwargs)
        response["Content-Security-Policy"] = f"{POLICY}; style-src 'self' 'unsafe-inline'"
        return response


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    return problem_response(Invalid("The request is malformed, or has too many parts."))


@csrf_exempt
def no_such_route(request: HttpRequest, exception: Exception | None = None) -> HttpResponse:
    hint = "" if request.path.endswith("/") else " API URLs end with a slash."
    return problem_response(NotFound(f"Nothing was found at this URL.{hint}"))


def server_error(request: HttpRequest) -> HttpResponse:
    return problem_response(
        Problem(
            "MACS had an internal error. The details are in the server log.",
            code="server_error",
            status=500,
            next_step=Unavailable.next_step,
        )
    )
