from rest_framework import serializers

from core.api.fields import Reference
from core.api.inputs import Input, ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.operations.organization.chart.models import Element
from incidents.operations.resources.check_ins.api import Reassignment
from incidents.operations.resources.orders import actions
from incidents.operations.resources.orders.models import Order
from incidents.operations.resources.orders.serializers import OrderSerializer


class NewOrder(Reassignment, ModelInput):
    element = Reference(queryset=Element.objects.all(), required=False)
    is_read_back = serializers.BooleanField(
        required=False, help_text="Whether the unit read the order back immediately."
    )

    class Meta:
        model = Order
        fields = ["id", "check_in", "task", "place", "element", "reassign", "is_read_back"]


class ReadBack(Input):
    is_correct = serializers.BooleanField(
        required=False, help_text="False if the unit repeated the order incorrectly."
    )
    heard = serializers.CharField(
        max_length=500,
        required=False,
        allow_blank=True,
        help_text="What the unit said, if it was incorrect.",
    )


class Completion(Input):
    report = serializers.CharField(max_length=2000, required=False, allow_blank=True)


class Inability(Input):
    report = serializers.CharField(max_length=2000)


@route("orders")
class OrderViewSet(RecordViewSet):
    serializer_class = OrderSerializer
    filterset_fields = ["incident", "check_in", "status"]
    search_fields = ["task", "place", "check_in__name"]

    create = Operation(actions.give_order, NewOrder)
    read_back = Operation(actions.read_back, ReadBack)
    complete = Operation(actions.complete, Completion)
    unable = Operation(actions.report_unable, Inability)
    cancel = Operation(actions.cancel_order, OptionalReason)
