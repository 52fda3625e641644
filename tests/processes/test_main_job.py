"""The main job, over real HTTP and a real socket, against real processes."""

from dataclasses import dataclass

import pytest
from websockets.exceptions import ConnectionClosed

from config.api import ROUTES
from tests.processes.installation import eventually, open_stream, read_until
from tests.services import shared_file
from tests.support.client import box, from_now


@dataclass
class Ground:
    counties: list[str]
    agencies: list[str]
    # The first lies in the first county, until it is given `spread`.
    incidents: list[str]
    spread: dict


def invented_ground(admin):
    counties = [
        admin.post("jurisdictions/", name=name, code=name, kind="county", boundary=outline)["id"]
        for name, outline in [("Alder", box(0, 0, 1, 1)), ("Birch", box(1, 0, 2, 1))]
    ]
    agencies = [admin.post("agencies/", name=f"{c} Fire", code=c)["id"] for c in "ABCD"]
    incidents = [
        admin.post("incidents/", name=name, agency=agencies[0], latitude=0.5, longitude=0.5)["id"]
        for name in ["Ridge", "Mill"]
    ]
    return Ground(counties, agencies, incidents, box(0.4, 0.4, 1.2, 0.6))


def los_angeles_ground(admin):
    for kind, name, count in [
        ("jurisdictions", "counties-california.geojson", 58),
        ("agencies", "NWCG_UnitIDActive_20170109.csv", 5867),
        ("incidents", "wfigs-perimeters-2025-01-19-la-fires.geojson", 5),
    ]:
        reply = admin.http.post(
            "/api/v1/imports/",
            data={"kind": kind},
            files={"file": (name, shared_file(f"{kind}/{name}").read_bytes())},
            headers={"Authorization": f"Bearer {admin.token}", "Idempotency-Key": name},
        )
        assert reply.json()["created"] == count

    def only(query):
        [record] = admin.all(query)
        return record

    counties = [only(f"jurisdictions/?code={code}")["id"] for code in ["06037", "06111"]]
    units = ["USCALFD", "USCAVNC", "USCALAC", "USAKCAN"]
    agencies = [only(f"agencies/?code={code}")["id"] for code in units]
    palisades, eaton, kenneth = (
        only(f"incidents/?search={name}") for name in ["Palisades", "Eaton", "Kenneth"]
    )
    assert (palisades["agency"], palisades["jurisdictions"]) == (agencies[0], counties[:1])
    assert palisades["time_zone"] == "America/Los_Angeles"
    report = only(f"situation-reports/?incident={palisades['id']}")
    assert (report["personnel"], report["is_unified_command"]) == (5677, True)
    # Palisades never left its county. Kenneth's real perimeter, in Ventura, stands in for a spread.
    spread = only(f"perimeters/?incident={kenneth['id']}")["geometry"]
    return Ground(counties, agencies, [palisades["id"], eaton["id"]], spread)


@pytest.mark.parametrize(
    "load", [invented_ground, pytest.param(los_angeles_ground, marks=pytest.mark.slow)]
)
@pytest.mark.quick
@pytest.mark.from_scratch
def test_several_agencies_run_several_incidents(installation, load):
    http = watching = installation.serve()
    if installation.database_url:
        watching = installation.serve()
        for command in ["worker", "worker", "beat"]:
            installation.start(command)
    admin = installation.administrator(http)

    # 1. The administrator loads the ground.
    ground = load(admin)
    lead, neighbour, helper, stranger = ground.agencies
    fire, other_fire = ground.incidents
    for agency, county in zip([lead, neighbour], ground.counties, strict=True):
        admin.post("authorities/", agency=agency, jurisdiction=county, discipline="fire")
    chief, liaison, pio, planner = (
        admin.enroll(name, lead) for name in ["ic", "lno", "pio", "eoc"]
    )
    second_chief, outsider = admin.enroll("uc", neighbour), admin.enroll("outsider", stranger)
    eoc = admin.post("eocs/", name="County EOC", jurisdictions=ground.counties[:1])["id"]
    admin.post("eoc-members/", eoc=eoc, person=planner.person)
    start = admin.get("rules/")["cursor"]

    with open_stream(watching, chief, start) as stream:
        # 2. Command, then unified command.
        chief.post(f"incidents/{fire}/establish-command/")
        assert chief.advisories(fire) == []
        chief.post("perimeters/", incident=fire, geometry=ground.spread)
        assert set(chief.get(f"incidents/{fire}/")["jurisdictions"]) == set(ground.counties)
        assert chief.advisories(fire) == ["unified_command_needed"]
        chief.post("commanders/", incident=fire, person=second_chief.person)
        assert chief.advisories(fire) == []
        aims = chief.post("objective-sets/", incident=fire, objectives=[{"text": "Hold the road"}])
        concur = f"objective-sets/{aims['id']}/concur/"
        assert chief.post(concur, version=1)["status"] == "proposed"
        assert chief.refused(f"objective-sets/{aims['id']}/adopt/") == "concurrence_missing"
        assert second_chief.post(concur, version=1)["status"] == "in_effect"
        assert liaison.refused("participations/", incident=fire, agency=helper) == "forbidden"
        for officer, post in [(liaison, "liaison_officer"), (pio, "public_information_officer")]:
            chief.post("appointments/", incident=fire, position=post, person=officer.person)
        seen, cursor = read_until(stream, admin.get("rules/")["cursor"])

    # 3. Agencies and units check in, while the socket is away.
    unit = liaison.post("check-ins/", incident=fire, agency=helper, name="Engine 4")["id"]
    assert chief.advisories(fire) == ["no_representative"]
    rep = {"incident": fire, "agency": helper, "has_authority": True, "phone": "555-0100"}
    by_day = liaison.post("representatives/", name="Day officer", **rep)["id"]
    liaison.post("representatives/", name="Night officer", relieves=by_day, **rep)
    assert liaison.get(f"representatives/{by_day}/")["status"] == "checked_out"
    assert chief.advisories(fire) == []
    liaison.post("participations/", incident=fire, agency_name="Gas Utility", role="cooperating")

    with (
        open_stream(watching, chief, cursor) as stream,
        open_stream(http, outsider, start) as outside,
    ):
        # 4. An area command, and one picture.
        area = planner.post("area-commands/", name="Basin", incidents=[other_fire, fire])["id"]
        planner.post(f"area-commands/{area}/set-priorities/", incidents=[fire])
        first, second = planner.get(f"picture/?eoc={eoc}")["incidents"][:2]
        assert [first["incident"]["id"], second["incident"]["id"]] == [fire, other_fire]
        assert (len(first["commanders"]), first["resources"]) == (2, {"other": 1})

        # 5. A release goes out only with every commander's approval of that version.
        pio.post("jics/", name="Basin JIC", incidents=[fire])
        draft = pio.post("releases/", incident=fire, title="Roads shut", body="Stay away.")
        release = f"releases/{draft['id']}/"
        chief.post(f"{release}approve/", version=1)
        pio.patch(release, title="Canyon <b>road</b> shut")
        second_chief.post(f"{release}approve/", version=2)
        assert pio.refused(f"{release}publish/") == "approval_required"
        assert "shut" not in http.get("/public/").text
        assert chief.post(f"{release}approve/", version=2)["status"] == "approved"
        pio.post(f"{release}publish/")
        assert "Canyon &lt;b&gt;road&lt;/b&gt; shut" in watching.get("/public/").text

        # 6. Deadlines.
        soon = from_now(seconds=4)
        chief.post(
            "operational-periods/", incident=fire, starts_at=from_now(hours=-12), ends_at=soon
        )
        chief.post("demobilizations/", check_in=unit, opens_at=soon, release_at=from_now(hours=1))
        due = {"period_rollover", "demobilization_opening"}
        passed = f"deadlines/?scope={fire}&status=passed"
        eventually(lambda: due <= {each["kind"] for each in chief.all(passed)})
        periods = chief.all(f"operational-periods/?incident={fire}")
        assert [(each["number"], each["status"]) for each in periods] == [
            (1, "ended"),
            (2, "current"),
            (3, "scheduled"),
        ]

        # 7. Who saw what.
        end = admin.get("rules/")["cursor"]
        seen += read_until(stream, end)[0]
        seen_outside = read_until(outside, end)[0]

        def in_fire(events):
            return [event for event in events if event["scope"] == f"incident:{fire}"]

        assert in_fire(seen) == in_fire(admin.all(f"events/?after={start}"))
        assert [event["seq"] for event in seen] == sorted({event["seq"] for event in seen})
        types = [event["type"] for event in seen]
        assert types.count("operational_period.ended") == 1
        assert types.count("demobilization.opened") == 1
        assert [event["type"] for event in seen_outside] == ["agency.created"]
        for route in ROUTES:
            reply = outsider.send("GET", f"{route}/")
            assert not any(secret in reply.text for secret in [fire, area, unit, eoc]), route
        for path in [f"incidents/{fire}/", release, f"check-ins/{unit}/", f"picture/?eoc={eoc}"]:
            assert outsider.send("GET", path).status_code == 404

        outsider.post(f"tokens/{outsider.all('tokens/')[0]['id']}/revoke/")
        with pytest.raises(ConnectionClosed, match="4401"):
            read_until(outside, end + 1000)

    assert installation.run("verify").returncode == 0
