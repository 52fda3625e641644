from collections.abc import Sequence

from django.db.models import QuerySet

from agencies.inventory.models import Resource
from core.access.actor import MACS, Actor
from core.journal import writing
from core.journal.following import follows, follows_within, queue_followers
from core.prepared import fetch, first
from incidents.base.closing import on_close
from incidents.base.incident.commitments import competing_natures
from incidents.base.incident.models import Incident
from incidents.base.reopening import Restorable, ended_by_closing, restores
from incidents.logistics.demobilization.models import Demobilization
from incidents.logistics.requests.actions import finish
from incidents.logistics.requests.models import PROMISED, Fill, ResourceRequest
from incidents.logistics.requests.order_numbers import request_cited_by, request_number_of
from incidents.logistics.requests.progress import advance, drop, recount, sync_fill_with_resource
from incidents.logistics.requests.queries import active_requests_at, minimums_of
from incidents.logistics.requests.routing import reroute
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.queries import current_check_in


@follows_within(Incident, Incident)
def reroute_on_change(incident: Incident) -> None:
    reroute(incident)


@follows(Fill)
def send_when_committed(fill: Fill) -> None:
    if fill.resource:
        sync_fill_with_resource(fill)
        _recheck_coverage(fill.resource)
        current = None if fill.check_in else current_check_in(fill.resource, None, fill.incident)
        # The incident that still has the unit is told whether another is waiting for it.
        if current and current.surplus_since:
            queue_followers(current)


@follows(CheckIn)
def fill_by_arrival(stay: CheckIn) -> None:
    if stay.resource is None:
        return
    if fill := first(_promise_of, stay.resource, competing_natures(stay.incident)):
        sync_fill_with_resource(fill)
    elif stay.order_number and not stay.released_at:
        _credit_to_its_request(stay)
    _recheck_coverage(stay.resource)


@follows(Demobilization)
def cancel_fill_if_not_released(plan: Demobilization) -> None:
    if plan.status == Demobilization.Status.CANCELLED and plan.check_in.resource_id:
        for fill in Fill.objects.filter(PROMISED, resource=plan.check_in.resource_id):
            sync_fill_with_resource(fill)


@follows_within(Incident, Incident)
def cancel_pending_fills_if_restricted(incident: Incident) -> None:
    if incident.is_restricted:
        unsettled = [Fill.Status.ASKED, Fill.Status.OFFERED]
        for fill in Fill.objects.filter(incident=incident, status__in=unsettled):
            drop(MACS, fill, Fill.Status.CANCELLED, "the incident is restricted")


@on_close
def cancel_requests(actor: Actor, incident: Incident) -> None:
    for request in fetch(active_requests_at, incident):
        finish(actor, request, ResourceRequest.Status.CANCELLED, "incident closed")
    for fill in Fill.objects.filter(PROMISED, incident=incident):
        drop(actor, fill, Fill.Status.CANCELLED, "incident closed")


def _canceled_by_closing(incident: Incident) -> Sequence[ResourceRequest]:
    canceled = ended_by_closing(incident, ResourceRequest, "cancelled")
    return list(canceled.order_by("number"))


@restores(Restorable.REQUESTS, find=_canceled_by_closing)
def reopen_requests(actor: Actor, incident: Incident, requests: Sequence[ResourceRequest]) -> None:
    """Ask again for what had not arrived. Agencies and area command must agree again."""
    for request in requests:
        request.status, request.reason = ResourceRequest.Status.OPEN, ""
        request.approved_at, request.approved_by = None, ""
        writing.save(actor, request, "reopened", f"{request} is needed again")
        recount(actor, request)


def _promise_of(resource: Resource, natures: Sequence[str]) -> QuerySet[Fill]:
    return Fill.objects.filter(PROMISED, resource=resource, incident__nature__in=natures)


def _credit_to_its_request(arrival: CheckIn) -> None:
    """Count a unit toward a request if it was ordered directly under that request's number.

    A restricted incident has no other way to fill a request, so there the order itself counts.
    """
    if not (arrival.checked_in_at or arrival.incident.is_restricted):
        return
    if Fill.objects.filter(check_in=arrival, status=Fill.Status.ARRIVED).exists():
        return
    request = request_cited_by(arrival)
    if request is None or not request.is_standing or request.awaits_approval:
        return
    if request.number != request_number_of(arrival):
        writing.amend(MACS, arrival, {"order_number": request.order_number})
    # If its agency was asked for a unit and none was named, this unit answers that.
    asked = request.fills.filter(
        status=Fill.Status.ASKED, agency=arrival.agency, resource=None
    ).first()
    fill = asked or Fill.toward(request, arrival.agency)
    fill.resource, fill.name, fill.check_in = arrival.resource, arrival.name, arrival
    fill.arrives_at = arrival.checked_in_at or arrival.expected_at
    advance(MACS, fill, Fill.Status.ARRIVED if arrival.checked_in_at else Fill.Status.COMMITTED)


def _recheck_coverage(resource: Resource) -> None:
    for minimum in fetch(minimums_of, resource.agency_id):
        if minimum.kind == resource.kind:
            queue_followers(minimum)
