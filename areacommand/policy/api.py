from areacommand.centers.models import Center
from areacommand.policy import actions
from areacommand.policy.models import PolicyIssue
from core.api.fields import ScopeReference
from core.api.inputs import ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.representation import AnyScopeSerializer
from core.api.routing import route
from core.api.views import RecordViewSet


class PolicyIssueSerializer(AnyScopeSerializer):
    class Meta:
        model = PolicyIssue
        fields = ["scope", "title", "background", "raised_by", "raised_at", "escalated_from"]
        fields += ["status", "decision", "decided_by", "decided_at"]


class NewPolicyIssue(ModelInput):
    scope = ScopeReference(Center, help_text="The area command or EOC that the issue is for.")

    class Meta:
        model = PolicyIssue
        fields = ["id", "scope", "title", "background", "decision"]


class Settlement(ModelInput):
    class Meta:
        model = PolicyIssue
        fields = ["decision"]

    def get_extra_kwargs(self) -> dict[str, dict[str, bool]]:
        return {"decision": {"required": True, "allow_blank": False}}


@route("policy-issues")
class PolicyIssueViewSet(RecordViewSet):
    serializer_class = PolicyIssueSerializer
    filterset_fields = ["status"]
    search_fields = ["title", "background", "decision"]

    create = Operation(actions.raise_issue, NewPolicyIssue)
    decide = Operation(actions.decide, Settlement)
    escalate = Operation(actions.escalate_issue, OptionalReason)
