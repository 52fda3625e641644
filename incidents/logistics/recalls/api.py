from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from agencies.directory.api import AgencyViewSet
from agencies.directory.models import Agency
from agencies.people.access import DISPATCH
from core.access.actor import missing_right_error
from core.access.policy import get_or_not_found
from core.api.fields import Reference
from core.api.inputs import ModelInput, OptionalReason, reject_unknown_fields
from core.api.operations import Operation
from core.api.routing import nested_route, route
from core.api.views import BaseViewSet, RecordViewSet, single_page, single_page_serializer
from incidents.base.incident.models import Incident
from incidents.logistics.recalls import actions
from incidents.logistics.recalls.deployments import visible_deployments
from incidents.logistics.recalls.models import Recall
from incidents.logistics.recalls.serializers import (
    DeploymentSerializer,
    RecallNoticeSerializer,
    RecallSerializer,
)


class NewRecall(ModelInput):
    class Meta:
        model = Recall
        fields = ["id", "resource", "person", "is_exercise", "reason", "due_at"]


class UnitsRecall(ModelInput):
    incident = Reference(queryset=Incident.objects.all(), required=False)

    class Meta:
        model = Recall
        fields = ["incident", "is_exercise", "reason", "due_at"]


@route("agencies")
class RecallingAgencyViewSet(AgencyViewSet):
    recall_units = Operation(actions.recall_units, UnitsRecall)


@route("recalls")
class RecallViewSet(RecordViewSet):
    serializer_class = RecallSerializer
    filterset_fields = ["agency", "resource", "person", "status"]
    search_fields = ["name"]

    create = Operation(actions.recall_resource, NewRecall)
    withdraw = Operation(actions.withdraw_recall, OptionalReason)


@route("recall-notices")
class RecallNoticeViewSet(RecordViewSet):
    serializer_class = RecallNoticeSerializer
    filterset_fields = ["incident", "agency", "status"]
    search_fields = ["name"]


@nested_route("agencies", "deployments/", "deployments", name="deployments")
class DeploymentViewSet(BaseViewSet):
    @extend_schema(responses=single_page_serializer(DeploymentSerializer))
    def deployments(self, request: Request, **kwargs: str) -> Response:
        """List the agency's units and people that are at any incident or exercise."""
        reject_unknown_fields(request.query_params, [])
        agency = get_or_not_found(self.viewer.visible(Agency.objects.all()), self.kwargs["id"])
        if not self.viewer.may(DISPATCH, agency.ref):
            raise missing_right_error(DISPATCH)
        deployments = visible_deployments(self.viewer, agency)
        return single_page(DeploymentSerializer(deployments, many=True).data)
