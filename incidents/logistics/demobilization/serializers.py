from typing import Any

from rest_framework import serializers

from core.api.representation import RecordSerializer
from incidents.logistics.demobilization.models import SIGN_OFFS, Demobilization

EDITABLE_FIELDS = ["release_at", "opens_at", "destination", "travel_method", "arrives_at"]
EDITABLE_FIELDS += ["reassign_to", "required_sign_offs"]


def sign_off_list() -> serializers.ListField:
    return serializers.ListField(
        child=serializers.ChoiceField(list(SIGN_OFFS.items())),
        required=False,
        max_length=len(SIGN_OFFS),
        help_text="The default is whichever of these positions are filled.",
    )


class SignOffSerializer(serializers.Serializer[Any]):
    position = serializers.CharField()
    name = serializers.CharField()
    remarks = serializers.CharField(allow_blank=True)
    signed_at = serializers.DateTimeField()


class DemobilizationSerializer(RecordSerializer):
    required_sign_offs = sign_off_list()
    sign_offs = SignOffSerializer(many=True)

    class Meta:
        model = Demobilization
        fields = ["incident", "check_in", *EDITABLE_FIELDS, "status", "approved_by", "approved_at"]
        fields += ["notified", "notified_at", "sign_offs", "waived_because"]


class ProposalSerializer(serializers.Serializer[Any]):
    check_in = serializers.UUIDField(source="check_in.id")
    reasons = serializers.ListField(child=serializers.CharField())
    holds = serializers.ListField(
        child=serializers.CharField(), help_text="The reasons that the unit cannot leave yet."
    )


class ReleaseOrderSerializer(serializers.Serializer[Any]):
    units = ProposalSerializer(many=True)
