from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from areacommand.priorities.models import Ranking
from core.api.representation import AnyScopeSerializer


class TierScores(serializers.Serializer[Any]):
    life_safety = serializers.IntegerField()
    stabilization = serializers.IntegerField()
    property = serializers.IntegerField()


class RankedIncidentSerializer(TierScores):
    incident = serializers.UUIDField()


class RankingSerializer(AnyScopeSerializer):
    incidents = RankedIncidentSerializer(
        many=True, help_text="The incidents in priority order, with their scores at the time."
    )
    weights = serializers.DictField(child=serializers.IntegerField())

    class Meta:
        model = Ranking
        fields = ["scope", "incidents", "weights", "is_override", "reason"]
        fields += ["decided_by", "decided_at", "taken_from"]


@extend_schema_field({"type": ["number", "string", "null"]})
class FigureField(serializers.ReadOnlyField):
    pass


class MarkSerializer(serializers.Serializer[Any]):
    criterion = serializers.CharField(source="criterion.code")
    tier = serializers.CharField(source="criterion.tier")
    value = FigureField(help_text="Null if it was not reported.")
    points = serializers.IntegerField()
    weight = serializers.IntegerField()
    score = serializers.IntegerField()


class ScoreSerializer(serializers.Serializer[Any]):
    incident = serializers.UUIDField(source="incident.id")
    priority = serializers.IntegerField(
        allow_null=True, help_text="The incident's current priority."
    )
    situation_report = serializers.UUIDField(source="report.id", allow_null=True)
    report_age_minutes = serializers.IntegerField(allow_null=True)
    scores = TierScores(source="by_tier")
    working = MarkSerializer(source="marks", many=True)


class WorkingSerializer(serializers.Serializer[Any]):
    incidents = ScoreSerializer(many=True)
