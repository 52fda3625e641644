"""Refuses a write that would overwrite a change which its sender has not seen."""

from collections.abc import Mapping
from textwrap import shorten
from typing import Any

import orjson
from django.utils.http import parse_etags
from rest_framework import serializers
from rest_framework.request import Request

from core.api.encoding import encode
from core.api.inputs import reject_unknown_fields
from core.api.representation import field_names, represent
from core.api.views import etag
from core.journal.locks import lock
from core.problems import Conflict
from core.records import Record
from core.wording import listed

MAX_QUOTED_LENGTH = 300


def check_if_match(request: Request, record: Record) -> None:
    header = request.headers.get("If-Match")
    if header is None:
        return
    lock(record)
    # Compression marks an ETag as weak, but it still identifies the same revision.
    if not {"*", etag(record)} & {tag.removeprefix("W/") for tag in parse_etags(header)}:
        raise Conflict(
            f"The record has changed since you read it. Its ETag is now {etag(record)}.",
            code="changed_meanwhile",
            field="If-Match",
            status=412,
        )


def values_shown(model: type[Record], record: Record | None) -> dict[str, Any]:
    """Return a record's fields as a client reads them. With no record, each is null."""
    if record is None:
        return dict.fromkeys(field_names(model))
    shown: dict[str, Any] = orjson.loads(encode(represent(record)))
    return shown


def check_unchanged(
    saved: Mapping[str, Any], *, read: Mapping[str, Any], sent: Mapping[str, Any]
) -> None:
    """Refuse if a field has changed since it was read, except to the value that is being sent."""
    try:
        reject_unknown_fields(read, saved)
    except serializers.ValidationError as error:
        raise serializers.ValidationError({"if_unchanged": error.detail}) from None
    changed = [name for name, was in read.items() if saved[name] not in (was, sent.get(name, was))]
    if not changed:
        return
    first = saved[changed[0]]
    names = listed(name.replace("_", " ") for name in changed)
    detail = f"Someone has changed the {names} since you started, so yours was not saved."
    if changed == ["id"]:
        detail = "Someone has entered a newer one since you started, so yours was not saved."
    elif len(changed) == 1 and isinstance(first, str) and " " in first:
        detail += f" It now reads “{shorten(first, MAX_QUOTED_LENGTH, placeholder='…')}”."
    raise Conflict(
        detail,
        code="edit_conflict",
        field=changed[0],
        next_step="Compare the two, and then save the one that you want.",
        conflicts=[{"field": n, "saved": saved[n], "sent": sent.get(n)} for n in changed],
    )
