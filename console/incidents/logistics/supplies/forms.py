"""The forms for requests that are counted, and for the stock that they draw on."""

from dataclasses import replace
from typing import Any

from agencies.directory.models import Agency
from agencies.people.access import DISPATCH
from agencies.people.models import Person
from agencies.supplies.catalog import UNITS
from agencies.supplies.models import Stock
from agencies.supplies.queries import usual_units
from console.forms.catalog import Form
from console.forms.fields import AGENCY, HAPPENED_AT, Field
from console.frame.rights import Rights
from console.incidents.logistics.requests.forms import (
    AGREED_BY,
    ARRIVAL,
    handles,
    is_assignee,
    may_answer,
    may_find_suppliers,
    may_supply,
)
from core.access.policy import Viewer
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.logistics.requests.models import Fill, ResourceRequest
from incidents.logistics.requests.queries import sources_for
from incidents.logistics.supplies.stock import only_source


def new_request(viewer: Viewer, record: object) -> dict[str, Any]:
    person = Person.objects.filter(account=viewer.account).first()
    contact = [viewer.account.display_name, person.phone if person else ""]
    return {"category": "", "contact": ", ".join(filter(None, contact))}


def stock_options(viewer: Viewer, record: Fill | ResourceRequest) -> list[tuple[object, str]]:
    request = record.request if isinstance(record, Fill) else record
    found = sources_for(request, viewer)
    if isinstance(record, Fill):
        found = [each for each in found if each.agency_id == record.agency_id]
    return [(each.id, f"{each.agency}: {each} ({each.amount} on hand)") for each in found]


def terms_asked(viewer: Viewer, fill: Fill) -> dict[str, Any]:
    is_own = viewer.may(DISPATCH, fill.agency.ref)
    return {"quantity": fill.quantity, "stock": fill.stock or (is_own and only_source(fill)) or ""}


def all_outstanding(viewer: Viewer, request: ResourceRequest) -> dict[str, Any]:
    return {"quantity": request.outstanding}


def is_party(rights: Rights, fill: Fill) -> bool:
    is_filling = handles(rights, fill.request) or is_assignee(rights, fill.request)
    is_requester = rights.may(roles.REQUEST, fill) or rights.may(roles.CORRECT, fill)
    return is_requester or is_filling or may_supply(rights, fill)


ITEM = Field(
    "item",
    "Item",
    control="suggest",
    required=True,
    options=lambda viewer, record: list(usual_units().items()),
)
QUANTITY = Field("quantity", "How many", is_narrow=True)
UNIT = Field(
    "unit",
    "Unit of measure",
    control="suggest",
    options=lambda viewer, record: [(each, each) for each in UNITS],
    is_narrow=True,
)
WHAT = [
    replace(ITEM, label="What is needed", help="Supplies, people or a service."),
    QUANTITY,
    UNIT,
    Field("urgency", is_narrow=True),
    Field("needed_by", help="Leave blank for as soon as possible."),
]
ITEM_FIELDS = [
    *WHAT,
    Field("report_to", "Deliver to", control="place"),
    Field("contact", "Contact on delivery"),
    Field("purpose", "Purpose or details"),
    Field("category", blank="Decide from the item", is_extra=True),
    Field("days", "Days needed", is_extra=True),
    Field("type", "Minimum NIMS type", "1 is the most capable.", is_extra=True),
    Field("substitutes", "Substitutes or sources", is_extra=True),
    Field("estimated_cost", "Estimated cost, in dollars", is_extra=True),
]
TERMS = [
    QUANTITY,
    ARRIVAL,
    Field("is_loan", "It is lent or rented, and must go back"),
    Field("cost", "Total cost, in dollars"),
    Field("due_back_at", "Due back", "For a loan. The default is 30 days.", is_extra=True),
    Field("contact", "Supplier's phone or email", is_extra=True),
]
FROM_STOCK = Field("stock", "From stock", options=stock_options, blank="Do not name a location")
STOCK_FIELDS = [ITEM, replace(QUANTITY, label="On hand"), UNIT, Field("location", control="place")]

Form(
    "request-supplies",
    "Request for supplies, people or a service",
    calls="resource-requests",
    about=Incident,
    offered_to=roles.REQUEST,
    fields=ITEM_FIELDS,
    initial=lambda viewer, incident: (
        new_request(viewer, incident) | {"report_to": incident.location}
    ),
    button="Request it",
    queued=True,
)
Form(
    "edit-item-request",
    "Change {record}",
    calls="resource-requests/edit",
    about=ResourceRequest,
    offered_to=roles.REQUEST,
    fields=[replace(each, blank="") for each in ITEM_FIELDS],
    button="Save",
)
Form(
    "ask-for-stock",
    "Ask for stock for {record}",
    calls="resource-requests/ask",
    about=ResourceRequest,
    offered_to=may_find_suppliers,
    intro="The agency's dispatchers will see this on their home page.",
    fields=[QUANTITY, Field("note")],
    initial=all_outstanding,
    button="Ask for it",
)
Form(
    "order-from-vendor",
    "Order {record} from a vendor",
    calls="fills",
    about=ResourceRequest,
    offered_to=may_find_suppliers,
    intro="Record an order that you have placed. MACS does not contact the vendor.",
    fields=[Field("vendor", required=True), *TERMS],
    fixed=lambda request: {"request": request.id},
    initial=all_outstanding,
    button="Order from a vendor",
)
Form(
    "record-supplier",
    "An agency is sending {record}",
    calls="fills",
    about=ResourceRequest,
    offered_to=may_find_suppliers,
    intro="Record what an agency has already agreed to send, such as by phone.",
    fields=[replace(AGENCY, label="Agency"), *TERMS, AGREED_BY],
    fixed=lambda request: {"request": request.id},
    initial=all_outstanding,
    button="Record a supplier",
)
Form(
    "supply-item",
    "Supply {record}",
    calls="fills",
    about=ResourceRequest,
    offered_to=lambda rights, request: rights.dispatches_somewhere,
    fields=[
        Field(
            "agency",
            options=lambda viewer, request: [
                (each.id, each.name)
                for each in Agency.objects.filter(id__in=viewer.scopes_with(DISPATCH))
            ],
            required=True,
        ),
        *TERMS,
        Field("note"),
    ],
    fixed=lambda request: {"request": request.id},
    initial=all_outstanding,
    button="We can supply it",
)
Form(
    "commit-item",
    "Send for {record.request}",
    calls="fills/commit",
    about=Fill,
    offered_to=may_answer,
    intro="If you send fewer, the rest goes back to be found elsewhere.",
    fields=[*TERMS, FROM_STOCK, AGREED_BY],
    initial=terms_asked,
    button="Commit",
)
Form(
    "offer-item",
    "Offer a substitute for {record.request}",
    calls="fills/offer",
    about=Fill,
    offered_to=may_answer,
    fields=[Field("note", "How it differs", required=True), *TERMS, AGREED_BY],
    initial=terms_asked,
    button="Offer a substitute",
)
Form(
    "deliver",
    "Delivered: {record}",
    calls="fills/deliver",
    about=Fill,
    offered_to=is_party,
    fields=[replace(QUANTITY, label="How many came"), Field("note"), HAPPENED_AT],
    initial=lambda viewer, fill: {"quantity": fill.undelivered},
    button="Delivered",
    queued=True,
)
Form(
    "record-return",
    "Returned: {record}",
    calls="fills/record-return",
    about=Fill,
    offered_to=is_party,
    fields=[replace(QUANTITY, label="How many went back"), Field("note"), HAPPENED_AT],
    initial=lambda viewer, fill: {"quantity": fill.on_loan},
    button="Returned",
    queued=True,
)
Form(
    "edit-fill",
    "Change {record}",
    calls="fills/edit",
    about=Fill,
    offered_to=is_party,
    intro="To write off a loan that will not go back, clear the box that says it is lent.",
    fields=[replace(each, is_extra=False) for each in TERMS],
    button="Save",
)
Form(
    "add-stock",
    "Add to the stock of {record}",
    calls="stock",
    about=Agency,
    offered_to=DISPATCH,
    fields=STOCK_FIELDS,
    initial=lambda viewer, agency: {"unit": ""},
    button="Add an item",
)
Form(
    "edit-stock",
    "Count {record}",
    calls="stock/edit",
    about=Stock,
    offered_to=DISPATCH,
    fields=STOCK_FIELDS,
    button="Save",
)
