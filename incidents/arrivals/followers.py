from core.access.actor import MACS, Actor
from core.journal.following import follows_within
from core.prepared import fetch
from incidents.arrivals.actions import decline_arrival, end_link
from incidents.arrivals.models import Arrival, ArrivalLink
from incidents.arrivals.queries import waiting_arrivals
from incidents.merging.actions import Merge, on_merge
from incidents.register.closing import on_close
from incidents.register.models import Incident


@follows_within(Incident, Incident)
def end_links(incident: Incident) -> None:
    if incident.is_restricted or not incident.is_open:
        reason = "incident restricted" if incident.is_open else "incident closed"
        for link in fetch(lambda i: ArrivalLink.current_in(i), incident):
            end_link(actor=MACS, arrival_link=link, reason=reason)


@on_merge
def carry_the_gate(merge: Merge) -> None:
    """Move the links and arrivals to the surviving incident, so printed posters keep working."""
    merge.move_all(ArrivalLink, Arrival)


@on_close
def empty_the_queue(actor: Actor, incident: Incident) -> None:
    for arrival in fetch(lambda i: waiting_arrivals().filter(incident=i), incident):
        decline_arrival(actor=actor, arrival=arrival, reason="incident closed")
