from core.api.inputs import ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.base.periods.models import OperationalPeriod
from incidents.planning.periods import actions
from incidents.planning.periods.serializers import EDITABLE_FIELDS, OperationalPeriodSerializer


class NewOperationalPeriod(ModelInput):
    class Meta:
        model = OperationalPeriod
        fields = ["id", "incident", *EDITABLE_FIELDS]
        optional = ["starts_at"]


class OperationalPeriodChanges(ModelInput):
    class Meta:
        model = OperationalPeriod
        fields = EDITABLE_FIELDS


@route("operational-periods")
class OperationalPeriodViewSet(RecordViewSet):
    serializer_class = OperationalPeriodSerializer
    ordering = ["starts_at"]
    filterset_fields = ["incident", "status"]

    create = Operation(actions.schedule_period, NewOperationalPeriod)
    partial_update = Operation(actions.update_period, OperationalPeriodChanges, subject="period")
    cancel = Operation(actions.cancel_period, OptionalReason, subject="period")
