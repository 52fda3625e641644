from core.api.fields import ScopeReference
from core.api.inputs import ModelInput
from core.api.operations import Operation
from core.api.representation import AnyScopeSerializer, RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from core.records import Scope
from incidents.finance.equipment import actions
from incidents.finance.equipment.models import CodeAssignment, EquipmentRate, Mileage

SCHEDULE_FIELDS = [
    "cost_code",
    "equipment",
    "specification",
    "capacity",
    "horsepower",
    "notes",
    "unit",
    "rate",
    "effective_date",
]
ASSIGNMENT_FIELDS = ["scope", "agency", "resource", "kind", "type", "cost_code"]
MILEAGE_FIELDS = ["check_in", "miles", "driven_at"]


class EquipmentRateSerializer(RecordSerializer):
    class Meta:
        model = EquipmentRate
        fields = SCHEDULE_FIELDS


class NewEquipmentRate(ModelInput):
    class Meta:
        model = EquipmentRate
        fields = SCHEDULE_FIELDS


@route("equipment-rates")
class EquipmentRateViewSet(RecordViewSet):
    serializer_class = EquipmentRateSerializer
    filterset_fields = ["cost_code", "unit"]
    search_fields = ["cost_code", "equipment", "specification"]

    create = Operation(actions.set_equipment_rate, NewEquipmentRate)


class CodeAssignmentSerializer(AnyScopeSerializer):
    class Meta:
        model = CodeAssignment
        fields = ASSIGNMENT_FIELDS


class NewCodeAssignment(ModelInput):
    scope = ScopeReference(Scope, help_text="The agency, or an incident.")

    class Meta:
        model = CodeAssignment
        fields = ["id", *ASSIGNMENT_FIELDS]
        optional = ["agency"]


@route("code-assignments")
class CodeAssignmentViewSet(RecordViewSet):
    serializer_class = CodeAssignmentSerializer
    filterset_fields = ["agency", "resource", "kind"]

    create = Operation(actions.assign_code, NewCodeAssignment)


class MileageSerializer(RecordSerializer):
    class Meta:
        model = Mileage
        fields = ["incident", *MILEAGE_FIELDS]


class NewMileage(ModelInput):
    class Meta:
        model = Mileage
        fields = ["id", *MILEAGE_FIELDS]
        optional = ["driven_at"]


@route("mileage")
class MileageViewSet(RecordViewSet):
    serializer_class = MileageSerializer
    filterset_fields = ["incident", "check_in"]

    create = Operation(actions.record_mileage, NewMileage)
