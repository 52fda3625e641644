from agencies.inventory.models import CrewMember, Resource
from agencies.people.serializers import POSTING_FIELDS
from core.api.representation import RecordSerializer

CAPABILITY_FIELDS = ["name", "kind", "type", "personnel"]


class ResourceSerializer(RecordSerializer):
    class Meta:
        model = Resource
        fields = ["agency", *CAPABILITY_FIELDS]


class CrewMemberSerializer(RecordSerializer):
    class Meta:
        model = CrewMember
        fields = ["resource", "is_leader", *POSTING_FIELDS]
