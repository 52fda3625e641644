"""Which incident a row tells of: one that is stored, one in an earlier row, or a new one."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime, timedelta
from hashlib import sha256
from typing import Any
from uuid import UUID

from core.geometry import distance_km
from core.imports.lines import Line
from core.tables.columns import fold
from incidents.register.models import Incident

NEAR_KM = 5
# Reports further apart than this, with no start to go by, are of different incidents.
LONGEST_SILENCE = timedelta(days=60)
Key = UUID | str


@dataclass
class Known:
    key: Key
    incident: Incident
    # The county or the city, which only a file gives. None for one that is stored.
    place: str | None
    heard_at: datetime | None


class Matcher:
    def __init__(self) -> None:
        self.stored: dict[Key, Incident] = {}
        self._by_key: dict[Key, Incident] = {}
        self._by_name: dict[str, list[Known]] = defaultdict(list)
        for each in Incident.objects.select_related("agency", "origin").order_by("created_at"):
            keys: list[Key] = [each.id, *filter(None, [plain_id(each.external_id)])]
            self.stored |= dict.fromkeys(keys, each)
            self._by_key |= dict.fromkeys([*keys, each.number], each)
            self._by_name[fold(each.name)].append(Known(each.id, each, None, each.started_at))

    def key_of(self, line: Line, details: dict[str, Any], as_of: datetime | None) -> Key:
        """The id of one that is stored or was exported, or else the external id to give it."""
        told, own_id = Incident(**details), line.id()
        if own_id in self.stored:
            return own_id
        if external_id := plain_id(line.key("external_id")):
            key: Key = self._made_unique(external_id, told, line)
        else:
            key = own_id or self._by_likeness(told, fold(line.known("place")), as_of)
        known = self._by_key.setdefault(key, told)
        return key if known._state.adding else known.id

    def _made_unique(self, external_id: str, told: Incident, line: Line) -> str:
        """Each agency numbers its own incidents, and begins again each year."""
        other = self._by_key.get(external_id)
        if other is None or len(external_id) >= len(str(told.id)):
            return external_id
        years = {each.started_at.year for each in (told, other) if each.started_at}
        agencies = {told.agency_id, other.agency_id} - {None}
        if fold(other.name) == fold(told.name) or max(len(years), len(agencies)) < 2:
            if fold(other.name) != fold(told.name):
                line.warn("external_id", f"{other} has this id, so they are taken as one.")
            return external_id
        parts = [
            external_id,
            told.started_at and told.started_at.year,
            told.agency and told.agency.code,
        ]
        return plain_id(" ".join(str(each) for each in parts if each))

    def _by_likeness(self, told: Incident, place: str, as_of: datetime | None) -> str | UUID:
        when = told.started_at or as_of
        said = [told.name, when and when.timestamp(), place, told.location, told.latitude]
        key = sha256(repr([*said, told.agency and told.agency.code]).encode()).hexdigest()
        namesakes = self._by_name[fold(told.name)]
        alike = (e for e in namesakes if e.key == key or _is_alike(told, place, when, e))
        known = None if key in self.stored else next(alike, None)
        if known is None:
            namesakes.insert(0, known := Known(key, told, place, when))
        known.heard_at = when or known.heard_at
        return known.key


def plain_id(external_id: str) -> str:
    """IRWIN writes one id in either case, with braces or without."""
    return " ".join(external_id.split()).strip("{}").lower()


def _is_alike(told: Incident, place: str, when: datetime | None, known: Known) -> bool:
    other = known.incident
    if told.started_at:
        is_then = told.started_at == other.started_at
    elif when and known.heard_at:
        is_then = abs(when - known.heard_at) <= LONGEST_SILENCE
    else:
        # A name alone never claims an incident that is stored.
        is_then = known.place is not None and when == known.heard_at
    pairs = [(told.agency_id, other.agency_id), (fold(told.location), fold(other.location))]
    if not is_then or any(mine and theirs and mine != theirs for mine, theirs in pairs):
        return False
    if told.latitude is None or other.latitude is None:
        return place == (known.place or "")
    return bool(
        distance_km(told.latitude, told.longitude, other.latitude, other.longitude) <= NEAR_KM
    )
