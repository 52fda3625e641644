"""Which jurisdictions an incident is in, and so what time it is there."""

from collections.abc import Iterable

from django.conf import settings

from agencies.jurisdictions.models import Jurisdiction
from agencies.jurisdictions.queries import lineage, touched_by
from incidents.register.models import Incident
from incidents.situation.models import Perimeter


def locate(incident: Incident, perimeter: Perimeter | None) -> set[Jurisdiction]:
    found = touched_by(perimeter.geometry) if perimeter else set()
    if incident.latitude is not None:
        point = {"type": "Point", "coordinates": [incident.longitude, incident.latitude]}
        found |= touched_by(point)
    if incident.origin and not any(incident.origin in lineage(each) for each in found):
        found.add(incident.origin)
    return found or _home_of_lead_agency(incident)


def default_time_zone(incident: Incident, jurisdictions: Iterable[Jurisdiction]) -> str:
    in_order = sorted(jurisdictions, key=lambda each: (each != incident.origin, each.code))
    zones = [above.time_zone for each in in_order for above in lineage(each)]
    zones.append(incident.agency.time_zone if incident.agency else "")
    return next(filter(None, zones), settings.DEFAULT_INCIDENT_TIME_ZONE)


def _home_of_lead_agency(incident: Incident) -> set[Jurisdiction]:
    """An incident that cannot be placed is taken to be in its lead agency's only jurisdiction."""
    if incident.agency_id is None:
        return set()
    homes = set(
        Jurisdiction.objects.filter(
            authorities__agency=incident.agency_id, authorities__ended_at=None
        ).distinct()[:2]
    )
    return homes if len(homes) == 1 else set()
