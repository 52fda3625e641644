from urllib.parse import quote, urlencode

import pytest

from tests.support.harbor_town import BLOCK, at, load_baltimore, load_town, spot


def trip(caller, start, end, query=""):
    return caller.get(f"travel/?from={quote(start)}&to={quote(end)}{query}")


def blocks(caller, start, end, query=""):
    """A trip's length in blocks, or else why it has no route."""
    found = trip(caller, spot(*start), spot(*end), query)
    if found["by_road"]:
        return round(found["meters"] / BLOCK, 1)
    return "cut off" if found["is_cut_off"] else "estimate"


def test_baltimore(cast):
    load_baltimore()
    admin, south, north = cast.admin, "39.2662507,-76.5859711", "39.2799915,-76.576826"
    there = trip(admin, south, north)
    assert (there["straight_meters"], there["by_road"]) == (1719, True)
    assert there["meters"] == pytest.approx(9108, abs=5)
    assert there["minutes"] == pytest.approx(581 / 60, rel=0.1)
    assert trip(admin, north, south)["meters"] == pytest.approx(9290, abs=5)

    boston = admin.post("road-closures/", street="Boston St")
    assert trip(admin, south, north)["meters"] == pytest.approx(9313, abs=5)
    admin.post(f"road-closures/{boston['id']}/reopen/")
    assert trip(admin, south, north) == there

    # Each end is at an intersection, where the cross street is as near as the street itself.
    for street, *crossing in [
        ("Boston Street", "Aliceanna Street", "South Clinton Street"),
        ("Boston Street", "South Linwood Avenue", "South Conkling Street"),
        ("Eastern Avenue", "South Broadway", "South Clinton Street"),
        ("South Broadway", "Thames Street", "Eastern Avenue"),
    ]:
        preview, ends = "road-closures/preview/?", " to ".join(crossing)
        typed = urlencode({"street": street, "points": crossing}, doseq=True)
        assert admin.get(preview + typed)["name"] == f"{street}, from {ends}"
        tapped = urlencode({"points": [f"{street} & {each}" for each in crossing]}, doseq=True)
        assert admin.get(preview + tapped)["name"] == street

    for tunnel in ["Fort McHenry Tunnel", "Baltimore Harbor Tunnel"]:
        admin.post("road-closures/", street=tunnel)
    cut_off = {"meters": None, "minutes": None, "by_road": False, "is_cut_off": True}
    assert trip(admin, south, north) == there | cut_off


def test_routes_follow_the_streets(cast, tmp_path):
    member = cast.member
    estimate = trip(member, spot(0, 0), spot(7, 0))
    assert (estimate["is_estimate"], estimate["meters"], estimate["minutes"]) == (True, 778, 0.8)

    load_town(tmp_path)
    assert blocks(member, (0, 0), (7, 0)) == 67
    assert blocks(member, (9, 10), (15, 10)) == blocks(member, (15, 10), (9, 10)) == 6
    # Saint Paul Street runs north only.
    assert blocks(member, (28, 2), (28, 8)) == 6
    assert blocks(member, (28, 8), (28, 2)) == 34
    # A parking lot that joins nothing, and a shore that is nearer to the road across the water.
    assert blocks(member, (7, 10), (12, 11)) == 6
    assert blocks(member, (7, 0), (1.5, -6.5)) == pytest.approx(67 + 6.7)
    assert blocks(member, (7, 0), (5, -6)) == 8
    assert blocks(member, (7, 0), (400, 400)) == blocks(member, (-50, 0), (7, 0)) == "estimate"
    assert trip(member, "100 Pratt St", "Pratt & Light")["meters"] == pytest.approx(1123, abs=2)

    for query, field in [("to=0.5,0.5", "from"), ("from=0.5,0.5&to=95.5,0.5", "to")]:
        problem = member.send("GET", f"travel/?{query}").json()
        assert (problem["status"], problem["field"]) == (400, field)
    unclear = member.send("GET", "travel/?from=0.5,0.5&to=10+Main+St").json()
    assert "Birch Falls" in unclear["detail"]


def test_routes_obey_closures(cast, tmp_path):
    area, admin = load_town(tmp_path), cast.admin

    def close(*points, **details):
        return admin.post("road-closures/", points=[spot(*each) for each in points], **details)

    close((10, 10), (12, 10))
    close((18, 21), (18, 26))
    boulevard = close((31, 9.9), (33, 9.9))
    assert (boulevard["name"], len(boulevard["geometry"]["coordinates"])) == ("Park Boulevard", 2)

    def lengths():
        return [
            blocks(admin, (9, 10), (15, 10)),
            blocks(admin, (7, 10), (9.5, 10)),
            # The barricades are within reach of the first, and too far from the second.
            blocks(admin, (18, 10), (18, 22)),
            blocks(admin, (18, 10), (18, 24)),
            blocks(admin, (18, 10), (18, 27)),
            blocks(admin, (18, 27), (18, 10)),
            blocks(admin, (400, 400), (18, 27)),
            blocks(admin, (40, 10), (18, 10)),
        ]

    expected = [36, 2.5, 12, *["cut off"] * 5]
    assert lengths() == expected
    admin.post(f"street-areas/{area.id}/end/")
    load_town(tmp_path, resurveyed=True)
    assert lengths() == pytest.approx(expected, abs=0.15)


def test_closing_a_road_changes_a_recommendation(basin, cast, tmp_path):
    load_town(tmp_path)
    for name, where in [("Across", (7, 0)), ("West", (-20, 0)), ("Far", (-900, 0))]:
        basin.unit(name, kind="engine", own=True, **at(*where))
    basin.request(basin.ridge, "engine")
    basin.request(basin.ridge, "engine")

    def sent(query=""):
        plan = basin.recommend(query)["assignments"]
        return {each["name"]: (each["travel_basis"], each["reason"]) for each in plan}

    plan, before = basin.recommend(), sent()
    assert before.keys() == {"West", "Across"}
    assert before["Across"][0] == "road"
    assert "Across is 4.6 miles away by road: about 29 minutes" in before["Across"][1]

    drill = basin.open("Drill", nature="exercise")
    basin.dispatch.post("road-closures/", scope=drill, street="Harbor Bridge")
    assert sent() == before
    assert blocks(basin.duty, (7, 0), (0, 0), "&exercise=true") == "cut off"

    basin.duty.post("road-closures/", street="Harbor Bridge")
    assert "A road has been closed" in basin.approve(plan).json()["detail"]
    after = sent()
    assert after.keys() == {"West", "Far"}
    assert after["Far"][0] == "estimate"
    assert "This is an estimate, because the loaded streets do not cover" in after["Far"][1]

    basin.request(basin.ridge, "engine")
    basis, reason = sent()["Across"]
    assert basis == "cut_off"
    assert "It is cut off from Across: no open road leads there" in reason
    assert basin.approve(basin.recommend()).status_code == 200


def test_an_alarm_orders_the_closest_by_road(cast, tmp_path):
    load_town(tmp_path)
    admin = cast.admin
    admin.post(f"agencies/{cast.agency}/adjust-profile/", each_alarm_adds={"engine": 2})
    fire = admin.post("incidents/", name="Pier", agency=cast.agency, **at(0, 1))["id"]
    stations = {"Across": (7, 0), "North": (0, 20), "West": (-15, 0), "Far": (-400, 0)}
    for name, where in stations.items():
        admin.post("resources/", agency=cast.agency, name=name, kind="engine", **at(*where))

    def strike(alarm):
        admin.post(f"incidents/{fire}/set-alarm/", alarm=alarm)
        return admin.all("events/?type=incident.alarm_set")[-1]["summary"]

    assert "(ordered: West, 1.1 miles and 4 min by road; North, 1.3 miles and" in strike(2)
    admin.post("road-closures/", street="Harbor Bridge")
    assert (
        "(ordered: Far, 28 miles in a straight line, an estimate; "
        "Across, cut off, with no open road to the incident)"
    ) in strike(3)
