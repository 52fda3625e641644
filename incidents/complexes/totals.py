"""Totals across several incidents, with nothing counted twice."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import fsum
from typing import Any
from uuid import UUID

from django.db.models import Count, Q, QuerySet, Sum

from incidents.base.incident.models import Incident
from incidents.logistics.requests.queries import estimated_cost
from incidents.operations.command.complex_parts.models import ComplexIncident, parts_of
from incidents.operations.command.situation.figures import FIGURES, Reading
from incidents.operations.command.situation.models import SituationReport, latest_reports
from incidents.operations.resources.check_ins.models import ON_SCENE, CheckIn


@dataclass(frozen=True)
class Totals:
    incidents: int
    units: int
    personnel: int
    acres: float
    estimated_cost: int
    # The sum of each figure that was reported and can be added up, people first.
    readings: list[Reading] = field(default_factory=list)

    @property
    def figures(self) -> dict[str, float]:
        return {each.figure.name: each.value for each in self.readings}


def with_parts(incident: Incident) -> QuerySet[Incident]:
    return Incident.objects.filter(
        Q(id=incident.id) | Q(id__in=parts_of(incident).values("incident"))
    )


def totals_of(incidents: QuerySet[Incident]) -> Totals:
    """Add up the figures of several incidents.

    Each unit and request belongs to only one incident. A complex's own situation report covers its
    member incidents, so each of its figures counts only if they report none.
    """
    ids = set(incidents.values_list("id", flat=True))
    parts = ComplexIncident.objects.current().filter(incident__in=ids, complex__in=ids)
    complex_of = dict(parts.values_list("incident", "complex"))
    reports = list(latest_reports(incidents))
    on_scene = CheckIn.objects.filter(ON_SCENE, incident__in=ids)
    here = on_scene.aggregate(units=Count("id"), personnel=Sum("personnel", default=0))
    return add_up_reports(
        ids, complex_of, reports, estimated_cost=estimated_cost(incident__in=ids), **here
    )


def add_up_reports(
    ids: set[UUID], complex_of: dict[UUID, UUID], reports: Sequence[SituationReport], **sums: int
) -> Totals:
    stated: dict[str, dict[UUID, float]] = {name: {} for name in FIGURES}
    for report in reports:
        for reading in report.readings:
            stated[reading.figure.name][report.incident_id] = reading.value
    readings = [
        Reading(figure, _sum(stated[name], complex_of))
        for name, figure in FIGURES.items()
        # Percentages do not add up, and personnel are counted from the check-ins.
        if stated[name] and not figure.unit and name != "personnel"
    ]
    return replace(add_up(ids, complex_of, stated["acres"], **sums), readings=readings)


def add_up(
    ids: set[UUID], complex_of: dict[UUID, UUID], acres: Mapping[UUID, float | None], **sums: Any
) -> Totals:
    incidents = len(ids - set(complex_of.values()))
    return Totals(incidents=incidents, acres=_sum(acres, complex_of), **sums)


def _sum(values: Mapping[UUID, float | None], complex_of: dict[UUID, UUID]) -> float:
    reported_by_members = {complex_of[each] for each in values.keys() & complex_of.keys()}
    return fsum(value or 0 for each, value in values.items() if each not in reported_by_members)
