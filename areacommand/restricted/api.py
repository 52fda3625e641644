from areacommand.restricted import actions
from areacommand.restricted.models import RestrictedApproval
from core.api.inputs import OptionalReason, Reason
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet


class RestrictedApprovalSerializer(RecordSerializer):
    class Meta:
        model = RestrictedApproval
        fields = ["area_command", "incident_number", "about", "purpose", "kind", "type"]
        fields += ["quantity", "urgency", "due_at", "status", "decided_by", "decided_at", "reason"]


@route("restricted-approvals")
class RestrictedApprovalViewSet(RecordViewSet):
    serializer_class = RestrictedApprovalSerializer
    filterset_fields = ["area_command", "status"]

    approve = Operation(actions.approve_restricted, OptionalReason)
    deny = Operation(actions.deny_restricted, Reason)
