"""Compares a release with the journal, so that a row edited outside MACS never goes out."""

from collections.abc import Collection
from hashlib import sha256

import orjson

from core.api.encoding import encode
from core.api.representation import represent
from core.journal.chain import hash_event, head_of_chain
from core.journal.models import Event
from core.journal.work import pending_events
from core.records import Record
from incidents.base.attachments.models import Attachment
from mac.information.releases.models import WORDING_FIELDS, Release

# These are set when a release is drafted, and decide where it goes and what it replaces.
FIXED_FIELDS = ["is_exercise", "is_template", "corrects", "is_lifting"]
DECISION_FIELDS = [
    "release",
    "version",
    "agrees",
    "commander",
    "account",
    "jurisdictions",
    "topics",
]


def is_unaltered(release: Release) -> bool:
    """Return whether the wording, files and decisions are the ones that were journaled."""
    saved = release.versions.filter(version=release.version).first()
    if saved is None or any(getattr(saved, n) != getattr(release, n) for n in WORDING_FIELDS):
        return False
    decisions = [*release.approvals.all(), *release.eoc_approvals.all(), *release.clearances.all()]
    return (
        _is_as_created(saved, ["release", "version", *WORDING_FIELDS])
        and _is_as_created(release, FIXED_FIELDS)
        and all(_is_as_created(each, DECISION_FIELDS) for each in decisions)
        and all(_has_content(each["id"], each["sha256"]) for each in release.attachments)
    )


def _is_as_created(record: Record, names: Collection[str]) -> bool:
    event = Event.objects.filter(subject_id=record.id).order_by("seq").first()
    if event and event.hash != hash_event(event, head_of_chain(event.scope_id, before=event.seq)):
        return False
    event = event or next((e for e in pending_events() if e.subject_id == record.id), None)
    if event is None:
        return False
    journaled, stored = orjson.loads(event.data), orjson.loads(encode(represent(record)))
    return all(journaled[name] == stored[name] for name in names if name in journaled)


def _has_content(attachment_id: str, digest: str) -> bool:
    content = Attachment.objects.filter(id=attachment_id).values_list("file__content", flat=True)
    return [sha256(each).hexdigest() for each in content] == [digest]
