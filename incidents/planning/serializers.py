from core.api.representation import RecordSerializer
from incidents.planning.models import OperationalPeriod

EDITABLE_FIELDS = ["starts_at", "ends_at", "next_period_hours"]


class OperationalPeriodSerializer(RecordSerializer):
    class Meta:
        model = OperationalPeriod
        fields = ["incident", "number", *EDITABLE_FIELDS, "status"]
