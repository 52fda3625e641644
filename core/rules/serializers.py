from rest_framework import serializers

from core.api.representation import RecordSerializer
from core.rules.models import Advisory


class AdvisorySerializer(RecordSerializer):
    scope = serializers.CharField()

    class Meta:
        model = Advisory
        fields = [
            "scope",
            "code",
            "about",
            "message",
            "status",
            "opened_at",
            "cleared_at",
            "acknowledged_at",
            "acknowledged_by",
            "reason",
        ]
