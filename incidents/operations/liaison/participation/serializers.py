from core.api.representation import RecordSerializer
from incidents.operations.liaison.participation.models import Participation, Representative

CONTACT_FIELDS = ["name", "title", "has_authority", "phone", "email", "radio", "constraints"]


class ParticipationSerializer(RecordSerializer):
    class Meta:
        model = Participation
        fields = [
            "incident",
            "agency",
            "role",
            "status",
            "has_jurisdiction",
            "notes",
            "expected_at",
            "checked_in_at",
            "released_at",
        ]


class RepresentativeSerializer(RecordSerializer):
    class Meta:
        model = Representative
        fields = [
            "incident",
            "agency",
            "person",
            *CONTACT_FIELDS,
            "location",
            "relief_due_at",
            "relieves",
            "status",
            "checked_in_at",
            "checked_out_at",
        ]
