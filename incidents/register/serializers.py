from core.api.representation import RecordSerializer
from incidents.register.models import Incident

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
]


class IncidentSerializer(RecordSerializer):
    prefetch = ["jurisdictions"]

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
            "closed_at",
        ]
