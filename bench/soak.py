"""Ten minutes of writes, reads and sockets that come and go, watching the server's memory."""

import asyncio
import time
from itertools import count
from statistics import median

import uvloop
from websockets.asyncio.client import ClientConnection

from bench.clients import Headers, Link, open_socket, open_sockets
from bench.county import County, tokens_for
from bench.report import measured
from bench.server import Server, serving

MINUTES, SOCKETS, WARMUP_MINUTES = 10, 1000, 2
# Normal variation from the memory allocator.
NOISE_MEGABYTES = 5


def run() -> bool:
    county = County.make()
    [dispatcher], members = (
        tokens_for(county.enroll()),
        tokens_for(county.enroll(SOCKETS, "member")),
    )
    with serving() as server:
        minutes = uvloop.run(_soak(server, dispatcher, members, str(county.agency.id)))
    beside = " ".join(f"{each:.0f}" for each in minutes)
    growth = minutes[-1] - minutes[WARMUP_MINUTES]
    return all(
        [
            measured("Soak: peak memory", max(minutes), "MB", at_most=250, beside=beside),
            measured("  growth after the third minute", growth, "MB", at_most=NOISE_MEGABYTES),
        ]
    )


async def _soak(server: Server, token: Headers, members: list[Headers], agency: str) -> list[float]:
    """The median of each minute's readings."""

    async def drain(socket: ClientConnection) -> None:
        async for _ in socket:
            pass

    link, sockets = Link(server.port, token), await open_sockets(server.port, members)
    draining = [asyncio.create_task(drain(each)) for each in sockets]
    began, readings = time.monotonic(), [list[float]() for _ in range(MINUTES)]
    for turn in count():
        if (minute := int(time.monotonic() - began) // 60) >= MINUTES:
            break
        fire = await link.api("incidents/", name=f"Fire {turn}", agency=agency)
        await link.api("check-ins/", incident=fire["id"], name=f"Engine {turn}")
        await link.api(f"incidents/{fire['id']}/board/")
        await link.api("incidents/")
        await sockets[place := turn % SOCKETS].close()
        sockets[place] = await open_socket(server.port, members[place])
        draining[place] = asyncio.create_task(drain(sockets[place]))
        readings[minute].append(server.megabytes)
        await asyncio.sleep(0.4)
    return [median(each) for each in readings]
