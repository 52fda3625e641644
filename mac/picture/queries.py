"""The common picture: many incidents at a glance, in a fixed number of queries."""

from collections.abc import Collection
from dataclasses import dataclass, field
from math import inf
from uuid import UUID

from django.db.models import Count, QuerySet, Sum

from agencies.inventory.models import ResourceKind
from areacommand.oversight.models import AreaCommand, AreaIncident
from core.access.policy import Viewer
from core.journal.queries import read_cursor
from core.rules.models import Advisory
from incidents.command.models import Command, Commander
from incidents.complexes.models import ComplexIncident
from incidents.complexes.totals import Totals, totals_of
from incidents.emergencies.models import Emergency
from incidents.liaison.models import Participation
from incidents.objectives.models import ObjectiveSet
from incidents.planning.models import OperationalPeriod
from incidents.register.models import Incident
from incidents.requests.models import ResourceRequest
from incidents.requests.queries import unfilled
from incidents.resources.models import ON_SCENE, CheckIn
from incidents.situation.models import SituationReport
from incidents.situation.queries import latest_reports
from mac.eoc.models import Eoc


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
        """The EOC's ranking first, then area commands', then the newest."""
        area_priority = self.area_incident.priority if self.area_incident else inf
        return self.eoc_priority or inf, area_priority, -self.incident.started_at.timestamp()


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
    kinds = CheckIn.objects.filter(ON_SCENE, incident__in=incident_ids).values("incident", "kind")
    for row in kinds.annotate(units=Count("id"), people=Sum("personnel")).order_by("kind"):
        tallies[row["incident"]].by_kind[row["kind"]] = row["units"]
        tallies[row["incident"]].personnel += row["people"] or 0
    return tallies


def read_picture(
    viewer: Viewer, *, eoc: Eoc | None = None, area_command: AreaCommand | None = None
) -> Picture:
    cursor = read_cursor()
    in_view = incidents_in_view(viewer, eoc=eoc, area_command=area_command)
    listed = in_view.select_related("agency").prefetch_related("jurisdictions")
    rows = {incident.id: IncidentPicture(incident) for incident in listed}
    ids = list(rows)

    if eoc:
        for ranked in eoc.priorities.filter(incident__in=ids):
            rows[ranked.incident_id].eoc_priority = ranked.priority
    overseen = AreaIncident.objects.current().filter(incident__in=ids)
    overseen = overseen.select_related("area_command", "incident")
    for under in overseen:
        rows[under.incident_id].area_incident = under
    for part in (
        ComplexIncident.objects.current().filter(incident__in=ids).select_related("complex")
    ):
        rows[part.incident_id].complex_incident = part
    for aims in ObjectiveSet.objects.filter(status=ObjectiveSet.Status.IN_EFFECT, incident__in=ids):
        rows[aims.incident_id].objective_set = aims
    for request in unfilled().filter(incident__in=ids).order_by("number"):
        rows[request.incident_id].unfilled_requests.append(request)
    for command in Command.objects.current().filter(incident__in=ids):
        rows[command.incident_id].command = command
    for commander in Commander.objects.current().filter(incident__in=ids).order_by("created_at"):
        rows[commander.incident_id].commanders.append(commander)
    participations = Participation.objects.filter(incident__in=ids, released_at=None)
    for participation in participations.select_related("agency").order_by("created_at"):
        rows[participation.incident_id].participations.append(participation)
    for incident_id, tally in tally_resources(ids).items():
        rows[incident_id].tally = tally
    periods = OperationalPeriod.objects.filter(status=OperationalPeriod.Status.CURRENT)
    for period in periods.filter(incident__in=ids):
        rows[period.incident_id].operational_period = period
    for report in latest_reports(Incident.objects.filter(id__in=ids)):
        rows[report.incident_id].situation_report = report
    advisories = Advisory.objects.filter(status=Advisory.Status.OPEN, scope_id__in=ids)
    for advisory in advisories.order_by("opened_at"):
        rows[advisory.scope_id].advisories.append(advisory)

    for emergency in Emergency.objects.current().filter(incident__in=ids).order_by("started_at"):
        rows[emergency.incident_id].emergencies.append(emergency)
    area_commands = AreaCommand.objects.filter(id__in={each.area_command_id for each in overseen})
    return Picture(
        sorted(rows.values(), key=lambda row: row.rank),
        list(viewer.visible(area_commands).order_by("name")),
        totals_of(Incident.objects.filter(id__in=ids)),
        cursor,
    )
