from collections.abc import Sequence
from typing import Any

from agencies.directory.models import Agency
from agencies.people.queries import agency_zone, choose_convener
from areacommand.delegations.rules import enforce_area_delegation
from areacommand.oversight import rules
from areacommand.oversight.access import PLACE_UNDER_AREA_COMMAND
from areacommand.oversight.models import DUTIES, AreaCommand, AreaIncident
from areacommand.priorities.actions import renumber
from core.access.actor import Actor
from core.access.roles import MANAGE
from core.journal import writing
from core.journal.following import queue_followers
from core.journal.locks import lock
from core.journal.work import action
from core.records import Ref
from incidents.base.incident.models import Incident
from incidents.base.incident.rules import require_open
from incidents.base.oversight import OverseenAction
from incidents.logistics.requests.routing import reroute_all
from incidents.operations.command.situation.actions import require_reports

DEFAULT_SITREP_HOURS = 12


@action
def establish_area_command(
    *,
    actor: Actor,
    convener: Ref | None = None,
    incidents: Sequence[Incident] = (),
    **details: Any,
) -> AreaCommand:
    """Establish an area command. List any incidents for it to oversee in priority order."""
    own_agency = Agency.objects.filter(people=actor.person_id).first() if actor.person_id else None
    zone = incidents[0].time_zone if incidents else agency_zone(own_agency)
    details.setdefault("time_zone", zone)
    area_command = AreaCommand(
        convener=choose_convener(actor, convener), started_at=actor.now(), **details
    )
    writing.save(actor, area_command, "established", f"{area_command} established")
    lock(*incidents)
    for incident in incidents:
        _oversee(actor, area_command, incident)
    return area_command


@action
def update_area_command(*, actor: Actor, area_command: AreaCommand, **changes: Any) -> AreaCommand:
    """Edit an area command."""
    actor.authorize(MANAGE, area_command)
    if changes.get("objectives", area_command.objectives) != area_command.objectives:
        enforce_area_delegation(actor, OverseenAction.SET_OBJECTIVES, area_command)
    writing.amend(actor, area_command, changes)
    reroute_all(area_command.open_incidents())
    return area_command


@action
def add_incident(*, actor: Actor, area_command: AreaCommand, incident: Incident) -> AreaIncident:
    """Put an incident under this area command, last in priority."""
    actor.authorize(MANAGE, area_command)
    writing.ensure_current(area_command)
    return _oversee(actor, area_command, incident)


@action
def remove_incident(*, actor: Actor, area_incident: AreaIncident, reason: str = "") -> AreaIncident:
    """Remove an incident from its area command."""
    area_command = area_incident.area_command
    actor.authorize(MANAGE, area_command)
    _end_oversight(actor, area_incident, reason)
    renumber(actor, area_command.ranked(), area_command)
    return area_incident


@action
def check_off_area_duty(
    *, actor: Actor, area_command: AreaCommand, duty: int, done: bool = True
) -> AreaCommand:
    """Check or uncheck an item on the area commander's checklist. Items are numbered from 0."""
    actor.authorize(MANAGE, area_command)
    if done == (duty in area_command.duties_done):
        return area_command
    area_command.duties_done = sorted(set(area_command.duties_done) ^ {duty})
    return writing.save(
        actor, area_command, "ticked", f"{'Done' if done else 'Not done'}: {DUTIES[duty]}"
    )


@action
def stand_down(*, actor: Actor, area_command: AreaCommand, reason: str = "") -> AreaCommand:
    """End an area command.

    Its incidents continue on their own, and their requests go to the EOC.
    """
    actor.authorize(MANAGE, area_command)
    writing.end(actor, area_command, f"{area_command} stood down", reason=reason)
    for area_incident in area_command.ranked():
        _end_oversight(actor, area_incident, "the area command stood down")
    for appointment in area_command.appointments.current():
        writing.end(actor, appointment, f"{appointment} left {area_command}")
    return area_command


def _oversee(actor: Actor, area_command: AreaCommand, incident: Incident) -> AreaIncident:
    actor.authorize(PLACE_UNDER_AREA_COMMAND, incident)
    require_open(incident)
    rules.require_no_area_command(actor, incident)
    under = area_command.new_priority_record(incident)
    queue_followers(area_command)
    if incident.sitrep_hours is None:
        require_reports(actor=actor.as_system(), incident=incident, hours=DEFAULT_SITREP_HOURS)
    return writing.start(actor, under, f"{incident} is under {area_command}")


def _end_oversight(actor: Actor, under: AreaIncident, reason: str) -> None:
    lock(under)
    summary = f"{under.incident} is no longer under {under.area_command}"
    writing.end(actor, under, summary, reason=reason)
    queue_followers(under.area_command)
