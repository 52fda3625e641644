from rest_framework import serializers

from core.api.inputs import Input, ModelInput, OptionalReason, Reason
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.logistics.demobilization import actions, checkout
from incidents.logistics.demobilization.models import SIGN_OFFS, Demobilization
from incidents.logistics.demobilization.serializers import (
    EDITABLE_FIELDS,
    DemobilizationSerializer,
    sign_off_list,
)
from incidents.operations.resources.check_ins.api import Agreements


class NewDemobilization(ModelInput):
    required_sign_offs = sign_off_list()

    class Meta:
        model = Demobilization
        fields = ["id", "check_in", *EDITABLE_FIELDS]
        optional = ["opens_at"]


class DemobilizationChanges(ModelInput):
    required_sign_offs = sign_off_list()

    class Meta:
        model = Demobilization
        fields = EDITABLE_FIELDS


class Notice(ModelInput):
    class Meta:
        model = Demobilization
        fields = ["notified"]


class Signature(Input):
    position = serializers.ChoiceField(list(SIGN_OFFS.items()))
    remarks = serializers.CharField(max_length=500, required=False, allow_blank=True)


class Departure(Agreements, ModelInput):
    class Meta:
        model = Demobilization
        fields = ["arrives_at", "supervisor_agrees", "senior_officer_agrees"]


@route("demobilizations")
class DemobilizationViewSet(RecordViewSet):
    serializer_class = DemobilizationSerializer
    ordering = ["release_at"]
    filterset_fields = ["incident", "check_in", "status"]
    search_fields = ["check_in__name"]

    create = Operation(actions.schedule_demobilization, NewDemobilization)
    partial_update = Operation(actions.update_demobilization, DemobilizationChanges)
    cancel = Operation(actions.cancel_demobilization, OptionalReason)
    approve = Operation(checkout.approve_demobilization)
    notify = Operation(checkout.notify, Notice)
    sign_off = Operation(checkout.sign_off, Signature)
    waive = Operation(checkout.waive_checkout, Reason)
    depart = Operation(checkout.depart, Departure)
