from rest_framework import serializers

from agencies.sign_on.models import IdentityProvider, LinkedIdentity
from core.api.representation import RecordSerializer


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
