"""A backup is a zip file of a manifest, each table as JSON lines, and the data folder's keys.

Each line is one row, written as a JSON array.
"""

import re
from base64 import b64encode
from datetime import timedelta
from decimal import Decimal
from typing import Any, TypedDict

import orjson
from django.apps.registry import Apps
from django.db.models import Model
from django.utils.duration import duration_iso_string

FORMAT = 1
MANIFEST = "manifest.json"
BACKED_UP_FILE = re.compile(r"\w+\.(key|marker)")
# These apps are not backed up. Migrations fill the first two, and users can sign in again.
EXCLUDED_APPS = {"auth", "contenttypes", "sessions"}


class Table(TypedDict):
    columns: list[str]
    rows: int


class Manifest(TypedDict):
    kind: str
    format: int
    made_at: str
    migrations: list[tuple[str, str]]
    tables: dict[str, Table]
    files: list[str]


def tables_in(models: Apps) -> dict[str, type[Model]]:
    """Return the models to back up or restore, by label.

    Pass the historical models for the backup's migrations, not the current models.
    """
    return {
        model._meta.label_lower: model
        for model in models.get_models(include_auto_created=True)
        if model._meta.app_label not in EXCLUDED_APPS and not model._meta.proxy
    }


def as_line(row: tuple[Any, ...]) -> bytes:
    """Encode a row, with each value in a form that its field's `to_python` can read."""
    return orjson.dumps(row, default=_as_text, option=orjson.OPT_APPEND_NEWLINE)


def _as_text(value: object) -> str:
    if isinstance(value, bytes | memoryview):
        return b64encode(value).decode()
    if isinstance(value, timedelta):
        return duration_iso_string(value)
    if isinstance(value, Decimal):
        return str(value)
    raise TypeError(type(value))
