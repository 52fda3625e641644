from core.api.representation import RecordSerializer
from incidents.log.models import LogEntry


class LogEntrySerializer(RecordSerializer):
    class Meta:
        model = LogEntry
        fields = [
            "incident",
            "text",
            "author",
            "author_name",
            "occurred_at",
            "struck_at",
            "strike_reason",
        ]
