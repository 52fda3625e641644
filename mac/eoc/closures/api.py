from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import decorators, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from agencies.places.fields import PlaceField
from core.api.fields import ScopeReference
from core.api.inputs import ModelInput, OptionalReason, StrictSerializer
from core.api.operations import Operation
from core.api.representation import AnyScopeSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from core.records import Scope
from incidents.operations.closures.models import RoadClosure
from mac.eoc.closures import actions
from mac.eoc.closures.picking import pick_stretch

EDITABLE_FIELDS = ["name", "reason", "expected_reopening_at"]
MAX_POINTS = 25


class RoadClosureSerializer(AnyScopeSerializer):
    published = serializers.DictField(
        allow_null=True, help_text="What the public sees: the closure as it was last approved."
    )

    class Meta:
        model = RoadClosure
        fields = [
            "scope",
            *EDITABLE_FIELDS,
            "geometry",
            "is_exercise",
            "published",
            "published_at",
            "published_by",
        ]


class StretchQuery(StrictSerializer):
    street = serializers.CharField(
        max_length=200,
        required=False,
        allow_blank=True,
        help_text="A street's name. With no `points`, all of it is closed.",
    )
    points = serializers.ListField(
        child=PlaceField(),
        max_length=MAX_POINTS,
        required=False,
        help_text="The ends of the stretch, and any points between them. Each is a [latitude, "
        "longitude] pair, anything that `places/` finds, or a cross street of `street`. One point "
        "closes the road at that spot.",
    )


class StretchSerializer(serializers.Serializer[Any]):
    name = serializers.CharField()
    geometry = serializers.JSONField(help_text="A GeoJSON MultiLineString.")


class NewRoadClosure(ModelInput, StretchQuery):
    scope = ScopeReference(
        Scope, required=False, help_text="The incident or EOC. The default is your own EOC."
    )

    class Meta:
        model = RoadClosure
        fields = ["id", "scope", "street", "points", *EDITABLE_FIELDS, "is_exercise"]
        optional = ["name"]


class RoadClosureChanges(ModelInput, StretchQuery):
    class Meta:
        model = RoadClosure
        fields = ["street", "points", *EDITABLE_FIELDS]


@route("road-closures")
class RoadClosureViewSet(RecordViewSet):
    serializer_class = RoadClosureSerializer
    filterset_fields = ["is_exercise"]
    search_fields = ["name", "reason"]

    create = Operation(actions.close_road, NewRoadClosure)
    partial_update = Operation(actions.update_closure, RoadClosureChanges)
    reopen = Operation(actions.reopen_road, OptionalReason)
    publish = Operation(actions.publish_closure)
    unpublish = Operation(actions.unpublish_closure, OptionalReason)

    @extend_schema(parameters=[StretchQuery], responses=StretchSerializer)
    @decorators.action(["GET"], detail=False, filter_backends=[], pagination_class=None)
    def preview(self, request: Request) -> Response:
        """Show what a `street` or some `points` would close, without closing it."""
        return Response(pick_stretch(**StretchQuery.read(request.query_params))._asdict())
