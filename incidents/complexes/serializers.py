from core.api.representation import RecordSerializer
from incidents.complexes.models import ComplexIncident


class ComplexIncidentSerializer(RecordSerializer):
    class Meta:
        model = ComplexIncident
        fields = ["complex", "incident", "element"]
