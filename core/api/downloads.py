from collections.abc import Callable
from typing import Any, TypeVar

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema

F = TypeVar("F", bound=Callable[..., Any])


def download(content: bytes, name: str, media_type: str, *, inline: bool = False) -> HttpResponse:
    """Return a file response. Use `inline` only for files that MACS itself generated."""
    printable = "".join(each if each.isprintable() and each not in "/\\" else " " for each in name)
    disposition = content_disposition_header(not inline, printable) or ""
    headers = {"Content-Disposition": disposition, "Cache-Control": "private, no-cache"}
    return HttpResponse(content, content_type=media_type, headers=headers)


def replies_with_file(*media_types: str, **described: Any) -> Callable[[F], F]:
    return extend_schema(
        responses={(200, each): OpenApiTypes.BINARY for each in media_types}, **described
    )
