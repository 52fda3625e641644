"""JSON parsing and rendering."""

from collections.abc import Mapping
from typing import IO, Any

import orjson
from django.utils.functional import Promise
from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.parsers import BaseParser
from rest_framework.renderers import BaseRenderer

from core.problems import Invalid


def _translate(value: object) -> str:
    if isinstance(value, Promise):
        return str(value)
    raise TypeError(f"{type(value).__name__} has no JSON form")


def encode(value: Any) -> bytes:
    return orjson.dumps(value, default=_translate, option=orjson.OPT_UTC_Z)


class JSONRenderer(BaseRenderer):
    media_type = "application/json"
    format = "json"
    charset = None

    def render(
        self,
        data: Any,
        accepted_media_type: str | None = None,
        renderer_context: Mapping[str, Any] | None = None,
    ) -> bytes:
        return encode(data)


class AlwaysJSON(DefaultContentNegotiation):
    """Ignore the `Accept` header, because the URL decides the response format.

    Otherwise a client that sends `Accept: application/pdf` for a PDF would be rejected.
    """

    def select_renderer(self, request: Any, renderers: Any, format_suffix: Any = None) -> Any:
        return renderers[0], renderers[0].media_type


class JSONParser(BaseParser):
    media_type = "application/json"

    def parse(
        self,
        stream: IO[Any],
        media_type: str | None = None,
        parser_context: Mapping[str, Any] | None = None,
    ) -> dict[str, Any]:
        try:
            body = orjson.loads(stream.read().removeprefix(b"\xef\xbb\xbf"))
            # The body may end up in the journal, and orjson can parse deeper nesting than it can
            # encode. Check now that the body can be encoded, with a few levels to spare.
            orjson.dumps([[[[body]]]])
        except (orjson.JSONDecodeError, orjson.JSONEncodeError) as error:
            raise Invalid(f"The body is not valid JSON: {error}.", code="malformed_json") from error
        if not isinstance(body, dict):
            raise Invalid("The body must be a JSON object.", code="malformed_json")
        return body
