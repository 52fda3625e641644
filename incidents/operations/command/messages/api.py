from core.api.inputs import ModelInput
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.operations.command.messages import actions
from incidents.operations.command.messages.models import GeneralMessage


class GeneralMessageSerializer(RecordSerializer):
    class Meta:
        model = GeneralMessage
        fields = ["incident", "to_person", "to_name", "from_person", "from_name", "subject"]
        fields += ["text", "sent_at", "in_reply_to"]


class NewGeneralMessage(ModelInput):
    class Meta:
        model = GeneralMessage
        fields = ["id", "incident", "to_person", "to_name", "subject", "text"]
        optional = ["to_name"]


class MessageReply(ModelInput):
    class Meta:
        model = GeneralMessage
        fields = ["text"]


@route("general-messages")
class GeneralMessageViewSet(RecordViewSet):
    serializer_class = GeneralMessageSerializer
    filterset_fields = ["incident", "to_person", "in_reply_to"]
    search_fields = ["subject", "text", "to_name", "from_name"]

    create = Operation(actions.send_message, NewGeneralMessage)
    reply = Operation(actions.reply, MessageReply)
