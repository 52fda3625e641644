from core.api.representation import RecordSerializer
from mac.shifts.models import Shift

EDITABLE_FIELDS = ["name", "starts_at", "ends_at", "members", "notes"]


class ShiftSerializer(RecordSerializer):
    class Meta:
        model = Shift
        fields = ["eoc", *EDITABLE_FIELDS, "status", "took_over_at", "handover"]
