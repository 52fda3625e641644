from typing import Any

from rest_framework import serializers

from core.api.representation import RecordSerializer
from incidents.operations.command.commanders.serializers import DECISION_FIELDS
from incidents.planning.action_plans.models import (
    ActionPlan,
    MedicalService,
    PlanApproval,
    WorkAssignment,
)

PLAN_TEXT = ["emphasis", "weather", "safety_message", "site_safety_plan", "radio_instructions"]
PLAN_TEXT += ["medical_procedures", "prepared_by"]
ASSIGNMENT_TEXT = ["work", "instructions", "hazards", "mitigations", "equipment", "report_to"]
SERVICE_FIELDS = ["kind", "name", "location", "contact", "capability", "travel_time"]


class ActionPlanSerializer(RecordSerializer):
    awaiting = serializers.ListField(
        child=serializers.UUIDField(),
        help_text="The ids of the commanders who have not yet approved.",
    )

    class Meta:
        model = ActionPlan
        fields = ["incident", "operational_period", "amendment", "version", "status", *PLAN_TEXT]
        fields += ["attachments", "awaiting", "approved_at", "digest", "pdf_digest"]


class PlanApprovalSerializer(RecordSerializer):
    class Meta:
        model = PlanApproval
        fields = ["action_plan", *DECISION_FIELDS]


class WorkAssignmentSerializer(RecordSerializer):
    needs = serializers.DictField(
        child=serializers.IntegerField(), help_text="The number of units needed, by kind."
    )

    class Meta:
        model = WorkAssignment
        fields = ["incident", "action_plan", "element", *ASSIGNMENT_TEXT, "needs", "units"]


class MedicalServiceSerializer(RecordSerializer):
    class Meta:
        model = MedicalService
        fields = ["incident", *SERVICE_FIELDS]


class GapSerializer(serializers.Serializer[Any]):
    code = serializers.CharField()
    message = serializers.CharField()


class BalanceSerializer(serializers.Serializer[Any]):
    kind = serializers.CharField()
    needed = serializers.IntegerField(source="required")
    on_hand = serializers.IntegerField(
        help_text="Units on scene or en route that will stay until the period ends."
    )
    requested = serializers.IntegerField()
    short = serializers.IntegerField()


class ReviewSerializer(serializers.Serializer[Any]):
    gaps = GapSerializer(many=True)
    resources = BalanceSerializer(source="balances", many=True)
