"""The credential that opened a socket. It is kept so that it can be rechecked later."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime
from urllib.parse import urlsplit

from django.conf import settings
from django.contrib.auth import HASH_SESSION_KEY, SESSION_KEY
from django.contrib.sessions.models import Session
from django.http import parse_cookie
from django.utils import timezone

from core.access.policy import Viewer
from core.accounts.models import Account
from core.accounts.queries import active_tokens, token_in_header
from core.accounts.second_factor import is_setup_required
from core.prepared import fetch
from core.problems import Forbidden, NotSignedIn


@dataclass(frozen=True)
class Credential:
    token_digest: str = ""
    session_key: str = ""


@dataclass(frozen=True)
class SocketAuth:
    viewer: Viewer
    expires_at: datetime


def credential_in(headers: dict[str, str]) -> Credential:
    if authorization := headers.get("authorization"):
        return Credential(token_digest=token_in_header(authorization).digest)
    session_key = parse_cookie(headers.get("cookie", "")).get(settings.SESSION_COOKIE_NAME, "")
    if not session_key.isalnum():
        raise NotSignedIn("You are not signed in.")
    # A browser sends the cookie no matter which site opens the socket, so check the origin.
    if not _is_own_origin(headers.get("origin", ""), headers.get("host", "")):
        raise Forbidden("A socket that uses the sign-in cookie must come from this site's pages.")
    return Credential(session_key=session_key)


def _is_own_origin(origin: str, host: str) -> bool:
    try:
        return bool(origin) and (origin == settings.PUBLIC_URL or urlsplit(origin).netloc == host)
    except ValueError:
        return False


def authenticate_credentials(credentials: Collection[Credential]) -> dict[Credential, SocketAuth]:
    """Return the viewer and expiry of each valid credential, in a fixed number of queries."""
    valid = _valid_tokens({each.token_digest for each in credentials} - {""})
    valid |= _valid_sessions({each.session_key for each in credentials} - {""})
    viewers = Viewer.of_each({account for account, _ in valid.values()})
    return {
        credential: SocketAuth(Viewer(account, viewers[account.id].holders), expires_at)
        for credential, (account, expires_at) in valid.items()
        if not (credential.session_key and is_setup_required(viewers[account.id]))
    }


def _valid_tokens(digests: set[str]) -> dict[Credential, tuple[Account, datetime]]:
    tokens = fetch(
        lambda now, these: active_tokens(now).filter(digest__in=these), timezone.now(), digests
    )
    return {Credential(token_digest=each.digest): (each.bearer, each.expires_at) for each in tokens}


def _valid_sessions(keys: set[str]) -> dict[Credential, tuple[Account, datetime]]:
    if not keys:
        return {}
    sessions = Session.objects.filter(session_key__in=keys, expire_date__gt=timezone.now())
    contents = {session: session.get_decoded() for session in sessions}
    account_ids = {each[SESSION_KEY] for each in contents.values() if SESSION_KEY in each}
    accounts = {str(a.id): a for a in Account.objects.filter(id__in=account_ids, is_active=True)}
    return {
        Credential(session_key=session.session_key): (account, session.expire_date)
        for session, content in contents.items()
        if (account := accounts.get(content.get(SESSION_KEY, "")))
        and content.get(HASH_SESSION_KEY) == account.get_session_auth_hash()
    }
