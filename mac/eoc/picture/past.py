"""The common operating picture as it was at a past moment."""

from collections.abc import Iterable, Iterator
from typing import TypeVar
from uuid import UUID

from django.db.models import Q

from agencies.jurisdictions.queries import with_descendants
from areacommand.oversight.models import AreaCommand, AreaIncident
from core.journal.past import Past
from core.journal.queries import read_cursor
from core.records import Record
from core.rules.models import Advisory
from incidents.base.incident.models import Incident
from incidents.base.periods.models import OperationalPeriod
from incidents.logistics.requests.models import ResourceRequest
from incidents.logistics.requests.queries import cost_of
from incidents.operations.command.commanders.models import Command, Commander
from incidents.operations.command.complex_parts.models import ComplexIncident
from incidents.operations.command.objectives.models import ObjectiveSet
from incidents.operations.command.situation.models import SituationReport
from incidents.operations.liaison.participation.models import Participation
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.safety.emergencies.models import Emergency
from mac.eoc.picture.queries import (
    IncidentPicture,
    Picture,
    Rows,
    area_command_ids_of,
    totals_across,
)
from mac.eoc.staffing.models import Eoc, EocPriority

R = TypeVar("R", bound=Record)


def read_past_picture(
    past: Past, *, eoc: Eoc | None = None, area_command: AreaCommand | None = None
) -> Picture:
    cursor = read_cursor()
    # A closure that was logged late was not yet known at the time it took effect.
    is_over = Q(closed_at__lt=past.at) & (Q(updated_at__lt=past.at) if past.as_recorded else Q())
    maybe_open = past.viewer.visible(Incident.objects.exclude(is_over))
    incidents = past.of(Incident, maybe_open.values("id"))
    rows = {each.id: IncidentPicture(each) for each in incidents if each.is_open}
    requests = past.within(rows, ResourceRequest)
    for row, area_incident in _active(past, rows, AreaIncident):
        row.area_incident = area_incident
    for row, part in _active(past, rows, Participation):
        row.participations += [] if part.released_at else [part]

    if eoc:
        rows = {key: rows[key] for key in _incident_ids_for(eoc, rows, requests)}
    if area_command:
        rows = {
            key: row
            for key, row in rows.items()
            if row.area_incident and row.area_incident.area_command_id == area_command.id
        }
    requests = [each for each in requests if each.incident_id in rows]
    _fill_in(past, rows, requests)
    for row, ranked in _active(past, rows, EocPriority) if eoc else ():
        if eoc and ranked.eoc_id == eoc.id:
            row.eoc_priority = ranked.priority

    return Picture(
        sorted(rows.values(), key=lambda row: row.rank),
        sorted(past.of(AreaCommand, area_command_ids_of(rows)), key=lambda each: each.name),
        totals_across(rows, sum(map(cost_of, requests))),
        cursor,
    )


def _active(past: Past, rows: Rows, model: type[R]) -> Iterator[tuple[IncidentPicture, R]]:
    """Yield each record that had not ended, with its incident's row."""
    for record in past.within(rows, model):
        if not getattr(record, "ended_at", None):
            yield rows[record.scope.id], record


def _incident_ids_for(eoc: Eoc, rows: Rows, requests: Iterable[ResourceRequest]) -> set[UUID]:
    """Select incidents the way `Eoc.open_incidents` does, using the EOC's current jurisdictions."""
    places = with_descendants(eoc.jurisdictions.values_list("id", flat=True))
    escalated = {r.scope.id for r in requests if r.is_standing and r.handled_by == str(eoc.ref)}
    return escalated | {
        key
        for key, row in rows.items()
        if any(each.id in places for each in row.incident.jurisdictions.all())
        or any(each.agency_id == eoc.department_id for each in row.participations)
    }


def _fill_in(past: Past, rows: Rows, requests: Iterable[ResourceRequest]) -> None:
    for request in sorted(requests, key=lambda each: each.number):
        if request.is_standing and request.outstanding:
            rows[request.scope.id].unfilled_requests.append(request)
    for row, part in _active(past, rows, ComplexIncident):
        row.complex_incident = part
    for row, command in _active(past, rows, Command):
        row.command = command
    for row, commander in _active(past, rows, Commander):
        row.commanders.append(commander)
    for row, emergency in _active(past, rows, Emergency):
        row.emergencies.append(emergency)
    for row, objectives in _active(past, rows, ObjectiveSet):
        if objectives.status == ObjectiveSet.Status.IN_EFFECT:
            row.objective_set = objectives
    for row, period in _active(past, rows, OperationalPeriod):
        if period.status == OperationalPeriod.Status.CURRENT:
            row.operational_period = period
    for row, advisory in _active(past, rows, Advisory):
        if advisory.status == Advisory.Status.OPEN:
            row.advisories.append(advisory)
    for row, report in sorted(_active(past, rows, SituationReport), key=lambda r: r[1].as_of):
        if not report.is_postdated:
            row.situation_report = report
    for row, unit in sorted(_active(past, rows, CheckIn), key=lambda pair: pair[1].kind):
        if unit.is_on_scene:
            row.tally.by_kind[unit.kind] = row.tally.by_kind.get(unit.kind, 0) + 1
            row.tally.personnel += unit.personnel or 0
