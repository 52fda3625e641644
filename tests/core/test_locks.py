"""Two requests that overlap on PostgreSQL, with the locks on and, as a control, with them off.

tests/processes has the same races on real servers, where the overlap is left to chance. Here it is
forced, so that each race is certain to go wrong without its lock. SQLite has no such control,
because it admits one writer at a time.
"""

from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from threading import Event

import psycopg
import pytest
from django.db import connection

from core.api.operations import DEADLOCK_RETRIES
from core.journal.models import Counter
from tests.processes.installation import eventually
from tests.support.client import box
from tests.support.information import Desk

pytestmark = [pytest.mark.postgresql, pytest.mark.django_db(transaction=True)]

TAKES_LOCK = "pg_advisory_xact_lock"


def someone_waits_for_a_lock():
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_stat_clear_snapshot()")
        cursor.execute(
            "SELECT count(*) FROM pg_stat_activity "
            "WHERE datname = current_database() AND wait_event_type = 'Lock'"
        )
        return cursor.fetchone()[0] > 0


def race(first, second, has_locks):
    """Send `second` while `first` is about to commit, and return the outcome of each."""
    is_about_to_commit, may_commit = Event(), Event()

    def steer(execute, sql, parameters, many, context):
        if TAKES_LOCK in sql and not has_locks:
            return None
        if sql.startswith('INSERT INTO "core_event"'):
            is_about_to_commit.set()
            may_commit.wait()
        return execute(sql, parameters, many, context)

    def send(caller, *request):
        try:
            with connection.execute_wrapper(steer):
                reply = caller.send(*request)
        finally:
            connection.close()
        return "won" if reply.status_code < 300 else reply.json()["code"]

    with ThreadPoolExecutor(2) as threads:
        try:
            ahead = threads.submit(send, *first)
            eventually(lambda: is_about_to_commit.is_set() or ahead.done())
            behind = threads.submit(send, *second)
            eventually(lambda: someone_waits_for_a_lock() or behind.done())
        finally:
            may_commit.set()
    return [ahead.result(), behind.result()]


def test_two_chiefs_take_command(cast, has_locks):
    fire = cast.commander.post("incidents/", name="Mill", agency=cast.agency)["id"]
    address = f"incidents/{fire}/establish-command/"
    outcomes = race(*((cast.admin, "POST", address, {"name": name}) for name in "AB"), has_locks)
    # Without the lock, only a constraint stops the second, and it cannot say what was wrong.
    assert outcomes == ["won", "one_command" if has_locks else "conflict"]


def test_one_unit_checks_in_at_two_incidents(cast, has_locks):
    fires = [cast.admin.post("incidents/", name=name, agency=cast.agency)["id"] for name in "AB"]
    engine = cast.admin.post("resources/", agency=cast.agency, name="Engine 1")["id"]
    bodies = [{"incident": fire, "resource": engine} for fire in fires]
    outcomes = race(*((cast.admin, "POST", "check-ins/", body) for body in bodies), has_locks)
    assert outcomes == ["won", "already_checked_in" if has_locks else "conflict"]


def test_two_plans_fill_one_request(basin, has_locks):
    basin.agree(is_automatic=True)
    units = [basin.unit(name) for name in ["H 1", "H 2"]]
    request = basin.request(basin.ridge)
    cursor = basin.recommend()["cursor"]
    plans = [
        {"assignments": [{"request": request, "resource": unit}], "cursor": cursor}
        for unit in units
    ]
    address = f"{basin.address}allocate/"
    outcomes = race(*((basin.chief, "POST", address, plan) for plan in plans), has_locks)
    sent = len(basin.fills(request))
    assert (outcomes, sent) == ((["won", "plan_stale"], 1) if has_locks else (["won", "won"], 2))


def test_a_release_is_published_while_its_approved_text_is_edited(cast, clock, has_locks):
    desk = Desk(cast, clock)
    release = desk.draft().approve()
    edit = (desk.pio, "PATCH", release.path, {"body": "Unapproved."})
    outcomes = race(edit, (desk.pio, "POST", f"{release.path}publish/", {}), has_locks)
    assert (outcomes, release["status"]) == (
        (["won", "approval_required"], "draft") if has_locks else (["won", "won"], "published")
    )


def test_two_commanders_approve_a_release(cast, clock, has_locks):
    desk = Desk(cast, clock)
    release = desk.draft()
    request = ("POST", f"{release.path}approve/", {"version": 1})
    assert race((desk.first, *request), (desk.second, *request), has_locks) == ["won", "won"]
    # Without the lock, each takes the other's approval to be still missing.
    assert (release["status"] == "approved") is has_locks


@pytest.fixture(params=[True, False], ids=["locks on", "locks off"])
def has_locks(request):
    return request.param


@contextmanager
def deadlocks(times):
    """Another connection takes the same two locks as a write, in the opposite order.

    Yields the SQLSTATE of each error that the write meets.
    """
    errors, rivals = [], []
    options = connection.get_connection_params()

    def wait_for(rival, key):
        with rival:
            rival.execute(f"SELECT {TAKES_LOCK}(%s)", key)

    def cross(execute, sql, parameters, many, context):
        try:
            result = execute(sql, parameters, many, context)
        except Exception as error:
            errors.append(error.__cause__.sqlstate)
            raise
        if TAKES_LOCK in sql and len(rivals) == len(errors) < times:
            rival = psycopg.connect(**options)
            # PostgreSQL undoes whichever notices the deadlock first, which must be the write.
            rival.execute("SET deadlock_timeout = '1h'")
            rival.execute(f"SELECT 1 FROM {Counter._meta.db_table} FOR UPDATE")
            rivals.append(threads.submit(wait_for, rival, parameters))
            eventually(someone_waits_for_a_lock)
        return result

    with ThreadPoolExecutor(1) as threads, connection.execute_wrapper(cross):
        yield errors
    for each in rivals:
        each.result()


@pytest.mark.parametrize(
    ("times", "status", "stored"), [(DEADLOCK_RETRIES, 201, 1), (DEADLOCK_RETRIES + 1, 503, 0)]
)
def test_a_write_that_deadlocks_is_tried_again_a_few_times(cast, times, status, stored):
    with deadlocks(times) as errors:
        reply = cast.commander.send(
            "POST", "log-entries/", {"incident": cast.incident, "text": "Wind shift"}
        )
    assert errors == ["40P01"] * times
    assert reply.status_code == status
    assert len(cast.commander.all("log-entries/")) == stored


def test_two_incidents_give_one_zone_contradictory_orders(cast, has_locks):
    zone = cast.admin.post("evacuation-zones/", name="A", geometry=box(0.1, 0.1, 0.2, 0.2))["id"]
    spill = cast.outsider.post("incidents/", name="Spill", agency=cast.other_agency)["id"]
    cast.outsider.post(f"incidents/{spill}/establish-command/")
    approvals = []
    for commander, incident, status in [
        (cast.commander, cast.incident, "order"),
        (cast.outsider, spill, "shelter_in_place"),
    ]:
        chosen = {"incident": incident, "zones": [zone], "status": status}
        notice = commander.post("evacuation-zones/set-status/", **chosen)["id"]
        approvals.append((commander, "POST", f"releases/{notice}/approve/", {"version": 1}))
    assert race(*approvals, has_locks) == ["won", "zone_conflict" if has_locks else "won"]
