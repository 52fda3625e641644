"""The hub reads the journal once per web process, and sends events to all of its sockets."""

import asyncio
import logging
from collections import Counter as Tally
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from typing import TypeVar
from uuid import UUID

from django.conf import settings
from django.db import close_old_connections
from django.utils import timezone

from core.access.policy import Audience, grants_in
from core.deadlines.sweep import has_stalled
from core.journal.models import Counter, Event
from core.problems import TooMany
from core.records import VIEW
from core.stream import bell
from core.stream.credentials import Credential, SocketAuth, authenticate_credentials
from core.stream.entries import Entry, read_entries
from core.stream.listener import CloseReason, Listener, events_frame, heartbeat_frame

logger = logging.getLogger(__name__)

T = TypeVar("T")

POLL_SECONDS = 0.5


async def in_thread(threads: ThreadPoolExecutor, read: Callable[[], T]) -> T:
    def run() -> T:
        try:
            return read()
        finally:
            close_old_connections()

    return await asyncio.get_running_loop().run_in_executor(threads, run)


@dataclass(frozen=True)
class Batch:
    entries: list[Entry]
    cursor: int
    head: int
    access_version: int
    # These are read after the events, so that an event is never checked against older rights.
    audiences: list[Audience]
    standings: dict[Credential, SocketAuth]
    deadlines_stalled: bool
    read_at: datetime


class Hub:
    def __init__(self) -> None:
        self._listeners: set[Listener] = set()
        self._socket_counts: Tally[UUID] = Tally()
        self._deadlines_stalled = False
        self._thread = ThreadPoolExecutor(1, thread_name_prefix="hub")
        self._task: asyncio.Task[None] | None = None

    @property
    def sockets(self) -> int:
        return len(self._listeners)

    def join(self, listener: Listener) -> None:
        account, limit = listener.standing.viewer.account, settings.MAX_SOCKETS_PER_ACCOUNT
        if self._socket_counts[account.id] >= limit:
            raise TooMany(
                f"An account can have at most {limit:,} open sockets.", code="too_many_sockets"
            )
        self._listeners.add(listener)
        self._socket_counts[account.id] += 1
        if self._task is None or self._task.done():
            self._task = asyncio.create_task(self._run())

    def leave(self, listener: Listener) -> None:
        if listener in self._listeners:
            self._listeners.remove(listener)
            self._socket_counts[listener.standing.viewer.account.id] -= 1

    async def _run(self) -> None:
        loop, rung = asyncio.get_running_loop(), asyncio.Event()
        stop_listening = bell.listen(lambda: loop.call_soon_threadsafe(rung.set))
        heartbeat_due = loop.time() + settings.HEARTBEAT_SECONDS
        try:
            while True:
                with suppress(TimeoutError):
                    await asyncio.wait_for(rung.wait(), POLL_SECONDS)
                rung.clear()
                try:
                    await self._deliver_new_events()
                except Exception as error:
                    # Skip the heartbeat too, so that clients can tell that their data is stale.
                    logger.error("The hub cannot read the journal: %r", error)
                    continue
                if loop.time() >= heartbeat_due:
                    heartbeat_due = loop.time() + settings.HEARTBEAT_SECONDS
                    for listener in self._listeners:
                        listener.queue(
                            heartbeat_frame(
                                listener.cursor, deadlines_stalled=self._deadlines_stalled
                            )
                        )
        finally:
            stop_listening()

    async def _deliver_new_events(self) -> None:
        while listeners := [each for each in self._listeners if not each.closing.done()]:
            batch = await in_thread(self._thread, lambda: _read_batch(listeners))
            self._deadlines_stalled = batch.deadlines_stalled
            frames: dict[tuple[int, ...], str] = {}
            for listener in listeners:
                if _is_still_signed_in(listener, batch):
                    _deliver(listener, batch, frames)
            if batch.cursor >= batch.head:
                return


def _read_batch(listeners: list[Listener]) -> Batch:
    head, version, swept_at = Counter.read(Counter.JOURNAL, Counter.ACCESS, Counter.SWEPT_AT)
    after = min(listener.cursor for listener in listeners)
    entries, cursor = (
        read_entries(Event.objects.all(), after, head) if head > after else ([], after)
    )
    stale = {each.credential for each in listeners if each.access_version < version}
    grants = grants_in({entry.scope.id for entry in entries})
    return Batch(
        entries,
        cursor,
        head,
        version,
        [Audience.of(each.read_right, each.scope, grants[each.scope.id]) for each in entries],
        authenticate_credentials(stale) if stale else {},
        has_stalled(swept_at),
        timezone.now(),
    )


def _is_still_signed_in(listener: Listener, batch: Batch) -> bool:
    standing: SocketAuth | None = listener.standing
    if listener.access_version < batch.access_version:
        standing = batch.standings.get(listener.credential)
    if standing is None or standing.expires_at <= batch.read_at:
        listener.close(CloseReason.SIGNED_OUT)
        return False
    if (
        standing is not listener.standing
        and standing.viewer.holders != listener.standing.viewer.holders
    ):
        listener.queue(_access_changed(listener, batch))
    listener.standing = standing
    listener.access_version = max(listener.access_version, batch.access_version)
    return True


def _deliver(listener: Listener, batch: Batch, frames: dict[tuple[int, ...], str]) -> None:
    viewer, only, known = listener.standing.viewer, listener.only_scopes, listener.known_scopes
    visible, lost = [], False
    for entry, audience in zip(batch.entries, batch.audiences, strict=True):
        scope = entry.scope
        if entry.seq <= listener.cursor or (only and scope.id not in only):
            continue
        if viewer.is_among(audience):
            visible.append(entry)
            if entry.read_right == VIEW:
                known.add(scope.id)
        elif entry.read_right == VIEW and known.forget(scope.id):
            lost = True
    listener.cursor = max(listener.cursor, batch.cursor)
    if visible:
        selection = tuple(entry.seq for entry in visible)
        if selection not in frames:
            frames[selection] = events_frame((entry.text for entry in visible), batch.cursor)
        listener.queue(frames[selection])
    if lost:
        listener.queue(_access_changed(listener, batch))


def _access_changed(listener: Listener, batch: Batch) -> str:
    stalled = batch.deadlines_stalled
    return heartbeat_frame(listener.cursor, access_changed=True, deadlines_stalled=stalled)


hub = Hub()
