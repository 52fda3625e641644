from core.api.representation import RecordSerializer
from incidents.base.periods.models import OperationalPeriod

EDITABLE_FIELDS = ["starts_at", "ends_at", "next_period_hours", "alternate_hours"]
PERIOD_FIELDS = ["number", *EDITABLE_FIELDS, "is_repeat", "status", "summary"]


class OperationalPeriodSerializer(RecordSerializer):
    class Meta:
        model = OperationalPeriod
        fields = ["incident", *PERIOD_FIELDS]
