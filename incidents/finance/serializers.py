from typing import Any

from rest_framework import serializers

from core.api.representation import AnyScopeSerializer, RecordSerializer
from incidents.finance.costs import Costs
from incidents.finance.models import PAY_POLICY, Claim, CostShare, Purchase, Rate, TimeCorrection

RATE_TERMS = [
    "kind",
    "unit_hour",
    "person_hour",
    "standby_percent",
    "effective_at",
    "person",
    "unit_day",
    "person_day",
    "overtime_hour",
    *PAY_POLICY,
]
RATE_FIELDS = ["scope", "agency", *RATE_TERMS]
CORRECTION_FIELDS = ["check_in", "starts_at", "ends_at", "duty", "people", "pay", "reason"]
PURCHASE_DETAILS = ["category", "quantity", "is_from_stock", "used_from", "used_until"]
PURCHASE_FIELDS = [
    "incident",
    "description",
    "vendor",
    "reference",
    "amount",
    "agency",
    "purchased_at",
    *PURCHASE_DETAILS,
    "fill",
]
CLAIM_FIELDS = ["kind", "claimant", "description", "amount"]


def figure(**options: Any) -> serializers.DecimalField:
    return serializers.DecimalField(max_digits=None, decimal_places=2, **options)


class RateSerializer(AnyScopeSerializer):
    class Meta:
        model = Rate
        fields = [*RATE_FIELDS, "struck_at"]


class TimeCorrectionSerializer(RecordSerializer):
    class Meta:
        model = TimeCorrection
        fields = ["incident", *CORRECTION_FIELDS, "struck_at"]


class PurchaseSerializer(RecordSerializer):
    class Meta:
        model = Purchase
        fields = [*PURCHASE_FIELDS, "struck_at"]


class CostShareSerializer(RecordSerializer):
    parts = serializers.DictField(
        child=serializers.CharField(), help_text="Each agency's share, by agency id."
    )

    class Meta:
        model = CostShare
        fields = ["incident", "parts", "basis"]


class ClaimSerializer(RecordSerializer):
    class Meta:
        model = Claim
        fields = ["incident", *CLAIM_FIELDS, "status", "outcome"]


class TimeLineSerializer(serializers.Serializer[Any]):
    check_in = serializers.UUIDField(source="check_in.id")
    period_number = serializers.IntegerField(
        source="period", allow_null=True, help_text="Null outside any period."
    )
    work_hours, standby_hours, person_hours = figure(), figure(), figure()
    equipment, personnel, amount = figure(), figure(), figure()
    lacks_rate, lacks_headcount = serializers.BooleanField(), serializers.BooleanField()


class ShareSerializer(serializers.Serializer[Any]):
    agency = serializers.UUIDField(source="agency.id")
    parts, bears, spent = figure(), figure(), figure()
    balance = figure(help_text="What the agency is owed. Negative if the agency owes.")


class CostsSerializer(serializers.Serializer[Any]):
    until = serializers.DateTimeField()
    total = figure()
    by_period = serializers.DictField(
        child=figure(), help_text="By period number. The key `none` holds costs outside any period."
    )
    by_agency = serializers.DictField(child=figure())
    by_kind = serializers.DictField(
        child=figure(), help_text="By resource kind, plus the key `purchases`."
    )
    shares = ShareSerializer(many=True)
    time = TimeLineSerializer(many=True)


def show_costs(costs: Costs) -> Any:
    parts = {name: getattr(costs, name) for name in ("until", "total", "by_kind", "shares", "time")}
    parts["by_period"] = {number or "none": amount for number, amount in costs.by_period.items()}
    parts["by_agency"] = {agency.id: amount for agency, amount in costs.by_agency.items()}
    return CostsSerializer(parts).data
