from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.access.actor import missing_right_error
from core.access.policy import get_or_not_found
from core.api.inputs import reject_unknown_fields
from core.api.routing import nested_route
from core.api.views import BaseViewSet, single_page, single_page_serializer
from incidents.base import roles
from incidents.base.incident.models import Incident
from incidents.logistics.coverage.move_ups import propose_move_ups


class MoveUpSerializer(serializers.Serializer[Any]):
    covers = serializers.UUIDField(
        source="covers.id", help_text="The unit at the incident whose station is empty."
    )
    resource = serializers.UUIDField(
        source="resource.id", allow_null=True, help_text="The unit to move, if one can be spared."
    )
    travel_minutes = serializers.IntegerField(allow_null=True)
    summary = serializers.CharField(source="*")


@nested_route("incidents", "move-ups/", "move_ups", name="move-ups")
class MoveUpViewSet(BaseViewSet):
    @extend_schema(responses=single_page_serializer(MoveUpSerializer))
    def move_ups(self, request: Request, **kwargs: str) -> Response:
        """Propose cover for the stations that the incident has emptied. Nothing is saved."""
        reject_unknown_fields(request.query_params, [])
        incident = get_or_not_found(self.viewer.visible(Incident.objects.all()), self.kwargs["id"])
        if not self.viewer.may(roles.CHANGE_COMMAND, incident.ref):
            raise missing_right_error(roles.CHANGE_COMMAND)
        return single_page(MoveUpSerializer(propose_move_ups(incident), many=True).data)
