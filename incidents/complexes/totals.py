"""Totals across several incidents, with nothing counted twice."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import fsum
from uuid import UUID

from django.db.models import Count, Q, QuerySet, Sum

from incidents.base.incident.models import Incident
from incidents.logistics.requests.queries import estimated_cost
from incidents.operations.command.complex_parts.models import ComplexIncident, parts_of
from incidents.operations.command.situation.models import latest_reports
from incidents.operations.resources.check_ins.models import ON_SCENE, CheckIn


@dataclass(frozen=True)
class Totals:
    incidents: int
    units: int
    personnel: int
    acres: float
    estimated_cost: int


def with_parts(incident: Incident) -> QuerySet[Incident]:
    return Incident.objects.filter(
        Q(id=incident.id) | Q(id__in=parts_of(incident).values("incident"))
    )


def totals_of(incidents: QuerySet[Incident]) -> Totals:
    """Add up the figures of several incidents.

    Each unit and request belongs to only one incident. A complex's own situation report covers its
    member incidents, so its acreage counts only if they report none.
    """
    ids = set(incidents.values_list("id", flat=True))
    parts = ComplexIncident.objects.current().filter(incident__in=ids, complex__in=ids)
    complex_of = dict(parts.values_list("incident", "complex"))
    acres = dict(latest_reports(incidents).exclude(acres=None).values_list("incident", "acres"))
    on_scene = CheckIn.objects.filter(ON_SCENE, incident__in=ids)
    here = on_scene.aggregate(units=Count("id"), personnel=Sum("personnel", default=0))
    return add_up(ids, complex_of, acres, estimated_cost=estimated_cost(incident__in=ids), **here)


def add_up(
    ids: set[UUID], complex_of: dict[UUID, UUID], acres: Mapping[UUID, float | None], **sums: int
) -> Totals:
    reported_by_members = {complex_of[each] for each in acres.keys() & complex_of.keys()}
    return Totals(
        incidents=len(ids - set(complex_of.values())),
        acres=fsum(size or 0 for each, size in acres.items() if each not in reported_by_members),
        **sums,
    )
