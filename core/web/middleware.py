from collections.abc import Callable

from django.conf import settings
from django.core.exceptions import DisallowedHost
from django.http import HttpRequest, HttpResponseBase

from core.api.errors import problem_response
from core.problems import Invalid

View = Callable[[HttpRequest], HttpResponseBase]

POLICY = (
    "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'self'; "
    "frame-ancestors 'none'; img-src 'self' data:"
)


def content_security_policy(get_response: View) -> View:
    def add_policy(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        policy = f"{POLICY} {settings.TILE_ORIGIN}".rstrip()
        response.headers.setdefault("Content-Security-Policy", policy)
        return response

    return add_policy


def check_address(get_response: View) -> View:
    """Refuse a host that is not ours, and text that no database would take."""

    def check(request: HttpRequest) -> HttpResponseBase:
        try:
            request.get_host()
        except DisallowedHost:
            next_step = "Set MACS_URL or MACS_ALLOWED_HOSTS on the server."
            detail = "MACS does not answer to this host name."
            return problem_response(Invalid(detail, code="unknown_host", next_step=next_step))
        for name, values in request.GET.lists():
            if "\0" in "".join(values):
                return problem_response(Invalid("Null characters are not allowed.", field=name))
        return get_response(request)

    return check
