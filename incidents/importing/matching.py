"""Matches an imported row to a stored incident, an incident in an earlier row, or a new one."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime, timedelta
from hashlib import sha256
from typing import Any
from uuid import UUID

from core.geometry import distance_km
from core.imports.lines import Line
from core.tables.columns import fold
from incidents.base.incident.models import Incident

NEAR_KM = 5
# Reports with no start time that are further apart than this belong to different incidents.
MAX_REPORT_GAP = timedelta(days=60)
Key = UUID | str


@dataclass
class KnownIncident:
    key: Key
    incident: Incident
    # The county or city, which only an imported file provides. None for a stored incident.
    place: str | None
    heard_at: datetime | None


class Matcher:
    def __init__(self) -> None:
        self.stored: dict[Key, Incident] = {}
        self._by_key: dict[Key, Incident] = {}
        self._by_name: dict[str, list[KnownIncident]] = defaultdict(list)
        for each in Incident.objects.select_related("agency", "origin").order_by("created_at"):
            keys: list[Key] = [each.id, *filter(None, [normalize_id(each.external_id)])]
            self.stored |= dict.fromkeys(keys, each)
            self._by_key |= dict.fromkeys([*keys, each.number], each)
            if not each.struck_at:
                known = KnownIncident(each.id, each, None, each.started_at)
                self._by_name[fold(each.name)].append(known)

    def key_of(self, line: Line, details: dict[str, Any], as_of: datetime | None) -> Key:
        """Return the id of a stored or exported incident, or else the external id to assign."""
        incoming, own_id = Incident(**details), line.id()
        if own_id in self.stored:
            return own_id
        if external_id := normalize_id(line.key("external_id")):
            key: Key = self._made_unique(external_id, incoming, line)
        else:
            key = own_id or self._match_by_similarity(incoming, fold(line.known("place")), as_of)
        known = self._by_key.setdefault(key, incoming)
        return key if known._state.adding else known.id

    def _made_unique(self, external_id: str, incoming: Incident, line: Line) -> str:
        """Add the year and agency to an id if needed, since agencies restart numbering yearly."""
        other = self._by_key.get(external_id)
        if other is None or len(external_id) >= len(str(incoming.id)):
            return external_id
        years = {each.started_at.year for each in (incoming, other) if each.started_at}
        agencies = {incoming.agency_id, other.agency_id} - {None}
        if fold(other.name) == fold(incoming.name) or max(len(years), len(agencies)) < 2:
            if fold(other.name) != fold(incoming.name):
                line.warn(
                    "external_id", f"{other} has this ID, so they are treated as one incident."
                )
            return external_id
        parts = [
            external_id,
            incoming.started_at and incoming.started_at.year,
            incoming.agency and incoming.agency.code,
        ]
        return normalize_id(" ".join(str(each) for each in parts if each))

    def _match_by_similarity(
        self, incoming: Incident, place: str, as_of: datetime | None
    ) -> str | UUID:
        when = incoming.started_at or as_of
        identity = [
            incoming.name,
            when and when.timestamp(),
            place,
            incoming.location,
            incoming.latitude,
        ]
        key = sha256(
            repr([*identity, incoming.agency and incoming.agency.code]).encode()
        ).hexdigest()
        same_name = self._by_name[fold(incoming.name)]
        alike = (e for e in same_name if e.key == key or _is_similar(incoming, place, when, e))
        known = None if key in self.stored else next(alike, None)
        if known is None:
            same_name.insert(0, known := KnownIncident(key, incoming, place, when))
        known.heard_at = when or known.heard_at
        return known.key


def normalize_id(external_id: str) -> str:
    """Normalize an id. IRWIN writes ids in upper or lower case, with or without braces."""
    return " ".join(external_id.split()).strip("{}").lower()


def _is_similar(
    incoming: Incident, place: str, when: datetime | None, known: KnownIncident
) -> bool:
    other = known.incident
    if incoming.started_at:
        is_same_time = incoming.started_at == other.started_at
    elif when and known.heard_at:
        is_same_time = abs(when - known.heard_at) <= MAX_REPORT_GAP
    else:
        # A name alone is never enough to match a stored incident.
        is_same_time = known.place is not None and when == known.heard_at
    pairs = [(incoming.agency_id, other.agency_id), (fold(incoming.location), fold(other.location))]
    if not is_same_time or any(mine and theirs and mine != theirs for mine, theirs in pairs):
        return False
    if incoming.latitude is None or other.latitude is None:
        return place == (known.place or "")
    return bool(
        distance_km(incoming.latitude, incoming.longitude, other.latitude, other.longitude)
        <= NEAR_KM
    )
