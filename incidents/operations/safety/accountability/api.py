from agencies.people.models import Person
from core.api.fields import Reference
from core.api.inputs import ModelInput, OptionalReason, Reason, Urgent
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.operations.organization.chart.models import Element
from incidents.operations.resources.check_ins.api import HeadCount
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.safety.accountability import roll_calls, zone
from incidents.operations.safety.accountability.missing import report_found
from incidents.operations.safety.accountability.missing_post_holders import (
    report_post_holder_missing,
)
from incidents.operations.safety.accountability.models import RollCall, ZoneEntry
from incidents.operations.safety.accountability.serializers import (
    ENTRY_FIELDS,
    MissingPersonSerializer,
    RollCallAnswerSerializer,
    RollCallSerializer,
    ZoneEntrySerializer,
)


class NewZoneEntry(ModelInput):
    class Meta:
        model = ZoneEntry
        fields = ["id", *ENTRY_FIELDS]


@route("zone-entries")
class ZoneEntryViewSet(RecordViewSet):
    serializer_class = ZoneEntrySerializer
    filterset_fields = ["incident", "check_in"]

    create = Operation(zone.enter_zone, NewZoneEntry)
    end = Operation(zone.leave_zone)


class NewRollCall(ModelInput):
    class Meta:
        model = RollCall
        fields = ["id", "incident"]


class Answer(HeadCount):
    check_in = Reference(queryset=CheckIn.objects.all(), required=False)
    element = Reference(queryset=Element.objects.all(), required=False)
    person = Reference(queryset=Person.objects.all(), required=False)


class MissingPostHolder(Urgent):
    person = Reference(queryset=Person.objects.all())


@route("roll-calls")
class RollCallViewSet(RecordViewSet):
    serializer_class = RollCallSerializer
    filterset_fields = ["incident", "cause", "outcome"]

    create = Operation(roll_calls.start_roll_call, NewRollCall)
    answer = Operation(roll_calls.answer, Answer)
    report_missing = Operation(report_post_holder_missing, MissingPostHolder)
    abandon = Operation(roll_calls.abandon, Reason)


@route("roll-call-answers")
class RollCallAnswerViewSet(RecordViewSet):
    serializer_class = RollCallAnswerSerializer
    filterset_fields = ["incident", "roll_call", "check_in"]


@route("missing-persons")
class MissingPersonViewSet(RecordViewSet):
    serializer_class = MissingPersonSerializer
    filterset_fields = ["incident", "check_in"]

    found = Operation(report_found, OptionalReason)
