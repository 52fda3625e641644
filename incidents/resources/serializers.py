from core.api.representation import RecordSerializer
from incidents.resources.models import CheckIn

EDITABLE_FIELDS = ["kind", "type", "personnel", "leader", "contact", "location", "order_number"]


class CheckInSerializer(RecordSerializer):
    class Meta:
        model = CheckIn
        fields = [
            "incident",
            "agency",
            "resource",
            "person",
            "name",
            *EDITABLE_FIELDS,
            "status",
            "checked_in_at",
            "released_at",
        ]
