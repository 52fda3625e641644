from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from threading import Barrier

import httpx

from tests.support.client import Caller


def test_sigkill_loses_no_acknowledged_write_and_tampering_is_named(installation):
    admin = installation.administrator(installation.serve())
    agency = admin.post("agencies/", name="Alder Fire", code="ALD")["id"]
    names = [f"Fire {number}" for number in range(120)]

    def write(caller, name):
        body = {"name": name, "agency": agency}
        reply = caller.send("POST", "incidents/", body, {"Idempotency-Key": name})
        assert reply.status_code == 201
        return reply.json()["id"]

    acknowledged = {}

    def write_until_killed(name):
        with suppress(httpx.TransportError):
            acknowledged[name] = write(admin, name)
            if len(acknowledged) >= 30:
                installation.server.kill()

    with ThreadPoolExecutor(8) as writers:
        list(writers.map(write_until_killed, names))
    assert 30 <= len(acknowledged) < len(names)

    admin = Caller(installation.serve(), admin.token)
    assert set(acknowledged.values()) <= {each["id"] for each in admin.all("incidents/")}
    retried = {name: write(admin, name) for name in names}
    assert acknowledged.items() <= retried.items()
    assert sorted(each["name"] for each in admin.all("incidents/")) == sorted(names)
    assert installation.run("verify").returncode == 0

    last = admin.get("rules/")["cursor"]
    installation.sql("UPDATE core_event SET summary = 'Nothing' WHERE seq = 7")
    installation.sql(f"DELETE FROM core_event WHERE seq IN (20, {last})")
    verdict = installation.run("verify")
    assert verdict.returncode == 1
    for fault in ["event 7 (", "event 20 is missing", f"event {last} is missing"]:
        assert fault in verdict.stderr


def test_twenty_simultaneous_attempts_have_one_winner(installation):
    installation.environment["MACS_REQUEST_THREADS"] = "20"
    admin = installation.administrator(installation.serve())
    agency = admin.post("agencies/", name="Alder Fire", code="ALD")["id"]
    fires = [admin.post("incidents/", name=name, agency=agency)["id"] for name in "AB"]
    engine = admin.post("resources/", agency=agency, name="Engine 1")["id"]

    def race(attempt):
        together = Barrier(20)

        def run(number):
            together.wait()
            return admin.send("POST", *attempt(number)).json().get("code", "won")

        with ThreadPoolExecutor(20) as racers:
            return sorted(racers.map(run, range(20)))

    outcomes = race(lambda n: (f"incidents/{fires[0]}/establish-command/", {"name": f"Chief {n}"}))
    assert outcomes == ["one_command"] * 19 + ["won"]
    outcomes = race(lambda n: ("check-ins/", {"incident": fires[n % 2], "resource": engine}))
    assert outcomes == ["already_checked_in"] * 19 + ["won"]
    assert (len(admin.all("commanders/")), len(admin.all("check-ins/"))) == (1, 1)


def test_overlapping_plans_approved_at_once_never_commit_a_resource_twice(installation):
    admin = installation.administrator(installation.serve())
    agency, lender = (admin.post("agencies/", name=name, code=name)["id"] for name in "AB")
    admin.post("agreements/", agency=lender, borrower=agency, is_automatic=True)
    centres = []
    for name in ["North", "South"]:
        fire = admin.post("incidents/", name=name, agency=agency)["id"]
        area = admin.post("area-commands/", name=name, incidents=[fire])["id"]
        admin.post("resource-requests/", incident=fire, kind="helicopter", quantity=20)
        centres.append(f"area-commands/{area}/")

    for turn in range(5):
        for number in range(2):
            admin.post("resources/", agency=lender, name=f"H {turn} {number}", kind="helicopter")
        plans = [(each, admin.get(f"{each}recommendation/")) for each in centres * 2]
        together = Barrier(len(plans))

        def approve(centre, plan, together=together):
            together.wait()
            body = {"assignments": plan["assignments"], "cursor": plan["cursor"]}
            return admin.send("POST", f"{centre}allocate/", body).json().get("code", "won")

        with ThreadPoolExecutor(len(plans)) as coordinators:
            outcomes = sorted(coordinators.map(approve, *zip(*plans, strict=True)))
        assert outcomes == ["plan_stale"] * 3 + ["won"]
    for route in ["fills/", "check-ins/"]:
        sent = [each["resource"] for each in admin.all(route)]
        assert len(sent) == len(set(sent)) == 10
