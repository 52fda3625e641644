from rest_framework import serializers

from core.api.inputs import StrictSerializer
from core.api.representation import RecordSerializer
from incidents.operations.command.commanders.serializers import DECISION_FIELDS
from incidents.operations.command.objectives.models import Concurrence, ObjectiveSet, Priority


class ObjectiveSerializer(StrictSerializer):
    text = serializers.CharField(max_length=2000)
    priority = serializers.ChoiceField(Priority.choices, required=False, allow_null=True)


class ObjectiveSetSerializer(RecordSerializer):
    objectives = ObjectiveSerializer(many=True)
    met = serializers.ListField(
        child=serializers.IntegerField(),
        help_text="The zero-based indexes of the objectives that have been met.",
    )
    awaiting = serializers.ListField(
        child=serializers.UUIDField(), help_text="The commanders who have not concurred."
    )

    class Meta:
        model = ObjectiveSet
        fields = [
            "incident",
            "version",
            "objectives",
            "met",
            "author",
            "status",
            "awaiting",
            "took_effect_at",
        ]


class ConcurrenceSerializer(RecordSerializer):
    class Meta:
        model = Concurrence
        fields = ["objective_set", *DECISION_FIELDS]
