import asyncio
from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import IntEnum
from uuid import UUID

from django.conf import settings

from core.api.encoding import encode
from core.stream.credentials import Credential, SocketAuth
from core.stream.known_scopes import KnownScopes


class CloseReason(IntEnum):
    """Why the server closed a socket. Except after SIGNED_OUT, reconnect with your cursor."""

    SIGNED_OUT = 4401
    TOO_SLOW = 4408
    UNAVAILABLE = 4503


def events_frame(encoded_events: Iterable[str], cursor: int) -> str:
    return f'{{"kind":"events","events":[{",".join(encoded_events)}],"cursor":{cursor}}}'


def heartbeat_frame(cursor: int, **notices: bool) -> str:
    flags = {name: True for name, applies in notices.items() if applies}
    return encode({"kind": "heartbeat", "cursor": cursor, **flags}).decode()


@dataclass(eq=False)
class Listener:
    """One open socket, as the hub sees it."""

    credential: Credential
    standing: SocketAuth
    # The access counter as it was before `standing` was read.
    access_version: int
    # Every event up to here has been queued, sent, or left for the socket's catch-up phase.
    cursor: int
    only_scopes: frozenset[UUID]
    known_scopes: KnownScopes
    closing: asyncio.Future[CloseReason] = field(default_factory=asyncio.Future)
    _frames: deque[str] = field(default_factory=deque)
    _backlog: int = 0
    _has_frames: asyncio.Event = field(default_factory=asyncio.Event)

    def queue(self, frame: str) -> None:
        if self._backlog > settings.MAX_SOCKET_BACKLOG_BYTES:
            self.close(CloseReason.TOO_SLOW)
        if not self.closing.done():
            self._frames.append(frame)
            self._backlog += len(frame)
            self._has_frames.set()

    def close(self, reason: CloseReason) -> None:
        if not self.closing.done():
            self.closing.set_result(reason)

    async def next_frame(self) -> str:
        while not self._frames:
            self._has_frames.clear()
            await self._has_frames.wait()
        frame = self._frames.popleft()
        self._backlog -= len(frame)
        return frame
