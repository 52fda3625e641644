from datetime import datetime

from django.db.models import QuerySet
from django.utils import timezone

from core.accounts.models import Token
from core.accounts.secrets import digest_of
from core.prepared import first
from core.problems import NotSignedIn


def active_tokens(now: datetime) -> QuerySet[Token]:
    return Token.objects.select_related("account").filter(
        revoked_at=None, expires_at__gt=now, account__is_active=True
    )


def token_in_header(authorization: str) -> Token:
    scheme, _, secret = authorization.partition(" ")
    if scheme.lower() != "bearer":
        raise NotSignedIn("The Authorization header must have the form `Bearer TOKEN`.")
    token = first(
        lambda now, digest: active_tokens(now).filter(digest=digest),
        timezone.now(),
        digest_of(secret.strip()),
    )
    if token is None:
        raise NotSignedIn("The token is unknown, expired or revoked.")
    return token
