from typing import Any

from rest_framework import serializers

from core.api.representation import RecordSerializer
from incidents.operations.safety.emergencies.models import Emergency, EmergencyAcknowledgement

DESCRIPTION_FIELDS = ["message", "place", "check_in", "element"]


class AwaitedSerializer(serializers.Serializer[Any]):
    person = serializers.UUIDField()
    name = serializers.CharField()


class EmergencySerializer(RecordSerializer):
    awaiting = AwaitedSerializer(
        many=True, help_text="The people who have not acknowledged the emergency yet."
    )

    class Meta:
        model = Emergency
        fields = ["incident", "kind", *DESCRIPTION_FIELDS, "awaiting"]
        fields += ["sender", "sender_person", "sender_name"]


class EmergencyAcknowledgementSerializer(RecordSerializer):
    class Meta:
        model = EmergencyAcknowledgement
        fields = ["incident", "emergency", "person", "account", "name", "acknowledged_at"]
