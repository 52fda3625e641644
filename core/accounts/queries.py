from django.db.models import QuerySet
from django.utils import timezone

from core.accounts.models import Token
from core.accounts.secrets import digest_of
from core.problems import NotSignedIn


def live_tokens() -> QuerySet[Token]:
    return Token.objects.select_related("account").filter(
        revoked_at=None, expires_at__gt=timezone.now(), account__is_active=True
    )


def token_in_header(authorization: str) -> Token:
    scheme, _, secret = authorization.partition(" ")
    if scheme.lower() != "bearer":
        raise NotSignedIn("The Authorization header must read `Bearer TOKEN`.")
    try:
        return live_tokens().get(digest=digest_of(secret.strip()))
    except Token.DoesNotExist:
        raise NotSignedIn("The token is unknown, expired or revoked.") from None
