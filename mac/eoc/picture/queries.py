"""The common operating picture: many incidents at a glance, in a fixed number of queries."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from math import inf
from typing import Any, TypeVar
from uuid import UUID

from django.db.models import Count, QuerySet, Sum

from agencies.inventory.models import ResourceKind
from areacommand.oversight.models import AreaCommand, AreaIncident
from core.access.policy import Viewer
from core.journal.queries import read_cursor
from core.many_to_many import prefetch_members
from core.prepared import fetch
from core.records import Record
from core.rules.models import Advisory
from incidents.base.incident.models import Incident
from incidents.base.periods.models import OperationalPeriod
from incidents.complexes.totals import Totals, add_up_reports
from incidents.logistics.requests.models import ResourceRequest
from incidents.logistics.requests.queries import estimated_cost, unfilled
from incidents.operations.command.commanders.models import Command, Commander
from incidents.operations.command.complex_parts.models import ComplexIncident
from incidents.operations.command.objectives.models import ObjectiveSet
from incidents.operations.command.situation.models import SituationReport, latest_reports
from incidents.operations.liaison.participation.models import Participation
from incidents.operations.resources.check_ins.models import ON_SCENE, CheckIn
from incidents.operations.safety.emergencies.models import Emergency
from mac.eoc.staffing.models import Eoc, EocPriority

R = TypeVar("R", bound=Record)


@dataclass
class Tally:
    """What is on scene at an incident."""

    by_kind: dict[str, int] = field(default_factory=dict)
    personnel: int = 0

    @property
    def units(self) -> int:
        return sum(self.by_kind.values())

    @property
    def by_label(self) -> dict[str, int]:
        return {ResourceKind(kind).label: units for kind, units in self.by_kind.items()}


@dataclass
class IncidentPicture:
    incident: Incident
    eoc_priority: int | None = None
    area_incident: AreaIncident | None = None
    complex_incident: ComplexIncident | None = None
    command: Command | None = None
    objective_set: ObjectiveSet | None = None
    unfilled_requests: list[ResourceRequest] = field(default_factory=list)
    commanders: list[Commander] = field(default_factory=list)
    participations: list[Participation] = field(default_factory=list)
    tally: Tally = field(default_factory=Tally)
    operational_period: OperationalPeriod | None = None
    situation_report: SituationReport | None = None
    advisories: list[Advisory] = field(default_factory=list)
    emergencies: list[Emergency] = field(default_factory=list)

    @property
    def rank(self) -> tuple[float, float, float]:
        """Sort by EOC priority, then by area command priority, then newest first."""
        area_priority = self.area_incident.priority if self.area_incident else inf
        return self.eoc_priority or inf, area_priority, -self.incident.started_at.timestamp()


Rows = dict[UUID, IncidentPicture]


@dataclass(frozen=True)
class Picture:
    incidents: list[IncidentPicture]
    area_commands: list[AreaCommand]
    totals: Totals
    cursor: int


def incidents_in_view(
    viewer: Viewer, *, eoc: Eoc | None = None, area_command: AreaCommand | None = None
) -> QuerySet[Incident]:
    incidents = eoc.open_incidents() if eoc else Incident.objects.all()
    if area_command:
        incidents = incidents.filter(
            id__in=area_command.area_incidents.current().values("incident")
        )
    return viewer.visible(incidents.filter(status=Incident.Status.OPEN))


def tally_resources(incident_ids: Collection[UUID]) -> dict[UUID, Tally]:
    tallies = {incident_id: Tally() for incident_id in incident_ids}
    for incident_id, kind, units, people in fetch(_counts_by_kind, incident_ids):
        tallies[incident_id].by_kind[kind] = units
        tallies[incident_id].personnel += people or 0
    return tallies


def _counts_by_kind(ids: Collection[UUID]) -> QuerySet[CheckIn, tuple[UUID, str, int, int | None]]:
    kinds = CheckIn.objects.filter(ON_SCENE, incident__in=ids).values_list("incident", "kind")
    counts = kinds.annotate(units=Count("*"), people=Sum("personnel"))
    return counts.order_by("incident", "kind")


def read_picture(
    viewer: Viewer, *, eoc: Eoc | None = None, area_command: AreaCommand | None = None
) -> Picture:
    cursor = read_cursor()
    in_view = incidents_in_view(viewer, eoc=eoc, area_command=area_command)
    ids = list(in_view.values_list("id", flat=True))
    incidents = fetch(lambda these: Incident.objects.filter(id__in=these), ids)
    rows = {each.id: IncidentPicture(each) for each in incidents}
    prefetch_members(Incident.jurisdictions.field, incidents)

    def each(model: type[R]) -> Iterator[tuple[IncidentPicture, R]]:
        return ((rows[r.scope.id], r) for r in fetch(_active, model, rows.keys()))

    for row, ranked in each(EocPriority) if eoc else ():
        if eoc and ranked.eoc_id == eoc.id:
            row.eoc_priority = ranked.priority
    for row, area_incident in each(AreaIncident):
        row.area_incident = area_incident
    for row, part in each(ComplexIncident):
        row.complex_incident = part
    for row, objectives in each(ObjectiveSet):
        row.objective_set = objectives
    for row, request in each(ResourceRequest):
        row.unfilled_requests.append(request)
    for row, command in each(Command):
        row.command = command
    for row, commander in each(Commander):
        row.commanders.append(commander)
    for row, participation in each(Participation):
        row.participations.append(participation)
    for row, period in each(OperationalPeriod):
        row.operational_period = period
    for row, advisory in each(Advisory):
        row.advisories.append(advisory)
    for row, emergency in each(Emergency):
        row.emergencies.append(emergency)
    for report in fetch(
        lambda ids: latest_reports(Incident.objects.filter(id__in=ids)), rows.keys()
    ):
        rows[report.incident_id].situation_report = report
    for incident_id, tally in tally_resources(rows.keys()).items():
        rows[incident_id].tally = tally

    area_commands = AreaCommand.objects.filter(id__in=area_command_ids_of(rows))
    return Picture(
        sorted(rows.values(), key=lambda row: row.rank),
        list(viewer.visible(area_commands).order_by("name")),
        totals_across(rows, estimated_cost(incident__in=ids)),
        cursor,
    )


def area_command_ids_of(rows: Rows) -> set[UUID]:
    return {row.area_incident.area_command_id for row in rows.values() if row.area_incident}


def totals_across(rows: Rows, cost: int) -> Totals:
    parts = [row.complex_incident for row in rows.values() if row.complex_incident]
    reports = [row.situation_report for row in rows.values() if row.situation_report]
    return add_up_reports(
        set(rows),
        {each.incident_id: each.complex_id for each in parts if each.complex_id in rows},
        reports,
        units=sum(row.tally.units for row in rows.values()),
        personnel=sum(row.tally.personnel for row in rows.values()),
        estimated_cost=cost,
    )


def _active(model: Any, ids: Collection[UUID]) -> QuerySet[Any]:
    """Return a model's records that belong in the picture, in display order."""
    querysets: dict[Any, QuerySet[Any]] = {
        EocPriority: EocPriority.objects.all(),
        AreaIncident: AreaIncident.objects.current().select_related("area_command", "incident"),
        ComplexIncident: ComplexIncident.objects.current().select_related("complex"),
        ObjectiveSet: ObjectiveSet.objects.filter(status=ObjectiveSet.Status.IN_EFFECT),
        ResourceRequest: unfilled().order_by("number"),
        Command: Command.objects.current(),
        Commander: Commander.objects.current().order_by("created_at"),
        Participation: Participation.objects.filter(released_at=None).order_by("created_at"),
        OperationalPeriod: OperationalPeriod.objects.filter(status="current"),
        Advisory: Advisory.objects.filter(status=Advisory.Status.OPEN).order_by("opened_at"),
        Emergency: Emergency.objects.current().order_by("started_at"),
    }
    return querysets[model].filter(**{f"{model.scope_column}__in": ids})
