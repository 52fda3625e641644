from areacommand.policy.models import PolicyIssue
from core.api.representation import AnyScopeSerializer


class PolicyIssueSerializer(AnyScopeSerializer):
    class Meta:
        model = PolicyIssue
        fields = ["scope", "title", "background", "raised_by", "raised_at", "escalated_from"]
        fields += ["status", "decision", "decided_by", "decided_at"]
