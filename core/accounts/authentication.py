from uuid import UUID

from django.contrib.auth.backends import ModelBackend
from rest_framework.authentication import BaseAuthentication
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request

from core.accounts.models import Account, Token
from core.accounts.queries import token_in_header
from core.prepared import first
from core.problems import Forbidden

USE_ANOTHER_TOKEN = "Use a token without this restriction."


class BearerAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[Account, Token] | None:
        header = request.META.get("HTTP_AUTHORIZATION")
        if not header:
            return None
        token = token_in_header(header)
        if token.is_read_only and request.method not in SAFE_METHODS:
            raise Forbidden(
                "This token is read-only.", code="token_limited", next_step=USE_ANOTHER_TOKEN
            )
        return token.bearer, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class PasswordBackend(ModelBackend):
    def get_user(self, user_id: UUID) -> Account | None:
        return first(lambda pk: Account.objects.filter(pk=pk, is_active=True), user_id)
