"""Striking an incident, an agency, a team or a center that was set up by mistake."""

import pytest

from tests.support.cast import assert_derived_state_is_true, id_in

pytestmark = pytest.mark.slow

WHY = {"reason": "A mistake"}


@pytest.fixture
def here(cast):
    return f"incidents/{cast.incident}/"


def test_a_struck_incident_leaves_the_lists_and_keeps_its_journal(cast, here, signed_in):
    chief, browser = cast.commander, signed_in("commander")
    chief.post(f"{here}order-resource/", name="Engine 1")
    assert "Opened by mistake" in browser.get(f"/{here}").text
    assert cast.member.refused(f"{here}strike/", **WHY) == "forbidden"

    struck = chief.post(f"{here}strike/", **WHY)

    assert struck["status"] == "closed"
    assert struck["struck_at"]
    assert chief.all("incidents/") == chief.get("picture/")["incidents"] == []
    assert all(each["released_at"] for each in chief.all("check-ins/"))
    assert "Ridge" not in browser.get("/incidents/").text
    assert "Struck as a mistake" in browser.get(f"/{here}").text
    assert WHY["reason"] in chief.all("events/?type=incident.struck")[0]["summary"]
    assert_derived_state_is_true()


def test_a_mayday_brings_a_struck_incident_back(cast, here):
    cast.commander.post(f"{here}strike/", **WHY)
    cast.member.post("emergencies/", incident=cast.incident, kind="mayday")
    assert [each["struck_at"] for each in cast.member.all("incidents/")] == [None]
    assert cast.admin.post(f"{here}amend/", name="Mesa", **WHY)["name"] == "Mesa"


@pytest.mark.parametrize(
    ("route", "entry"),
    [
        ("check-ins", {"name": "Engine 1"}),
        ("patients", {"tag": "1", "category": "minor"}),
        ("purchases", {"description": "Ice", "amount": "5"}),
    ],
)
def test_what_really_happened_is_struck_before_its_incident(cast, here, route, entry):
    address = cast.add(route, **entry)
    assert cast.commander.refused(f"{here}strike/", **WHY) == "in_use"
    cast.commander.post(f"{address}strike/", **WHY)
    cast.commander.post(f"{here}strike/", **WHY)


def test_a_published_release_is_retracted_before_its_incident_is_struck(cast, here):
    chief, release = cast.commander, cast.add("releases", title="Fire", body="Stay away.")
    chief.post(f"{release}approve/", version=1)
    chief.post(f"{release}publish/")
    assert chief.refused(f"{here}strike/", **WHY) == "in_use"
    chief.post(f"{release}retract/", **WHY)
    chief.post(f"{here}strike/", **WHY)


@pytest.mark.parametrize("route", ["agencies", "area-commands", "eocs", "jics", "teams"])
def test_a_mistaken_organization_is_struck(cast, here, route, signed_in):
    admin, browser = cast.admin, signed_in("admin")
    details = {
        "agencies": {"code": "OOPS"},
        "area-commands": {"incidents": [cast.incident]},
        "eocs": {"jurisdictions": [cast.county]},
        "jics": {"incidents": [cast.incident]},
        "teams": {"agency": cast.agency, "type": 3},
    }
    pk = admin.post(f"{route}/", name="Oops", **details[route])["id"]
    request = cast.add("resource-requests", kind="engine")
    before = admin.all("events/")[-1]["recorded_at"]
    assert cast.member.send("POST", f"{route}/{pk}/strike/", WHY).status_code in {403, 404}
    assert 'data-then="/"' in browser.get(f"/forms/strike/{pk}/").text

    for _ in range(2):
        reply = admin.send("POST", f"{route}/{pk}/strike/", WHY, {"Idempotency-Key": "once"})
        assert reply.status_code == 200, reply.text

    assert admin.send("GET", f"{route}/{pk}/").json()["code"] == "struck"
    assert "Oops" not in str([admin.all(f"{route}/"), admin.get(request), admin.get("picture/")])
    assert admin.get(f"picture/?at={before}")
    for address in ["/", "/picture/", f"/picture/replay/?at={before}", f"/{here}log/"]:
        assert browser.get(address).status_code == 200, address
    assert_derived_state_is_true()


def test_an_organization_that_is_in_use_stays(cast):
    admin = cast.admin
    eoc = admin.post("eocs/", name="County EOC", jurisdictions=[cast.county])["id"]
    jic = f"jics/{admin.post('jics/', name='County JIC', convener=f'eoc:{eoc}')['id']}/"
    assert admin.refused(f"agencies/{cast.agency}/strike/", **WHY) == "in_use"
    assert admin.refused(f"eocs/{eoc}/strike/", **WHY) == "in_use"
    assert admin.get(f"eocs/{eoc}/")["jurisdictions"] == [cast.county]
    admin.post("rumours/", jic=id_in(jic), text="The dam broke")
    assert admin.refused(f"{jic}strike/", **WHY) == "in_use"
