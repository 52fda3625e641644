from rest_framework import serializers

from agencies.sign_on import actions
from agencies.sign_on.models import IdentityProvider, LinkedIdentity
from core.api.inputs import Input, ModelInput, OptionalReason
from core.api.operations import Operation
from core.api.representation import RecordSerializer
from core.api.routing import route
from core.api.views import RecordViewSet


class IdentityProviderSerializer(RecordSerializer):
    callback_path = serializers.CharField(
        help_text="Add this path to the MACS server's address to get the redirect URI."
    )

    class Meta:
        model = IdentityProvider
        fields = ["agency", "name", "issuer", "client_id", "callback_path"]


class LinkedIdentitySerializer(RecordSerializer):
    class Meta:
        model = LinkedIdentity
        fields = ["account", "provider", "subject"]


class ClientSecret(Input):
    client_secret = serializers.CharField(max_length=191, help_text="It is never shown again.")


class NewIdentityProvider(ClientSecret, ModelInput):
    class Meta:
        model = IdentityProvider
        fields = ["id", "agency", "name", "issuer", "client_id", "client_secret"]


@route("identity-providers")
class IdentityProviderViewSet(RecordViewSet):
    serializer_class = IdentityProviderSerializer
    filterset_fields = ["agency"]

    create = Operation(actions.add_provider, NewIdentityProvider)
    replace_secret = Operation(actions.replace_secret, ClientSecret)
    end = Operation(actions.end_provider, OptionalReason)


@route("linked-identities")
class LinkedIdentityViewSet(RecordViewSet):
    serializer_class = LinkedIdentitySerializer
    filterset_fields = ["account", "provider"]

    end = Operation(actions.unlink_identity, OptionalReason)
