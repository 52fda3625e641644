"""The `stream/` WebSocket.

It sends every event after a cursor, once and in order, and then sends new events as they happen.
"""

import asyncio
import logging
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import Any

from channels.consumer import get_handler_name
from channels.generic.websocket import AsyncWebsocketConsumer
from django.http import QueryDict
from rest_framework import serializers

from core.api.errors import as_problem, problem_response
from core.api.fields import RefIdField
from core.api.inputs import StrictSerializer
from core.journal import queries
from core.journal.models import Counter
from core.problems import NotFound, NotSignedIn, Problem
from core.records import VIEW
from core.stream.credentials import Credential, SocketAuth, authenticate_credentials, credential_in
from core.stream.entries import Entry, missed_entries
from core.stream.hub import hub, in_thread
from core.stream.known_scopes import KnownScopes
from core.stream.listener import CloseReason, Listener, events_frame, heartbeat_frame

logger = logging.getLogger(__name__)

PATH = "/api/v1/stream/"
FRAME_SIZE = 50

# These are separate from the hub's thread, so that mass reconnects do not delay live events.
_threads = ThreadPoolExecutor(2, thread_name_prefix="catch-up")


class StreamQuery(StrictSerializer):
    after = serializers.IntegerField(min_value=0, required=False)
    scope = serializers.ListField(child=RefIdField(), default=list, max_length=100)
    watch = serializers.ListField(child=RefIdField(), default=list, max_length=100)


class StreamConsumer(AsyncWebsocketConsumer):
    # Only the hub listens to the channel layer. An unconfigured alias gives each socket no layer.
    channel_layer_alias = "none"
    serving: asyncio.Task[None] | None = None

    async def dispatch(self, message: Any) -> None:
        # The default dispatch goes through Channels' single sync thread, where all sockets would
        # queue.
        await getattr(self, get_handler_name(message))(message)

    async def connect(self) -> None:
        try:
            if self.scope["path"] != PATH:
                raise NotFound(f"The only WebSocket is at {PATH}.")
            query = StreamQuery.read(QueryDict(self.scope["query_string"]))
            head, access_version, credential, standing = await in_thread(
                _threads, self._authenticate
            )
            after = query.get("after", head)
            if after != head:
                await in_thread(_threads, partial(queries.ensure_cursor_is_known, after, head))
            scopes = frozenset(query["scope"])
            known = KnownScopes([*scopes, *query["watch"]])
            listener = Listener(credential, standing, access_version, head, scopes, known)
            hub.join(listener)
        except Exception as error:
            if problem := as_problem(error):
                await self._refuse(problem)
                return
            raise
        self.serving = asyncio.create_task(self._serve(listener, after, head))
        self.serving.add_done_callback(lambda task: hub.leave(listener))

    async def disconnect(self, code: int) -> None:
        if self.serving:
            self.serving.cancel()
            # Break the reference cycle through the task's traceback, which would keep unsent frames
            # in memory for a long time.
            self.serving = None

    def _authenticate(self) -> tuple[int, int, Credential, SocketAuth]:
        head, access_version = Counter.read(Counter.JOURNAL, Counter.ACCESS)
        headers = {n.decode("latin1"): v.decode("latin1") for n, v in self.scope["headers"]}
        credential = credential_in(headers)
        standing = authenticate_credentials([credential]).get(credential)
        if standing is None:
            raise NotSignedIn("You are not signed in.")
        return head, access_version, credential, standing

    async def _refuse(self, problem: Problem) -> None:
        response = problem_response(problem)
        headers = [(name.lower().encode(), value.encode()) for name, value in response.items()]
        send: Any = self.base_send
        start = {"status": problem.status, "headers": headers}
        await send({"type": "websocket.http.response.start", **start})
        await send({"type": "websocket.http.response.body", "body": response.content})

    async def _serve(self, listener: Listener, after: int, head: int) -> None:
        sending = asyncio.create_task(self._send_all(listener, after, head))
        try:
            reason = await listener.closing
        finally:
            sending.cancel()
        hub.leave(listener)
        with suppress(OSError, RuntimeError):
            await self.close(reason.value, reason.name.lower())

    async def _send_all(self, listener: Listener, after: int, head: int) -> None:
        try:
            await self.accept()
            while after < head:
                viewer, only = listener.standing.viewer, listener.only_scopes
                entries, after = await in_thread(
                    _threads, partial(missed_entries, viewer, only, after, head)
                )
                for scope_id in {each.scope.id for each in entries if each.read_right == VIEW}:
                    listener.known_scopes.add(scope_id)
                await self._send_entries(entries, after)
            await self.send(heartbeat_frame(head))
            while True:
                await self.send(await listener.next_frame())
        except Exception as error:
            # Usually the client has disconnected. In any case, it can resume from its cursor.
            logger.info("A socket stopped: %r", error)
            listener.close(CloseReason.UNAVAILABLE)

    async def _send_entries(self, entries: list[Entry], cursor: int) -> None:
        """Send small frames, because each stays in memory until the client can receive it."""
        for start in range(0, len(entries), FRAME_SIZE):
            some = entries[start : start + FRAME_SIZE]
            is_last = start + FRAME_SIZE >= len(entries)
            await self.send(
                events_frame((e.text for e in some), cursor if is_last else some[-1].seq)
            )
