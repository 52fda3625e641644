from decimal import ROUND_HALF_UP
from typing import Any

from rest_framework import serializers

from core.api.representation import RecordSerializer
from incidents.finance.assistance.models import ApplicantDesignation
from incidents.finance.assistance.summaries import TOTALS
from incidents.finance.equipment.models import Measure
from incidents.finance.models import Purchase
from incidents.finance.pricing.charges import Use
from incidents.finance.serializers import figure

DESIGNATION_FIELDS = ["incident", "agency", "applicant", "is_department"]


def precise(**options: Any) -> serializers.DecimalField:
    return serializers.DecimalField(None, 4, rounding=ROUND_HALF_UP, **options)


class ApplicantDesignationSerializer(RecordSerializer):
    class Meta:
        model = ApplicantDesignation
        fields = DESIGNATION_FIELDS


class AssistanceTimeSerializer(serializers.Serializer[Any]):
    incident = serializers.UUIDField(source="check_in.incident_id")
    agency = serializers.UUIDField(source="check_in.agency_id")
    is_mutual_aid = serializers.BooleanField()
    name = serializers.CharField()
    week = serializers.DateField(source="terms.week", help_text="The first day of the work week.")
    measure = serializers.ChoiceField(Measure.choices, source="terms.measure")
    by_day = serializers.DictField(child=precise(), help_text="The quantity on each local date.")
    quantity = precise()
    price = precise(allow_null=True, help_text="Null if it could not be priced.")
    amount = figure()


class AssistanceLaborSerializer(AssistanceTimeSerializer):
    title = serializers.CharField()
    unit_name = serializers.CharField(source="check_in.name")
    pay = serializers.CharField(
        source="terms.use", help_text=f"`{Use.REGULAR}` or `{Use.OVERTIME}`."
    )
    benefits = precise(source="terms.benefits", help_text="For each hour or day.")


class AssistanceEquipmentSerializer(AssistanceTimeSerializer):
    cost_code = serializers.CharField(source="terms.code.cost_code", allow_null=True)
    operator = serializers.CharField(source="terms.operator")


class AssistanceStandbySerializer(AssistanceEquipmentSerializer):
    mostly_used_on = serializers.ListField(
        child=serializers.DateField(),
        help_text="The days on which it worked for longer than it stood by.",
    )


class AssistancePurchaseSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField(help_text="The purchase's id, or the fill's if it has no invoice.")
    fill = serializers.UUIDField(source="fill_id", allow_null=True)
    incident = serializers.UUIDField(source="incident_id")
    agency = serializers.UUIDField(source="agency_id")
    category = serializers.CharField(help_text=f"One of: {', '.join(Purchase.Category.values)}.")
    description, vendor = serializers.CharField(), serializers.CharField()
    amount = figure()


class NotPricedSerializer(serializers.Serializer[Any]):
    incident = serializers.UUIDField(source="incident.id")
    agency = serializers.UUIDField(source="agency.id")
    check_in = serializers.UUIDField(source="check_in.id", allow_null=True)
    name, reason = serializers.CharField(), serializers.CharField()
    needs = serializers.CharField(
        help_text="`cost_code`, `pay`, `crew_size`, `miles`, `cost` or `access`."
    )


class ApplicantSummarySerializer(serializers.Serializer[Any]):
    applicant = serializers.UUIDField(source="applicant.id")
    total = figure(help_text="It leaves out standby equipment.")
    totals = serializers.DictField(child=figure(), help_text=f"The keys are: {', '.join(TOTALS)}.")
    standby_total = figure()
    labor = AssistanceLaborSerializer(many=True)
    equipment = AssistanceEquipmentSerializer(many=True)
    standby = AssistanceStandbySerializer(many=True)
    purchases = AssistancePurchaseSerializer(many=True)
    not_priced = NotPricedSerializer(many=True)


class AssistanceSerializer(serializers.Serializer[Any]):
    until = serializers.DateTimeField()
    total = figure(help_text="With `standby_total`, it equals the total of the incidents' costs.")
    standby_total = figure()
    applicants = ApplicantSummarySerializer(many=True)
