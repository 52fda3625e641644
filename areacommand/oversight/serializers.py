from areacommand.oversight.models import AreaCommand, AreaIncident
from core.api.representation import RecordSerializer


class AreaCommandSerializer(RecordSerializer):
    class Meta:
        model = AreaCommand
        fields = ["name", "convener", "location"]


class AreaIncidentSerializer(RecordSerializer):
    class Meta:
        model = AreaIncident
        fields = ["area_command", "incident", "priority"]
