"""`POST things/ID/strike/`, for each kind of record that declares it."""

from collections.abc import Iterable, Mapping
from typing import Any

from rest_framework import serializers

from core.api.idempotency import Reply
from core.api.inputs import Reason
from core.api.operations import Operation
from core.api.representation import SERIALIZERS
from core.api.views import RecordViewSet
from core.corrections.strike_terms import STRIKABLE
from core.corrections.striking import strike_record
from core.journal.work import pending_events
from core.records import Record


class StruckRecordSerializer(serializers.Serializer[Any]):
    """A record that was struck. It also has all of the fields of its kind, as they last were."""

    id = serializers.UUIDField()
    struck_at = serializers.DateTimeField()
    strike_reason = serializers.CharField()
    is_removed = serializers.BooleanField(help_text="Always true: it is no longer in its list.")


class StrikeOperation(Operation):
    def reply_serializer(self, owner: type[RecordViewSet]) -> type[serializers.Serializer[Any]]:
        return StruckRecordSerializer

    def reply_with(self, view: RecordViewSet, record: Record, masks: Mapping[str, Any]) -> Reply:
        *_, removal = (each for each in pending_events() if each.subject_id == record.id)
        return Reply(self.status, removal.data.encode())


def add_strike_routes(view_sets: Iterable[Any]) -> None:
    strikable = {SERIALIZERS[model] for model in STRIKABLE}
    for view_set in view_sets:
        if view_set.serializer_class in strikable:
            operation = StrikeOperation(strike_record, Reason, subject="record")
            operation.__set_name__(view_set, "strike")
