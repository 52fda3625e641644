"""Heavy traffic on the public front page and its address lookup, with a retraction partway."""

import re
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from http.client import HTTPConnection
from itertools import product
from pathlib import Path
from random import randrange
from statistics import median, quantiles
from tempfile import TemporaryDirectory
from urllib.parse import urlencode
from uuid import uuid4

import httpx
from shapely import box

from agencies.directory.actions import allow_publishing, create_agency
from agencies.people.actions import add_member
from agencies.streets.loading.storing import load_streets
from bench.county_streets import HOUSES, position, street_name, write_county
from bench.report import measured
from bench.server import serving
from console.mac.information.public.views import PAGE_SIZE
from core.access.actor import COMMAND_LINE, Actor
from core.accounts.actions import create_account
from incidents.base.incident.actions import open_incident
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.actions import establish_command
from mac.information.alerts.actions import set_alert
from mac.information.evacuation.actions import add_zone
from mac.information.evacuation.notices.drafting import set_zone_status
from mac.information.evacuation.shapes import as_geometry
from mac.information.releases.actions.approving import approve
from mac.information.releases.actions.drafting import draft_release
from mac.information.releases.actions.publishing import publish, retract
from mac.information.releases.models import Release

READERS, SECONDS = 50, 5
# A request's start time, its duration and the page.
Reply = tuple[float, float, bytes]


def publish_alerts() -> tuple[Actor, list[Release]]:
    """Publish enough alerts to fill the front page."""
    account = create_account(actor=COMMAND_LINE, username=uuid4().hex, is_admin=True)
    agency = create_agency(actor=COMMAND_LINE, name="Bench Sheriff", code=uuid4().hex)
    add_member(actor=COMMAND_LINE, agency=agency, account=account)
    allow_publishing(actor=COMMAND_LINE, agency=agency)
    account.refresh_from_db()
    chief = Actor(account)
    fire = open_incident(actor=chief, agency=agency, name="Short Ridge")
    establish_command(actor=chief, incident=fire)

    def notice(number: int) -> Release:
        values = {"area": f"Zone {number}.", "route": "Mill Road", "shelter": "the school"}
        drafted = draft_release(
            actor=chief, incident=fire, standard="evacuation_order", values=values
        )
        circle = {"latitude": 38.3, "longitude": -99.8, "radius_km": 3.0}
        set_alert(actor=chief, release=drafted, event="EVI", circle=circle, area_description="Here")
        approve(actor=chief, release=drafted, version=2)
        return publish(actor=chief, release=drafted)

    return chief, [notice(number) for number in range(PAGE_SIZE)]


def order_zones(chief: Actor, fire: Incident) -> None:
    """Load a county's streets, divide it into 100 zones, and order ten of them to leave."""
    with TemporaryDirectory(prefix="macs-bench-") as folder:
        write_county(path := Path(folder, "county.osm.pbf"))
        load_streets(actor=COMMAND_LINE, path=path)
    zones = [
        add_zone(
            actor=chief,
            name=f"Z-{x}-{y}",
            geometry=as_geometry(box(*position(x, y), *position(x + 23, y + 23)).segmentize(0.001)),
        )
        for y, x in product(range(0, 230, 23), repeat=2)
    ]
    notice = set_zone_status(actor=chief, incident=fire, zones=zones[:10], status="order")
    approve(actor=chief, release=notice, version=notice.version)


def run() -> bool:
    chief, (*_, wrong) = publish_alerts()
    order_zones(chief, wrong.incident)
    with serving() as server, ThreadPoolExecutor(READERS) as crowd:
        page = httpx.get(f"http://{server.host}/public/", trust_env=False)
        files = re.findall(r'(?:src|rel="stylesheet" href)="([^"]+)"', page.text)
        replies = [page, *(httpx.get(page.url.join(each), trust_env=False) for each in files)]
        size = sum(len(each.raise_for_status().content) for each in replies) / 1000
        sent = f"{sum(each.num_bytes_downloaded for each in replies) / 1000:.0f} kB compressed"
        print(f"\n{READERS} readers of a page of {PAGE_SIZE} alerts, a zone order and a street map")
        results = [measured("The page and all its files", size, "kB", at_most=100, beside=sent)]

        until = time.perf_counter() + SECONDS
        reading = [crowd.submit(_repeat, _read, server.host, until) for _ in range(READERS)]
        time.sleep(SECONDS / 2)
        retract(actor=chief, release=wrong, reason="The wrong zone")
        retracted_at = time.perf_counter()
        read = _report("Pages", reading)
        stale = sum(
            began > retracted_at and wrong.title.encode() in body for began, _, body in read
        )
        results.append(measured("Pages that showed the retracted text", stale, "", at_most=0))

        # The first lookup builds the index of addresses.
        [(_, first, _)] = _repeat(_look_up, server.host, until=0)
        print(f"The first lookup: {first:.1f} s. Then half of the readers look up addresses:")
        until, half = time.perf_counter() + SECONDS, range(READERS // 2)
        reading = [crowd.submit(_repeat, _read, server.host, until) for _ in half]
        asking = [crowd.submit(_repeat, _look_up, server.host, until) for _ in half]
        _report("Pages", reading)
        missed = sum(b"Leave now." not in body for _, _, body in _report("Lookups", asking))
        results.append(measured("Lookups that missed the order", missed, "", at_most=0))
    return all(results)


def _report(name: str, readers: list[Future[list[Reply]]]) -> list[Reply]:
    replies = [reply for each in readers for reply in each.result()]
    times = [1000 * took for _, took, _ in replies]
    print(f"{name}: {len(replies) / SECONDS:.0f} a second, median {median(times):.0f} ms,", end=" ")
    print(f"p95 {quantiles(times, n=20)[-1]:.0f} ms")
    return replies


def _repeat(send: Callable[[HTTPConnection], None], host: str, until: float) -> list[Reply]:
    connection, replies = HTTPConnection(host), list[Reply]()
    while (began := time.perf_counter()) < until or not replies:
        send(connection)
        reply = connection.getresponse()
        page = reply.read()
        if reply.status != 200:
            raise RuntimeError(f"The site answered {reply.status}.")
        replies.append((began, time.perf_counter() - began, page))
    return replies


def _read(connection: HTTPConnection) -> None:
    """No request sends an ETag."""
    connection.request("GET", "/public/")


def _look_up(connection: HTTPConnection) -> None:
    """Ask about a house under the order, as one of many residents behind the proxy."""
    address = f"{100 * randrange(2, 200) + HOUSES[0]} {street_name(randrange(2, 20))}"
    headers = {
        "Content-Type": "application/x-www-form-urlencoded",
        "X-Forwarded-For": f"192.0.2.{randrange(1, 255)}",
    }
    connection.request("POST", "/public/lookup/", urlencode({"address": address}), headers)
