"""Nobody who is unaccounted for leaves an incident, by any route."""

import pytest

from tests.support.client import from_now


@pytest.fixture
def fire(start):
    return start()


def release(fire, unit):
    return f"check-ins/{unit}/release/", {}


def hold_none(fire, unit):
    return f"incidents/{fire.id}/release-all-except/", {"hold": []}


def close(fire, unit):
    return f"incidents/{fire.id}/close/", {"release_all": True}


def move(fire, unit):
    return f"check-ins/{unit}/move/", {"incident": fire.cast.incident}


def depart(fire, unit):
    plan = fire.dispatch.post("demobilizations/", check_in=unit, release_at=from_now(hours=1))
    return f"demobilizations/{plan['id']}/depart/", {}


def recall(fire, unit):
    return "recalls/", {"resource": fire.get("check-ins", unit)["resource"]}


def stays_by_every_route(fire, unit):
    for route in [release, hold_none, close, move, depart, recall]:
        fire.dispatch.send("POST", *route(fire, unit))
        assert fire.get("check-ins", unit)["released_at"] is None, route.__name__


@pytest.mark.parametrize("danger", ["inside", "silent", "missing", "mayday", "unknown mayday"])
def test_no_route_releases_a_unit_that_is_not_accounted_for(fire, danger):
    unit = fire.unit("Engine 1")
    if danger == "inside":
        fire.enter(unit)
    elif danger == "silent":
        fire.add("roll-calls")
    else:
        if danger == "missing":
            fire.act("check-ins", unit, "report-missing", missing=["Nozzle"])
        else:
            fire.add("emergencies", kind="mayday", check_in=unit if danger == "mayday" else None)
        fire.act("roll-calls", fire.board["roll_call"]["id"], "abandon", reason="No time")
    stays_by_every_route(fire, unit)


@pytest.mark.parametrize("crews_are_at", ["the incident", "another part of its complex"])
def test_the_commander_stays_while_crews_are_inside(start, fire, cast, crews_are_at):
    own, there = fire.unit("Battalion 1", crew=["commander"]), fire
    if crews_are_at != "the incident":
        there = start()
        fire.do("form-complex", name="Mill Complex", incidents=[there.id])
    entry = there.enter(there.unit("Engine 1"))
    assert fire.refuses_to("check-ins", own, "release") == "commands_crews_inside"
    stays_by_every_route(fire, own)
    there.act("zone-entries", entry, "end")
    fire.act("check-ins", own, "release")


def test_an_unknown_mayday_at_a_complex_holds_the_units_of_its_parts(fire):
    unit = fire.unit("Engine 1")
    whole = fire.do("form-complex", name="Mill Complex")["id"]
    fire.dispatch.post("emergencies/", incident=whole, kind="mayday")
    fire.answer(check_in=unit)
    assert fire.refuses_to("check-ins", unit, "release") == "not_accounted_for"


def test_a_unit_that_called_a_mayday_on_its_way_is_not_canceled(fire, cast):
    request = fire.add("resource-requests", kind="engine")
    fire.act("resource-requests", request, "ask", agency=cast.other_agency)
    [fill] = fire.all("fills")
    sent = fire.act("fills", fill["id"], "commit", cast.outsider, name="Engine 70")
    fire.add("emergencies", kind="mayday", check_in=sent["check_in"])
    assert fire.refuses_to("fills", fill["id"], "cancel") == "not_accounted_for"
    assert fire.refuses_to("resource-requests", request, "cancel") == "not_accounted_for"


def test_nobody_is_taken_off_a_crew_that_has_not_answered(fire):
    unit = fire.unit("Engine 1", crew=["Captain", "Nozle"])
    fire.add("roll-calls")
    address = f"check-ins/{unit}/"
    fewer = fire.dispatch.send("PATCH", address, {"crew": ["Captain"]})
    assert fewer.json()["code"] == "not_accounted_for"
    fire.dispatch.patch(address, crew=["Captain", "Nozzle"])
    fire.answer(check_in=unit)
    fire.dispatch.patch(address, crew=["Captain"])


@pytest.mark.parametrize("danger", ["silent", "mayday"])
def test_no_route_sends_away_a_post_holder_who_is_not_accounted_for(fire, cast, danger):
    guest = cast.outsider
    agency = fire.add("participations", agency=cast.other_agency)
    roof = fire.element("division_supervisor", "Roof", leader=guest.person)
    [post] = fire.all("appointments")
    if danger == "silent":
        fire.add("roll-calls")
    else:
        mayday = fire.add("emergencies", guest, kind="mayday")
        fire.act("roll-calls", fire.board["roll_call"]["id"], "abandon", reason="No time")
    routes = [("appointments", post["id"], "end"), ("elements", roof, "end")]
    routes += [("participations", agency, "release")]
    assert {fire.refuses_to(*each) for each in routes} == {"not_accounted_for"}
    assert guest.post("recalls/", person=guest.person)["status"] == "pending"
    if danger == "silent":
        fire.answer(guest)
    else:
        fire.act("emergencies", mayday, "end", reason="Found")
    fire.act(*routes[0])


def test_a_commander_does_not_leave_a_unified_command_without_answering(cast):
    seat = cast.unify()
    roll_call = cast.add("roll-calls")
    assert cast.outsider.refused(f"{seat}leave/") == "not_accounted_for"
    cast.outsider.post(f"{roll_call}answer/")
    cast.outsider.post(f"{seat}leave/")
