from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.inputs import ModelInput, OptionalReason, reject_unknown_fields
from core.api.operations import Operation
from core.api.representation import RecordSerializer, represent
from core.api.routing import route
from core.api.views import RecordViewSet, single_page, single_page_serializer
from incidents.planning.periods.actions import cancel_period, update_period
from incidents.planning.periods.api import OperationalPeriodChanges
from incidents.planning.periods.serializers import EDITABLE_FIELDS, PERIOD_FIELDS
from mac.eoc.periods import actions
from mac.eoc.periods.models import EocObjective, EocPeriod
from mac.eoc.periods.queries import objectives_of

OBJECTIVE_FIELDS = ["text", "period", "is_exercise"]


class EocPeriodSerializer(RecordSerializer):
    class Meta:
        model = EocPeriod
        fields = ["eoc", *PERIOD_FIELDS]


class EocObjectiveSerializer(RecordSerializer):
    class Meta:
        model = EocObjective
        fields = ["eoc", *OBJECTIVE_FIELDS, "status", "outcome", "ended_at"]


class NewEocPeriod(ModelInput):
    class Meta:
        model = EocPeriod
        fields = ["id", "eoc", *EDITABLE_FIELDS]
        optional = ["starts_at", "ends_at"]


class NewEocObjective(ModelInput):
    class Meta:
        model = EocObjective
        fields = ["id", "eoc", *OBJECTIVE_FIELDS]


class EocObjectiveChanges(ModelInput):
    class Meta:
        model = EocObjective
        fields = OBJECTIVE_FIELDS


class EocObjectiveOutcome(ModelInput):
    class Meta:
        model = EocObjective
        fields = ["outcome"]


@route("eoc-periods")
class EocPeriodViewSet(RecordViewSet):
    serializer_class = EocPeriodSerializer
    ordering = ["starts_at"]
    filterset_fields = ["eoc", "status"]

    create = Operation(actions.schedule_eoc_period, NewEocPeriod)
    partial_update = Operation(update_period, OperationalPeriodChanges, subject="period")
    cancel = Operation(cancel_period, OptionalReason, subject="period")

    @extend_schema(responses=single_page_serializer(EocObjectiveSerializer))
    @action(detail=True, filter_backends=[], pagination_class=None)
    def objectives(self, request: Request, **kwargs: str) -> Response:
        """List the period's objectives, including those carried forward from earlier periods."""
        reject_unknown_fields(request.query_params, [])
        return single_page([represent(each) for each in objectives_of(self.get_object())])


@route("eoc-objectives")
class EocObjectiveViewSet(RecordViewSet):
    serializer_class = EocObjectiveSerializer
    filterset_fields = ["eoc", "status", "is_exercise"]
    search_fields = ["text"]

    create = Operation(actions.set_objective, NewEocObjective)
    partial_update = Operation(actions.update_objective, EocObjectiveChanges)
    meet = Operation(actions.meet_objective, EocObjectiveOutcome)
    drop = Operation(actions.drop_objective, OptionalReason)
    reopen = Operation(actions.reopen_objective)
