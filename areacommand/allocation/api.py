from typing import Any
from uuid import UUID

from rest_framework import serializers

from agencies.inventory.models import Resource
from agencies.inventory.travel import MAX_TRAVEL_MINUTES
from areacommand.allocation.serializers import AllocationSerializer
from core.api.fields import Reference
from core.api.inputs import OptionalReason, StrictSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.logistics.requests.models import ResourceRequest

MAX_ASSIGNMENTS = 5000


def _many(child: serializers.Field[Any, Any, Any, Any], help_text: str) -> serializers.ListField:
    return serializers.ListField(child=child, required=False, max_length=1000, help_text=help_text)


class Suppositions(StrictSerializer):
    ranking = _many(
        serializers.UUIDField(), "Incidents to treat as the top priorities, in this order."
    )
    without = _many(serializers.UUIDField(), "Resources to leave out.")
    travel = _many(
        serializers.CharField(),
        "Travel times to use instead of the estimates, each as `RESOURCE:INCIDENT:MINUTES`.",
    )

    def validate_travel(self, times: list[str]) -> dict[tuple[UUID, UUID], int]:
        try:
            parts = (each.split(":") for each in times)
            given = {
                (UUID(unit), UUID(incident)): int(minutes) for unit, incident, minutes in parts
            }
        except ValueError:
            raise serializers.ValidationError("Write each as RESOURCE:INCIDENT:MINUTES.") from None
        if not all(0 <= minutes <= MAX_TRAVEL_MINUTES for minutes in given.values()):
            raise serializers.ValidationError(
                f"Travel time must be from 0 to {MAX_TRAVEL_MINUTES} minutes."
            )
        return given


class PlannedAssignment(serializers.Serializer[Any]):
    """One assignment. Other fields are ignored, so a recommended one can be sent back as is."""

    request = Reference(queryset=ResourceRequest.objects.all())
    resource = Reference(queryset=Resource.objects.all())
    travel_minutes = serializers.IntegerField(
        min_value=0, max_value=MAX_TRAVEL_MINUTES, required=False
    )


class Plan(OptionalReason):
    assignments = serializers.ListField(
        child=PlannedAssignment(), min_length=1, max_length=MAX_ASSIGNMENTS
    )
    cursor = serializers.IntegerField(
        min_value=0, help_text="The `cursor` from the recommendation."
    )


@route("allocations")
class AllocationViewSet(RecordViewSet):
    serializer_class = AllocationSerializer
    ordering = ["-created_at"]
