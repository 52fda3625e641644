from areacommand.approvals import actions
from areacommand.approvals.models import DemobilizationApproval
from areacommand.approvals.serializers import DemobilizationApprovalSerializer
from core.api.inputs import ModelInput, OptionalReason, Reason
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.requests.api import ResourceRequestViewSet


@route("resource-requests")
class ApprovableRequestViewSet(ResourceRequestViewSet):
    approve = Operation(actions.approve_request)


class NewDemobilizationApproval(ModelInput):
    class Meta:
        model = DemobilizationApproval
        fields = ["id", "check_in", "note"]


@route("demobilization-approvals")
class DemobilizationApprovalViewSet(RecordViewSet):
    serializer_class = DemobilizationApprovalSerializer
    filterset_fields = ["incident", "area_command", "check_in", "status"]

    create = Operation(actions.ask_to_release, NewDemobilizationApproval)
    approve = Operation(actions.approve_release, OptionalReason)
    deny = Operation(actions.deny_release, Reason)
