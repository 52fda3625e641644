from rest_framework import serializers

from agencies.people.api import NAMES_PERSON, NamesPerson
from core.api.inputs import ModelInput, Reason
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.operations.command.commanders.api import STRATEGIES
from incidents.operations.command.reports import actions
from incidents.operations.command.reports.models import Benchmark, InitialReport, ProgressReport
from incidents.operations.command.reports.serializers import (
    SIZE_UP_FIELDS,
    BenchmarkSerializer,
    InitialReportSerializer,
    ProgressReportSerializer,
)


class NewInitialReport(NamesPerson, ModelInput):
    establish = serializers.BooleanField(
        default=True, help_text="Set to false to report without taking command."
    )
    radio_name = serializers.CharField(max_length=220, required=False)
    post = serializers.CharField(max_length=500, required=False, help_text="The command post.")
    strategy = serializers.ChoiceField(STRATEGIES, required=False)

    class Meta:
        model = InitialReport
        fields = ["id", "incident", *SIZE_UP_FIELDS, "mode", "strategy"]
        fields += ["establish", "radio_name", "post", *NAMES_PERSON]


class InitialReportChanges(ModelInput):
    class Meta:
        model = InitialReport
        fields = SIZE_UP_FIELDS


@route("initial-reports")
class InitialReportViewSet(RecordViewSet):
    serializer_class = InitialReportSerializer
    filterset_fields = ["incident"]

    create = Operation(actions.give_initial_report, NewInitialReport)
    partial_update = Operation(actions.correct_initial_report, InitialReportChanges)


class NewProgressReport(ModelInput):
    class Meta:
        model = ProgressReport
        fields = ["id", "incident", *ProgressReport.ELEMENTS]


@route("progress-reports")
class ProgressReportViewSet(RecordViewSet):
    serializer_class = ProgressReportSerializer
    ordering = ["reported_at"]
    filterset_fields = ["incident"]

    create = Operation(actions.report_progress, NewProgressReport)


class NewBenchmark(ModelInput):
    class Meta:
        model = Benchmark
        fields = ["id", "incident", "kind", "element"]


@route("benchmarks")
class BenchmarkViewSet(RecordViewSet):
    serializer_class = BenchmarkSerializer
    ordering = ["reached_at"]
    filterset_fields = ["incident", "kind", "element"]

    create = Operation(actions.mark_benchmark, NewBenchmark)
    strike = Operation(actions.strike_benchmark, Reason)
