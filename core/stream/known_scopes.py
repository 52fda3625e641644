from collections.abc import Iterable
from uuid import UUID

# The bit position of each scope that has had an event, shared by the whole process.
_bit_positions: dict[UUID, int] = {}


class KnownScopes:
    """The scopes that a client knows about, so that it can be notified when it loses access.

    Each scope takes one bit, because a thousand sockets can stay open for a season of incidents.
    """

    def __init__(self, named: Iterable[UUID]) -> None:
        # These ids come from the client and may not exist, so they get no permanent bit position.
        self._named = set(named)
        self._seen = 0

    def add(self, scope_id: UUID) -> None:
        self._seen |= 1 << _bit_positions.setdefault(scope_id, len(_bit_positions))

    def forget(self, scope_id: UUID) -> bool:
        """Forget a scope, and return whether it was known."""
        bit = 1 << _bit_positions[scope_id] if scope_id in _bit_positions else 0
        was_known = bool(self._seen & bit) or scope_id in self._named
        self._seen &= ~bit
        self._named.discard(scope_id)
        return was_known
