from rest_framework import serializers

from areacommand.delegations import actions
from areacommand.delegations.models import POWERS, Delegation
from core.api.fields import ScopeReference
from core.api.inputs import ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.representation import AnyScopeSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from core.records import Scope

TERMS = ["purpose", "limits", "powers", "cost_ceiling", "effective_at", "expires_at"]


def power_list() -> serializers.ListField:
    return serializers.ListField(
        child=serializers.ChoiceField(list(POWERS.items())),
        required=False,
        max_length=len(POWERS),
        help_text="Defaults to all the powers that can be delegated.",
    )


class DelegationSerializer(AnyScopeSerializer):
    powers = power_list()

    class Meta:
        model = Delegation
        fields = ["scope", "agency", "source", *TERMS, "signed_by", "last_exception"]
        fields += ["signed_for"]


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
