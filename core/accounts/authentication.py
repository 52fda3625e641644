from rest_framework.authentication import BaseAuthentication
from rest_framework.request import Request

from core.accounts.models import Account, Token
from core.accounts.queries import token_in_header


class BearerAuthentication(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[Account, Token] | None:
        header = request.META.get("HTTP_AUTHORIZATION")
        if not header:
            return None
        token = token_in_header(header)
        return token.account, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"
