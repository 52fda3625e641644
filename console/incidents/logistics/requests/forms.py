from dataclasses import replace
from typing import Any

from agencies.inventory.models import Resource
from agencies.people.access import DISPATCH
from areacommand.approvals.models import DemobilizationApproval
from areacommand.centers.access import ALLOCATE
from console.forms.catalog import Form
from console.forms.fields import AGENCY, REASON, Field
from console.frame.rights import Rights
from core.access.policy import Viewer
from incidents.base import roles
from incidents.base.incident.commitments import competing_with
from incidents.base.incident.models import Incident
from incidents.logistics.requests.models import PROMISED, Fill, ResourceRequest
from incidents.operations.resources.check_ins.models import COMMITTED, CheckIn

REQUEST_FIELDS = [
    Field("quantity", "How many", is_narrow=True),
    Field("type", "Minimum type", "1 is the most capable.", is_narrow=True),
    Field("urgency", is_narrow=True),
    Field("days", "Days needed", is_narrow=True),
    Field("needed_by", help="Leave blank for as soon as possible."),
    Field("purpose", "Purpose"),
    Field("report_to", is_extra=True, control="place"),
    Field("contact", "Contact on arrival", is_extra=True),
    Field("substitutes", "Substitutes or sources", is_extra=True),
    Field("estimated_cost", "Estimated cost, in dollars", is_extra=True),
]
ARRIVAL = Field("arrives_at", "Arrives at")


def handles(rights: Rights, request: ResourceRequest, right: str = roles.FIND_RESOURCES) -> bool:
    return request.handler is not None and rights.may_in(right, request.handler)


def may_find_units(rights: Rights, request: ResourceRequest) -> bool:
    is_overseen = request.handled_by.startswith("area_command:")
    may_order_directly = request.incident_id is not None and not is_overseen
    return handles(rights, request) or (may_order_directly and rights.may(roles.REQUEST, request))


def is_assignee(rights: Rights, request: ResourceRequest) -> bool:
    return bool(request.assigned_agency and rights.may(DISPATCH, request.assigned_agency))


def may_find_suppliers(rights: Rights, request: ResourceRequest) -> bool:
    return may_find_units(rights, request) or is_assignee(rights, request)


def may_supply(rights: Rights, fill: Fill) -> bool:
    return rights.may(DISPATCH, fill.agency)


def may_answer(rights: Rights, fill: Fill) -> bool:
    return may_supply(rights, fill) or may_find_suppliers(rights, fill.request)


def available_unit_options(
    viewer: Viewer, record: Fill | ResourceRequest
) -> list[tuple[object, str]]:
    """List the viewer's available units, with those that match the request first."""
    units = Resource.objects.filter(agency__in=viewer.scopes_with(DISPATCH), is_in_service=True)
    if isinstance(record, Fill):
        units = viewer.visible(Resource.objects.filter(agency=record.agency_id, is_in_service=True))
    request = record.request if isinstance(record, Fill) else record
    competing = competing_with(record.incident)
    units = units.exclude(
        id__in=CheckIn.objects.filter(COMMITTED, competing, person=None).values("resource")
    )
    units = units.exclude(
        id__in=Fill.objects.filter(PROMISED, competing, resource__isnull=False).values("resource")
    )
    free = sorted(units.order_by("name"), key=lambda u: not request.is_met_by(u.kind, u.type))
    return [(each.id, f"{each}, {_capability(each)}") for each in free]


def initial_from_fill(viewer: Viewer, fill: Fill) -> dict[str, Any]:
    return {"name": fill.name, "arrives_at": fill.arrives_at}


def _capability(unit: Resource) -> str:
    return f"{unit.get_kind_display().lower()}{f' type {unit.type}' if unit.type else ''}"


AGREED_BY = Field(
    "agreed_by",
    "Who answered for the agency",
    "Fill in only if you are recording the agency's answer.",
)
ANSWER = [
    Field("resource", "Unit", options=available_unit_options, blank="Enter a call sign below"),
    Field("name", "Call sign"),
    ARRIVAL,
    AGREED_BY,
]

Form(
    "request-resources",
    "Resource request",
    calls="resource-requests",
    about=Incident,
    offered_to=roles.REQUEST,
    fields=[Field("kind", required=True), *REQUEST_FIELDS],
    button="Send the request",
    queued=True,
)
Form(
    "edit-request",
    "Change {record}",
    calls="resource-requests/edit",
    about=ResourceRequest,
    offered_to=roles.REQUEST,
    fields=REQUEST_FIELDS,
    button="Save",
)
Form(
    "cancel-request",
    "Cancel {record}",
    calls="resource-requests/cancel",
    about=ResourceRequest,
    offered_to=roles.REQUEST,
    intro="Whatever is on its way will be recorded as canceled. Tell its driver or crew too.",
    fields=[REASON],
    button="Cancel the request",
    is_destructive=True,
)
Form(
    "approve-request",
    "Approved: {record}",
    calls="resource-requests/approve",
    about=ResourceRequest,
    offered_to=lambda rights, request: handles(rights, request, ALLOCATE),
    button="Approve",
)
Form(
    "ask-agency",
    "Ask an agency for {record}",
    calls="resource-requests/ask",
    about=ResourceRequest,
    offered_to=may_find_suppliers,
    intro="The agency's dispatchers will see this request on their home page, "
    "and can view its incident in the meantime.",
    fields=[replace(AGENCY, label="Agency"), Field("quantity", "How many"), Field("note")],
    initial=lambda viewer, request: {"quantity": request.outstanding},
    button="Ask an agency",
)
Form(
    "assign-request",
    "Assign {record}",
    calls="resource-requests/assign",
    about=ResourceRequest,
    offered_to=handles,
    intro="Choose an ESF, an agency or both. The agency's dispatchers can then fill it.",
    fields=[
        Field("esf", "Emergency Support Function", blank="None"),
        replace(AGENCY, label="Agency", required=False),
        Field("note"),
    ],
    initial=lambda viewer, request: {"esf": request.esf, "agency": request.assigned_agency},
    button="Assign",
)
Form(
    "hand-back-request",
    "Hand back {record}",
    calls="resource-requests/assign",
    about=ResourceRequest,
    offered_to=is_assignee,
    fields=[Field("note", "Why")],
    button="Hand it back",
)
Form(
    "escalate-request",
    "Escalate {record}",
    calls="resource-requests/escalate",
    about=ResourceRequest,
    offered_to=handles,
    intro="The request goes to the next EOC up, and keeps its number.",
    fields=[REASON],
    button="Escalate",
)
Form(
    "unable-to-fill",
    "Unable to fill {record}",
    calls="resource-requests/unable",
    about=ResourceRequest,
    offered_to=may_find_units,
    intro="Whatever is already committed will still come.",
    fields=[REASON],
    button="Unable to fill",
    is_destructive=True,
)
Form(
    "volunteer-unit",
    "Offer a unit for {record}",
    calls="fills",
    about=ResourceRequest,
    offered_to=lambda rights, request: rights.dispatches_somewhere,
    fields=[
        Field("resource", "Unit", options=available_unit_options, required=True),
        ARRIVAL,
        Field("note"),
    ],
    fixed=lambda request: {"request": request.id},
    button="Offer a unit",
)
Form(
    "commit-unit",
    "Send a unit for {record.request}",
    calls="fills/commit",
    about=Fill,
    offered_to=may_answer,
    fields=ANSWER,
    initial=initial_from_fill,
    button="Commit",
)
Form(
    "offer-unit",
    "Offer a substitute for {record.request}",
    calls="fills/offer",
    about=Fill,
    offered_to=may_answer,
    fields=[*ANSWER, Field("note", "How it differs")],
    button="Offer a substitute",
)
Form(
    "decline-fill",
    "Decline: {record}",
    calls="fills/decline",
    about=Fill,
    offered_to=may_answer,
    fields=[REASON, AGREED_BY],
    button="Decline",
    is_destructive=True,
)
Form(
    "accept-offer",
    "Accepted: {record}",
    calls="fills/accept",
    about=Fill,
    offered_to=lambda rights, fill: may_find_suppliers(rights, fill.request),
    button="Accept",
)
Form(
    "cancel-fill",
    "Not needed: {record}",
    calls="fills/cancel",
    about=Fill,
    offered_to=lambda rights, fill: (
        handles(rights, fill.request)
        or is_assignee(rights, fill.request)
        or rights.may(roles.REQUEST, fill)
    ),
    fields=[REASON],
    button="Not needed",
    is_destructive=True,
)
Form(
    "ask-to-release",
    "Ask area command for approval to release {record}",
    calls="demobilization-approvals",
    about=CheckIn,
    offered_to=roles.PLAN,
    intro="The answer appears under Requests.",
    fields=[Field("note")],
    button="Ask area command",
)
Form(
    "approve-demobilization",
    "Approved: {record}",
    calls="demobilization-approvals/approve",
    about=DemobilizationApproval,
    offered_to=lambda rights, asked: rights.may(ALLOCATE, asked.area_command),
    button="Approve",
)
Form(
    "deny-demobilization",
    "Deny: {record}",
    calls="demobilization-approvals/deny",
    about=DemobilizationApproval,
    offered_to=lambda rights, asked: rights.may(ALLOCATE, asked.area_command),
    fields=[REASON],
    button="Deny",
    is_destructive=True,
)
