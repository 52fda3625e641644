from typing import Any

from rest_framework import serializers

from areacommand.allocation.models import Allocation
from core.api.representation import AnyScopeSerializer


class AllocationSerializer(AnyScopeSerializer):
    fills = serializers.ListField(child=serializers.UUIDField())

    class Meta:
        model = Allocation
        fields = ["scope", "fills", "approved_by", "approved_at", "reason"]


class NeedSerializer(serializers.Serializer[Any]):
    request = serializers.UUIDField(source="request.id")
    incident = serializers.UUIDField(source="request.incident_id")
    reason = serializers.CharField()


class RecommendedAssignmentSerializer(NeedSerializer):
    resource = serializers.UUIDField(source="unit.id")
    name = serializers.CharField(source="unit.name")
    agency = serializers.UUIDField(source="unit.agency_id")
    travel_minutes = serializers.IntegerField()
    travel_basis = serializers.CharField(
        help_text="`road`, `estimate` for a straight line, `entered` by you, or `cut_off` if no "
        "open road leads there, when the minutes are an estimate."
    )
    arrives_at = serializers.DateTimeField()
    is_late = serializers.BooleanField()
    is_automatic = serializers.BooleanField(
        help_text="Approving the plan commits this unit without asking its agency."
    )


class UnmetSerializer(NeedSerializer):
    quantity = serializers.IntegerField()


class RecommendationSerializer(serializers.Serializer[Any]):
    assignments = RecommendedAssignmentSerializer(many=True)
    unmet = UnmetSerializer(many=True)
    cursor = serializers.IntegerField(help_text="Include this value when you approve the plan.")
