from areacommand.approvals.models import DemobilizationApproval
from core.api.representation import RecordSerializer


class DemobilizationApprovalSerializer(RecordSerializer):
    class Meta:
        model = DemobilizationApproval
        fields = ["incident", "area_command", "check_in", "release_at", "note", "status"]
        fields += ["decided_by", "decided_at", "reason"]
