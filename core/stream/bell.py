"""Notify every web process that the journal has new events. The notification is called a ring.

Channels delivers a message at most once, so a ring carries no data. If one is lost, the hubs find
the events at their next poll. Ringing never blocks a write or makes it fail.
"""

import asyncio
import logging
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from channels.layers import get_channel_layer

logger = logging.getLogger(__name__)

GROUP = "journal"
# Rejoin this often, because group membership expires and is lost when Redis is emptied.
REJOIN_SECONDS = 10


class Bell:
    """Uses the channel layer from a single thread, because the in-memory one is not thread-safe."""

    def __init__(self) -> None:
        self._starting = threading.Lock()
        self._loop: asyncio.AbstractEventLoop | None = None
        self._wanted = asyncio.Event()
        self._layer_is_down = False

    def ring(self) -> None:
        self._running_loop().call_soon_threadsafe(self._wanted.set)

    def listen(self, on_ring: Callable[[], object]) -> Callable[[], object]:
        """Call `on_ring`, on the bell's thread, at each ring. Returns a function that stops it."""
        return asyncio.run_coroutine_threadsafe(self._listen(on_ring), self._running_loop()).cancel

    def _running_loop(self) -> asyncio.AbstractEventLoop:
        with self._starting:
            if self._loop is None:
                self._loop = asyncio.new_event_loop()
                threading.Thread(
                    target=self._loop.run_until_complete,
                    args=[self._send_rings()],
                    name="bell",
                    daemon=True,
                ).start()
            return self._loop

    async def _send_rings(self) -> None:
        while True:
            await self._wanted.wait()
            self._wanted.clear()
            try:
                await asyncio.wait_for(_layer().group_send(GROUP, {"type": "ring"}), timeout=2)
                self._layer_is_down = False
            except Exception as error:
                await self._back_off(error)

    async def _listen(self, on_ring: Callable[[], object]) -> None:
        channel = await _layer().new_channel()
        while True:
            try:
                await _layer().group_add(GROUP, channel)
                on_ring()
                with suppress(TimeoutError):
                    async with asyncio.timeout(REJOIN_SECONDS):
                        while True:
                            await _layer().receive(channel)
                            on_ring()
            except Exception as error:
                await self._back_off(error)

    async def _back_off(self, error: Exception) -> None:
        if not self._layer_is_down:
            logger.warning(
                "The channel layer is unreachable, so live updates rely on polling: %r", error
            )
        self._layer_is_down = True
        await asyncio.sleep(1)


def _layer() -> Any:
    return get_channel_layer()


_bell = Bell()
ring, listen = _bell.ring, _bell.listen
