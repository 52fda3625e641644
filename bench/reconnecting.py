"""A thousand clients reconnect at once, each a thousand events behind."""

import asyncio
import time

import uvloop

from bench.clients import Headers, open_socket
from bench.county import County, tokens_for
from bench.report import measured
from bench.server import serving
from core.access.actor import COMMAND_LINE
from core.journal.queries import read_cursor
from incidents.base.incident.actions import open_incident
from incidents.operations.resources.check_ins.actions import check_in

CLIENTS = BEHIND = 1000
EVENT_STARTS = b'{"seq":'


def run() -> bool:
    county = County.make()
    members, after = tokens_for(county.enroll(CLIENTS, "member")), read_cursor()
    while (number := read_cursor()) < after + BEHIND:
        fire = open_incident(actor=COMMAND_LINE, agency=county.agency, name=f"Fire {number}")
        for unit in range(10):
            check_in(actor=COMMAND_LINE, incident=fire, name=f"Engine {number}-{unit}")
    head = read_cursor()

    async def catch_up(port: int, headers: Headers) -> int:
        socket, events = await open_socket(port, headers, f"after={after}"), 0
        while b'"heartbeat"' not in (frame := await socket.recv(decode=False))[:30]:
            events += frame.count(EVENT_STARTS)
        sockets.append(socket)
        return events

    async def reconnect_all(port: int) -> list[int]:
        return await asyncio.gather(*(catch_up(port, each) for each in members))

    sockets: list[object] = []
    with serving() as server:
        began = time.perf_counter()
        counts = uvloop.run(reconnect_all(server.port))
        seconds, beside = time.perf_counter() - began, f"the server at {server.megabytes:.0f} MB"
    short = sum(each != head - after for each in counts)
    return all(
        [
            measured(
                f"1,000 clients catch up on {head - after:,} events",
                seconds,
                "s",
                at_most=10,
                beside=beside,
            ),
            measured("  clients that got too few, or too many", short, "", at_most=0),
        ]
    )
