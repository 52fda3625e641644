"""An incident's drawing, and the map's layers."""

import pytest

from incidents.operations.mapping.models import MapFeature
from incidents.operations.mapping.symbols import FEATURES
from mac.eoc.boards.models import BoardRow
from tests.support.client import box, from_now
from tests.support.evacuation import Zones
from tests.support.planning import pages_of

LINE = {"type": "LineString", "coordinates": [[0.4, 0.4], [0.6, 0.6]]}
HERE = {"latitude": 0.5, "longitude": 0.5}


@pytest.fixture
def layer(signed_in):
    def features(name, username="commander", **query):
        query = {"box": "0,0,1,1", "pixels": 800, "layer": name} | query
        reply = signed_in(username).get("/picture/layers/", query)
        return reply.json()[name] if reply.status_code == 200 else reply.status_code

    return features


def test_every_kind_has_a_symbol_that_suits_its_shape():
    assert {kind: bool(symbol.outline) for kind, symbol in FEATURES.items()} == {
        kind: MapFeature(kind=kind).shape == "point" for kind in MapFeature.Kind.values
    }


def test_a_feature_is_placed_as_its_kind_requires_by_those_who_may_draw(cast):
    def refusal(**body):
        reply = cast.commander.send("POST", "map-features/", {"incident": cast.incident, **body})
        assert reply.status_code == 400
        return reply.json()["field"]

    assert refusal(kind="drop_point", location="Somewhere") == "location"
    assert refusal(kind="drop_point", latitude=1) == "longitude"
    assert refusal(kind="drop_point", geometry=LINE, **HERE) == "geometry"
    assert refusal(kind="hot_zone", geometry=LINE) == "geometry"
    assert refusal(kind="planned_line") == "geometry"
    for coordinates in [[[0, 0], [0, 0]], [[0, 0], [0, 91]], [[0, 0]], "far", []]:
        assert refusal(kind="planned_line", geometry=LINE | {"coordinates": coordinates})
    point = {"incident": cast.incident, "kind": "drop_point", "location": "0.51000, 0.52000"}
    assert cast.member.refused("map-features/", **point) == "forbidden"
    assert cast.commander.post("map-features/", **point)["longitude"] == 0.52

    line = cast.add("map-features", kind="planned_line", geometry=LINE)
    assert cast.commander.patch(line, kind="completed_line")["geometry"] == LINE
    assert cast.commander.send("PATCH", line, {"kind": "hot_zone"}).status_code == 400
    moved = LINE | {"coordinates": [[0.1, 0.1], [0.2, 0.2]]}
    cast.commander.patch(line, geometry=moved)
    late = {"geometry": LINE, "if_unchanged": {"geometry": LINE}}
    assert cast.commander.send("PATCH", line, late).json()["code"] == "edit_conflict"
    cast.commander.post(f"{line}end/")
    assert cast.commander.send("PATCH", line, {"name": "X"}).json()["code"] == "already_ended"


def test_the_drawing_follows_its_records_and_replays(cast, clock, layer):
    def drawn(**query):
        return {e["legend"]: e["point"] for e in layer("drawing", incident=cast.incident, **query)}

    command = f"commands/{cast.commander.all('commands/')[0]['id']}/"
    cast.commander.patch(command, post="Barn (0.41000, 0.42000)")
    hazard = cast.add("hazards", description="Snag", place="0.43000, 0.44000")
    cast.add("hazards", description="Bees", place="Up the hill")
    division = cast.add("elements", position="division_supervisor", name="A", geometry=LINE)
    cast.add("elements", position="helibase_manager", **HERE)
    pond = cast.add("map-features", kind="water_source", **HERE)
    assert drawn() == {
        "Command post": [0.41, 0.42],
        "Hazard": [0.43, 0.44],
        "Division break": [0.5, 0.5],
        "Helibase": [0.5, 0.5],
        "Water source": [0.5, 0.5],
    }
    assert cast.commander.send("PATCH", division, {"geometry": {"type": "X"}}).status_code == 400
    cast.commander.patch(division, geometry=box(0.1, 0.1, 0.3, 0.3))
    cast.commander.patch(command, post="The school")
    cast.commander.post(f"{hazard}end/")
    cast.commander.post(f"{pond}strike/", reason="Dry")
    assert drawn().keys() == {"Division or other assigned area", "Helibase"}

    lookout = cast.add("map-features", kind="lookout", **HERE)
    clock.shift(600)
    cast.commander.patch(lookout, latitude=0.7)
    cast.add("perimeters", geometry=box(0.1, 0.1, 0.3, 0.3))
    now, then = (
        cast.member.get(f"incidents/{cast.incident}/drawing/{query}")["features"]
        for query in ["", f"?at={from_now(minutes=-5)}"]
    )
    assert [each[-1]["geometry"]["coordinates"] for each in (then, now)] == [[0.5, 0.5], [0.5, 0.7]]
    assert [each[0]["properties"]["name"] for each in (then, now)] == ["Command post", "Perimeter"]
    assert (now[0]["type"], then[0]["geometry"]) == ("Feature", None)


def test_a_merge_carries_the_drawing(cast, layer):
    twin = cast.commander.post("incidents/", name="Twin", agency=cast.agency)["id"]
    cast.add("elements", position="division_supervisor", name="A")
    for name in "AB":
        body = {"position": "division_supervisor", "name": name, "geometry": LINE}
        cast.admin.post("elements/", incident=twin, **body)
    cast.admin.post("map-features/", incident=twin, kind="lookout", **HERE)
    cast.admin.post(f"incidents/{twin}/merge/", into=cast.incident)
    drawn = layer("drawing", incident=cast.incident)
    assert [each["name"] for each in drawn] == ["Division A", "Division B", "Lookout"]


def test_no_layer_shows_a_restricted_incident_to_others(cast, layer):
    scope = f"incident:{cast.incident}"
    cast.add("map-features", kind="lookout", **HERE)
    cast.commander.post("road-closures/", scope=scope, points=[[0.1, 0.1], [0.1, 0.2]])
    for kind in ["shelters", "damage", "facilities"]:
        board = cast.commander.post("boards/", scope=scope, kind=kind)["id"]
        cells = {"place": {"text": "Gym", **HERE}} | ({} if kind == "damage" else {"name": "Gym"})
        cast.commander.post("board-rows/", board=board, cells=cells)
    names = ["drawing", "closures", "shelters", "damage", "boards"]
    assert [len(layer(name, "member")) for name in names] == [1] * 5
    cast.commander.post(f"incidents/{cast.incident}/restrict/", reason="A crime")
    assert [len(layer(name)) for name in names] == [1] * 5
    assert [layer(name, "member") for name in names] == [[]] * 5
    assert layer("drawing", "member", incident=cast.incident) == 404
    assert layer("drawing", box="1,2") == layer("secrets") == layer("zones", eoc="x") == 400


def test_many_damage_reports_are_counted_on_a_grid(cast, signed_in, django_assert_max_num_queries):
    board = cast.commander.post("boards/", scope=f"incident:{cast.incident}", kind="damage")["id"]
    BoardRow.objects.bulk_create(
        BoardRow(board_id=board, name="Home", status=status, latitude=y / 40, longitude=x / 40)
        for x in range(1, 31)
        for y, status in enumerate(["major", "minor"] * 15, start=1)
    )
    client = signed_in("commander")
    with django_assert_max_num_queries(10):
        reply = client.get("/picture/layers/?layer=damage&pixels=400&box=0,0,1,1")
    cells = reply.json()["damage"]
    assert len(cells) <= 16
    assert sum(each.get("count", 1) for each in cells) == 900
    assert "Major: " in cells[0]["detail"]
    close = client.get("/picture/layers/?layer=damage&box=0.02,0.02,0.03,0.03").json()["damage"]
    assert [each["legend"] for each in close] == ["Damage assessment: Major"]
    BoardRow.objects.all().delete()


def test_the_plan_prints_the_drawing_and_a_change_to_it_is_a_new_version(planning):
    here = {"incident": planning.fire.id, **HERE}
    pond = planning.commander.post("map-features/", kind="water_source", name="<Pond>", **here)
    plan = planning.begin()
    before = planning.commander.get(f"action-plans/{plan}/")["version"]
    planning.commander.patch(f"map-features/{pond['id']}/", latitude=0.501)
    assert planning.commander.get(f"action-plans/{plan}/")["version"] == before + 1
    last_page = pages_of(planning.pdf())[-1]
    assert "<Pond>" in last_page
    assert "Water source" in last_page


def test_a_zone_shows_its_status_and_leads_only_to_an_incident_in_view(cast, clock, layer):
    zones = Zones(cast, clock)
    zones.issue("A", "order")
    (own,) = layer("zones", "admin", incident=zones.id)
    (other,) = layer("zones", incident=cast.incident)
    assert own["style"] == other["style"] == "zone area order"
    assert zones.id in own["address"]
    assert zones.id not in str(other)
