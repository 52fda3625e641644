from rest_framework import serializers

from core.api.fields import RefIdField
from core.api.inputs import ModelInput
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.outbox.api import ShowsDeliveries
from mac.information.webhooks import actions
from mac.information.webhooks.models import Webhook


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


class NewWebhook(ModelInput):
    event_types = serializers.ListField(
        child=serializers.CharField(max_length=80),
        required=False,
        min_length=1,
        max_length=100,
        help_text="Full event types, subject kinds, or `*`. Defaults to public release events.",
    )
    scopes = serializers.ListField(
        child=RefIdField(), required=False, max_length=100, help_text="Defaults to all scopes."
    )

    class Meta:
        model = Webhook
        fields = ["id", "account", "name", "url", "event_types", "scopes", "takes_exercises"]
        optional = ["account"]


@route("webhooks")
class WebhookViewSet(ShowsDeliveries):
    serializer_class = WebhookSerializer
    filterset_fields = ["account"]

    create = Operation(actions.subscribe, NewWebhook, secret_reply=AddedWebhookSerializer)
    retry = Operation(actions.retry_webhook)
    end = Operation(actions.unsubscribe)
