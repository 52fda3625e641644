from agencies.inventory import actions
from agencies.inventory.models import Resource
from agencies.inventory.serializers import CAPABILITY_FIELDS, ResourceSerializer
from core.api.inputs import ModelInput
from core.api.operations import Operation
from core.api.views import RecordViewSet


class NewResource(ModelInput):
    class Meta:
        model = Resource
        fields = ["id", "agency", *CAPABILITY_FIELDS]


class ResourceChanges(ModelInput):
    class Meta:
        model = Resource
        fields = CAPABILITY_FIELDS


class ResourceViewSet(RecordViewSet):
    serializer_class = ResourceSerializer
    ordering = ["name"]
    filterset_fields = ["agency", "kind", "type"]
    search_fields = ["name"]

    create = Operation(actions.add_resource, NewResource)
    partial_update = Operation(actions.update_resource, ResourceChanges)
