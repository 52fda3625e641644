from agencies.people.serializers import POSTING_FIELDS
from core.api.representation import RecordSerializer
from incidents.callouts.models import CallOut, CallOutAnswer

CALL_FIELDS = ["incident", "message", "report_to", "jurisdiction"]


class CallOutSerializer(RecordSerializer):
    class Meta:
        model = CallOut
        fields = CALL_FIELDS


class CallOutAnswerSerializer(RecordSerializer):
    class Meta:
        model = CallOutAnswer
        fields = ["incident", "call_out", *POSTING_FIELDS, "status", "arrives_at", "email"]
