from agencies.profiles.serializers import PROFILE_FIELDS
from core.api.representation import RecordSerializer
from incidents.base.incident.models import Incident

EDITABLE_FIELDS = [
    "name",
    "kind",
    "discipline",
    "description",
    "location",
    "latitude",
    "longitude",
    "origin",
    "time_zone",
    "started_at",
    "external_id",
    "complexity",
]


class IncidentSerializer(RecordSerializer):
    class Meta:
        model = Incident
        fields = [
            "number",
            *EDITABLE_FIELDS,
            "agency",
            "nature",
            "status",
            "is_restricted",
            "jurisdictions",
            "default_jurisdiction",
            *PROFILE_FIELDS,
            "alarm",
            "command_level",
            "sitrep_hours",
            "merged_into",
            "closed_at",
            "struck_at",
        ]
