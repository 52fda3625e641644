from typing import Any

from rest_framework import serializers

from core.api.representation import RecordSerializer
from mac.information.alerts.models import AlertMessage


class CountySerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    same = serializers.CharField(help_text="The county's six-digit SAME code.")


class AlertTermsSerializer(serializers.Serializer[Any]):
    event = serializers.CharField()
    response = serializers.CharField()
    urgency = serializers.CharField()
    severity = serializers.CharField()
    certainty = serializers.CharField()
    hours = serializers.IntegerField()
    wireless_handling = serializers.CharField(allow_blank=True)
    area_description = serializers.CharField()
    geometry = serializers.DictField(allow_null=True, help_text="Null for whole counties.")
    circle = serializers.DictField(allow_null=True)
    counties = CountySerializer(many=True)
    jurisdictions = serializers.ListField(
        child=serializers.UUIDField(),
        required=False,
        help_text="The jurisdictions that were chosen as the area, if it was given that way.",
    )


class AlertMessageSerializer(RecordSerializer):
    references = serializers.ListField(child=serializers.CharField())
    public_path = serializers.CharField(help_text="The path of the CAP document.")

    class Meta:
        model = AlertMessage
        fields = ["incident", "release", "message_type", "sender", "sent_at", "expires_at"]
        fields += ["references", "headline", "is_exercise", "public_path", "digest"]
