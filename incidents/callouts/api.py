from rest_framework import serializers

from agencies.people.models import Person
from core.api.fields import Reference
from core.api.inputs import Input, ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.callouts import actions
from incidents.callouts.models import CallOut
from incidents.callouts.serializers import CALL_FIELDS, CallOutAnswerSerializer, CallOutSerializer

LONGEST_JOURNEY_MINUTES = 7 * 24 * 60


class NewCallOut(ModelInput):
    people = serializers.ListField(
        child=Reference(queryset=Person.objects.all()),
        required=False,
        max_length=actions.MOST_CALLED,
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
    minutes = serializers.IntegerField(
        min_value=0, max_value=LONGEST_JOURNEY_MINUTES, required=False
    )


@route("call-out-answers")
class CallOutAnswerViewSet(RecordViewSet):
    serializer_class = CallOutAnswerSerializer
    filterset_fields = ["incident", "call_out", "person", "status"]
    search_fields = ["name"]

    answer = Operation(actions.answer, Journey)
