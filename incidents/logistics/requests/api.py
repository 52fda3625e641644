from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from agencies.directory.api import NamesAgency
from agencies.positions.support_functions import SupportFunction
from agencies.supplies.models import MAX_QUANTITY, Stock
from core.access.policy import find
from core.api.fields import Reference
from core.api.inputs import Input, ModelInput, OptionalReason, Reason
from core.api.operations import Operation
from core.api.routing import nested_route, route
from core.api.views import BaseViewSet, RecordViewSet, single_page, single_page_serializer
from core.journal.queries import visible_events
from incidents.logistics.requests import actions, fills
from incidents.logistics.requests.models import Fill, ResourceRequest
from incidents.logistics.requests.queries import sources_for, timeline
from incidents.logistics.requests.serializers import (
    EDITABLE_FIELDS,
    TERMS,
    FillSerializer,
    RequisitionSerializer,
    ResourceRequestSerializer,
    SourceSerializer,
    TimelineEntrySerializer,
)
from incidents.logistics.supplies import deliveries

ANSWER = ["resource", "name", "arrives_at", "agreed_by", "stock", *TERMS]


class NewResourceRequest(ModelInput):
    class Meta:
        model = ResourceRequest
        fields = ["id", "incident", "kind", *EDITABLE_FIELDS]


class ResourceRequestChanges(ModelInput):
    class Meta:
        model = ResourceRequest
        fields = EDITABLE_FIELDS


class Share(Input):
    quantity = serializers.IntegerField(
        min_value=1, max_value=MAX_QUANTITY.limit_value, required=False
    )
    note = serializers.CharField(max_length=2000, required=False, allow_blank=True)


class Ask(NamesAgency, Share):
    stock = Reference(
        queryset=Stock.objects.all(),
        required=False,
        help_text="One of the request's `sources/`, used instead of `agency`.",
    )


class RequestAssignment(NamesAgency):
    esf = serializers.ChoiceField(SupportFunction.choices, required=False, allow_null=True)
    note = serializers.CharField(max_length=2000, required=False, allow_blank=True)


@route("requisitions")
class RequisitionViewSet(RecordViewSet):
    serializer_class = RequisitionSerializer
    filterset_fields = ["eoc"]


class ResourceRequestViewSet(RecordViewSet):
    serializer_class = ResourceRequestSerializer
    filterset_fields = ["incident", "kind", "status", "urgency", "handled_by", "awaits_approval"]
    filterset_fields += ["eoc", "agency", "category", "esf", "assigned_agency", "board_row"]
    search_fields = ["purpose", "item", "requested_for"]

    create = Operation(actions.request_resources, NewResourceRequest)
    partial_update = Operation(actions.update_request, ResourceRequestChanges)
    ask = Operation(fills.ask_agency, Ask)
    assign = Operation(actions.assign, RequestAssignment)
    escalate = Operation(actions.escalate, OptionalReason)
    unable = Operation(actions.declare_unable, Reason)
    cancel = Operation(actions.cancel_request, OptionalReason)


@nested_route("resource-requests", "timeline/", "timeline", name="request-timeline")
@nested_route("resource-requests", "sources/", "sources", name="request-sources")
class RequestDetailsViewSet(BaseViewSet):
    @extend_schema(responses=single_page_serializer(TimelineEntrySerializer))
    def timeline(self, request: Request, **kwargs: str) -> Response:
        """List what has happened to a request and its fills, oldest first."""
        wanted = find(self.viewer, ResourceRequest, self.kwargs["id"])
        events = timeline(wanted, visible_events(self.viewer))
        return single_page(TimelineEntrySerializer(events, many=True).data)

    @extend_schema(responses=single_page_serializer(SourceSerializer))
    def sources(self, request: Request, **kwargs: str) -> Response:
        """List the agencies' stock that could fill a request, with the best match first."""
        wanted = find(self.viewer, ResourceRequest, self.kwargs["id"])
        return single_page(SourceSerializer(sources_for(wanted, self.viewer), many=True).data)


class NewFill(NamesAgency, ModelInput):
    class Meta:
        model = Fill
        fields = ["id", "request", "resource", "arrives_at", "note"]
        fields += ["agency", "agency_name", "vendor", "stock", "agreed_by", *TERMS]
        optional = ["resource"]


class FillChanges(ModelInput):
    class Meta:
        model = Fill
        fields = ["arrives_at", *TERMS]


class Commitment(ModelInput):
    class Meta:
        model = Fill
        fields = ANSWER
        optional = ["resource"]


class UnitOffer(ModelInput):
    class Meta:
        model = Fill
        fields = [*ANSWER, "note"]
        optional = ["resource"]


class Refusal(OptionalReason, ModelInput):
    class Meta:
        model = Fill
        fields = ["reason", "agreed_by"]


@route("fills")
class FillViewSet(RecordViewSet):
    serializer_class = FillSerializer
    filterset_fields = ["incident", "request", "agency", "resource", "status", "is_loan"]
    search_fields = ["name", "vendor"]

    create = Operation(fills.add_fill, NewFill)
    partial_update = Operation(deliveries.update_fill, FillChanges)
    deliver = Operation(deliveries.deliver, Share)
    record_return = Operation(deliveries.record_return, Share)
    offer = Operation(fills.offer, UnitOffer)
    commit = Operation(fills.commit, Commitment)
    decline = Operation(fills.decline, Refusal)
    accept = Operation(fills.accept_offer)
    cancel = Operation(fills.cancel_fill, OptionalReason)
