from agencies.inventory.models import CrewMember, Resource
from agencies.people.serializers import POSTING_FIELDS
from core.api.representation import RecordSerializer

EDITABLE_FIELDS = ["name", "kind", "type", "personnel", "latitude", "longitude"]
EDITABLE_FIELDS += ["is_in_service", "rested_at", "works_until"]


class ResourceSerializer(RecordSerializer):
    class Meta:
        model = Resource
        fields = ["agency", *EDITABLE_FIELDS]


class CrewMemberSerializer(RecordSerializer):
    class Meta:
        model = CrewMember
        fields = ["resource", "is_leader", *POSTING_FIELDS]
