from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.access.policy import not_found
from core.api.fields import Reference
from core.api.inputs import ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet, single_page, single_page_serializer
from incidents.base.emergency_access import actions
from incidents.base.emergency_access.models import EmergencyAccess
from incidents.base.emergency_access.queries import open_to_emergency_access
from incidents.base.incident.models import Incident


class EmergencyAccessSerializer(RecordSerializer):
    class Meta:
        model = EmergencyAccess
        fields = ["incident", "account", "name", "reason", "expires_at"]


class RestrictedIncidentSerializer(serializers.Serializer[Any]):
    """Enough to pick out a restricted incident, and nothing about what happened there."""

    id = serializers.UUIDField()
    number = serializers.CharField()
    agency = serializers.UUIDField(source="agency_id", allow_null=True)
    is_open = serializers.BooleanField()
    started_at = serializers.DateTimeField()


class RestrictedIncidentReference(Reference):
    """The id of a restricted incident to which the caller can take emergency access."""

    def to_internal_value(self, data: Any) -> Incident:
        pk = serializers.UUIDField().run_validation(data)
        if incident := open_to_emergency_access(self.context["view"].viewer).filter(pk=pk).first():
            return incident
        raise not_found(Incident, self.field_name)


class NewEmergencyAccess(ModelInput):
    incident = RestrictedIncidentReference(queryset=Incident.objects.all())

    class Meta:
        model = EmergencyAccess
        fields = ["id", "incident", "reason"]


@route("emergency-accesses")
class EmergencyAccessViewSet(RecordViewSet):
    serializer_class = EmergencyAccessSerializer
    filterset_fields = ["incident", "account"]

    create = Operation(actions.take_emergency_access, NewEmergencyAccess)
    end = Operation(actions.end_emergency_access, OptionalReason)

    @extend_schema(responses=single_page_serializer(RestrictedIncidentSerializer))
    @action(detail=False, pagination_class=None, filter_backends=[])
    def incidents(self, request: Request) -> Response:
        """List the restricted incidents to which you can take emergency access."""
        found = open_to_emergency_access(self.viewer)
        return single_page(RestrictedIncidentSerializer(found, many=True).data)
