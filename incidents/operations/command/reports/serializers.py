from core.api.representation import RecordSerializer
from incidents.operations.command.reports.models import Benchmark, InitialReport, ProgressReport

SIZE_UP_FIELDS = [
    "unit",
    "place",
    "occupancy",
    "construction",
    "conditions",
    "description",
    "side_alpha",
    "water_supply",
    "accountability_location",
]


class InitialReportSerializer(RecordSerializer):
    class Meta:
        model = InitialReport
        fields = ["incident", *SIZE_UP_FIELDS, "mode", "strategy", "reported_at"]


class ProgressReportSerializer(RecordSerializer):
    class Meta:
        model = ProgressReport
        fields = ["incident", *ProgressReport.ELEMENTS, "strategy", "reported_at"]


class BenchmarkSerializer(RecordSerializer):
    class Meta:
        model = Benchmark
        fields = ["incident", "kind", "element", "reached_at", "struck_at"]
