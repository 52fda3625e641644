from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.api.downloads import download, replies_with_file
from core.api.fields import Base64Field, Reference
from core.api.inputs import Input, ModelInput, StrictSerializer
from core.api.operations import Operation
from core.api.representation import RecordSerializer, represent
from core.api.routing import route
from core.api.views import RecordViewSet, single_page, single_page_serializer
from incidents.base.incident.models import Incident
from mac.information.received_alerts import actions
from mac.information.received_alerts.models import AlertFeed, ReceivedAlert
from mac.information.received_alerts.queries import active_alerts, alerts_over

BYTES = "application/octet-stream"


class AlertFeedSerializer(RecordSerializer):
    class Meta:
        model = AlertFeed
        fields = ["name", "url", "minutes", "error"]


class ReceivedAlertSerializer(RecordSerializer):
    sha256 = serializers.CharField(
        source="original_id", help_text="The hash of the file that the alert arrived in."
    )

    class Meta:
        model = ReceivedAlert
        fields = ["sender", "identifier", "sent_at", "status", "message_type", "standing"]
        fields += ["sender_name", "event", "headline", "description", "instruction", "urgency"]
        fields += ["severity", "certainty", "expires_at", "area_description", "jurisdictions"]
        fields += ["is_summary", "feed", "sha256"]


class AlertFile(Input):
    content = Base64Field(help_text="The file, in Base64.")


class ActiveQuery(StrictSerializer):
    incident = Reference(queryset=Incident.objects.all(), required=False)


class AlertAreaSerializer(serializers.Serializer[Any]):
    geometry = serializers.JSONField(allow_null=True, help_text="GeoJSON; null if it has no shape.")


@route("received-alerts")
class ReceivedAlertViewSet(RecordViewSet):
    serializer_class = ReceivedAlertSerializer
    ordering = ["-sent_at"]
    filterset_fields = ["identifier", "status", "message_type", "standing", "jurisdictions", "feed"]
    search_fields = ["event", "headline", "area_description"]

    create = Operation(actions.upload_alerts, AlertFile)

    @extend_schema(
        parameters=[ActiveQuery], responses=single_page_serializer(ReceivedAlertSerializer)
    )
    @action(detail=False, filter_backends=[], pagination_class=None)
    def active(self, request: Request) -> Response:
        """List the alerts in effect now, either everywhere or at one incident."""
        incident = ActiveQuery.read(request.query_params, context={"view": self}).get("incident")
        everywhere = active_alerts().prefetch_related("jurisdictions").order_by("-sent_at")
        return single_page(
            [represent(each) for each in (alerts_over(incident) if incident else everywhere)]
        )

    @extend_schema(responses=AlertAreaSerializer)
    @action(detail=True)
    def area(self, request: Request, **kwargs: Any) -> Response:
        """Get the alert's polygons and circles as one shape."""
        return Response({"geometry": self.get_object().geometry})

    @replies_with_file(BYTES)
    @action(detail=True)
    def original(self, request: Request, **kwargs: Any) -> HttpResponse:
        """Download the file that the alert arrived in, byte for byte."""
        return download(bytes(self.get_object().original.content), "alert.xml", BYTES)


class NewAlertFeed(ModelInput):
    class Meta:
        model = AlertFeed
        fields = ["id", "name", "url", "minutes"]


@route("alert-feeds")
class AlertFeedViewSet(RecordViewSet):
    serializer_class = AlertFeedSerializer

    create = Operation(actions.add_feed, NewAlertFeed)
    end = Operation(actions.end_feed)
