from rest_framework import serializers

from agencies.jurisdictions import actions
from agencies.jurisdictions.models import Boundary, Jurisdiction
from agencies.jurisdictions.queries import outlines_of
from core.api.inputs import Input, ModelInput
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet

BOUNDARY_HELP = "A GeoJSON Polygon or MultiPolygon."


class JurisdictionSerializer(RecordSerializer):
    class Meta:
        model = Jurisdiction
        fields = ["name", "code", "kind", "parent", "time_zone"]


class BoundarySerializer(RecordSerializer):
    class Meta:
        model = Boundary
        fields = ["jurisdiction", "geometry", "repair"]


class JurisdictionChanges(ModelInput):
    class Meta:
        model = Jurisdiction
        fields = ["name", "code", "kind", "parent", "time_zone"]


class NewJurisdiction(ModelInput):
    boundary = serializers.JSONField(required=False, help_text=BOUNDARY_HELP)

    class Meta:
        model = Jurisdiction
        fields = ["id", *JurisdictionChanges.Meta.fields, "boundary"]


class NewBoundary(Input):
    boundary = serializers.JSONField(help_text=BOUNDARY_HELP)


@route("jurisdictions")
class JurisdictionViewSet(RecordViewSet):
    serializer_class = JurisdictionSerializer
    ordering = ["name"]
    filterset_fields = ["code", "kind", "parent"]
    search_fields = ["name", "code"]

    outlines = staticmethod(outlines_of)

    create = Operation(actions.create_jurisdiction, NewJurisdiction)
    partial_update = Operation(actions.update_jurisdiction, JurisdictionChanges)
    set_boundary = Operation(actions.set_boundary, NewBoundary)


@route("boundaries")
class BoundaryViewSet(RecordViewSet):
    serializer_class = BoundarySerializer
    filterset_fields = ["jurisdiction"]
