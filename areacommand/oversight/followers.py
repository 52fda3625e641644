from collections.abc import Iterator

from areacommand.oversight.actions import add_incident, remove_incident
from areacommand.oversight.models import AreaIncident
from areacommand.oversight.queries import area_command_over
from core.access.actor import MACS, Actor
from core.journal.following import follows_within, revisit
from core.prepared import fetch
from incidents.above import Handler, takes_requests
from incidents.airspace.models import FlightRestriction
from incidents.channels.models import Channel
from incidents.complexes.models import ComplexIncident
from incidents.complexes.queries import place_in_complex
from incidents.liaison.models import Participation
from incidents.merging.actions import Merge, on_merge
from incidents.register.closing import on_close
from incidents.register.models import Incident
from incidents.requests.routing import reroute

follows_within(Incident, AreaIncident)(reroute)


@takes_requests
def area_command_in_charge(incident: Incident) -> Iterator[Handler]:
    if over := area_command_over(incident):
        yield Handler(over.ref, over.name, True, over.base, over.critical_kinds)


@follows_within(Incident, Incident, Channel, FlightRestriction, Participation)
def tell_area_command(incident: Incident) -> None:
    for under in fetch(lambda i: AreaIncident.current_in(i), incident):
        revisit(under.area_command)


@follows_within(Incident, AreaIncident, ComplexIncident)
def oversee_the_complex(incident: Incident) -> None:
    """Put a complex under its incidents' area command, so that it cannot bypass oversight."""
    part = place_in_complex(incident)
    over = area_command_over(incident) if part else None
    if part and over and area_command_over(part.complex) != over:
        add_incident(actor=MACS, area_command=over, incident=part.complex)


@on_merge
def oversee_the_true_incident(merge: Merge) -> None:
    over = area_command_over(merge.duplicate)
    if over and not area_command_over(merge.true):
        add_incident(actor=MACS, area_command=over, incident=merge.true)


@on_close
def leave_area_command(actor: Actor, incident: Incident) -> None:
    for under in fetch(lambda i: AreaIncident.current_in(i), incident):
        remove_incident(actor=actor, area_incident=under, reason="incident closed")
