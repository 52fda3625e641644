from agencies.inventory.models import Resource
from core.api.representation import RecordSerializer

CAPABILITY_FIELDS = ["name", "kind", "type", "personnel"]


class ResourceSerializer(RecordSerializer):
    class Meta:
        model = Resource
        fields = ["agency", *CAPABILITY_FIELDS]
