from core.access.actor import MACS, Actor
from core.journal.following import follows_within
from core.prepared import fetch
from incidents.base.closing import on_close
from incidents.base.incident.models import Incident
from incidents.operations.liaison.arrivals.actions import decline_arrival, end_link
from incidents.operations.liaison.arrivals.models import ArrivalLink, waiting_arrivals


@follows_within(Incident, Incident)
def end_links(incident: Incident) -> None:
    if incident.is_restricted or not incident.is_open:
        reason = "incident restricted" if incident.is_open else "incident closed"
        for link in fetch(lambda i: ArrivalLink.current_in(i), incident):
            end_link(actor=MACS, arrival_link=link, reason=reason)


@on_close
def decline_waiting_arrivals(actor: Actor, incident: Incident) -> None:
    for arrival in fetch(lambda i: waiting_arrivals().filter(incident=i), incident):
        decline_arrival(actor=actor, arrival=arrival, reason="incident closed")
