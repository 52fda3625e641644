from areacommand.approvals import actions
from areacommand.approvals.models import DemobilizationApproval
from core.api.inputs import ModelInput, OptionalReason, Reason
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.logistics.requests.api import ResourceRequestViewSet


class DemobilizationApprovalSerializer(RecordSerializer):
    class Meta:
        model = DemobilizationApproval
        fields = ["incident", "area_command", "check_in", "release_at", "note", "status"]
        fields += ["decided_by", "decided_at", "reason", "is_reassignment"]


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
