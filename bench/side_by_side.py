"""Writes, lists, the live stream and the public page, against the stock baseline in one run."""

import asyncio
import gc
import sys
import time
from collections.abc import Sequence
from itertools import count
from tempfile import TemporaryDirectory
from uuid import uuid4

import uvloop
from websockets.asyncio.client import ClientConnection

from bench import public_site
from bench.clients import Headers, Link, medians, open_sockets, percentile
from bench.county import County, tokens_for
from bench.report import measured
from bench.server import Server, free_port, running, serving
from bench.services import Redis

SOCKETS, WRITES, UNITS_PER_INCIDENT = 1000, 300, 60
PUSHES, LOST_AFTER_SECONDS = 30, 10
READERS, READING_SECONDS = 50, 5


def run() -> bool:
    county = County.make()
    [dispatcher], members = (
        tokens_for(county.enroll()),
        tokens_for(county.enroll(SOCKETS, "member")),
    )
    public_site.publish_alerts()
    with TemporaryDirectory() as folder, Redis() as redis, serving() as macs:
        port = free_port()
        settings = {"PORT": str(port), "STORE": f"{folder}/baseline.sqlite3", "REDIS": redis.url}
        settings = {f"BASELINE_{name}": value for name, value in settings.items()}
        with running([sys.executable, "-m", "bench.baseline"], port, settings) as baseline:
            contest = Comparison(macs, baseline, dispatcher, str(county.agency.id))
            # Garbage collection pauses in the clients would count against both servers.
            gc.disable()
            return all(uvloop.run(contest.run(members)))


class Comparison:
    def __init__(self, macs: Server, baseline: Server, dispatcher: Headers, agency: str) -> None:
        self.macs, self.dispatcher, self.agency = macs, dispatcher, agency
        self.ours, self.theirs = Link(macs.port, dispatcher), Link(baseline.port)

    async def run(self, members: list[Headers]) -> list[bool]:
        return [
            measured(
                "Startup, with an existing database", self.macs.seconds_to_start, "s", at_most=3
            ),
            *await self.writes_and_lists(),
            *await self.pushes(members),
            *await self.crowd(),
        ]

    async def open(self, link: Link, name: str = "Ridge") -> str:
        return str((await link.api("incidents/", name=name, agency=self.agency))["id"])

    async def writes_and_lists(self) -> list[bool]:
        fires = [await self.open(self.ours) for _ in range(WRITES // UNITS_PER_INCIDENT)]
        for fire in fires:
            await self.ours.api(f"incidents/{fire}/establish-command/", name=f"Chief {fire}")
        units = count()

        async def check_in() -> None:
            number = next(units)
            fire = fires[number // UNITS_PER_INCIDENT]
            await self.ours.api("check-ins/", incident=fire, name=f"E{number}", kind="engine")

        base, opening, checking_in = await medians(
            WRITES, lambda: self.open(self.theirs), lambda: self.open(self.ours), check_in
        )
        listing = "/api/v1/incidents/?limit=200"
        base_list, our_list = await medians(
            100, lambda: self.theirs.request(listing), lambda: self.ours.request(listing)
        )
        writes = {"at_most": 1.5 * base, "beside": f"baseline {base:.1f}"}
        return [
            measured("Opening an incident, median", opening, "ms", **writes),
            measured("Checking in a unit, median", checking_in, "ms", **writes),
            measured(
                "Listing 200 incidents, median",
                our_list,
                "ms",
                at_most=base_list,
                beside=f"baseline {base_list:.1f}",
            ),
        ]

    async def pushes(self, members: list[Headers]) -> list[bool]:
        base, base_lost, _ = await self._push(self.theirs, [{}] * SOCKETS)
        met = []
        for who, callers in [
            ("one account", [self.dispatcher] * SOCKETS),
            ("1,000 accounts", members),
        ]:
            delay, lost, megabytes = await self._push(self.ours, callers)
            beside = f"baseline {base:.0f}, which lost {base_lost}"
            met += [
                measured(
                    f"Write to 1,000 sockets of {who}, p99",
                    delay,
                    "ms",
                    at_most=base / 3,
                    beside=beside,
                ),
                measured("  events lost", lost, "", at_most=0),
                measured("  the server's memory", megabytes, "MB", at_most=250),
            ]
        return met

    async def _push(self, link: Link, callers: Sequence[Headers]) -> tuple[float, int, float]:
        """Time each write until every socket receives it, and count the events that are lost."""
        sockets, delays, lost = await open_sockets(link.port, callers), [], 0
        for _ in range(PUSHES):
            name = uuid4().hex
            hearing = [asyncio.create_task(_received_at(each, name)) for each in sockets]
            await asyncio.sleep(0.1)
            began = time.perf_counter()
            await self.open(link, name)
            heard, unheard = await asyncio.wait(hearing, timeout=LOST_AFTER_SECONDS)
            delays += [1000 * (each.result() - began) for each in heard]
            lost += sum(each.cancel() for each in unheard)
        megabytes = self.macs.megabytes
        await asyncio.gather(*(each.close() for each in sockets))
        return percentile(delays, 0.99), lost, megabytes

    async def crowd(self) -> list[bool]:
        listing = "/api/v1/incidents/?limit=200"
        # The baseline serves lists fastest with a single reader.
        base = await _rate(self.theirs.port, listing, readers=1)
        reading = asyncio.create_task(_rate(self.macs.port, "/public/", readers=READERS))
        waits = []
        while not reading.done():
            waits += await medians(1, lambda: self.open(self.ours))
            await asyncio.sleep(0.25)
        beside = f"{reading.result():.0f} a second; the baseline lists {base:.0f}"
        return [
            measured(
                "1,000 public pages",
                1000 / reading.result(),
                "s",
                at_most=100 / base,
                beside=beside,
            ),
            measured("  slowest staff write meanwhile", max(waits), "ms", at_most=1000),
        ]


async def _received_at(socket: ClientConnection, name: str) -> float:
    while name.encode() not in await socket.recv(decode=False):
        pass
    return time.perf_counter()


async def _rate(port: int, path: str, readers: int) -> float:
    """Return responses per second for clients that accept gzip, like browsers, and send no ETag."""
    began = time.perf_counter()

    async def read() -> int:
        link, replies = Link(port, {"Accept-Encoding": "gzip"}), 0
        while time.perf_counter() < began + READING_SECONDS:
            await link.request(path)
            replies += 1
        return replies

    replies = await asyncio.gather(*(read() for _ in range(readers)))
    return sum(replies) / (time.perf_counter() - began)
