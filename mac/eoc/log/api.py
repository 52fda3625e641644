from django.http import HttpResponse
from rest_framework import serializers
from rest_framework.request import Request

from core.access.policy import find
from core.api.downloads import download, replies_with_file
from core.api.fields import Reference
from core.api.inputs import ModelInput, StrictSerializer
from core.api.operations import Operation
from core.api.representation import AnyScopeSerializer, RecordSerializer
from core.api.routing import nested_route, route
from core.api.views import BaseViewSet, RecordViewSet
from incidents.ics_forms.api import PDF
from mac.eoc.log import actions
from mac.eoc.log.activity import activity_log_pdf
from mac.eoc.log.models import EocLogEntry, SignificantEvent
from mac.eoc.periods.models import EocPeriod
from mac.eoc.seats.models import EocSeat


class EocLogEntrySerializer(RecordSerializer):
    class Meta:
        model = EocLogEntry
        fields = ["eoc", "text", "seat", "sign_in", "author", "author_name", "occurred_at"]
        fields += ["is_exercise"]


class SignificantEventSerializer(AnyScopeSerializer):
    class Meta:
        model = SignificantEvent
        fields = ["scope", "eoc", "eoc_log_entry", "log_entry", "text", "occurred_at"]
        fields += ["promoted_by"]


class NewEocLogEntry(ModelInput):
    is_significant = serializers.BooleanField(
        required=False, help_text="Also promote it to a significant event."
    )

    class Meta:
        model = EocLogEntry
        fields = ["id", "eoc", "text", "seat", "is_significant", "is_exercise"]


class NewSignificantEvent(ModelInput):
    class Meta:
        model = SignificantEvent
        fields = ["id", "eoc", "eoc_log_entry", "log_entry"]


class ActivityLogQuery(StrictSerializer):
    period = Reference(
        queryset=EocPeriod.objects.all(), required=False, help_text="Include only this period."
    )


@route("eoc-log-entries")
class EocLogEntryViewSet(RecordViewSet):
    serializer_class = EocLogEntrySerializer
    ordering = ["occurred_at"]
    filterset_fields = ["eoc", "seat", "author", "is_exercise"]
    search_fields = ["text", "author_name"]

    create = Operation(actions.write_eoc_entry, NewEocLogEntry)


@route("significant-events")
class SignificantEventViewSet(RecordViewSet):
    serializer_class = SignificantEventSerializer
    ordering = ["occurred_at"]
    filterset_fields = ["eoc", "eoc_log_entry", "log_entry"]
    search_fields = ["text"]

    create = Operation(actions.promote_entry, NewSignificantEvent)


@nested_route("eoc-seats", "ics-214.pdf", "activity_log", name="seat-activity-log")
class SeatActivityViewSet(BaseViewSet):
    @replies_with_file(PDF, parameters=[ActivityLogQuery])
    def activity_log(self, request: Request, **kwargs: str) -> HttpResponse:
        """Get the seat's ICS 214, with one copy for each time that someone signed in to it."""
        seat = find(self.viewer, EocSeat, self.kwargs["id"])
        query = ActivityLogQuery.read(request.query_params, context={"view": self})
        content = activity_log_pdf(seat, self.viewer, **query)
        return download(content, f"ICS 214 {seat}.pdf", PDF, inline=True)
