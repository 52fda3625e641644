"""Print a plan with 25 divisions and 500 resources, while timing the live stream."""

import json
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from datetime import timedelta
from io import BytesIO
from statistics import median, quantiles

import httpx
from django.utils import timezone
from pypdf import PdfReader
from websockets.sync.client import ClientConnection, connect

from agencies.directory.actions import create_agency
from bench.server import serving
from core.access.actor import COMMAND_LINE, Actor
from core.accounts.actions import create_account, issue_token
from core.journal.work import action
from incidents.base.incident.actions import open_incident
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.actions import establish_command
from incidents.operations.organization.chart.actions import activate_element
from incidents.operations.resources.check_ins.actions import check_in
from incidents.planning.action_plans.drafting import begin_plan, edit_assignment
from incidents.planning.periods.actions import schedule_period

DIVISIONS, UNITS_EACH, RUNS = 25, 20, 10
TARGET_SECONDS = 2
# A write that takes longer than this to reach a socket counts as a stall.
STALL_SECONDS = 0.5
WORK = "Hold the line along the ridge road, and mop up for a hundred feet inside it. " * 4


def run() -> bool:
    admin = Actor(create_account(actor=COMMAND_LINE, username="printer", is_admin=True))
    fire = _make_incident(admin)
    with _server(issue_token(actor=admin, account=admin.account).secret) as (http, stream):

        def print_plan() -> tuple[float, bytes]:
            began = time.perf_counter()
            content = http.get(f"incidents/{fire.id}/iap.pdf").raise_for_status().content
            return time.perf_counter() - began, content

        def delays(until: Callable[[], bool]) -> list[float]:
            found: list[float] = []
            while not until():
                found.append(_time_write_to_socket(http, stream, fire))
                time.sleep(0.03)
            return found

        first, content = print_plan()
        quiet_until = time.monotonic() + 5
        quiet = delays(lambda: time.monotonic() > quiet_until)
        with ThreadPoolExecutor(1) as printer:
            printing = printer.submit(lambda: [print_plan()[0] for _ in range(RUNS)])
            busy, seconds = delays(printing.done), median(printing.result())

    pages = len(PdfReader(BytesIO(content)).pages)
    print(f"\nA draft of {DIVISIONS} divisions, {DIVISIONS * UNITS_EACH} resources, {pages} pages")
    print(f"printed in {seconds:.2f} s, and first in {first:.2f} s (target {TARGET_SECONDS})")
    for when, times in [("when idle", quiet), ("while printing", busy)]:
        middle, high, worst = (
            1000 * t for t in (median(times), quantiles(times, n=20)[-1], max(times))
        )
        print(f"write to socket {when}: median {middle:.0f} ms, p95 {high:.0f}, worst {worst:.0f}")
    return max(seconds, first) <= TARGET_SECONDS and max(busy) <= STALL_SECONDS


@action
def _make_incident(admin: Actor) -> Incident:
    agency = create_agency(actor=admin, name="Bench Fire", code="BENCH")
    fire = open_incident(actor=admin, agency=agency, name="Long Ridge", latitude=40, longitude=-120)
    establish_command(actor=admin, incident=fire, name="Commander")
    for division in range(DIVISIONS):
        units = [
            check_in(
                actor=admin,
                incident=fire,
                name=f"Engine {division}-{number}",
                kind="engine",
                leader=f"Captain {division}-{number}",
                contact="555-0100",
                personnel=4,
            )
            for number in range(UNITS_EACH)
        ]
        activate_element(
            actor=admin,
            incident=fire,
            position="division_supervisor",
            leader_name=f"Supervisor {division}",
            name=chr(ord("A") + division),
            channel_name=f"Tac {division}",
            units=units,
        )
    ends_at = timezone.now() + timedelta(hours=12)
    period = schedule_period(actor=admin, incident=fire, ends_at=ends_at)
    for each in begin_plan(actor=admin, operational_period=period).assignments.all():
        edit_assignment(actor=admin, work_assignment=each, work=WORK, instructions=WORK)
    return fire


@contextmanager
def _server(token: str) -> Iterator[tuple[httpx.Client, ClientConnection]]:
    headers = {"Authorization": f"Bearer {token}"}
    with (
        serving() as server,
        httpx.Client(
            base_url=f"http://{server.host}/api/v1/", headers=headers, timeout=60, trust_env=False
        ) as http,
        connect(
            f"ws://{server.host}/api/v1/stream/", additional_headers=headers, proxy=None
        ) as stream,
    ):
        yield http, stream


def _time_write_to_socket(http: httpx.Client, stream: ClientConnection, fire: Incident) -> float:
    began = time.perf_counter()
    entry = http.post("log-entries/", json={"incident": str(fire.id), "text": "Radio check"}).json()
    while not any(
        event["data"]["id"] == entry["id"]
        for event in json.loads(stream.recv(timeout=30)).get("events", [])
    ):
        pass
    return time.perf_counter() - began
