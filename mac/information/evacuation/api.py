from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.fields import Reference
from core.api.inputs import Input, ModelInput, StrictSerializer
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet, single_page, single_page_serializer
from incidents.base.incident.models import Incident
from mac.information.evacuation import actions
from mac.information.evacuation import serializers as shown
from mac.information.evacuation.models import EvacuationZone, ZoneStatus
from mac.information.evacuation.notices.drafting import MAX_ZONES, set_zone_status
from mac.information.evacuation.queries import published_zones
from mac.information.releases.models import Release


class ZoneChanges(ModelInput):
    class Meta:
        model = EvacuationZone
        fields = ["name", "code", "description", "population", "geometry", "is_listed"]


class NewZone(ModelInput):
    class Meta:
        model = EvacuationZone
        fields = ["id", *ZoneChanges.Meta.fields]


class StatusChange(Input):
    incident = Reference(queryset=Incident.objects.all())
    zones = serializers.ListField(
        child=Reference(queryset=EvacuationZone.objects.all()), min_length=1, max_length=MAX_ZONES
    )
    status = serializers.ChoiceField(ZoneStatus.choices)
    route = serializers.CharField(
        max_length=200, required=False, allow_blank=True, help_text="The way out, such as a road."
    )
    template = Reference(
        queryset=Release.objects.all(),
        required=False,
        help_text="One of the incident's templates, to use in place of the built-in text.",
    )


class StatusQuery(StrictSerializer):
    exercise = serializers.BooleanField(required=False, help_text="List those of exercises.")


@route("evacuation-zones")
class EvacuationZoneViewSet(RecordViewSet):
    serializer_class = shown.EvacuationZoneSerializer
    ordering = ["name"]
    filterset_fields = ["code"]
    search_fields = ["name", "code", "description"]

    create = Operation(actions.add_zone, NewZone)
    partial_update = Operation(actions.update_zone, ZoneChanges)
    set_status = Operation(set_zone_status, StatusChange, on_list=True)

    @extend_schema(
        parameters=[StatusQuery], responses=single_page_serializer(shown.PublishedZoneSerializer)
    )
    @action(detail=False, filter_backends=[], pagination_class=None)
    def statuses(self, request: Request, **kwargs: Any) -> Response:
        """List the zones that are not normal, as the public has them, most urgent first."""
        exercise = StatusQuery.read(request.query_params).get("exercise", False)
        zones = published_zones(exercise=exercise)
        return single_page(shown.PublishedZoneSerializer(zones, many=True).data)


@route("zone-shapes")
class ZoneShapeViewSet(RecordViewSet):
    serializer_class = shown.ZoneShapeSerializer
    filterset_fields = ["incident", "digest"]
