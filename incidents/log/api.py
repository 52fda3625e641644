from core.api.inputs import ModelInput, Reason
from core.api.operations import Operation
from core.api.routing import route
from core.api.views import RecordViewSet
from incidents.log import actions
from incidents.log.models import LogEntry
from incidents.log.serializers import LogEntrySerializer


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
