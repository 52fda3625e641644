from core.api.representation import RecordSerializer
from incidents.improvements.models import ImprovementItem

EDITABLE_FIELDS = ["observation", "corrective_action", "owner", "due_on"]


class ImprovementItemSerializer(RecordSerializer):
    class Meta:
        model = ImprovementItem
        fields = ["incident", *EDITABLE_FIELDS, "status", "outcome", "author_name"]
