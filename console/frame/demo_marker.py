"""Distinguishes the demo database from a real one."""

from pathlib import Path
from uuid import UUID

from django.conf import settings
from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject

from core.accounts.models import Account


def write(administrator_id: UUID) -> None:
    _path().write_text(str(administrator_id))


def is_demo_database() -> bool:
    """Whether this is the demo database.

    The marker file holds the demo administrator's id, so it does not match a different database
    that is put in the folder later.
    """
    try:
        administrator_id = UUID(_path().read_text())
    except (FileNotFoundError, ValueError):
        return False
    return Account.objects.filter(pk=administrator_id).exists()


def demo_notice(request: HttpRequest) -> dict[str, object]:
    return {"is_demo": SimpleLazyObject(is_demo_database)}


def _path() -> Path:
    return Path(settings.DATA_FOLDER, "demo.marker")
