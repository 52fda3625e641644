"""Two hundred open consoles during twenty writes per second.

A tenth of the consoles show the EOC picture, and the rest show a command board. Every write changes
the picture and one board. Each console imitates console/static/console/js/live.js without
rendering: it keeps a socket open, and after a burst of events it fetches the affected parts of its
page.
"""

import asyncio
import html
import re
import time
from dataclasses import dataclass, field
from itertools import count
from statistics import median

import orjson
import uvloop
from django.test import Client

from bench.clients import Headers, Link, header_in, open_socket, percentile
from bench.county import County, tokens_for
from bench.report import measured
from bench.server import serving
from core.access.actor import COMMAND_LINE
from core.accounts.models import Account
from incidents.base.incident.actions import open_incident
from incidents.operations.command.commanders.actions import establish_command
from incidents.operations.resources.check_ins.actions import check_in

# Pairs of (consoles, writes per second). The lighter load shows what one process can sustain.
LOADS = [(200, 20), (200, 5)]
INCIDENTS, UNITS, SECONDS = 20, 20, 15
QUIET, MAX_WAIT = 0.15, 0.7
PART = re.compile(
    r'data-filled-by="([^"]*)" data-follows="([^"]*)" data-digest="([^"]*)" hx-get="([^"]*)"'
    r"[^>]*>(</div>)?"
)
numbers = count()


@dataclass
class Part:
    follows: set[str]
    digest: str
    address: str
    link: Link
    # The send time of each write that this part does not show yet.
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
        for filled_by, follows, digest, address, is_empty in PART.findall(page):
            # The writes in this benchmark never fill an empty part.
            kinds = set((filled_by if filled_by and is_empty else follows).split())
            link = Link(self.port, self.cookie)
            self.parts.append(Part(kinds, digest, html.unescape(address), link))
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
        wait = min(QUIET, self.stale_since + MAX_WAIT - now)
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
    county = County.make()
    cookies = list(map(_cookie_of, county.enroll(max(consoles for consoles, _ in LOADS))))
    [token], met = tokens_for(county.enroll()), []
    for consoles, rate in LOADS:
        fires = [_fire(county, f"Fire {next(numbers)}") for _ in range(INCIDENTS)]
        with serving() as server:
            times = uvloop.run(_work(server.port, token, cookies[:consoles], fires, rate))
        print(f"{consoles} consoles, {rate} writes a second, which all succeeded:")
        for measure, each in zip(["socket", "redrawn part", "reply"], times, strict=True):
            p99, beside = 1000 * percentile(each, 0.99), f"median {1000 * median(each):.0f}"
            met.append(
                measured(f"  write to {measure}, p99", p99, "ms", at_most=1000, beside=beside)
            )
    return all(met)


def _fire(county: County, name: str) -> str:
    fire = open_incident(actor=COMMAND_LINE, agency=county.agency, name=name)
    establish_command(actor=COMMAND_LINE, incident=fire, name=f"Chief of {name}")
    for _ in range(UNITS):
        check_in(actor=COMMAND_LINE, incident=fire, name=f"Engine {next(numbers)}")
    return str(fire.id)


def _cookie_of(account: Account) -> Headers:
    (browser := Client()).force_login(account)
    return {"Cookie": f"sessionid={browser.cookies['sessionid'].value}"}


async def _work(
    port: int, token: Headers, cookies: list[Headers], fires: list[str], rate: int
) -> tuple[list[float], list[float], list[float]]:
    sent_at: dict[str, float] = {}
    delays: list[float] = []
    consoles = []
    for number, cookie in enumerate(cookies):
        fire = "" if number < len(cookies) // 10 else fires[number % len(fires)]
        page = f"/incidents/{fire}/board/" if fire else "/picture/"
        consoles.append(Console(port, cookie, page, fire, sent_at, delays))
        await consoles[-1].open()
    listening = [asyncio.create_task(each.listen()) for each in consoles]

    async def write(number: int) -> float:
        await asyncio.sleep(number / rate)
        name, fire = f"Tender {next(numbers)}", fires[number % len(fires)]
        sent_at[name] = time.perf_counter()
        await Link(port, token).api("check-ins/", incident=fire, name=name)
        return time.perf_counter() - sent_at[name]

    writes = await asyncio.gather(*map(write, range(rate * SECONDS)))
    await asyncio.sleep(1)
    while not all(each.is_current for each in consoles):
        await asyncio.sleep(0.1)
    for each in [*listening, *(part.fetching for console in consoles for part in console.parts)]:
        if each and each.done():
            each.result()
    return [each for console in consoles for each in console.heard], delays, writes
