from agencies.inventory import actions
from agencies.inventory.models import CrewMember, Resource
from agencies.people.serializers import POSTING_FIELDS
from core.api.inputs import ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet

EDITABLE_FIELDS = ["name", "kind", "type", "personnel", "latitude", "longitude"]
EDITABLE_FIELDS += ["is_in_service", "is_exercise_only", "rested_at", "works_until"]


class ResourceSerializer(RecordSerializer):
    class Meta:
        model = Resource
        fields = ["agency", *EDITABLE_FIELDS]


class CrewMemberSerializer(RecordSerializer):
    class Meta:
        model = CrewMember
        fields = ["resource", "is_leader", *POSTING_FIELDS]


class NewResource(ModelInput):
    class Meta:
        model = Resource
        fields = ["id", "agency", *EDITABLE_FIELDS]


class ResourceChanges(ModelInput):
    class Meta:
        model = Resource
        fields = EDITABLE_FIELDS


@route("resources")
class ResourceViewSet(RecordViewSet):
    serializer_class = ResourceSerializer
    ordering = ["name"]
    filterset_fields = ["agency", "kind", "type"]
    search_fields = ["name"]

    create = Operation(actions.add_resource, NewResource)
    partial_update = Operation(actions.update_resource, ResourceChanges)


class NewCrewMember(ModelInput):
    class Meta:
        model = CrewMember
        fields = ["id", "resource", "person", "name", "is_leader"]
        optional = ["person", "name"]


@route("crew-members")
class CrewMemberViewSet(RecordViewSet):
    serializer_class = CrewMemberSerializer
    filterset_fields = ["agency", "resource", "person"]
    search_fields = ["name"]

    create = Operation(actions.join_crew, NewCrewMember)
    end = Operation(actions.leave_crew, OptionalReason)
