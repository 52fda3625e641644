from typing import Any

from rest_framework import serializers

from core.api.representation import RecordSerializer
from incidents.operations.safety.accountability.models import (
    MissingPerson,
    RollCall,
    RollCallAnswer,
    ZoneEntry,
)

ENTRY_FIELDS = ["check_in", "place", "people", "is_hazardous_atmosphere"]


class ZoneEntrySerializer(RecordSerializer):
    class Meta:
        model = ZoneEntry
        fields = ["incident", *ENTRY_FIELDS]


class MissingPersonSerializer(RecordSerializer):
    class Meta:
        model = MissingPerson
        fields = ["incident", "check_in", "name", "assignment", "reported_by"]


class SoughtSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField(help_text="The ID of the record in `missing-persons/`.")
    name = serializers.CharField()
    check_in = serializers.UUIDField()
    unit = serializers.CharField()
    assignment = serializers.CharField(allow_blank=True, help_text="The person's last assignment.")


class PostHolderSerializer(serializers.Serializer[Any]):
    person = serializers.UUIDField()
    name = serializers.CharField()
    post = serializers.CharField()
    answered_by = serializers.CharField(allow_blank=True)
    answered_at = serializers.DateTimeField(allow_null=True, help_text="Null until they answer.")


class RollCallSerializer(RecordSerializer):
    post_holders = PostHolderSerializer(
        many=True, help_text="The commanders and staff who are not covered by a check-in."
    )
    missing = SoughtSerializer(many=True)

    class Meta:
        model = RollCall
        fields = ["incident", "cause", "unanswered", "post_holders", "missing", "outcome"]


class RollCallAnswerSerializer(RecordSerializer):
    missing = serializers.ListField(child=serializers.CharField())

    class Meta:
        model = RollCallAnswer
        fields = ["incident", "roll_call", "check_in", "missing", "answered_by", "answered_at"]
