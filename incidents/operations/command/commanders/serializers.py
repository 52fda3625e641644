from agencies.people.serializers import POSTING_FIELDS
from core.api.representation import RecordSerializer
from incidents.operations.command.commanders.models import Command, Commander, Recorder

DECISION_FIELDS = [
    "incident",
    "version",
    "commander",
    "name",
    "agrees",
    "comment",
    "decided_at",
    "recorded_by",
]


class CommandSerializer(RecordSerializer):
    class Meta:
        model = Command
        fields = [
            "incident",
            "radio_name",
            "post",
            "is_unified",
            "mode",
            "mode_since",
            "strategy",
            "is_life_hazard",
        ]


class CommanderSerializer(RecordSerializer):
    class Meta:
        model = Commander
        fields = ["incident", "command", *POSTING_FIELDS, "departure_recorded_by"]


class RecorderSerializer(RecordSerializer):
    class Meta:
        model = Recorder
        fields = ["incident", "commander", "account", "name"]
