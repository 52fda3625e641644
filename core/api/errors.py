"""Convert exceptions into problem responses."""

import logging
from collections.abc import Iterator
from itertools import islice
from typing import Any

from django.core.exceptions import RequestDataTooBig, SuspiciousOperation
from django.db import IntegrityError, InterfaceError, OperationalError
from django.http import Http404, HttpResponse
from rest_framework import exceptions
from rest_framework.response import Response

from core import problems
from core.api.encoding import encode
from core.problems import Problem

logger = logging.getLogger(__name__)

RETRY_SECONDS = 5
# An error can quote the request, so these keep the reply small however large the request was.
MAX_ERRORS = 100
MAX_NAME_LENGTH = 100
MAX_DETAIL_LENGTH = 1000


def problem_response(problem: Problem) -> HttpResponse:
    return HttpResponse(
        encode(problem.as_json()),
        status=problem.status,
        content_type=problems.MEDIA_TYPE,
        headers=_headers(problem),
    )


def reply_with_problem(error: Exception, context: Any) -> Response | None:
    problem = as_problem(error)
    if problem is None:
        return None
    return Response(
        problem.as_json(),
        status=problem.status,
        content_type=problems.MEDIA_TYPE,
        headers=_headers(problem),
    )


def as_problem(error: Exception) -> Problem | None:
    match error:
        case Problem():
            return error
        case exceptions.ValidationError():
            return _invalid_fields(error.detail)
        case exceptions.NotAuthenticated() | exceptions.AuthenticationFailed():
            return problems.NotSignedIn("You are not signed in.")
        case Http404() | exceptions.NotFound():
            return problems.NotFound("Nothing was found at this URL.")
        case exceptions.PermissionDenied():
            return problems.Forbidden(
                str(error.detail), code="csrf_failed", next_step="Reload the page and try again."
            )
        case exceptions.APIException():
            return Problem(str(error.detail), code=error.default_code, status=error.status_code)
        case RequestDataTooBig():
            return problems.TooLarge("The request body is too large.")
        case SuspiciousOperation():
            return problems.Invalid(str(error))
        case IntegrityError():
            logger.warning("A database constraint rejected a write: %s", error)
            return problems.Conflict(
                "This conflicts with a record that was saved at the same time."
            )
        case OperationalError() | InterfaceError():
            logger.error("The database is not available: %s", error)
            return problems.Unavailable("The database is busy or unreachable.")
    return None


def _headers(problem: Problem) -> dict[str, str]:
    if problem.status == 401:
        return {"WWW-Authenticate": "Bearer"}
    if problem.status in {429, 503}:
        return {"Retry-After": str(problem.extensions.get("retry_after", RETRY_SECONDS))}
    return {}


def _invalid_fields(detail: Any) -> Problem:
    errors = list(islice(_flatten(detail, ()), MAX_ERRORS))
    first = errors[0]
    return problems.Invalid(
        first["detail"], code=first["code"], field=first["field"], errors=errors
    )


def _flatten(detail: Any, path: tuple[str, ...]) -> Iterator[dict[str, Any]]:
    if isinstance(detail, dict):
        for name, inner in detail.items():
            yield from _flatten(inner, path if name == "non_field_errors" else (*path, str(name)))
    elif isinstance(detail, list):
        for index, inner in enumerate(detail):
            yield from _flatten(inner, (*path, str(index)) if isinstance(inner, dict) else path)
    else:
        field = ".".join(name[:MAX_NAME_LENGTH] for name in path)
        yield {"field": field or None, "code": detail.code, "detail": detail[:MAX_DETAIL_LENGTH]}
