from collections.abc import Iterable
from uuid import UUID

# Each scope that has had an event, numbered once for the whole process.
_places: dict[UUID, int] = {}


class KnownScopes:
    """The scopes of which a client has heard, so that it can be told when it loses one.

    Each is one bit, since a thousand sockets may stay open through a season of incidents.
    """

    def __init__(self, named: Iterable[UUID]) -> None:
        # These are the client's word and need not exist, so they get no lasting place.
        self._named = set(named)
        self._heard = 0

    def add(self, scope_id: UUID) -> None:
        self._heard |= 1 << _places.setdefault(scope_id, len(_places))

    def forget(self, scope_id: UUID) -> bool:
        """Whether it was known."""
        bit = 1 << _places[scope_id] if scope_id in _places else 0
        was_known = bool(self._heard & bit) or scope_id in self._named
        self._heard &= ~bit
        self._named.discard(scope_id)
        return was_known
