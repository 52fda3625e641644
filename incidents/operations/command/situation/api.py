from rest_framework import serializers

from core.api.inputs import Input, ModelInput
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.base.incident.models import Perimeter
from incidents.base.incident.queries import latest_perimeter
from incidents.operations.command.situation import actions
from incidents.operations.command.situation.models import SituationReport, latest_report
from incidents.operations.command.situation.serializers import (
    REPORTED_FIELDS,
    PerimeterSerializer,
    SituationReportSerializer,
)


class NewPerimeter(ModelInput):
    class Meta:
        model = Perimeter
        fields = ["id", "incident", "geometry", "observed_at"]
        optional = ["observed_at"]


@route("perimeters")
class PerimeterViewSet(RecordViewSet):
    serializer_class = PerimeterSerializer
    ordering = ["-observed_at"]
    filterset_fields = ["incident"]

    create = Operation(actions.record_perimeter, NewPerimeter, supersedes=latest_perimeter)


class ReportingInterval(Input):
    hours = serializers.IntegerField(min_value=1, max_value=168, required=False, allow_null=True)


class NewSituationReport(ModelInput):
    class Meta:
        model = SituationReport
        fields = ["id", *REPORTED_FIELDS]
        optional = ["as_of"]


@route("situation-reports")
class SituationReportViewSet(RecordViewSet):
    serializer_class = SituationReportSerializer
    ordering = ["-as_of"]
    filterset_fields = ["incident"]
    search_fields = ["summary"]

    create = Operation(actions.report_situation, NewSituationReport, supersedes=latest_report)
    approve = Operation(actions.approve_report)
