from rest_framework import serializers

from core.api.fields import RefIdField
from core.api.inputs import ModelInput
from core.api.operations import Operation
from core.api.routing import route
from core.outbox.api import ShowsDeliveries
from mac.webhooks import actions
from mac.webhooks.models import Webhook
from mac.webhooks.serializers import AddedWebhookSerializer, WebhookSerializer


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
