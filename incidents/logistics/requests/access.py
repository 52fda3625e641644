from uuid import UUID

from django.db.models import Q

from agencies.people.access import dispatchers_of, members_of
from core.access.grants import Access, RoleGrant, grants_access
from core.prepared import fetch
from core.records import Ref
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.logistics.requests.models import (
    ON_LOAN,
    PROMISED,
    Fill,
    Requisition,
    ResourceRequest,
)
from incidents.logistics.requests.queries import active_requests_at

PASSED_ON = Q(is_escalated=True) | Q(assigned_agency__isnull=False)


@grants_access(Incident, following=[ResourceRequest, Fill])
def handlers_and_suppliers(incident: Incident) -> Access:
    """Let the people who handle or fill a request see the incident while the request is active."""
    if incident.is_restricted:
        return
    for request in fetch(lambda i: active_requests_at(i).filter(PASSED_ON), incident):
        if request.is_escalated:
            yield RoleGrant(roles.staff_badge(Ref.parse(request.handled_by)), roles.OVERSEER)
        if request.assigned_agency_id:
            yield _supplier(request.assigned_agency_id)
    for agency_id in fetch(
        lambda i: Fill.objects.filter(PROMISED | ON_LOAN, incident=i).values_list(
            "agency", flat=True
        ),
        incident,
    ):
        yield _supplier(agency_id)


@grants_access(Requisition, following=[Requisition, ResourceRequest, Fill])
def parties(requisition: Requisition) -> Access:
    """Let the EOC, the requester and each supplier see a request that has no incident."""
    eoc = requisition.eoc
    yield RoleGrant(roles.member_badge(eoc.ref), roles.OBSERVER)
    yield RoleGrant(roles.staff_badge(eoc.ref), roles.REQUEST_KEEPER)
    for request in ResourceRequest.objects.filter(requisition=requisition):
        if request.agency_id:
            yield RoleGrant(members_of(Ref("agency", request.agency_id)), roles.REQUESTER)
        if request.is_escalated and request.handler:
            yield RoleGrant(roles.member_badge(request.handler), roles.OBSERVER)
            yield RoleGrant(roles.staff_badge(request.handler), roles.OVERSEER)
        if request.assigned_agency_id:
            yield _supplier(request.assigned_agency_id)
    fills = Fill.objects.filter(PROMISED | Q(status=Fill.Status.ARRIVED), requisition=requisition)
    yield from map(_supplier, fills.values_list("agency", flat=True))


def _supplier(agency_id: UUID) -> RoleGrant:
    return RoleGrant(dispatchers_of(Ref("agency", agency_id)), roles.OBSERVER)
