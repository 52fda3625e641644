"""An archive is a zip file of one scope's journal, records and files, with a signed manifest."""

from datetime import datetime
from typing import Any, TypedDict
from uuid import UUID

from core.journal.models import Event
from core.journal.queries import represent_event
from core.journal.struck import is_removal
from core.records import Ref

KIND, FORMAT = "archive", 1
MANIFEST, SIGNATURE, JOURNAL = "manifest.json", "manifest.sig", "journal.jsonl"


class Checkpoint(TypedDict):
    """The last event of the scope's chain."""

    seq: int
    hash: str


class Manifest(TypedDict):
    kind: str
    format: int
    scope: str
    title: str
    made_at: str
    made_by: str
    public_key: str
    checkpoint: Checkpoint
    # The SHA-256 hash of every other file in the zip.
    files: dict[str, str]


def records_member(kind: str) -> str:
    return f"records/{kind}.json"


def as_entry(event: Event) -> dict[str, Any]:
    """Serialize an event as the API does, but keep `data` as the exact text that was hashed."""
    return represent_event(event) | {"data": event.data}


def as_event(entry: dict[str, Any]) -> Event:
    scope, subject = Ref.parse(entry["scope"]), Ref.parse(entry["subject"])
    plain = ("seq", "type", "actor_name", "on_behalf_of_name", "summary", "data", "hash")
    return Event(
        scope_kind=scope.kind,
        scope_id=scope.id,
        subject_kind=subject.kind,
        subject_id=subject.id,
        **{name: entry[name] for name in plain},
        **{f"{name}_id": entry[name] and UUID(entry[name]) for name in ("actor", "on_behalf_of")},
        **{name: datetime.fromisoformat(entry[name]) for name in ("occurred_at", "recorded_at")},
    )


def apply_event(records: dict[str, dict[UUID, str]], event: Event) -> None:
    """Keep each record's latest state, by kind and id. A struck one is only in the journal."""
    latest = records[event.subject_kind]
    latest[event.subject_id] = event.data
    if is_removal(event):
        del latest[event.subject_id]
