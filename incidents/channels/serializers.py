from core.api.representation import RecordSerializer
from incidents.channels.models import Channel

EDITABLE_FIELDS = ["name", "purpose", "frequency"]


class ChannelSerializer(RecordSerializer):
    class Meta:
        model = Channel
        fields = ["incident", *EDITABLE_FIELDS]
