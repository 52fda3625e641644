"""Errors that the caller can act on, in the RFC 9457 problem format."""

from http import HTTPStatus
from typing import Any

MEDIA_TYPE = "application/problem+json"


class Problem(Exception):
    status = 400
    code = "invalid"
    next_step = "Correct the problem and try again."

    def __init__(
        self,
        detail: str,
        *,
        code: str | None = None,
        field: str | None = None,
        next_step: str | None = None,
        status: int | None = None,
        **extensions: Any,
    ) -> None:
        super().__init__(detail)
        self.detail = detail
        self.field = field
        self.code = code or self.code
        self.next_step = next_step or self.next_step
        self.status = status or self.status
        self.extensions = extensions

    def as_json(self) -> dict[str, Any]:
        return {
            "type": "about:blank",
            "title": HTTPStatus(self.status).phrase,
            "status": self.status,
            "code": self.code,
            "detail": self.detail,
            "field": self.field,
            "next_step": self.next_step,
            **self.extensions,
        }


class Invalid(Problem):
    """The input is invalid, regardless of the current data."""


class NotSignedIn(Problem):
    status = 401
    code = "not_authenticated"
    next_step = "Sign in, or send a current token as `Authorization: Bearer TOKEN`."


class Forbidden(Problem):
    status = 403
    code = "forbidden"
    next_step = "Ask someone who has that permission."


class NotFound(Problem):
    """The record does not exist, or the caller may not see it. The response does not say which."""

    status = 404
    code = "not_found"
    next_step = "Check the URL and the id, or ask for access."


class Conflict(Problem):
    """The input conflicts with the current data."""

    status = 409
    code = "conflict"
    next_step = "Review the current record before you try again."


class TooLarge(Problem):
    status = 413
    code = "too_large"
    next_step = "Send less data at a time."


class TooMany(Problem):
    status = 429
    code = "rate_limited"
    next_step = "Wait, then try again."


class Unavailable(Problem):
    status = 503
    code = "unavailable"
    next_step = "Try again shortly. Send the same Idempotency-Key to avoid a duplicate entry."
