from core.api.representation import RecordSerializer
from incidents.operations.command.complex_parts.models import ComplexIncident


class ComplexIncidentSerializer(RecordSerializer):
    class Meta:
        model = ComplexIncident
        fields = ["complex", "incident", "element"]
