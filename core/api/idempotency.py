"""A write that is repeated with the same Idempotency-Key gets the original response."""

from collections.abc import Callable
from dataclasses import dataclass, field

import orjson
from django.core.exceptions import ObjectDoesNotExist
from django.http import HttpResponse
from django.utils.crypto import salted_hmac
from rest_framework.request import Request

from core.access.policy import Viewer
from core.accounts.models import Account
from core.api.encoding import encode
from core.api.models import StoredReply
from core.api.representation import represent
from core.encryption import cipher_for
from core.journal.locks import lock_name
from core.journal.models import Event
from core.journal.queries import withheld_from
from core.journal.struck import is_removal
from core.prepared import first
from core.problems import Invalid, NotFound
from core.records import RECORD_TYPES, SYSTEM, Scope

HEADER = "Idempotency-Key"
MAX_KEY_LENGTH = 255
PURPOSE = "stored reply"


@dataclass(frozen=True)
class Reply:
    status: int
    body: bytes
    headers: dict[str, str] = field(default_factory=dict)
    # A response that contains a secret is stored encrypted, with a key kept outside the database.
    is_secret: bool = False

    def as_response(self) -> HttpResponse:
        return HttpResponse(
            self.body, status=self.status, headers=self.headers, content_type="application/json"
        )


@dataclass(frozen=True)
class Attempt:
    """One attempt at a write. It may be a retry."""

    account: Account
    key: str
    fingerprint: str

    @classmethod
    def of(cls, request: Request, account: Account, content: object) -> "Attempt | None":
        key = request.headers.get(HEADER)
        if key is None:
            return None
        if not key or len(key) > MAX_KEY_LENGTH or not key.isprintable():
            raise Invalid(f"The key must be 1 to {MAX_KEY_LENGTH} characters.", field=HEADER)
        # Include the token's incident, so that a limited token never gets a stored response that it
        # would not be allowed to see.
        parts = [request.method, request.path, content, account.limited_to_incident]
        serialized = orjson.dumps(parts, option=orjson.OPT_SORT_KEYS)
        # Use a keyed hash, because the request may contain a password.
        return cls(account, key, salted_hmac(HEADER, serialized, algorithm="sha256").hexdigest())

    def first_reply(self) -> Reply | None:
        stored = first(
            lambda account, key: StoredReply.objects.filter(account=account, key=key),
            self.account,
            self.key,
        )
        if stored is None:
            return None
        if stored.fingerprint != self.fingerprint:
            raise Invalid(
                "This key was used for a different request.",
                code="idempotency_key_reused",
                field=HEADER,
                status=422,
                next_step="Use a new key for each new request.",
            )
        body = bytes(stored.body)
        return Reply(
            stored.status,
            cipher_for(PURPOSE).decrypt(body) if stored.is_encrypted else _still_shown(stored),
            {**stored.headers, "Idempotent-Replayed": "true"},
        )

    def reply_once(self, write: Callable[[], Reply]) -> Reply:
        """Run the write, or return its stored response if it has already run.

        Call this inside a unit of work, so that the write and its response commit together.
        """
        lock_name(f"reply:{self.account.id}:{self.key}")
        if earlier := self.first_reply():
            return earlier
        reply = write()
        StoredReply.objects.create(
            account=self.account,
            key=self.key,
            fingerprint=self.fingerprint,
            status=reply.status,
            headers=reply.headers,
            body=cipher_for(PURPOSE).encrypt(reply.body) if reply.is_secret else reply.body,
            is_encrypted=reply.is_secret,
        )
        return reply


def _still_shown(stored: StoredReply) -> bytes:
    """Return a stored body, without anything that has since been concealed from its account."""
    body = bytes(stored.body)
    events = Event.objects.filter(subject_id=orjson.loads(body).get("id"))
    event = events.last()
    if event is None or event.scope == SYSTEM:
        return body
    try:
        scope, viewer = event.scope.fetch(), Viewer.of(stored.account)
    except ObjectDoesNotExist:
        # The scope was struck. Only an incident conceals anything, and it keeps its row.
        return body
    is_concealed = isinstance(scope, Scope) and scope.was_concealed_after(stored.created_at)
    is_redacted = withheld_from(viewer).filter(seq__in=events.values("seq")).exists()
    may_see = viewer.may(RECORD_TYPES[event.subject_kind].read_right, event.scope)
    if (is_concealed or is_redacted) and not may_see:
        raise NotFound(
            "This was saved the first time that you sent it, and you can no longer see it.",
            next_step="Do not send it again.",
        )
    if not is_redacted:
        return body
    return event.data.encode() if is_removal(event) else encode(represent(event.subject.fetch()))
