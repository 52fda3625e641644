from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from agencies.jurisdictions import actions
from agencies.jurisdictions.counties import find_counties
from agencies.jurisdictions.models import Boundary, Jurisdiction
from agencies.jurisdictions.queries import outlines_of
from core.api.inputs import Input, ModelInput, SearchQuery
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet, single_page, single_page_serializer

BOUNDARY_HELP = "A GeoJSON Polygon or MultiPolygon."


class JurisdictionSerializer(RecordSerializer):
    class Meta:
        model = Jurisdiction
        fields = ["name", "code", "kind", "parent", "time_zone"]


class BoundarySerializer(RecordSerializer):
    class Meta:
        model = Boundary
        fields = ["jurisdiction", "geometry", "repair"]


class ListedCountySerializer(serializers.Serializer[Any]):
    code = serializers.CharField(help_text="Its FIPS code.")
    name = serializers.CharField()
    state = serializers.CharField()
    has_boundary = serializers.BooleanField(help_text="False if it was formed after 2016.")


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

    @extend_schema(
        parameters=[SearchQuery], responses=single_page_serializer(ListedCountySerializer)
    )
    @action(detail=False, filter_backends=[], pagination_class=None)
    def counties(self, request: Request) -> Response:
        """Search the built-in list of United States counties by name, state or FIPS code."""
        found = find_counties(SearchQuery.read(request.query_params).get("search", ""))
        return single_page(ListedCountySerializer(found, many=True).data)


@route("boundaries")
class BoundaryViewSet(RecordViewSet):
    serializer_class = BoundarySerializer
    filterset_fields = ["jurisdiction"]
