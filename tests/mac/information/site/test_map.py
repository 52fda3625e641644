import gzip
from pathlib import Path
from random import Random
from string import ascii_lowercase
from urllib.parse import unquote

from django.contrib.staticfiles import finders
from lxml import etree, html

from console.mac.information.public.situation.maps import SMALL
from core.accounts.models import Account
from tests.support.boards import Boards
from tests.support.public_site import page_at, upload_seal, words_in

SCHOOL = {"text": "1 School Street", "latitude": 40.21, "longitude": -120.59}


def features(client, root="/public/"):
    reply = client.get(f"{root}map.geojson")
    assert (reply["Content-Type"], reply["Access-Control-Allow-Origin"]) == (
        "application/geo+json",
        "*",
    )
    return {e["properties"]["name"]: e for e in reply.json()["features"]}


def everything(client):
    paths = ["", "map/", "map.geojson", "map.svg", "map-large.svg", "lookup/"]
    return "".join(client.get(f"/public/{each}").text for each in paths)


def test_only_what_is_approved_is_on_the_map_and_each_change_shows_at_once(county, cast, client):
    boards, chief = Boards(cast), county.first
    hidden = {"contact": {"name": "Hidden"}, "notes": "Hidden"}
    school = boards.add("shelters", name="Elk <School>", place=SCHOOL, pets="yes", **hidden)
    boards.add("shelters", name="Hidden hall", place=SCHOOL)
    stretch = {"scope": f"incident:{county.id}", "street": "Oak Street", "reason": "Wires down"}
    closure = f"road-closures/{chief.post('road-closures/', **stretch)['id']}/"
    county.set("B", "warning")
    assert features(client) == {}
    assert client.get("/public/map.svg").status_code == 404

    boards.pio.post(f"{school}publish/")
    assert list(features(client)) == ["Elk <School>"]
    chief.post(f"{closure}publish/")
    assert "Wires down" in words_in(page_at())
    order = county.issue("A", "order")
    chief.patch(closure, reason="Hidden")
    boards.staff.patch(school, cells={"public_note": "Hidden", "status": "full"})

    shown = features(client)
    assert [(e["properties"]["layer"], e["geometry"]["type"]) for e in shown.values()] == [
        ("zone", "Polygon"),
        ("shelter", "Point"),
        ("closure", "MultiLineString"),
    ]
    assert shown["A"]["properties"]["url"].endswith(order.path)
    assert [shown[e]["properties"]["status"] for e in ["A", "Elk <School>"]] == ["order", "full"]
    assert "Hidden" not in everything(client)
    assert county.id not in everything(client)
    assert list(features(client, "/public/exercise/")) == ["EXERCISE: Elk <School>"]

    listed = words_in(page_at("map/?lang=es"))
    for words in [
        "Orden de evacuación A",
        "Elk <School> Lleno",
        "Se aceptan mascotas",
        "Oak Street",
    ]:
        assert words in listed
    assert "dentro de un área de evacuación" in listed
    drawing = etree.fromstring(client.get("/public/map.svg").content)
    assert {"A", "Mill Rd"} <= set(drawing.itertext())
    assert client.get(f"/public/{order.path}map.svg").status_code == 200

    boards.staff.patch(school, cells={"status": "closed"})
    assert "Elk <School>" not in features(client)
    chief.post(f"{closure}reopen/")
    assert list(features(client)) == ["A"]
    order.do("retract", reason="Wrong zone")
    assert features(client) == {}
    assert client.get(f"/public/{order.path}map.svg").status_code == 404


def test_staff_are_told_when_a_shelter_is_not_public_or_not_on_the_map(county, cast, client):
    boards = Boards(cast)
    hall = boards.add("shelters", name="Grange Hall", place={"text": "Past the old barn"})
    row = boards.staff.get(hall)
    order = county.set("A", "order")
    client.force_login(Account.objects.get(id=boards.pio.account))
    board = client.get(f"/boards/{row['board']}/").text
    assert ("Not public" in board, "Show to the public" in board) == (True, True)
    assert "It has no pin" in client.get(f"/forms/publish-row/{row['id']}/").text

    client.force_login(Account.objects.get(id=county.pio.account))
    draft = html.fromstring(client.get(f"/releases/{order.id}/").text)
    assert "MACS named no shelter" in draft.text_content()
    [picture] = draft.xpath("//img[@alt='Map of the zones']/@src")
    assert "Mill Rd" in etree.fromstring(unquote(picture.partition(",")[2]).encode()).itertext()

    boards.pio.post(f"{hall}publish/")
    order.approve()
    assert "Not on the map" in words_in(page_at().find_class("unpinned")[0])


def test_an_exercise_is_only_on_its_own_map(drill, client):
    drill.evacuation().publish()
    assert features(client) == {}
    assert list(features(client, "/public/exercise/")) == ["EXERCISE: Larch Hollow"]


def test_the_front_page_of_a_bad_day_is_within_100_kb(county, client):
    random = Random(1)
    upload_seal(county.admin)
    county.issue("ABC", "order")
    for kind in ["evacuation_notice", "advisory"] * 5:
        words = ("".join(random.choices(ascii_lowercase, k=6)) for _ in range(2500))
        county.draft(kind=kind, body=" ".join(words)).publish()

    page = client.get("/public/").content
    document = html.fromstring(page)
    assert document.xpath("//script") == []
    assert len(document.find_class("in-effect")[0]) == 6
    [style] = document.xpath("//link[@rel='stylesheet']/@href")
    pictures = [client.get(each).content for each in document.xpath("//img/@src")]
    files = [page, Path(finders.find(style.removeprefix("/static/"))).read_bytes(), *pictures]
    assert len(pictures) == 2
    assert sum(map(len, files)) < 100_000
    # These streets are few, so the map is also counted at the most that it may take.
    assert sum(len(gzip.compress(each)) for each in files) + SMALL[2] < 100_000
