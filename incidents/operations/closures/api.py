from math import isfinite
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from agencies.inventory.travel import BY_ROAD, Basis, current_router
from agencies.places.search import require_point
from core.api.inputs import StrictSerializer
from core.api.routing import route
from core.api.views import BaseViewSet
from core.geometry import distance_km
from incidents.operations.closures.queries import closed_lines

ENDS = "LATITUDE,LONGITUDE, or anything else that `places/` finds with certainty."


class TravelQuery(StrictSerializer):
    exercise = serializers.BooleanField(
        default=False, help_text="Also obey the closures of exercises."
    )

    def get_fields(self) -> dict[str, Any]:
        ends = {
            end: serializers.CharField(max_length=500, help_text=ENDS) for end in ("from", "to")
        }
        return ends | super().get_fields()


class TravelSerializer(serializers.Serializer[Any]):
    meters = serializers.IntegerField(allow_null=True, help_text="Null if the place is cut off.")
    minutes = serializers.FloatField(
        allow_null=True, help_text="Driving time, without time to get underway. Null if cut off."
    )
    by_road = serializers.BooleanField(help_text="The figures are for a route on open roads.")
    is_estimate = serializers.BooleanField(
        help_text="The loaded streets do not cover the trip, so it is taken as a straight line."
    )
    is_cut_off = serializers.BooleanField(help_text="No open road leads there.")
    straight_meters = serializers.IntegerField()


@route("travel")
class TravelViewSet(BaseViewSet):
    @extend_schema(parameters=[TravelQuery], responses=TravelSerializer, operation_id="travel")
    def list(self, request: Request) -> Response:
        """Measure a drive, obeying one-way streets and the roads that are closed now."""
        import numpy as np

        query = TravelQuery.read(request.query_params)
        start, end = (require_point(query[each], field=each) for each in ("from", "to"))
        straight = float(distance_km(*start, *end)) * 1000
        basis, meters, seconds = Basis.ESTIMATE, straight, straight * 3.6 / BY_ROAD.km_per_hour
        if router := current_router():
            closed = closed_lines(exercise=query["exercise"])
            drive = router.drives(np.array([start]), np.array([end]), closed)
            if drive.is_cut_off.item():
                basis = Basis.CUT_OFF
            elif isfinite(drive.meters.item()):
                basis, meters, seconds = Basis.ROAD, drive.meters.item(), drive.seconds.item()
        is_cut_off = basis is Basis.CUT_OFF
        trip = {
            "meters": None if is_cut_off else round(meters),
            "minutes": None if is_cut_off else round(seconds / 60, 1),
            "by_road": basis is Basis.ROAD,
            "is_estimate": basis is Basis.ESTIMATE,
            "is_cut_off": is_cut_off,
            "straight_meters": round(straight),
        }
        return Response(TravelSerializer(trip).data)
