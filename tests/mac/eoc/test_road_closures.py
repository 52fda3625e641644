import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from core.accounts.models import Account
from incidents.operations.closures.queries import public_closures
from tests.support.client import box, from_now
from tests.support.harbor_town import at, load_town, spot

ENDS = [spot(10, 10), spot(12, 10)]


@pytest.fixture(autouse=True)
def _town(basin, tmp_path):
    load_town(tmp_path)


def close(caller, **body):
    return f"road-closures/{caller.post('road-closures/', **body)['id']}/"


def is_cut_off(caller):
    return caller.get(f"travel/?from={spot(0, 0)}&to={spot(7, 0)}")["is_cut_off"]


def test_picking_the_road(basin, cast):
    duty = basin.duty
    whole = duty.post("road-closures/", street="harbor bridge")
    assert (whole["name"], whole["scope"]) == ("Harbor Bridge", f"eoc:{basin.eoc}")
    assert whole["geometry"]["coordinates"] == [[[0.5, 0.53], [0.507, 0.53]]]
    for body, name in [
        (
            {"street": "Pratt", "points": ["E Shore Rd", "Light"]},
            "Pratt Street, from East Shore Road to Light Street",
        ),
        ({"points": [[*at(15, 10).values()], spot(18, 14)]}, "Pratt Street and Light Street"),
        ({"points": ["120 Pratt St"]}, "Pratt Street"),
        ({"street": "Main St, Birch Falls"}, "Main Street"),
        ({"street": "Far Road", "points": ["5.5, 5.5", "5.6, 5.5"]}, "Far Road"),
    ]:
        assert duty.post("road-closures/", **body)["name"] == name
    for body, words in [
        ({}, "Name the street"),
        ({"street": "Oak St"}, "No street matches"),
        ({"street": "Shore Road"}, "East Shore Road, Alder or West Shore Road, Alder"),
        ({"street": "Main St"}, "Main Street, Birch Falls"),
        ({"points": [spot(10, 10), spot(12, 16)]}, "not on a road"),
        ({"points": [spot(0, 0), spot(7, 0)]}, "No nearby road joins"),
        ({"points": [[95, 0.5]]}, "No place matches"),
        ({"points": [{"x": 1}]}, "valid string"),
        ({"points": ENDS, "scope": basin.id}, "an incident or an EOC"),
    ]:
        reply = basin.admin.send("POST", "road-closures/", body)
        assert (reply.status_code, words in reply.text) == (400, True), reply.text

    preview = cast.member.get(f"road-closures/preview/?points={ENDS[0]}&points={ENDS[1]}")
    assert preview["geometry"]["coordinates"] == [[[0.51, 0.51], [0.512, 0.51]]]
    moved = duty.patch(f"road-closures/{whole['id']}/", points=ENDS)
    assert (moved["name"], moved["geometry"]) == (preview["name"], preview["geometry"])
    assert not is_cut_off(duty)

    assert cast.member.refused("road-closures/", points=ENDS) == "required"
    assert cast.outsider.refused("road-closures/", points=ENDS, scope=cast.incident) == "not_found"
    assert cast.outsider.all("road-closures/") == []


def test_a_road_stays_closed_until_someone_reopens_it(basin, cast):
    soon, dispatch = from_now(hours=2), basin.dispatch
    bridge = close(
        cast.member, scope=basin.mesa, street="Harbor Bridge", expected_reopening_at=soon
    )
    assert "road_closure_overdue" not in basin.advisories(basin.mesa)
    basin.wait(hours=3)
    assert "Harbor Bridge was expected" in basin.advisories(basin.mesa)["road_closure_overdue"]
    assert is_cut_off(dispatch)

    dispatch.post(f"incidents/{basin.mesa}/merge/", into=basin.creek)
    assert dispatch.get(bridge)["scope"] == f"incident:{basin.creek}"
    assert "road_closure_overdue" not in basin.advisories(basin.mesa)
    assert "road_closure_overdue" in basin.advisories(basin.creek)
    dispatch.post(f"incidents/{basin.creek}/close/")
    assert is_cut_off(dispatch)

    basin.duty.post(f"{bridge}reopen/")
    assert not is_cut_off(dispatch)
    assert "road_closure_overdue" not in basin.advisories(basin.creek)
    assert basin.duty.refused(f"{bridge}reopen/") == "already_ended"
    basin.duty.post(f"{bridge}amend/", ended_at=None, reason="It was the other bridge")
    assert is_cut_off(dispatch)
    basin.duty.post(f"{bridge}strike/", reason="Never closed")
    assert not is_cut_off(dispatch)

    mistake = basin.admin.post("incidents/", name="Mistake", agency=cast.agency)["id"]
    close(dispatch, scope=mistake, points=ENDS)
    assert basin.admin.refused(f"incidents/{mistake}/strike/", reason="Wrong") == "in_use"


def test_the_public_sees_only_what_was_approved(basin, cast):
    def public(**which):
        return [(each.name, each.reason) for each in public_closures(**which)]

    bridge = close(cast.member, scope=basin.ridge, street="Harbor Bridge", reason="Barge strike")
    assert public() == []
    assert cast.member.refused(f"{bridge}publish/") == "forbidden"
    basin.duty.post(f"{bridge}publish/")
    cast.member.patch(bridge, reason="Suspect on the bridge")
    assert public() == [("Harbor Bridge", "Barge strike")]
    basin.duty.post(f"{bridge}unpublish/")
    assert public() == []

    # Once authority is recorded, a commander needs an agency that has some.
    basin.admin.post(
        "authorities/", agency=basin.state, jurisdiction=cast.county, discipline="fire"
    )
    assert cast.commander.refused(f"{bridge}publish/") == "forbidden"
    basin.admin.post(f"agencies/{cast.agency}/allow-publishing/")
    cast.commander.post(f"{bridge}publish/")
    assert public() == [("Harbor Bridge", "Suspect on the bridge")]

    cast.commander.post(f"incidents/{basin.ridge}/restrict/", reason="Police matter")
    assert public() == basin.duty.all("road-closures/") == []
    assert basin.duty.all("events/?type=road_closure.started") == []
    assert cast.commander.refused(f"{bridge}publish/") == "conflict"
    assert is_cut_off(basin.duty)

    drill = basin.open("Drill", nature="exercise")
    basin.duty.post(f"{close(basin.dispatch, scope=drill, points=ENDS)}publish/")
    assert (public(), public(exercise=True)) == ([], [("Pratt Street", "")])
    basin.dispatch.post(f"incidents/{drill}/close/")
    assert public(exercise=True) == []


def test_the_page_takes_no_more_queries_for_more_closures(basin, client):
    client.force_login(Account.objects.get(id=basin.duty.account))
    counts = []
    for _ in range(2):
        for scope in [basin.eoc, basin.ridge]:
            close(basin.duty, scope=scope, points=ENDS, reason="<b>Sinkhole</b>")
        client.get("/road-closures/")
        with CaptureQueriesContext(connection) as queries:
            page = client.get("/road-closures/").content.decode()
        counts.append(len(queries))
    assert page.count("&lt;b&gt;Sinkhole") == 4
    assert counts[0] == counts[1]


def test_an_eoc_publishes_only_its_own_roads_and_is_asked_about_a_drill(basin, cast):
    admin = cast.admin
    far = admin.post("jurisdictions/", name="Far County", code="FAR", boundary=box(5, 5, 6, 6))[
        "id"
    ]
    eoc = admin.post("eocs/", name="Far EOC", jurisdictions=[far])["id"]
    manager = admin.enroll("far", cast.other_agency)
    admin.post("eoc-members/", eoc=eoc, person=manager.person, role="manager")
    own = {"street": "Far Road", "points": ["5.5, 5.5", "5.6, 5.5"]}
    assert manager.refused(f"{close(manager, points=ENDS)}publish/") == "forbidden"
    manager.post(f"{close(manager, **own)}publish/")
    assert [each.name for each in public_closures()] == ["Far Road"]

    where = {"latitude": 5.5, "longitude": 5.5, "agency": cast.other_agency}
    manager.post("incidents/", name="Drill", nature="exercise", **where)
    assert manager.refused("road-closures/", **own) == "required"
    assert manager.get(close(manager, **own, is_exercise=True))["is_exercise"]
    assert not manager.get(close(manager, **own, scope=f"eoc:{eoc}"))["is_exercise"]
