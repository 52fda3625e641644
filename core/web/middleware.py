import logging
import re
import time
from collections.abc import Callable
from secrets import token_hex

from django.conf import settings
from django.core.exceptions import DisallowedHost
from django.http import HttpRequest, HttpResponseBase
from rest_framework.permissions import SAFE_METHODS

from core.accounts.models import Account
from core.api.errors import problem_response
from core.monitoring.logs import request_id
from core.monitoring.metrics import request_seconds
from core.problems import Invalid

View = Callable[[HttpRequest], HttpResponseBase]

logger = logging.getLogger("macs.requests")

REQUEST_ID = "X-Request-ID"
PLAIN_ID = re.compile(r"[\w-]{8,64}", re.ASCII)
POLICY = (
    "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'self'; "
    "frame-ancestors 'none'; img-src 'self' data:"
)


def observe(get_response: View) -> View:
    """Give each request an id. Count and log it by route, because a URL can contain a secret."""

    def watch(request: HttpRequest) -> HttpResponseBase:
        given, began = request.headers.get(REQUEST_ID, ""), time.perf_counter()
        name = vars(request)["id"] = given if PLAIN_ID.fullmatch(given) else token_hex(8)
        reset = request_id.set(name)
        try:
            response = get_response(request)
            response[REQUEST_ID], seconds = name, time.perf_counter() - began
            kind = "read" if request.method in SAFE_METHODS else "write"
            request_seconds.labels(kind, response.status_code).observe(seconds)
            if logger.isEnabledFor(logging.INFO):
                logger.info("A request", extra=_log_fields(request, response, seconds))
        finally:
            request_id.reset(reset)
        return response

    return watch


def _log_fields(
    request: HttpRequest, response: HttpResponseBase, seconds: float
) -> dict[str, object]:
    # Log the account only if it is already loaded, to avoid a query.
    account = vars(request).get("_cached_user") or vars(request).get("user")
    return {
        "method": request.method,
        "route": request.resolver_match and request.resolver_match.route,
        "status": response.status_code,
        "milliseconds": round(1000 * seconds, 1),
        "account": account.pk if issubclass(type(account), Account) and account else None,
    }


def content_security_policy(get_response: View) -> View:
    def add_policy(request: HttpRequest) -> HttpResponseBase:
        response = get_response(request)
        policy = f"{POLICY} {settings.TILE_ORIGIN}".rstrip()
        response.headers.setdefault("Content-Security-Policy", policy)
        return response

    return add_policy


def check_address(get_response: View) -> View:
    """Reject unknown host names, and null characters, which the database would not accept."""

    def check(request: HttpRequest) -> HttpResponseBase:
        try:
            request.get_host()
        except DisallowedHost:
            next_step = "Set MACS_URL or MACS_ALLOWED_HOSTS on the server."
            detail = "MACS is not configured for this host name."
            return problem_response(Invalid(detail, code="unknown_host", next_step=next_step))
        for name, values in request.GET.lists():
            if "\0" in "".join(values):
                return problem_response(Invalid("Null characters are not allowed.", field=name))
        return get_response(request)

    return check
