"""Two hundred open consoles during twenty writes a second.

Each does what console/static/console/js/live.js does, without drawing anything: it holds a socket,
and after a burst of events fetches the parts of its page that follow them.
"""

import asyncio
import html
import re
import time
from dataclasses import dataclass, field
from statistics import median

import orjson
import uvloop
from django.test import Client

from bench.clients import Headers, Link, header_in, milliseconds, open_socket, percentile
from bench.county import County, tokens_for
from bench.report import measured
from bench.server import serving
from core.access.actor import COMMAND_LINE
from core.accounts.models import Account
from incidents.command.actions import establish_command
from incidents.register.actions import open_incident
from incidents.resources.actions import check_in

CONSOLES, ON_THE_PICTURE, INCIDENTS, UNITS = 200, 20, 20, 20
WRITES_A_SECOND, SECONDS = 20, 15
QUIET, LONGEST_WAIT = 0.15, 0.7
PART = re.compile(r'data-follows="([^"]*)" data-digest="([^"]*)" hx-get="([^"]*)"')


@dataclass
class Part:
    follows: set[str]
    digest: str
    address: str
    link: Link
    # When each write was sent that it does not show yet.
    owed: list[float] = field(default_factory=list)
    fetching: asyncio.Task[None] | None = None


@dataclass
class Console:
    port: int
    cookie: Headers
    page: str
    scope: str
    sent_at: dict[str, float]
    delays: list[float]
    parts: list[Part] = field(default_factory=list)
    heard: list[float] = field(default_factory=list)
    must_show: int = 0
    stale_since: float | None = None
    timer: asyncio.TimerHandle | None = None

    async def open(self) -> None:
        page = (await Link(self.port, self.cookie).request(self.page)).body.decode()
        self.parts = [
            Part(set(follows.split()), digest, html.unescape(address), Link(self.port, self.cookie))
            for follows, digest, address in PART.findall(page)
        ]
        origin = {"Origin": f"http://127.0.0.1:{self.port}"}
        self.socket = await open_socket(self.port, self.cookie | origin)

    async def listen(self) -> None:
        async for frame in self.socket:
            for event in orjson.loads(frame).get("events", ()):
                if self.scope in event["scope"] and event["type"] == "check_in.created":
                    self._mark_stale(self.sent_at[event["data"]["name"]], event["seq"])

    @property
    def is_current(self) -> bool:
        return not any(e.owed or (e.fetching and not e.fetching.done()) for e in self.parts)

    def _mark_stale(self, sent_at: float, seq: int) -> None:
        self.must_show = seq
        self.heard.append(time.perf_counter() - sent_at)
        for part in self.parts:
            part.owed += [sent_at] if "check_in" in part.follows else []
        now = time.perf_counter()
        self.stale_since = self.stale_since or now
        if self.timer:
            self.timer.cancel()
        wait = min(QUIET, self.stale_since + LONGEST_WAIT - now)
        self.timer = asyncio.get_running_loop().call_later(wait, self._refresh)

    def _refresh(self) -> None:
        self.stale_since = None
        for part in self.parts:
            if part.owed and (part.fetching is None or part.fetching.done()):
                part.fetching = asyncio.create_task(self._fetch(part))

    async def _fetch(self, part: Part) -> None:
        owed, part.owed = part.owed, []
        reply = await part.link.request(
            part.address, **{"MACS-Digest": part.digest, "MACS-Must-Show": str(self.must_show)}
        )
        part.digest = header_in(reply.head, "macs-digest") or part.digest
        self.delays += [time.perf_counter() - each for each in owed]
        if part.owed and self.stale_since is None:
            await self._fetch(part)


def run() -> bool:
    county, fires = County.make(), []
    for number in range(INCIDENTS):
        fire = open_incident(actor=COMMAND_LINE, agency=county.agency, name=f"Fire {number}")
        establish_command(actor=COMMAND_LINE, incident=fire, name=f"Chief {number}")
        for unit in range(UNITS):
            check_in(actor=COMMAND_LINE, incident=fire, name=f"Engine {number}-{unit}")
        fires.append(str(fire.id))
    cookies, [token] = list(map(_cookie_of, county.enrol(CONSOLES))), tokens_for(county.enrol())
    with serving() as server:
        heard, delays, writes = uvloop.run(_work(server.port, token, cookies, fires))
    beside = f"median {median(delays):.1f}"
    return all(
        [
            measured("200 consoles: write to socket, p99", percentile(heard, 0.99), "s", at_most=1),
            measured(
                "  write to redrawn part, p99",
                percentile(delays, 0.99),
                "s",
                at_most=1,
                beside=beside,
            ),
            measured(
                "  writes meanwhile, p99",
                percentile(writes, 0.99),
                "ms",
                at_most=1000,
                beside=f"all {len(writes)} succeeded",
            ),
        ]
    )


def _cookie_of(account: Account) -> Headers:
    (browser := Client()).force_login(account)
    return {"Cookie": f"sessionid={browser.cookies['sessionid'].value}"}


async def _work(
    port: int, token: Headers, cookies: list[Headers], fires: list[str]
) -> tuple[list[float], list[float], list[float]]:
    sent_at: dict[str, float] = {}
    delays: list[float] = []
    consoles = []
    for number, cookie in enumerate(cookies):
        fire = "" if number < ON_THE_PICTURE else fires[number % len(fires)]
        page = f"/incidents/{fire}/board/" if fire else "/picture/"
        consoles.append(Console(port, cookie, page, fire, sent_at, delays))
        await consoles[-1].open()
    listening = [asyncio.create_task(each.listen()) for each in consoles]

    async def write(number: int) -> float:
        await asyncio.sleep(number / WRITES_A_SECOND)
        name, fire = f"Tender {number}", fires[number % len(fires)]
        sent_at[name] = time.perf_counter()
        return await milliseconds(Link(port, token).api("check-ins/", incident=fire, name=name))

    writes = await asyncio.gather(*map(write, range(WRITES_A_SECOND * SECONDS)))
    await asyncio.sleep(1)
    while not all(each.is_current for each in consoles):
        await asyncio.sleep(0.1)
    for each in [*listening, *(part.fetching for console in consoles for part in console.parts)]:
        if each and each.done():
            each.result()
    return [each for console in consoles for each in console.heard], delays, writes
