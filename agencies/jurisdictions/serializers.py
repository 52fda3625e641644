from agencies.jurisdictions.models import Boundary, Jurisdiction
from core.api.representation import RecordSerializer


class JurisdictionSerializer(RecordSerializer):
    class Meta:
        model = Jurisdiction
        fields = ["name", "code", "kind", "parent", "time_zone"]


class BoundarySerializer(RecordSerializer):
    class Meta:
        model = Boundary
        fields = ["jurisdiction", "geometry", "repair"]
