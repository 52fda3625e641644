import pytest


@pytest.fixture
def complex_(basin):
    others = {"name": "Basin Complex", "incidents": [basin.creek]}
    return basin.dispatch.post(f"incidents/{basin.ridge}/form-complex/", **others)["id"]


def commanders(basin, incident):
    return [
        each["name"] for each in basin.admin.all(f"commanders/?incident={incident}&current=true")
    ]


def test_its_parts_have_its_commanders_and_their_own_when_split_out(basin, cast, complex_):
    basin.dispatch.post(
        "complex-incidents/", complex=complex_, incident=basin.mesa, level="division"
    )
    board = cast.commander.get(f"incidents/{complex_}/board/")
    assert [each["name"] for each in board["elements"]] == [
        "Ridge Branch",
        "Creek Branch",
        "Mesa Division",
    ]
    assert [each["name"] for each in board["appointments"]] == ["Creek captain", "Mesa captain"]

    seat = f"commanders/{board['commanders'][0]['id']}/assume/"
    cast.member.post(seat, reason="Unreachable", has_arrived=True)
    assert [commanders(basin, each) for each in basin.fires] == [["member"]] * 3

    [part] = basin.admin.all(f"complex-incidents/?incident={basin.creek}")
    assert cast.member.refused(f"elements/{part['element']}/end/") == "commanded_by_complex"
    cast.member.post(f"complex-incidents/{part['id']}/end/")
    seats = basin.admin.all(f"commanders/?incident={basin.creek}")
    assert [each["name"] for each in seats] == [
        "Creek captain",
        "commander",
        "member",
        "Creek captain",
    ]
    assert [each["ended_at"] for each in seats[:-1]] == [each["started_at"] for each in seats[1:]]

    cast.member.post(f"incidents/{complex_}/close/", release_all=True)
    assert basin.admin.all("complex-incidents/?current=true") == []
    assert commanders(basin, basin.mesa) == ["member"]


def test_commanded_by_complex(basin, complex_):
    def transfer(incident):
        [seat] = basin.admin.all(f"commanders/?incident={incident}&current=true")
        offer = {"commander": seat["id"], "name": f"Relief for {incident}", "has_arrived": True}
        return basin.dispatch.send("POST", "command-transfers/", offer).json().get("code")

    assert [transfer(each) for each in (basin.creek, complex_, basin.mesa)] == [
        "commanded_by_complex",
        None,
        None,
    ]


def test_totals_count_nothing_twice_and_each_part_keeps_its_own(basin, cast, complex_):
    for incident, acres, cost in [
        (basin.ridge, 100, 1000),
        (basin.creek, 20, 200),
        (complex_, 125, 30),
    ]:
        basin.report(incident, acres=acres)
        basin.request(incident, kind="dozer", estimated_cost=cost)
        basin.dispatch.post("check-ins/", incident=incident, name=f"Engine {acres}", personnel=3)
    basin.report(basin.mesa, acres=5)
    whole = {"incidents": 2, "units": 3, "personnel": 9, "acres": 120, "estimated_cost": 1230}
    assert cast.commander.get(f"incidents/{complex_}/totals/") == whole
    assert basin.duty.get(f"picture/?eoc={basin.eoc}")["totals"] == whole | {
        "incidents": 3,
        "acres": 125,
    }

    [part] = basin.admin.all(f"complex-incidents/?incident={basin.creek}")
    basin.dispatch.post(f"complex-incidents/{part['id']}/end/")
    assert basin.dispatch.get(f"incidents/{basin.creek}/totals/")["estimated_cost"] == 200
    assert basin.dispatch.get(f"incidents/{complex_}/totals/")["estimated_cost"] == 1030


def test_an_agency_at_one_part_sees_the_complex_and_its_staff_reach_every_part(
    basin, cast, complex_
):
    basin.dispatch.post(
        "check-ins/", incident=basin.creek, agency=cast.other_agency, name="Engine 1"
    )
    assert {each["id"] for each in cast.outsider.all("incidents/")} == {basin.creek, complex_}
    stop = {"incident": basin.creek, "kind": "stop_work"}
    assert basin.planner.refused("emergencies/", **stop) == "forbidden"
    cast.commander.post(
        "appointments/", incident=complex_, position="safety_officer", person=basin.planner.person
    )
    basin.planner.post("emergencies/", **stop)


def test_what_cannot_be_combined(basin, cast, complex_):
    def join(complex, incident, by=basin.dispatch):
        return by.refused("complex-incidents/", complex=complex, incident=incident)

    assert join(basin.mesa, complex_) == join(basin.creek, basin.mesa) == "cannot_combine"
    assert join(complex_, basin.open("Drill", nature="exercise")) == "cannot_combine"
    assert join(complex_, basin.mesa, by=cast.commander) == "forbidden"


def test_a_unified_incident_keeps_its_partner_on_joining_and_on_leaving(basin, cast):
    cast.unify()
    formed = {"name": "Basin", "incidents": [basin.ridge]}
    whole = basin.dispatch.post(f"incidents/{basin.creek}/form-complex/", **formed)["id"]
    for each in (whole, basin.ridge, basin.creek):
        assert set(commanders(basin, each)) == {"Creek captain", "outsider"}
    assert [each["name"] for each in basin.admin.all(f"appointments/?incident={whole}")] == [
        "commander"
    ]

    [part] = basin.admin.all(f"complex-incidents/?incident={basin.ridge}")
    basin.dispatch.post(f"complex-incidents/{part['id']}/end/")
    assert commanders(basin, basin.ridge) == ["outsider", "commander"]


def test_a_partner_whose_seat_is_taken_serves_under_the_leader(basin, cast, complex_):
    for incident, name in [(complex_, "Birch chief"), (basin.mesa, "Birch captain")]:
        birch = {"incident": incident, "agency": cast.other_agency}
        basin.dispatch.post("participations/", role="jurisdictional", **birch)
        basin.dispatch.post("commanders/", name=name, **birch)
    basin.dispatch.post(
        "complex-incidents/", complex=complex_, incident=basin.mesa, level="division"
    )
    posts = basin.admin.all(f"appointments/?incident={complex_}")
    assert {"Mesa captain": "holder", "Birch captain": "assistant"}.items() <= {
        each["name"]: each["capacity"] for each in posts
    }.items()


def test_an_emergency_waits_for_the_complexs_safety_officer_and_the_leader(basin, cast, complex_):
    safety = {"incident": complex_, "position": "safety_officer", "name": "Marshal"}
    post = cast.commander.post("appointments/", **safety)["id"]
    sent = cast.commander.post("emergencies/", incident=basin.creek, kind="emergency_traffic")
    assert {each["name"] for each in sent["awaiting"]} == {"Creek captain", "Marshal"}
    cast.commander.post(f"appointments/{post}/end/")
    assert [e["name"] for e in basin.get("emergencies", sent["id"])["awaiting"]] == [
        "Creek captain"
    ]


def test_the_leader_of_a_merged_incident_becomes_a_deputy(basin, complex_):
    basin.dispatch.post(f"incidents/{basin.creek}/merge/", into=basin.mesa)
    [post] = basin.admin.all(f"appointments/?incident={basin.mesa}")
    assert (post["name"], post["capacity"]) == ("Creek captain", "deputy")
    assert "commander_without_post" not in basin.advisories(basin.mesa)
