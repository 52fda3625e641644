"""Finds an incident's jurisdictions and time zone."""

from collections.abc import Iterable
from uuid import UUID

from django.conf import settings
from django.db.models import QuerySet

from agencies.jurisdictions.models import Jurisdiction
from agencies.jurisdictions.queries import lineage, touched_by
from core.prepared import fetch
from incidents.base.incident.models import Incident, Perimeter


def locate(incident: Incident, perimeter: Perimeter | None) -> set[Jurisdiction]:
    found = touched_by(perimeter.geometry) if perimeter else set()
    if incident.latitude is not None:
        point = {"type": "Point", "coordinates": [incident.longitude, incident.latitude]}
        found |= touched_by(point)
    if incident.origin and not any(incident.origin in lineage(each) for each in found):
        found.add(incident.origin)
    return found or _lead_agency_jurisdiction(incident)


def stored_jurisdictions(incident: Incident) -> list[Jurisdiction]:
    """Return the incident's stored jurisdictions."""
    return fetch(
        lambda i: Jurisdiction.objects.filter(incidents=i).select_related("parent"), incident
    )


def default_time_zone(incident: Incident, jurisdictions: Iterable[Jurisdiction]) -> str:
    in_order = sorted(jurisdictions, key=lambda each: (each != incident.origin, each.code))
    zones = [above.time_zone for each in in_order for above in lineage(each)]
    zones.append(incident.agency.time_zone if incident.agency else "")
    return next(filter(None, zones), settings.DEFAULT_INCIDENT_TIME_ZONE)


def _lead_agency_jurisdiction(incident: Incident) -> set[Jurisdiction]:
    """For an incident with no known location, use its lead agency's jurisdiction if only one."""
    if incident.agency_id is None:
        return set()
    homes = fetch(_first_two_jurisdictions, incident.agency_id)
    return set(homes) if len(homes) == 1 else set()


def _first_two_jurisdictions(agency_id: UUID) -> QuerySet[Jurisdiction]:
    held = {"authorities__agency": agency_id, "authorities__ended_at": None}
    return Jurisdiction.objects.filter(**held).distinct()[:2]
