from collections.abc import Iterator

from areacommand.oversight.actions import remove_incident
from areacommand.oversight.models import AreaIncident
from areacommand.oversight.queries import area_command_over
from core.access.actor import Actor
from core.journal.following import follows_within, revisit
from incidents.above import Handler, takes_requests
from incidents.airspace.models import FlightRestriction
from incidents.channels.models import Channel
from incidents.liaison.models import Participation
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
    for under in AreaIncident.objects.current().filter(incident=incident):
        revisit(under.area_command)


@on_close
def leave_area_command(actor: Actor, incident: Incident) -> None:
    for under in AreaIncident.objects.current().filter(incident=incident):
        remove_incident(actor=actor, area_incident=under, reason="incident closed")
