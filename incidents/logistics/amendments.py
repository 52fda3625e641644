"""What can be amended in requests, fills and release plans."""

from django.db.models import Q, QuerySet

from agencies.people.signatures import copies_signer_name
from core.access.actor import MACS, Actor
from core.corrections.amendable import Amendable, Amendment, not_amendable
from core.corrections.amending import after_amending
from core.corrections.renaming import copies_name
from core.journal import writing
from core.journal.following import queue_followers
from core.journal.models import Event
from core.problems import Conflict, Invalid
from incidents.base import oversight, roles
from incidents.base.incident.amendments import switches_exercise
from incidents.base.incident.models import Incident
from incidents.logistics.demobilization.actions import finish
from incidents.logistics.demobilization.models import UNDER_WAY, Demobilization
from incidents.logistics.recalls.models import PENDING, Recall, RecallNotice
from incidents.logistics.requests.actions import cancel_if_incident_closed
from incidents.logistics.requests.models import PROMISED, Fill, Requisition, ResourceRequest
from incidents.logistics.requests.progress import drop, ensure_request_active, recount
from incidents.logistics.requests.queries import active_requests_at
from incidents.logistics.requests.routing import require_approval
from incidents.logistics.supplies.deliveries import settle
from incidents.logistics.supplies.stock import draw_stock
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.undoing import on_undone_release


def check_request(amendment: Amendment[ResourceRequest]) -> None:
    request = amendment.record
    if not amendment.changes("kind"):
        return
    if request.is_counted or amendment.before.is_counted:
        raise Invalid(
            "A request cannot change between a kind of unit and an item.",
            field="kind",
            next_step="Cancel it, and make a new request.",
        )
    ensure_request_active(request)
    if request.arrived or request.fills.filter(PROMISED).exists():
        raise Conflict(
            f"Agencies have already been asked for units for {request.order_number}.",
            code="out_of_order",
            field="kind",
            next_step="Cancel those units first, or make a new request.",
        )


def check_counts(amendment: Amendment[Fill]) -> None:
    fill = amendment.record
    if not amendment.changes("delivered", "returned", "delivered_at"):
        return
    if not (fill.request.is_counted and fill.is_sent):
        raise Invalid("Only an item that has been committed has deliveries.", field="delivered")
    if fill.delivered > fill.quantity:
        raise Invalid(f"This fill is for {fill.request.amount(fill.quantity)}.", field="delivered")
    if fill.returned > fill.delivered:
        raise Invalid("More cannot be returned than was delivered.", field="returned")
    if not fill.delivered:
        fill.delivered_at = None  # type: ignore[assignment]
    elif fill.delivered_at is None:
        fill.delivered_at = amendment.actor.now()
    settle(amendment.actor, fill)


Amendable(
    ResourceRequest,
    by=[roles.REQUEST, roles.CORRECT],
    fields=["kind", "purpose"],
    times=["requested_at"],
    check=check_request,
)
Amendable(
    Fill,
    by=[roles.REQUEST, roles.CORRECT],
    fields=["agreed_by", "note", "delivered", "returned"],
    times=["delivered_at"],
    check=check_counts,
)
Amendable(Demobilization, by=[roles.PLAN, roles.CORRECT], fields=["destination", "travel_method"])

not_amendable(Requisition, because="It holds only a number. Amend its request.")
not_amendable(Recall, RecallNotice, because="The agency withdraws the recall, and makes another.")

copies_signer_name(ResourceRequest, "requested_by", "approved_by")
copies_signer_name(Fill, "agreed_by")
copies_signer_name(Demobilization, "approved_by")
copies_name(Fill, "resource")
copies_name(Recall, "resource")
copies_name(Recall, "person")
copies_name(RecallNotice, "recall")


@after_amending(ResourceRequest)
def review_corrected_kind(amendment: Amendment[ResourceRequest]) -> None:
    request, actor = amendment.record, amendment.actor
    if amendment.changes("kind"):
        require_approval(actor, oversight.OverseenAction.REQUEST_RESOURCES, request)
        recount(actor, request)
        if request.handler:
            queue_followers(request.handler.fetch())


@after_amending(Fill)
def recount_corrected_deliveries(amendment: Amendment[Fill]) -> None:
    if amendment.changes("delivered"):
        actor, fill = amendment.actor, amendment.record
        if fill.is_promised and fill.request.status == ResourceRequest.Status.CANCELLED:
            drop(actor, fill, Fill.Status.CANCELLED, f"{fill.request.order_number} has ended")
        cancel_if_incident_closed(actor, recount(actor, fill.request))


@after_amending(CheckIn)
def correct_fill(amendment: Amendment[CheckIn]) -> None:
    unit = amendment.record
    for fill in Fill.objects.filter(check_in=unit):
        if fill.is_promised and amendment.changes("resource"):
            raise Conflict(
                f"{fill.agency} committed {fill.name} to {fill.request.order_number}.",
                code="already_promised",
                field="name",
                next_step="Cancel that unit on the request, and commit the right one.",
            )
        if fill.status == Fill.Status.ARRIVED:
            copied = {name: getattr(unit, name) for name in ("agency", "resource", "name")}
            writing.amend(MACS, fill, copied | {"arrives_at": unit.checked_in_at})


@on_undone_release
def keep_recalled_unit_away(actor: Actor, unit: CheckIn, side_effects: QuerySet[Event]) -> None:
    if RecallNotice.objects.filter(
        id__in=side_effects.values("subject_id"),
        status=RecallNotice.Status.RECALLED,
        recall__resource=unit.resource_id,
        recall__person=unit.person_id,
    ).exists():
        raise Conflict(
            f"{unit.agency} recalled {unit}.",
            code="resource_unavailable",
            field="released_at",
            next_step="If its agency sends it back, check it in again.",
        )


@on_undone_release
def cancel_check_out(actor: Actor, unit: CheckIn, side_effects: QuerySet[Event]) -> None:
    completed = side_effects.filter(type="demobilization.completed").values("subject_id")
    for plan in unit.demobilizations.filter(id__in=completed):
        finish(actor, plan, Demobilization.Status.CANCELLED, "the release was undone")


@after_amending(Incident)
def keep_exercises_apart(amendment: Amendment[Incident]) -> None:
    incident = amendment.record
    if not switches_exercise(amendment):
        return
    plans = Demobilization.objects.filter(UNDER_WAY).exclude(reassign_to=None)
    if plans.filter(Q(incident=incident) | Q(reassign_to=incident)).exists():
        raise Conflict(
            "A unit cannot be reassigned between an exercise and a real incident.",
            field="nature",
            next_step="Cancel the reassignments that are planned to or from this incident first.",
        )
    if notice := RecallNotice.objects.filter(PENDING, incident=incident).first():
        raise Conflict(
            f"{notice} is pending.", field="nature", next_step="Carry out the recall first."
        )
    for request in active_requests_at(incident):
        queue_followers(request)
    for fill in Fill.objects.filter(incident=incident, stock__isnull=False):
        fill.is_exercise, drawn = incident.is_exercise, fill.drawn
        draw_stock(MACS, fill)
        if fill.drawn != drawn:
            writing.save(MACS, fill, "updated", f"{fill}: the stock was corrected")
