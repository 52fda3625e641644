from areacommand.periods.models import AreaPeriod
from core.api.representation import RecordSerializer
from incidents.planning.serializers import PERIOD_FIELDS


class AreaPeriodSerializer(RecordSerializer):
    class Meta:
        model = AreaPeriod
        fields = ["area_command", *PERIOD_FIELDS]
