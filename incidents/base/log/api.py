from core.api.inputs import ModelInput, Reason
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.base.log import actions
from incidents.base.log.models import LogEntry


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


class NewLogEntry(ModelInput):
    class Meta:
        model = LogEntry
        fields = ["id", "incident", "text"]


@route("log-entries")
class LogEntryViewSet(RecordViewSet):
    serializer_class = LogEntrySerializer
    ordering = ["occurred_at"]
    filterset_fields = ["incident", "author"]
    search_fields = ["text", "author_name"]

    create = Operation(actions.write_entry, NewLogEntry)
    strike = Operation(actions.strike_entry, Reason)
