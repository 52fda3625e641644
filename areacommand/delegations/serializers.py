from rest_framework import serializers

from areacommand.delegations.models import POWERS, Delegation
from core.api.representation import AnyScopeSerializer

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
        fields = ["scope", "agency", "source", *TERMS, "signed_by"]
