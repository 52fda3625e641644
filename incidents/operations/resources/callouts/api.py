from rest_framework import serializers

from agencies.people.models import Person
from agencies.people.serializers import POSTING_FIELDS
from core.api.fields import Reference
from core.api.inputs import Input, ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.operations.resources.callouts import actions
from incidents.operations.resources.callouts.models import CallOut, CallOutAnswer

CALL_FIELDS = ["incident", "message", "report_to", "jurisdiction"]
MAX_TRAVEL_MINUTES = 7 * 24 * 60


class CallOutSerializer(RecordSerializer):
    class Meta:
        model = CallOut
        fields = CALL_FIELDS


class CallOutAnswerSerializer(RecordSerializer):
    class Meta:
        model = CallOutAnswer
        fields = ["incident", "call_out", *POSTING_FIELDS, "status", "arrives_at", "email"]


class NewCallOut(ModelInput):
    people = serializers.ListField(
        child=Reference(queryset=Person.objects.all()),
        required=False,
        max_length=actions.MAX_CALLED,
    )

    class Meta:
        model = CallOut
        fields = ["id", *CALL_FIELDS, "people"]


@route("call-outs")
class CallOutViewSet(RecordViewSet):
    serializer_class = CallOutSerializer
    filterset_fields = ["incident"]

    create = Operation(actions.call_out, NewCallOut)
    end = Operation(actions.end_call_out, OptionalReason)


class Journey(Input):
    minutes = serializers.IntegerField(min_value=0, max_value=MAX_TRAVEL_MINUTES, required=False)


@route("call-out-answers")
class CallOutAnswerViewSet(RecordViewSet):
    serializer_class = CallOutAnswerSerializer
    filterset_fields = ["incident", "call_out", "person", "status"]
    search_fields = ["name"]

    answer = Operation(actions.answer, Journey)
