from core.api.representation import RecordSerializer
from incidents.base.incident.models import Perimeter
from incidents.operations.command.situation.models import SituationReport

REPORTED_FIELDS = [
    "incident",
    "as_of",
    "acres",
    "percent_contained",
    "growth_potential",
    "personnel",
    "people_threatened",
    "people_evacuated",
    "injuries",
    "fatalities",
    "structures_threatened",
    "structures_destroyed",
    "infrastructure_threatened",
    "people_sheltered",
    "people_missing",
    "people_ill",
    "attendance",
    "structures_damaged",
    "customers_without_service",
    "roads_closed",
    "systems_affected",
    "is_unified_command",
    "summary",
    "weather",
    "outlook",
    "planned_actions",
    "is_final",
]


class PerimeterSerializer(RecordSerializer):
    class Meta:
        model = Perimeter
        fields = ["incident", "observed_at", "geometry", "repair"]


class SituationReportSerializer(RecordSerializer):
    class Meta:
        model = SituationReport
        fields = [*REPORTED_FIELDS, "source", "prepared_by", "approved_by", "approved_at", "digest"]
