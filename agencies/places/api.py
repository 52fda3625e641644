from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from agencies.places.matching import PlaceKind
from agencies.places.search import find_places
from core.api.inputs import StrictSerializer
from core.api.routing import route
from core.api.views import BaseViewSet, single_page, single_page_serializer


class PlaceQuery(StrictSerializer):
    search = serializers.CharField(
        max_length=500,
        default="",
        allow_blank=True,
        help_text="An address, an intersection, a street, a landmark, latitude and longitude, or "
        "a US National Grid reference.",
    )
    limit = serializers.IntegerField(min_value=1, max_value=50, default=10)


class PlaceMatchSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    latitude = serializers.FloatField()
    longitude = serializers.FloatField()
    kind = serializers.CharField(help_text=f"One of {', '.join(f'`{k}`' for k in PlaceKind)}.")
    is_exact = serializers.BooleanField(
        help_text="The point is the place that was asked for, and not an estimate or a suggestion."
    )
    is_certain = serializers.BooleanField(
        help_text="The text can mean no other place, and the point is close enough to use."
    )
    note = serializers.CharField(
        allow_blank=True,
        help_text="How the point was estimated, or what tells it from others of the same name.",
    )


@route("places")
class PlaceViewSet(BaseViewSet):
    @extend_schema(
        parameters=[PlaceQuery],
        responses=single_page_serializer(PlaceMatchSerializer),
        operation_id="places_search",
    )
    def list(self, request: Request) -> Response:
        """Find the places that some text may mean, the likeliest first."""
        query = PlaceQuery.read(request.query_params)
        found = find_places(query["search"], limit=query["limit"])
        return single_page(PlaceMatchSerializer(found, many=True).data)
