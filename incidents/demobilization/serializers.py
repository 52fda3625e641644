from core.api.representation import RecordSerializer
from incidents.demobilization.models import Demobilization

EDITABLE_FIELDS = ["release_at", "opens_at", "destination"]


class DemobilizationSerializer(RecordSerializer):
    class Meta:
        model = Demobilization
        fields = ["incident", "check_in", *EDITABLE_FIELDS, "status"]
