from rest_framework import serializers

from agencies.inventory.models import ResourceKind
from agencies.mutual_aid.models import Agreement, CoverageMinimum
from core.api.representation import RecordSerializer

TERMS = ["kinds", "is_automatic", "terms", "expires_at"]


def kind_list(help_text: str) -> serializers.ListField:
    child = serializers.ChoiceField(ResourceKind.choices)
    limit = len(ResourceKind)
    return serializers.ListField(child=child, required=False, max_length=limit, help_text=help_text)


class AgreementSerializer(RecordSerializer):
    kinds = kind_list("An empty list means every kind.")

    class Meta:
        model = Agreement
        fields = ["agency", "borrower", "jurisdiction", *TERMS]


class CoverageMinimumSerializer(RecordSerializer):
    class Meta:
        model = CoverageMinimum
        fields = ["agency", "kind", "units"]
