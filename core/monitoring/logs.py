"""Log formatting: one line of JSON per entry, with the request id and without secrets."""

import logging
import re
from contextvars import ContextVar
from datetime import UTC, datetime

import orjson

request_id: ContextVar[str | None] = ContextVar("request_id", default=None)

SECRETS = re.compile(
    r"(?<=macs_)[\w-]{40,}"  # A token
    r"|(?:(?<=/join/)|(?<=/setup/)|(?<=/arrive/)|(?<=/answer/)|(?<=/calendar/))[\w:-]{20,}"
    r"|(?<=://)[^/@\s]*:[^/\s]+(?=@)"  # A password in a URL
)
# The fields that a log entry can pass in `extra`.
DETAILS = ["method", "route", "status", "milliseconds", "account"]


class JSONLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        # Django logs a failure after the middleware has finished, so also look for the id on the
        # request.
        request = getattr(record, "request", None)
        entry = {
            "time": datetime.fromtimestamp(record.created, UTC),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": record.getMessage(),
            "request_id": request_id.get() or getattr(request, "id", None),
            **{name: getattr(record, name, None) for name in DETAILS},
            "exception": record.exc_info and self.formatException(record.exc_info),
        }
        redacted = {
            name: SECRETS.sub("[hidden]", value).encode(errors="replace").decode()
            if isinstance(value, str)
            else value
            for name, value in entry.items()
            if value is not None
        }
        return orjson.dumps(redacted, default=str, option=orjson.OPT_UTC_Z).decode()
