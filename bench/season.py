"""A fire season: 500 open incidents, 30,000 resources checked in, and a million events."""

from itertools import count

import uvloop
from django.db import connection
from django.test import Client

from bench.clients import Headers, Link, medians
from bench.county import County, tokens_for
from bench.report import measured
from bench.server import serving
from core.access.actor import COMMAND_LINE
from core.journal.models import Checkpoint, Counter, Event
from core.journal.queries import read_cursor
from core.journal.work import action
from incidents.base.incident.actions import open_incident
from incidents.base.incident.models import Incident
from incidents.operations.command.commanders.actions import establish_command
from incidents.operations.command.situation.actions import report_situation
from incidents.operations.resources.check_ins.actions import check_in
from mac.eoc.staffing.actions import add_member, create_eoc

INCIDENTS, UNITS_PER_INCIDENT, EVENTS = 500, 60, 1_000_000
KINDS = ["engine", "hand_crew", "dozer", "water_tender"]
numbers = count()


def run() -> bool:
    county = County.make()
    [account] = county.enroll()
    account.refresh_from_db()
    eoc = create_eoc(actor=COMMAND_LINE, name="Bench EOC", jurisdictions=[county.place])
    add_member(actor=COMMAND_LINE, eoc=eoc, person=account.person, role="manager")
    [token], fires, writes = tokens_for([account]), [], []
    for share in (0.1, 1):
        fires += [_fire(county) for _ in range(int(INCIDENTS * share) - len(fires))]
        _fill_journal(int(EVENTS * share))
        with serving() as server:
            writes.append(uvloop.run(_write(Link(server.port, token), fires[-50:])))
    (browser := Client()).force_login(account)
    cookie = {"Cookie": f"sessionid={browser.cookies['sessionid'].value}"}
    addresses = {
        "The EOC picture, by API": f"/api/v1/picture/?eoc={eoc.id}",
        "A command board, by API": f"/api/v1/incidents/{fires[0].id}/board/",
        "The EOC picture, as a page": "/picture/",
        "A command board, as a page": f"/incidents/{fires[0].id}/board/",
    }
    with serving() as server:
        times = uvloop.run(_read(server.port, cookie, list(addresses.values())))
    small, large = writes
    return all(
        [
            *(
                measured(f"Season: {n}", t, "ms", at_most=150)
                for n, t in zip(addresses, times, strict=True)
            ),
            measured(
                "Season: a check-in",
                large,
                "ms",
                at_most=1.2 * small,
                beside=f"{small:.1f} at a tenth",
            ),
        ]
    )


@action
def _fire(county: County) -> Incident:
    fire = open_incident(actor=COMMAND_LINE, agency=county.agency, name=f"Fire {next(numbers)}")
    establish_command(actor=COMMAND_LINE, incident=fire, name=f"Chief of {fire}")
    report_situation(actor=COMMAND_LINE, incident=fire, acres=100)
    for n in range(UNITS_PER_INCIDENT):
        unit = {"name": f"Unit {next(numbers)}", "kind": KINDS[n % len(KINDS)], "personnel": 4}
        check_in(actor=COMMAND_LINE, incident=fire, **unit)
    return fire


@action
def _fill_journal(size: int) -> None:
    """Pad the journal with copies of check-in events. They are realistic but do not verify."""
    columns = ", ".join(each.column for each in Event._meta.fields if each.name != "seq")
    copies = f"""
        INSERT INTO core_event (seq, {columns}) SELECT %s + row_number() OVER (), {columns}
        FROM core_event WHERE subject_kind = 'check_in' LIMIT %s"""
    with connection.cursor() as cursor:
        while (head := read_cursor()) < size:
            cursor.execute(copies, [head, size - head])
            Counter.advance(Counter.JOURNAL, by=cursor.rowcount)
    # Add a checkpoint, so that the server has no backlog to sign, as in a real season.
    Checkpoint.objects.create(seq=head, previous_seq=0, heads=[])


async def _write(link: Link, fires: list[Incident]) -> float:
    async def write() -> None:
        number = next(numbers)
        await link.api("check-ins/", incident=fires[number % len(fires)].id, name=f"Unit {number}")

    return (await medians(200, write))[0]


async def _read(port: int, cookie: Headers, addresses: list[str]) -> list[float]:
    link = Link(port, cookie)
    return await medians(11, *(lambda path=each: link.request(path) for each in addresses))
