"""Finds an incident's jurisdictions and time zone."""

from collections.abc import Iterable
from uuid import UUID

from django.db.models import QuerySet

from agencies.jurisdictions.home import home_jurisdiction, installation_zone
from agencies.jurisdictions.models import Boundary, Jurisdiction
from agencies.jurisdictions.queries import lineage, touched_by
from core.accounts.models import Account
from core.prepared import fetch
from incidents.base.incident.models import Incident, Perimeter


def locate(incident: Incident, perimeter: Perimeter | None) -> set[Jurisdiction]:
    found = touched_by(perimeter.geometry) if perimeter else set()
    if incident.latitude is not None:
        point = {"type": "Point", "coordinates": [incident.longitude, incident.latitude]}
        found |= touched_by(point)
    if incident.origin and not any(incident.origin in lineage(each) for each in found):
        found.add(incident.origin)
    is_mapped = perimeter is not None or incident.latitude is not None
    return found or _lead_agency_jurisdiction(incident) or _by_default(incident, is_mapped)


def inherited_jurisdiction(incident: Incident, opener: Account | None) -> Jurisdiction | None:
    """Return the county that a new incident inherits. An agency from elsewhere inherits none."""
    home = home_jurisdiction(opener)
    if home is None or incident.agency is None:
        return home
    held = incident.agency.authorities.current().select_related("jurisdiction")
    places = [each.jurisdiction for each in held]
    is_local = any(home in lineage(each) or each in lineage(home) for each in places)
    return home if is_local or not places else None


def stored_jurisdictions(incident: Incident) -> list[Jurisdiction]:
    """Return the incident's stored jurisdictions."""
    return fetch(
        lambda i: Jurisdiction.objects.filter(incidents=i).select_related("parent"), incident
    )


def default_time_zone(incident: Incident, jurisdictions: Iterable[Jurisdiction]) -> str:
    in_order = sorted(jurisdictions, key=lambda each: (each != incident.origin, each.code))
    zones = [above.time_zone for each in in_order for above in lineage(each)]
    zones.append(incident.agency.time_zone if incident.agency else "")
    return next(filter(None, zones), "") or installation_zone()


def _by_default(incident: Incident, is_mapped: bool) -> set[Jurisdiction]:
    """A point or a perimeter that missed the county's boundary shows that it is somewhere else."""
    county = incident.default_jurisdiction
    if county is None or (is_mapped and Boundary.objects.filter(jurisdiction=county).exists()):
        return set()
    return {county}


def _lead_agency_jurisdiction(incident: Incident) -> set[Jurisdiction]:
    """For an incident with no known location, use its lead agency's jurisdiction if only one."""
    if incident.agency_id is None:
        return set()
    homes = fetch(_first_two_jurisdictions, incident.agency_id)
    return set(homes) if len(homes) == 1 else set()


def _first_two_jurisdictions(agency_id: UUID) -> QuerySet[Jurisdiction]:
    held = {"authorities__agency": agency_id, "authorities__ended_at": None}
    return Jurisdiction.objects.filter(**held).distinct()[:2]
