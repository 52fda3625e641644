from rest_framework import serializers

from core.api.representation import RecordSerializer
from mac.webhooks.models import Webhook


class WebhookSerializer(RecordSerializer):
    event_types = serializers.ListField(child=serializers.CharField())
    scopes = serializers.ListField(child=serializers.UUIDField())

    class Meta:
        model = Webhook
        fields = ["account", "name", "url", "event_types", "scopes", "takes_exercises"]
        fields += ["error", "is_paused"]


class AddedWebhookSerializer(WebhookSerializer):
    secret = serializers.CharField(
        help_text="Use this to verify signatures. It is shown only once."
    )

    class Meta(WebhookSerializer.Meta):
        fields = [*WebhookSerializer.Meta.fields, "secret"]
