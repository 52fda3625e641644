from rest_framework import serializers

from agencies.directory.api import NamesAgency
from core.api.inputs import ModelInput, OptionalReason, Reason
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.logistics.requests import actions, fills
from incidents.logistics.requests.models import Fill, ResourceRequest
from incidents.logistics.requests.serializers import (
    EDITABLE_FIELDS,
    FillSerializer,
    ResourceRequestSerializer,
)

ANSWER = ["resource", "name", "arrives_at", "agreed_by"]


class NewResourceRequest(ModelInput):
    class Meta:
        model = ResourceRequest
        fields = ["id", "incident", "kind", *EDITABLE_FIELDS]


class ResourceRequestChanges(ModelInput):
    class Meta:
        model = ResourceRequest
        fields = EDITABLE_FIELDS


class Ask(NamesAgency):
    quantity = serializers.IntegerField(min_value=1, max_value=500, required=False)
    note = serializers.CharField(max_length=2000, required=False, allow_blank=True)


class ResourceRequestViewSet(RecordViewSet):
    serializer_class = ResourceRequestSerializer
    filterset_fields = ["incident", "kind", "status", "urgency", "handled_by", "awaits_approval"]
    search_fields = ["purpose"]

    create = Operation(actions.request_resources, NewResourceRequest)
    partial_update = Operation(actions.update_request, ResourceRequestChanges)
    ask = Operation(fills.ask_agency, Ask)
    escalate = Operation(actions.escalate, OptionalReason)
    unable = Operation(actions.declare_unable, Reason)
    cancel = Operation(actions.cancel_request, OptionalReason)


class NewFill(ModelInput):
    class Meta:
        model = Fill
        fields = ["id", "request", "resource", "arrives_at", "note"]

    def get_extra_kwargs(self) -> dict[str, dict[str, bool]]:
        return {"resource": {"required": True, "allow_null": False}}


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
    filterset_fields = ["incident", "request", "agency", "resource", "status"]
    search_fields = ["name"]

    create = Operation(fills.volunteer_unit, NewFill)
    offer = Operation(fills.offer, UnitOffer)
    commit = Operation(fills.commit, Commitment)
    decline = Operation(fills.decline, Refusal)
    accept = Operation(fills.accept_offer)
    cancel = Operation(fills.cancel_fill, OptionalReason)
