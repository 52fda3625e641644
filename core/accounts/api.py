from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.accounts import actions, second_factor
from core.accounts.models import Account, Token
from core.accounts.serializers import AccountSerializer, IssuedTokenSerializer, TokenSerializer
from core.api.fields import Reference
from core.api.inputs import Input, ModelInput, Reason
from core.api.operations import Operation
from core.api.representation import represent
from core.api.routing import route
from core.api.views import RecordViewSet
from core.records import RECORD_TYPES


class NewAccount(ModelInput):
    password = serializers.CharField(required=False, max_length=200, trim_whitespace=False)

    class Meta:
        model = Account
        fields = ["id", "username", "password", "name", "email", "is_admin", "person"]


class AccountChanges(ModelInput):
    class Meta:
        model = Account
        fields = ["name", "email", "is_admin", "is_active", "person"]


class NewPassword(Input):
    password = serializers.CharField(max_length=200, trim_whitespace=False)
    current_password = serializers.CharField(
        required=False,
        max_length=200,
        trim_whitespace=False,
        help_text="Required when you change your own password.",
    )
    revoke_credentials = serializers.BooleanField(
        required=False,
        help_text=(
            "Also revoke the account's tokens, webhooks, single sign-on links and unused "
            "invitations."
        ),
    )


@route("accounts")
class AccountViewSet(RecordViewSet):
    serializer_class = AccountSerializer
    ordering = ["username"]
    filterset_fields = ["username", "is_admin", "is_active", "person"]
    search_fields = ["username", "name", "email"]

    create = Operation(actions.create_account, NewAccount)
    partial_update = Operation(actions.update_account, AccountChanges)
    set_password = Operation(actions.set_password, NewPassword)
    reset_second_factor = Operation(second_factor.reset, Reason)

    @extend_schema(responses=AccountSerializer)
    @action(detail=False)
    def me(self, request: Request) -> Response:
        """The account that is signed in."""
        return Response(represent(self.account))


class NewToken(ModelInput):
    incident = Reference(
        queryset=RECORD_TYPES["incident"]._default_manager.all(),
        required=False,
        help_text="Limit the token to this incident.",
    )

    class Meta:
        model = Token
        fields = ["id", "account", "name", "expires_at", "is_read_only", "incident"]
        optional = ["account", "expires_at"]


@route("tokens")
class TokenViewSet(RecordViewSet):
    serializer_class = TokenSerializer
    filterset_fields = ["account"]
    search_fields = ["name"]

    create = Operation(actions.issue_token, NewToken, secret_reply=IssuedTokenSerializer)
    revoke = Operation(actions.revoke_token)
