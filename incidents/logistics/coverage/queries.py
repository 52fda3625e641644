from uuid import UUID

from django.db.models import QuerySet

from agencies.inventory.models import Resource
from incidents.base import oversight
from incidents.base.incident.commitments import competing_with
from incidents.base.incident.models import Incident
from incidents.operations.resources.check_ins.models import COMMITTED, CheckIn


def fleet_of(
    agency_id: UUID | None, kind: str, incident: Incident | None = None
) -> QuerySet[Resource]:
    """Return the agency's units in service that this incident, or any real one, could use."""
    fleet = Resource.objects.filter(agency=agency_id, kind=kind, is_in_service=True)
    return fleet if incident and incident.is_exercise else fleet.filter(is_exercise_only=False)


def at_home(fleet: QuerySet[Resource], incident: Incident | None = None) -> QuerySet[Resource]:
    """Leave out the units that are away, as far as this incident or any real one is concerned."""
    away = CheckIn.objects.filter(COMMITTED, competing_with(incident), person=None)
    at_bases = oversight.units_at_bases(bool(incident and incident.is_exercise))
    return fleet.exclude(id__in=away.values("resource")).exclude(id__in=at_bases)
