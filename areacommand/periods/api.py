from areacommand.periods.actions import schedule_area_period
from areacommand.periods.models import AreaPeriod
from core.api.inputs import ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.planning.periods.actions import cancel_period, update_period
from incidents.planning.periods.api import OperationalPeriodChanges
from incidents.planning.periods.serializers import EDITABLE_FIELDS, PERIOD_FIELDS


class AreaPeriodSerializer(RecordSerializer):
    class Meta:
        model = AreaPeriod
        fields = ["area_command", *PERIOD_FIELDS]


class NewAreaPeriod(ModelInput):
    class Meta:
        model = AreaPeriod
        fields = ["id", "area_command", *EDITABLE_FIELDS]
        optional = ["starts_at"]


@route("area-periods")
class AreaPeriodViewSet(RecordViewSet):
    serializer_class = AreaPeriodSerializer
    ordering = ["starts_at"]
    filterset_fields = ["area_command", "status"]

    create = Operation(schedule_area_period, NewAreaPeriod)
    partial_update = Operation(update_period, OperationalPeriodChanges, subject="period")
    cancel = Operation(cancel_period, OptionalReason, subject="period")
