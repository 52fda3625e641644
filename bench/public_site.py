"""Heavy traffic on the public front page, with a retraction partway through."""

import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from statistics import median, quantiles
from uuid import uuid4

from agencies.directory.actions import allow_publishing, create_agency
from agencies.people.actions import add_member
from bench.server import serving
from console.mac.information.public.views import PAGE_SIZE
from core.access.actor import COMMAND_LINE, Actor
from core.accounts.actions import create_account
from incidents.base.incident.actions import open_incident
from incidents.operations.command.commanders.actions import establish_command
from mac.information.alerts.actions import set_alert
from mac.information.releases.actions.approving import approve
from mac.information.releases.actions.drafting import draft_release
from mac.information.releases.actions.publishing import publish, retract
from mac.information.releases.models import Release

READERS, SECONDS = 50, 5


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
        circle = {"latitude": 40.0, "longitude": -120.0, "radius_km": 3.0}
        set_alert(actor=chief, release=drafted, event="EVI", circle=circle, area_description="Here")
        approve(actor=chief, release=drafted, version=2)
        return publish(actor=chief, release=drafted)

    return chief, [notice(number) for number in range(PAGE_SIZE)]


def run() -> bool:
    chief, (wrong, *_) = publish_alerts()
    with serving() as server, ThreadPoolExecutor(READERS) as crowd:
        until = time.perf_counter() + SECONDS
        reading = [crowd.submit(_read, server.host, until) for _ in range(READERS)]
        time.sleep(SECONDS / 2)
        retract(actor=chief, release=wrong, reason="The wrong zone")
        retracted_at = time.perf_counter()
        replies = [reply for each in reading for reply in each.result()]

    times = [1000 * took for _, took, _ in replies]
    stale = sum(began > retracted_at and b"Zone 0." in page for began, _, page in replies)
    size = max(len(page) for _, _, page in replies)
    print(f"\n{READERS} readers of a page of {PAGE_SIZE} alerts with maps, {size:,} bytes")
    print(f"{len(replies) / SECONDS:.0f} a second: median {median(times):.0f} ms,", end=" ")
    print(f"p95 {quantiles(times, n=20)[-1]:.0f}; {stale} showed the retracted text (target 0)")
    return not stale


def _read(host: str, until: float) -> list[tuple[float, float, bytes]]:
    """Return each request's start time, duration and page. No request sends an ETag."""
    connection, replies = HTTPConnection(host), []
    while (began := time.perf_counter()) < until:
        connection.request("GET", "/public/")
        reply = connection.getresponse()
        page = reply.read()
        if reply.status != 200:
            raise RuntimeError(f"The site answered {reply.status}.")
        replies.append((began, time.perf_counter() - began, page))
    return replies
