"""What goes wrong in a way that the caller can act on, shaped as RFC 9457 problems."""

from http import HTTPStatus
from typing import Any

MEDIA_TYPE = "application/problem+json"


class Problem(Exception):
    status = 400
    code = "invalid"
    next_step = "Correct it and send it again."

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
    """The input could never be right."""


class NotSignedIn(Problem):
    status = 401
    code = "not_authenticated"
    next_step = "Sign in, or send a current token as `Authorization: Bearer TOKEN`."


class Forbidden(Problem):
    status = 403
    code = "forbidden"
    next_step = "Ask someone who has that right."


class NotFound(Problem):
    """Missing or not to be seen: the caller cannot tell which."""

    status = 404
    code = "not_found"
    next_step = "Check the address and the id, or ask for access."


class Conflict(Problem):
    """The input does not fit the facts as they stand."""

    status = 409
    code = "conflict"
    next_step = "Look at the record as it is now, then decide."


class TooLarge(Problem):
    status = 413
    code = "too_large"
    next_step = "Send less at a time."


class TooMany(Problem):
    status = 429
    code = "rate_limited"
    next_step = "Wait, then try again."


class Unavailable(Problem):
    status = 503
    code = "unavailable"
    next_step = "Try again shortly. Send the same Idempotency-Key, so that it is recorded once."
