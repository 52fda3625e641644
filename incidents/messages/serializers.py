from core.api.representation import RecordSerializer
from incidents.messages.models import GeneralMessage


class GeneralMessageSerializer(RecordSerializer):
    class Meta:
        model = GeneralMessage
        fields = ["incident", "to_person", "to_name", "from_person", "from_name", "subject"]
        fields += ["text", "sent_at", "in_reply_to"]
