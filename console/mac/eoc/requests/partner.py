"""The part of a partner's page in which a shelter asks for supplies and follows them."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, cast
from uuid import UUID, uuid4

import orjson
from django.db.models import Case, Prefetch, When
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import reverse
from rest_framework import serializers

from console.forms.catalog import Form
from console.forms.fields import Field
from console.incidents.logistics.supplies.forms import WHAT
from console.mac.eoc.boards.partner import PartnerForm, PartnerView
from core.access.policy import Viewer, get_or_not_found
from core.api.fields import InstantField
from core.api.inputs import StrictSerializer
from core.problems import Invalid
from core.wording import one_line
from incidents.logistics.requests.models import ACTIVE_REQUEST, Fill, ResourceRequest
from incidents.logistics.requests.queries import by_urgency
from mac.eoc.boards.links.actions import link_for_secret
from mac.eoc.boards.models import BoardLink
from mac.eoc.requests import shelters

DETAILS = [
    Field("purpose", "Details"),
    Field("report_to", "Deliver to", "Leave blank for the address above.", is_extra=True),
    Field("contact", "Contact on delivery", "Leave blank for the contact above.", is_extra=True),
]


class PartnerEntry(StrictSerializer):
    occurred_at = InstantField(required=False)


class PartnerRequest(PartnerEntry):
    board_row = serializers.UUIDField()
    item = serializers.CharField(max_length=200)
    quantity = serializers.IntegerField(min_value=1, required=False)
    unit = serializers.CharField(max_length=40, required=False, allow_blank=True)
    urgency = serializers.ChoiceField(ResourceRequest.Urgency.choices, required=False)
    needed_by = InstantField(required=False, allow_null=True)
    purpose = serializers.CharField(max_length=2000, required=False, allow_blank=True)
    report_to = serializers.CharField(max_length=500, required=False, allow_blank=True)
    contact = serializers.CharField(max_length=300, required=False, allow_blank=True)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        lines = attrs.keys() & {"item", "unit", "report_to", "contact"}
        return attrs | {name: one_line(attrs[name]) for name in lines}


class PartnerReceipt(PartnerEntry):
    quantity = serializers.IntegerField(min_value=1)


class UnlistedForm(Form):
    """It is sent to a link's own address, so the catalog does not offer it."""

    def __post_init__(self) -> None:
        pass


ASK = UnlistedForm(
    "partner-request",
    "Request for supplies",
    calls="resource-requests",
    offered_to="",
    button="Send the request",
    queued=True,
)
RECEIVE = UnlistedForm(
    "partner-receipt",
    "Delivered: {record}",
    calls="fills/deliver",
    about=Fill,
    offered_to="",
    fields=[Field("quantity", "How many have come in all", required=True)],
    initial=lambda viewer, fill: {"quantity": fill.quantity},
    button="Save",
    queued=True,
)
# Nothing in these forms depends on who is looking.
NOBODY = cast(Viewer, None)


@dataclass(frozen=True)
class ReceiptForm(PartnerForm):
    @cached_property
    def zone(self) -> str:
        return cast(Fill, self.record).request.time_zone


@dataclass(frozen=True)
class Supplies:
    link: BoardLink

    @cached_property
    def address(self) -> str:
        return reverse("partner", args=[self.link.secret])

    @cached_property
    def form(self) -> PartnerForm | None:
        rows = list(self.link.rows.order_by("name").values_list("id", "name"))
        if self.link.board.kind not in shelters.SUPPLIED_KINDS or not rows:
            return None
        row = Field("board_row", "For", options=lambda viewer, board: rows, required=True)
        form = replace(ASK, fields=[row, *WHAT, *DETAILS])
        return PartnerForm(form, NOBODY, self.link.board, "page", at=f"{self.address}requests/")

    @cached_property
    def requests(self) -> list[ResourceRequest]:
        """Each has the fills that have been agreed. Costs and the staff's notes are not shown."""
        sent = Fill.objects.filter(status__in=["committed", "arrived"]).select_related("agency")
        own = shelters.requests_seen_by(self.link).select_related("assigned_agency")
        own = own.prefetch_related(Prefetch("fills", sent.order_by("created_at")))
        return list(own.order_by(Case(When(ACTIVE_REQUEST, then=0), default=1), *by_urgency()))


class PartnerRequests(PartnerView):
    def post(self, request: HttpRequest, secret: str, id: UUID | None = None) -> HttpResponse:
        """Cancel the request that is named, or else make one with the idempotency key as its id."""
        if id:
            made = shelters.cancel_by_link(
                secret=secret, request=id, **_read(request, PartnerEntry)
            )
        else:
            try:
                key = UUID(request.headers.get("Idempotency-Key") or uuid4().hex)
            except ValueError:
                raise Invalid("Send a UUID as any Idempotency-Key.") from None
            made = shelters.request_by_link(secret=secret, id=key, **_read(request, PartnerRequest))
        return JsonResponse({"id": made.id, "number": made.number, "status": made.status})


class PartnerFill(PartnerView):
    def get(self, request: HttpRequest, secret: str, id: UUID) -> HttpResponse:
        fill = get_or_not_found(shelters.fills_seen_by(link_for_secret(secret)), id)
        bound = ReceiptForm(RECEIVE, NOBODY, fill, "dialog", at=request.path)
        return render(request, "forms/dialog.html", {"bound": bound, "is_offered": True})

    def post(self, request: HttpRequest, secret: str, id: UUID) -> HttpResponse:
        fill = shelters.receive_by_link(secret=secret, fill=id, **_read(request, PartnerReceipt))
        return JsonResponse({"id": fill.id, "delivered": fill.delivered})


def _read(request: HttpRequest, takes: type[PartnerEntry]) -> dict[str, Any]:
    try:
        return takes.read(orjson.loads(request.body or b"{}"))
    except orjson.JSONDecodeError:
        raise Invalid("Send JSON.") from None
