"""Clients light enough to share two cores with the server that they measure."""

import asyncio
import time
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass
from statistics import median
from typing import Any

import orjson
from websockets.asyncio.client import ClientConnection, connect

Headers = dict[str, str]


@dataclass(frozen=True)
class Reply:
    status: int
    head: str
    body: bytes


class Link:
    """A persistent connection that sends one request at a time."""

    def __init__(self, port: int, headers: Headers | None = None) -> None:
        self.port, self.headers = port, headers or {}
        self._streams: tuple[asyncio.StreamReader, asyncio.StreamWriter] | None = None

    async def request(self, path: str, body: object = None, **headers: str) -> Reply:
        self._streams = self._streams or await asyncio.open_connection("127.0.0.1", self.port)
        reader, writer = self._streams
        content = b"" if body is None else orjson.dumps(body)
        sent = {"Host": f"127.0.0.1:{self.port}", "Accept": "application/json", **self.headers}
        sent |= {"Content-Type": "application/json", "Content-Length": str(len(content)), **headers}
        lines = "".join(f"{name}: {value}\r\n" for name, value in sent.items())
        writer.write(
            f"{'POST' if content else 'GET'} {path} HTTP/1.1\r\n{lines}\r\n".encode() + content
        )

        head = (await reader.readuntil(b"\r\n\r\n")).decode().lower()
        chunks = []
        if "content-length: " in head:
            chunks.append(await reader.readexactly(int(header_in(head, "content-length"))))
        elif "transfer-encoding: chunked" in head:
            while size := int(await reader.readline(), 16):
                chunks.append((await reader.readexactly(size + 2))[:-2])
            await reader.readline()
        reply = Reply(int(head[9:12]), head, b"".join(chunks))
        if reply.status >= 300:
            raise RuntimeError(f"{path} answered {reply.status}: {reply.body[:300]!r}")
        return reply

    async def api(self, route: str, **body: object) -> Any:
        return orjson.loads((await self.request(f"/api/v1/{route}", body or None)).body)


def header_in(head: str, name: str) -> str:
    return head.partition(f"\r\n{name}: ")[2].partition("\r\n")[0]


def bearer(token: str) -> Headers:
    return {"Authorization": f"Bearer {token}"}


async def open_socket(port: int, headers: Headers, query: str = "") -> ClientConnection:
    return await connect(
        f"ws://127.0.0.1:{port}/api/v1/stream/?{query}",
        additional_headers=headers,
        proxy=None,
        compression=None,
        max_size=None,
        open_timeout=120,
        ping_interval=None,
    )


async def open_sockets(port: int, callers: Sequence[Headers]) -> list[ClientConnection]:
    sockets: list[ClientConnection] = []
    for start in range(0, len(callers), 50):
        sockets += await asyncio.gather(
            *(open_socket(port, e) for e in callers[start : start + 50])
        )
    return sockets


async def milliseconds(call: Awaitable[object]) -> float:
    began = time.perf_counter()
    await call
    return 1000 * (time.perf_counter() - began)


async def medians(times: int, *calls: Callable[[], Awaitable[object]]) -> list[float]:
    """Return each call's median time. Calls alternate, so that a slowdown affects all equally."""

    async def timed(call: Callable[[], Awaitable[object]]) -> float:
        # A server may still be cleaning up after its last response.
        await asyncio.sleep(0.01)
        return await milliseconds(call())

    rounds = [[await timed(call) for call in calls] for _ in range(times)]
    return [median(each) for each in zip(*rounds, strict=True)]


def percentile(values: Sequence[float], share: float) -> float:
    return sorted(values)[min(int(len(values) * share), len(values) - 1)]
