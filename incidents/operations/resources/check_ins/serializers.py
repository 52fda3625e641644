from typing import Any

from rest_framework import serializers

from core.api.representation import RecordSerializer
from incidents.operations.resources.check_ins.models import CheckIn

EDITABLE_FIELDS = [
    "kind",
    "type",
    "personnel",
    "leader",
    "crew",
    "contact",
    "location",
    "order_number",
    "expected_at",
    "works_until",
]


class RiderSerializer(serializers.Serializer[Any]):
    person = serializers.UUIDField(allow_null=True, help_text="Null if not on the roster.")
    name = serializers.CharField()
    grade = serializers.CharField(allow_blank=True)


class CheckInSerializer(RecordSerializer):
    crew = RiderSerializer(many=True, help_text="The leader is listed first.")

    class Meta:
        model = CheckIn
        fields = ["incident", "agency", "resource", "person", "name", *EDITABLE_FIELDS]
        fields += ["status", "status_since", "out_for", "element", "task", "place", "air_psi"]
        fields += ["air_reported_at", "working_since", "rested_at", "surplus_since", "release_hold"]
        fields += ["ordered_at", "checked_in_at", "released_at"]
