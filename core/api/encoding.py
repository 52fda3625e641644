"""JSON in and out."""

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
    """The address says what a reply is. Asking for a PDF by `Accept` too is no cause to refuse."""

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
            # Whatever is accepted may have to be journalled, and encoding nests less deeply.
            orjson.dumps([[[[body]]]])
        except (orjson.JSONDecodeError, orjson.JSONEncodeError) as error:
            raise Invalid(f"The body is not valid JSON: {error}.", code="malformed_json") from error
        if not isinstance(body, dict):
            raise Invalid("The body must be a JSON object.", code="malformed_json")
        return body
