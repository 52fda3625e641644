from rest_framework import serializers

from agencies.directory.api import NamesAgency
from areacommand.bases import actions
from areacommand.bases.models import BaseOrder
from areacommand.reassignment.api import Destination
from core.api.inputs import ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.operations.resources.check_ins.serializers import RiderSerializer

TERMS = ["kind", "type", "name", "expected_at", "note", "agreed_by"]


class BaseOrderSerializer(RecordSerializer):
    crew = RiderSerializer(many=True, help_text="Known if the unit came straight from an incident.")

    class Meta:
        model = BaseOrder
        fields = ["area_command", "agency", "resource", *TERMS, "status", "arrived_at"]
        fields += ["crew", "works_until", "is_exercise"]


class NewBaseOrder(NamesAgency, ModelInput):
    quantity = serializers.IntegerField(min_value=1, max_value=100, required=False)

    class Meta:
        model = BaseOrder
        fields = ["agency", "agency_name", "quantity", *TERMS]


class BaseOrderChanges(ModelInput):
    class Meta:
        model = BaseOrder
        fields = ["expected_at", "works_until", "note"]


class BaseCommitment(ModelInput):
    class Meta:
        model = BaseOrder
        fields = ["resource", "name", "expected_at", "agreed_by"]


class BaseRefusal(OptionalReason, ModelInput):
    class Meta:
        model = BaseOrder
        fields = ["reason", "agreed_by"]


@route("base-orders")
class BaseOrderViewSet(RecordViewSet):
    serializer_class = BaseOrderSerializer
    filterset_fields = ["area_command", "agency", "resource", "kind", "status"]
    search_fields = ["name"]

    partial_update = Operation(actions.update_base_order, BaseOrderChanges)
    commit = Operation(actions.commit_to_base, BaseCommitment)
    decline = Operation(actions.decline_base_order, BaseRefusal)
    arrive = Operation(actions.arrive_at_base)
    deploy = Operation(actions.deploy, Destination)
    release = Operation(actions.release_from_base, OptionalReason)
