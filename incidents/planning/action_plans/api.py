from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from agencies.inventory.models import ResourceKind
from core.api.fields import Reference
from core.api.inputs import Input, ModelInput, OptionalReason, reject_unknown_fields
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.base.attachments.models import Attachment
from incidents.operations.command.commanders.api import Agreement, Disagreement
from incidents.operations.resources.check_ins.api import unit_list
from incidents.planning.action_plans import approving, drafting, medical
from incidents.planning.action_plans.models import ActionPlan, MedicalService, WorkAssignment
from incidents.planning.action_plans.review import Review
from incidents.planning.action_plans.serializers import (
    ASSIGNMENT_TEXT,
    PLAN_TEXT,
    SERVICE_FIELDS,
    ActionPlanSerializer,
    MedicalServiceSerializer,
    PlanApprovalSerializer,
    ReviewSerializer,
    WorkAssignmentSerializer,
)


class NewActionPlan(ModelInput):
    class Meta:
        model = ActionPlan
        fields = ["id", "operational_period"]


class ActionPlanChanges(ModelInput):
    class Meta:
        model = ActionPlan
        fields = PLAN_TEXT


class Binding(Input):
    attachment = Reference(queryset=Attachment.objects.all())
    bound = serializers.BooleanField(required=False)


@route("action-plans")
class ActionPlanViewSet(RecordViewSet):
    serializer_class = ActionPlanSerializer
    filterset_fields = ["incident", "operational_period", "status"]

    create = Operation(drafting.begin_plan, NewActionPlan)
    partial_update = Operation(drafting.edit_plan, ActionPlanChanges)
    bind = Operation(drafting.include_attachment, Binding)
    request_shortfall = Operation(drafting.request_shortfall)
    discard = Operation(drafting.discard_plan, OptionalReason)
    approve = Operation(approving.approve_plan, Agreement)
    request_changes = Operation(approving.request_plan_changes, Disagreement)

    @extend_schema(responses=ReviewSerializer)
    @action(detail=True)
    def check(self, request: Request, **kwargs: str) -> Response:
        """Get the plan's gaps, and compare the resources that it needs with those on hand."""
        return Response(ReviewSerializer(Review(self.get_object())).data)


@route("plan-approvals")
class PlanApprovalViewSet(RecordViewSet):
    serializer_class = PlanApprovalSerializer
    filterset_fields = ["incident", "action_plan", "version"]


class WorkAssignmentChanges(ModelInput):
    needs = serializers.DictField(
        child=serializers.IntegerField(min_value=0, max_value=500),
        required=False,
        help_text="The total number of units needed, by kind.",
    )

    class Meta:
        model = WorkAssignment
        fields = [*ASSIGNMENT_TEXT, "needs"]

    def validate_needs(self, needs: dict[str, int]) -> dict[str, int]:
        reject_unknown_fields(needs, ResourceKind.values)
        return {kind: units for kind, units in needs.items() if units}


class NewWorkAssignment(WorkAssignmentChanges):
    units = unit_list(required=False)

    class Meta:
        model = WorkAssignment
        fields = ["id", "action_plan", "element", *ASSIGNMENT_TEXT, "needs", "units"]


class UnitChanges(Input):
    add = unit_list(required=False)
    remove = unit_list(required=False)


@route("work-assignments")
class WorkAssignmentViewSet(RecordViewSet):
    serializer_class = WorkAssignmentSerializer
    filterset_fields = ["incident", "action_plan", "element"]

    create = Operation(drafting.add_assignment, NewWorkAssignment)
    partial_update = Operation(drafting.edit_assignment, WorkAssignmentChanges)
    change_units = Operation(drafting.change_units, UnitChanges)
    end = Operation(drafting.drop_assignment)


class NewMedicalService(ModelInput):
    class Meta:
        model = MedicalService
        fields = ["id", "incident", *SERVICE_FIELDS]


class MedicalServiceChanges(ModelInput):
    class Meta:
        model = MedicalService
        fields = SERVICE_FIELDS


@route("medical-services")
class MedicalServiceViewSet(RecordViewSet):
    serializer_class = MedicalServiceSerializer
    filterset_fields = ["incident", "kind"]

    create = Operation(medical.add_service, NewMedicalService)
    partial_update = Operation(medical.edit_service, MedicalServiceChanges)
    end = Operation(medical.remove_service)
