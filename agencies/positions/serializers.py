from agencies.positions.models import Qualification
from core.api.representation import RecordSerializer


class QualificationSerializer(RecordSerializer):
    class Meta:
        model = Qualification
        fields = ["agency", "person", "position", "expires_at"]
