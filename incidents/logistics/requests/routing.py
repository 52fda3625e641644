"""Who handles a request, and who may act on it."""

from django.db.models import QuerySet

from agencies.people.access import DISPATCH
from core.access.actor import MACS, Actor, missing_right_error
from core.access.policy import Viewer
from core.journal import writing
from core.journal.following import queue_followers
from core.journal.locks import lock
from core.prepared import fetch
from core.records import VIEW, Record
from incidents.base import oversight, roles
from incidents.base.incident.models import Incident
from incidents.logistics.requests.models import ACTIVE_REQUEST, ResourceRequest
from incidents.logistics.requests.queries import active_requests_at


def handlers_of(request: ResourceRequest) -> list[oversight.RequestHandler]:
    """Return whoever can handle a request, nearest first."""
    if request.eoc:
        return [oversight.RequestHandler(each.ref, each.name) for each in request.eoc.lineage]
    return oversight.request_handlers_of(request.receiving_incident)


def require_approval(
    actor: Actor,
    act: oversight.OverseenAction,
    request: ResourceRequest,
    about: Record | None = None,
) -> None:
    """Consult the incident's area command and delegations, if the request has an incident."""
    if request.incident:
        oversight.require_approval(actor, act, request.incident, about or request)


def route(request: ResourceRequest, handlers: list[oversight.RequestHandler]) -> dict[str, object]:
    """Route a request to the nearest handler, unless it was escalated to one that still applies."""
    escalated_to = (
        each for each in handlers if request.is_escalated and each.ref == request.handler
    )
    handler = next(escalated_to, handlers[0] if handlers else None)
    if handlers:
        is_critical = any(request.kind in each.approves_kinds for each in handlers)
    else:
        is_critical = oversight.needs_approval_while_restricted(
            request.receiving_incident, request.kind
        )
    return {
        "handled_by": str(handler.ref) if handler else "",
        "handled_by_name": handler.name if handler else "",
        "is_escalated": bool(handlers) and handler != handlers[0],
        "awaits_approval": is_critical
        and request.approved_at is None
        and bool(request.outstanding),
    }


def reroute(incident: Incident) -> None:
    requests = fetch(active_requests_at, incident)
    handlers = oversight.request_handlers_of(incident) if requests else []
    for request in requests:
        _reroute_among(request, handlers)


def reroute_requisitions() -> None:
    """Reroute the active requests that have no incident, after a change to an EOC."""
    requests = list(ResourceRequest.objects.filter(ACTIVE_REQUEST, incident=None))
    lock(*requests)
    for request in requests:
        _reroute_among(request, handlers_of(request))


def _reroute_among(request: ResourceRequest, handlers: list[oversight.RequestHandler]) -> None:
    changes = route(request, handlers)
    if changes["handled_by"] == request.handled_by:
        writing.amend(MACS, request, changes)
    else:
        change_handler(MACS, request, changes, "rerouted")


def reroute_all(incidents: QuerySet[Incident]) -> None:
    """Reroute active requests after a change to an area command or an EOC."""
    with_requests = ResourceRequest.objects.filter(ACTIVE_REQUEST).values("incident")
    concerned = list(incidents.filter(id__in=with_requests))
    lock(*concerned)
    for incident in concerned:
        reroute(incident)


def change_handler(
    actor: Actor, request: ResourceRequest, changes: dict[str, object], verb: str, reason: str = ""
) -> ResourceRequest:
    if request.handler:
        queue_followers(request.handler.fetch())
    # An assignment is one handler's own, so the next handler makes another.
    fresh = {"esf": None, "assigned_agency": None, "handed_over_at": actor.now()}
    for name, value in (fresh | changes).items():
        setattr(request, name, value)
    summary = f"{request} is with {request.holder or request.incident}"
    return writing.save(actor, request, verb, writing.with_reason(summary, reason))


def handles(actor: Actor, request: ResourceRequest, right: str = roles.FIND_RESOURCES) -> bool:
    if actor.account is None:
        return True
    return bool(request.handler and Viewer.of(actor.account).may(right, request.handler))


def is_assignee(actor: Actor, request: ResourceRequest) -> bool:
    return bool(request.assigned_agency and actor.may(DISPATCH, request.assigned_agency))


def authorize_supplying(actor: Actor, request: ResourceRequest) -> None:
    """Like `authorize_sourcing`, but also for the agency that the request is assigned to."""
    actor.authorize(VIEW, request)
    if not is_assignee(actor, request):
        authorize_sourcing(actor, request)


def authorize_sourcing(actor: Actor, request: ResourceRequest) -> None:
    """Check that the actor can find units for a request.

    The request's handler always can. The incident can too, unless it is barred from ordering
    directly.
    """
    actor.authorize(VIEW, request)
    if not handles(actor, request):
        if not (request.incident_id and actor.may(roles.REQUEST, request)):
            raise missing_right_error(roles.FIND_RESOURCES)
        require_approval(actor, oversight.OverseenAction.ORDER_DIRECTLY, request)
