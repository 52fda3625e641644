from agencies.inventory.models import Resource, ResourceKind
from core.access.actor import MACS, Actor
from core.journal.following import follows, follows_within, revisit
from core.prepared import fetch, first
from incidents.demobilization.models import Demobilization
from incidents.register.closing import on_close
from incidents.register.models import Incident
from incidents.requests.actions import finish
from incidents.requests.models import PROMISED, STANDING, Fill, ResourceRequest
from incidents.requests.progress import advance, drop, follow_resource
from incidents.requests.queries import minimums_of, standing_at
from incidents.requests.routing import reroute
from incidents.resources.models import CheckIn

follows_within(Incident, Incident)(reroute)


@follows(Fill)
def send_when_committed(fill: Fill) -> None:
    if fill.resource:
        follow_resource(fill)
        _recheck_coverage(fill.resource)


@follows(CheckIn)
def fill_by_arrival(stay: CheckIn) -> None:
    if stay.resource is None:
        return
    if fill := first(lambda unit: Fill.objects.filter(PROMISED, resource=unit), stay.resource):
        follow_resource(fill)
    elif stay.is_on_scene and stay.order_number:
        _credit_to_its_request(stay)
    _recheck_coverage(stay.resource)


@follows(Demobilization)
def give_up_if_it_stays(plan: Demobilization) -> None:
    if plan.status == Demobilization.Status.CANCELLED and plan.check_in.resource_id:
        for fill in Fill.objects.filter(PROMISED, resource=plan.check_in.resource_id):
            follow_resource(fill)


@follows_within(Incident, Incident)
def free_those_who_cannot_answer(incident: Incident) -> None:
    if incident.is_restricted:
        unsettled = [Fill.Status.ASKED, Fill.Status.OFFERED]
        for fill in Fill.objects.filter(incident=incident, status__in=unsettled):
            drop(MACS, fill, Fill.Status.CANCELLED, "the incident is restricted")


@on_close
def cancel_requests(actor: Actor, incident: Incident) -> None:
    for request in fetch(standing_at, incident):
        finish(actor, request, ResourceRequest.Status.CANCELLED, "incident closed")
    for fill in Fill.objects.filter(PROMISED, incident=incident):
        drop(actor, fill, Fill.Status.CANCELLED, "incident closed")


def _credit_to_its_request(arrival: CheckIn) -> None:
    """Count a unit toward a request if it was ordered directly under that request's number."""
    prefix, _, digits = arrival.order_number.upper().partition("-")
    if prefix != "R" or not digits.isdecimal() or len(digits) > 6:
        return
    here = ResourceRequest.objects.filter(STANDING, incident=arrival.incident_id)
    request = here.filter(number=int(digits)).first()
    if (
        request is None
        or Fill.objects.filter(check_in=arrival, status=Fill.Status.ARRIVED).exists()
    ):
        return
    if request.awaits_approval or arrival.kind not in {request.kind, ResourceKind.OTHER}:
        return
    # If its agency was asked for a unit and none was named, this unit answers that.
    asked = request.fills.filter(
        status=Fill.Status.ASKED, agency=arrival.agency, resource=None
    ).first()
    fill = asked or Fill(incident=arrival.incident, request=request, agency=arrival.agency)
    fill.resource, fill.name, fill.check_in = arrival.resource, arrival.name, arrival
    fill.arrives_at = arrival.checked_in_at
    advance(MACS, fill, Fill.Status.ARRIVED)


def _recheck_coverage(resource: Resource) -> None:
    for minimum in fetch(minimums_of, resource.agency_id):
        if minimum.kind == resource.kind:
            revisit(minimum)
