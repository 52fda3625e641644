from rest_framework import serializers

from core.api.representation import RecordSerializer
from mac.received_alerts.models import AlertFeed, ReceivedAlert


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
