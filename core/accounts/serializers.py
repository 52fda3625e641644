from rest_framework import serializers

from core.accounts.models import Account, Token
from core.api.representation import RecordSerializer


class AccountSerializer(RecordSerializer):
    class Meta:
        model = Account
        fields = [
            "username",
            "name",
            "email",
            "is_admin",
            "is_active",
            "has_second_factor",
            "person",
        ]


class TokenSerializer(RecordSerializer):
    class Meta:
        model = Token
        fields = ["account", "name", "expires_at", "revoked_at", "is_read_only", "incident"]


class IssuedTokenSerializer(TokenSerializer):
    secret = serializers.CharField(help_text="Send as `Authorization: Bearer SECRET`.")

    class Meta(TokenSerializer.Meta):
        fields = [*TokenSerializer.Meta.fields, "secret"]
