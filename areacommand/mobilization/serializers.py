from typing import Any

from rest_framework import serializers

from areacommand.mobilization.models import Mobilization
from core.api.representation import RecordSerializer


class MobilizationSerializer(RecordSerializer):
    people = serializers.ListField(
        child=serializers.UUIDField(),
        help_text="The people who deployed with the team, or later led it.",
    )
    unfilled = serializers.ListField(
        child=serializers.CharField(), help_text="The positions that nobody was available to fill."
    )

    class Meta:
        model = Mobilization
        fields = ["incident", "team", "delegation", "in_briefing", "out_briefing"]
        fields += ["takes_command", "people", "unfilled"]


class CandidateSerializer(serializers.Serializer[Any]):
    team_member = serializers.UUIDField(source="member.id")
    qualified_until = serializers.DateTimeField(source="qualification.expires_at", allow_null=True)
    obstacle = serializers.CharField(
        allow_blank=True, help_text="Why the member cannot go. Blank if they can."
    )


class PlaceSerializer(serializers.Serializer[Any]):
    position = serializers.CharField(source="position.code")
    holder = serializers.UUIDField(source="holder.id", allow_null=True)
    candidates = CandidateSerializer(many=True)


class TurnSerializer(serializers.Serializer[Any]):
    starts_at = serializers.DateTimeField()
    ends_at = serializers.DateTimeField()


class ReadinessSerializer(serializers.Serializer[Any]):
    is_mobilized = serializers.BooleanField()
    is_on_call = serializers.BooleanField()
    turn = TurnSerializer(allow_null=True, help_text="The current on-call period, or the next one.")
    line_up = PlaceSerializer(
        many=True, help_text="Empty unless you have permission to see the team's roster."
    )
