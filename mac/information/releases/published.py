"""Reads what was published from the journal, so that the public never gets a later SQL edit."""

import logging
from collections.abc import Collection, Iterable
from typing import Any
from uuid import UUID

import orjson

from core.journal.chain import intact_events
from core.journal.models import Event
from core.journal.work import pending_events
from core.records import Record
from mac.information.releases.models import WORDING_FIELDS, Release

logger = logging.getLogger(__name__)

PUBLISHED = "release.published"
ENDINGS = ["release.corrected", "release.retracted"]
_SET_AT_PUBLICATION = [
    *WORDING_FIELDS,
    "issuer",
    "published_at",
    "is_exercise",
    "corrects",
    "is_lifting",
]
_SET_AT_ENDING = ["status", "retracted_at", "replaced_by"]


def published_states(release_ids: Collection[UUID]) -> dict[UUID, dict[str, Any]]:
    """Return each release's public fields, unless the journal has no publication of it.

    A later event, such as a merge, copies the row as it then is, so it proves no wording.
    """
    events = Event.objects.filter(subject_id__in=release_ids, type__in=[PUBLISHED, *ENDINGS])
    # The action in progress may itself have corrected or retracted the release.
    pending = [e for e in pending_events() if e.type in ENDINGS and e.subject_id in release_ids]
    states: dict[UUID, dict[str, Any]] = {}
    for event in [*intact_events(events), *pending]:
        data, names = orjson.loads(event.data), _SET_AT_ENDING
        if event.type == PUBLISHED:
            states[event.subject_id], names = {}, _SET_AT_PUBLICATION + _SET_AT_ENDING
        if event.subject_id in states:
            states[event.subject_id] |= {name: data[name] for name in names if name in data}
    return states


def as_published(releases: Iterable[Release]) -> list[Release]:
    """Undo any edit in memory, and leave out a release that was never published here."""
    releases = list(releases)
    states, kept = published_states([each.id for each in releases]), []
    for release in releases:
        state = states.get(release.id)
        edits = edited_fields(release, state or {})
        if state is None or edits:
            report_edit(release)
        # The site for exercises is separate, and this release was loaded for the wrong one.
        if state is not None and "is_exercise" not in edits:
            for name, value in edits.items():
                setattr(release, name, value)
            kept.append(release)
    return kept


def is_as_published(release: Release) -> bool:
    state = published_states([release.id]).get(release.id)
    return state is not None and not edited_fields(release, state)


def edited_fields(record: Record, state: dict[str, Any]) -> dict[str, Any]:
    """Return the journal's value of each column in which the record differs from it."""
    journaled = {
        field.attname: field.to_python(state[field.name])
        for field in record._meta.fields
        if field.name in state
    }
    return {name: value for name, value in journaled.items() if getattr(record, name) != value}


def report_edit(record: Record) -> None:
    logger.error("%s does not match the journal. Run `macs verify`.", record.ref)
