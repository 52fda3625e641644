from core.api.representation import RecordSerializer
from incidents.hazards.models import Hazard

EDITABLE_FIELDS = ["description", "place", "precaution"]


class HazardSerializer(RecordSerializer):
    class Meta:
        model = Hazard
        fields = ["incident", *EDITABLE_FIELDS]
