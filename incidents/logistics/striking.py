from core.corrections.dependents import cleared_when_struck, names_scope, struck_with, when_struck
from core.corrections.strike_terms import SYSTEM_MADE, not_strikable, strikable
from core.corrections.striking import Strike
from core.journal import writing
from core.records import Record
from incidents.base import roles
from incidents.base.incident.substance import is_substance
from incidents.logistics.demobilization.actions import cancel_demobilization
from incidents.logistics.demobilization.models import UNDER_WAY, Demobilization
from incidents.logistics.recalls.models import Recall, RecallNotice
from incidents.logistics.requests.actions import cancel_if_incident_closed, cancel_request
from incidents.logistics.requests.fills import cancel_fill
from incidents.logistics.requests.models import Fill, Requisition, ResourceRequest
from incidents.logistics.requests.progress import recount
from incidents.logistics.supplies.stock import put_back
from incidents.operations.resources.check_ins.models import CheckIn

Status = ResourceRequest.Status


def _cancel_request(strike: Strike, request: ResourceRequest) -> None:
    if request.is_standing or request.committed:
        cancel_request(actor=strike.actor, resource_request=request, reason=strike.reason)


@when_struck(Requisition, "eoc")
def _strike_if_unused(strike: Strike, requisition: Requisition, eoc: Record) -> None:
    if not ResourceRequest.objects.filter(requisition=requisition).exists():
        strike.remove(requisition)


@when_struck(Fill, "request")
def _strike_unless_arrived(strike: Strike, fill: Fill, request: ResourceRequest) -> None:
    """A unit that came shows that the request was acted on, so it prevents the strike."""
    if fill.status != Fill.Status.ARRIVED:
        strike.remove(fill)


def _cancel_fill(strike: Strike, fill: Fill) -> None:
    if fill.is_promised:
        cancel_fill(actor=strike.actor, fill=fill, reason=strike.reason)


def _take_back_credit(strike: Strike, fill: Fill) -> None:
    actor, request = strike.actor, ResourceRequest.with_id(fill.request_id)
    # With the request's number, the unit would be credited to it again.
    unit = fill.check_in_id and CheckIn.with_id(fill.check_in_id)
    if unit and unit.order_number.upper() == request.order_number:
        writing.amend(actor, unit, {"order_number": ""})
    if request.status == Status.CLOSED and fill.status == Fill.Status.ARRIVED:
        writing.amend(actor, request, {"status": Status.OPEN})
    put_back(actor, fill)
    cancel_if_incident_closed(actor, recount(actor, request))


def _cancel_plan(strike: Strike, plan: Demobilization) -> None:
    if Demobilization.objects.filter(UNDER_WAY, pk=plan.pk).exists():
        cancel_demobilization(actor=strike.actor, demobilization=plan, reason=strike.reason)


strikable(ResourceRequest, by=(roles.REQUEST, roles.CORRECT), first=_cancel_request)
strikable(Fill, by=(roles.REQUEST, roles.CORRECT), first=_cancel_fill, then=_take_back_credit)
strikable(Demobilization, by=(roles.PLAN, roles.CORRECT), first=_cancel_plan)

# What was delivered has a cost, and may have to go back.
is_substance(Fill, delivered__gt=0)
struck_with("check_in", Demobilization, Fill)
cleared_when_struck(Fill, "stock")
cleared_when_struck(ResourceRequest, "assigned_agency")

not_strikable(Recall, because="Other incidents have acted on it. Withdraw it.")
not_strikable(RecallNotice, Requisition, because=SYSTEM_MADE)

names_scope(ResourceRequest, "handled_by")
