from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from areacommand.oversight.actions import add_incident, remove_incident
from areacommand.oversight.models import AreaIncident, approving_area_command, area_command_over
from core.access.actor import MACS, Actor
from core.journal.following import follows_within, queue_followers
from core.journal.withholding import redact
from core.prepared import fetch
from core.rules.models import Advisory
from incidents.base.closing import on_close
from incidents.base.incident.models import Incident
from incidents.base.merging import Merge, on_merge
from incidents.base.oversight import RequestHandler, register_request_route
from incidents.base.reopening import Restorable, ended_by_closing, restores
from incidents.base.restriction.hooks import names_of, on_restrict
from incidents.logistics.requests.routing import reroute
from incidents.operations.command.complex_parts.models import ComplexIncident, complex_membership
from incidents.operations.liaison.participation.models import Participation
from incidents.operations.organization.airspace.models import FlightRestriction
from incidents.operations.organization.channels.models import Channel


@follows_within(Incident, AreaIncident)
def reroute_on_joining_or_leaving(incident: Incident) -> None:
    reroute(incident)


@register_request_route
def area_command_in_charge(incident: Incident) -> Iterator[RequestHandler]:
    if over := approving_area_command(incident):
        yield RequestHandler(over.ref, over.name, True, over.base, over.critical_kinds)


@follows_within(Incident, Incident, Channel, FlightRestriction, Participation)
def recheck_area_command(incident: Incident) -> None:
    for under in fetch(lambda i: AreaIncident.current_in(i), incident):
        queue_followers(under.area_command)


@follows_within(Incident, AreaIncident, ComplexIncident)
def oversee_the_complex(incident: Incident) -> None:
    """Put a complex under its incidents' area command, so that it cannot bypass oversight."""
    part = complex_membership(incident)
    over = area_command_over(incident) if part else None
    if part and over and area_command_over(part.complex) != over:
        add_incident(actor=MACS, area_command=over, incident=part.complex)


@on_merge
def oversee_surviving_incident(merge: Merge) -> None:
    over = approving_area_command(merge.duplicate)
    if over and not approving_area_command(merge.survivor):
        add_incident(actor=MACS, area_command=over, incident=merge.survivor)


@on_close
def leave_area_command(actor: Actor, incident: Incident) -> None:
    for under in fetch(lambda i: AreaIncident.current_in(i), incident):
        remove_incident(actor=actor, area_incident=under, reason="incident closed")


def _last_area_command(incident: Incident) -> Sequence[AreaIncident]:
    return list(ended_by_closing(incident, AreaIncident).filter(area_command__ended_at=None))


@restores(Restorable.AREA_COMMAND, find=_last_area_command)
def rejoin_area_command(actor: Actor, incident: Incident, last: Sequence[AreaIncident]) -> None:
    add_incident(actor=actor, area_command=last[0].area_command, incident=incident)


@on_restrict
def remove_from_conflict_warnings(incident: Incident) -> None:
    names = names_of(incident)

    def without_incident(state: Mapping[str, Any]) -> dict[str, str]:
        is_named = any(name in state["message"] for name in names)
        return {"message": "A conflict involved a restricted incident."} if is_named else {}

    area_commands = AreaIncident.objects.filter(incident=incident).values("area_command")
    warnings = Advisory.objects.filter(scope_id__in=area_commands, code="channel_conflict")
    redact(incident, warnings, without_incident)
