from areacommand.delegations import actions
from areacommand.delegations.models import Delegation
from areacommand.delegations.serializers import TERMS, DelegationSerializer, power_list
from core.api.fields import ScopeReference
from core.api.inputs import ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet
from core.records import Scope


class DelegationChanges(ModelInput):
    powers = power_list()

    class Meta:
        model = Delegation
        fields = TERMS


class NewDelegation(DelegationChanges):
    scope = ScopeReference(
        Scope, help_text="The incident or area command that receives the authority."
    )

    class Meta:
        model = Delegation
        fields = ["id", "scope", "agency", "source", *TERMS, "signed_by"]
        optional = ["agency", "effective_at", "signed_by"]


@route("delegations")
class DelegationViewSet(RecordViewSet):
    serializer_class = DelegationSerializer
    filterset_fields = ["agency", "source"]

    create = Operation(actions.sign_delegation, NewDelegation)
    partial_update = Operation(actions.amend_delegation, DelegationChanges)
    end = Operation(actions.end_delegation, OptionalReason)
