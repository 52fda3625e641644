from rest_framework import serializers

from core.api.fields import Reference
from core.api.inputs import ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from mac.eoc.shifts import actions
from mac.eoc.shifts.models import Shift
from mac.eoc.staffing.models import EocMember

EDITABLE_FIELDS = ["name", "starts_at", "ends_at", "members", "notes"]


class ShiftSerializer(RecordSerializer):
    class Meta:
        model = Shift
        fields = ["eoc", *EDITABLE_FIELDS, "status", "took_over_at", "handover"]


class ShiftChanges(ModelInput):
    members = serializers.ListField(
        child=Reference(queryset=EocMember.objects.all()), required=False, max_length=1000
    )

    class Meta:
        model = Shift
        fields = EDITABLE_FIELDS


class NewShift(ShiftChanges):
    class Meta:
        model = Shift
        fields = ["id", "eoc", *EDITABLE_FIELDS]


class HandoverNotes(ModelInput):
    class Meta:
        model = Shift
        fields = ["notes"]


@route("shifts")
class ShiftViewSet(RecordViewSet):
    serializer_class = ShiftSerializer
    ordering = ["starts_at"]
    filterset_fields = ["eoc", "status"]

    create = Operation(actions.plan_shift, NewShift)
    partial_update = Operation(actions.update_shift, ShiftChanges)
    take_over = Operation(actions.take_over, HandoverNotes)
    end = Operation(actions.end_shift, OptionalReason)
