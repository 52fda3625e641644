from core.api.inputs import ModelInput
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.operations.organization.channels import actions
from incidents.operations.organization.channels.models import Channel

EDITABLE_FIELDS = ["name", "purpose", "frequency"]


class ChannelSerializer(RecordSerializer):
    class Meta:
        model = Channel
        fields = ["incident", *EDITABLE_FIELDS]


class NewChannel(ModelInput):
    class Meta:
        model = Channel
        fields = ["id", "incident", *EDITABLE_FIELDS]


class ChannelChanges(ModelInput):
    class Meta:
        model = Channel
        fields = EDITABLE_FIELDS


@route("channels")
class ChannelViewSet(RecordViewSet):
    serializer_class = ChannelSerializer
    filterset_fields = ["incident", "purpose"]
    search_fields = ["name", "frequency"]

    create = Operation(actions.add_channel, NewChannel)
    partial_update = Operation(actions.update_channel, ChannelChanges)
