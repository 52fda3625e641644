"""The base map, as tiles and as pictures."""

import gzip
from io import BytesIO

import pytest
from lxml import etree
from pypdf import PdfReader

from agencies.streets.basemap import tiles
from agencies.streets.basemap.style import PALETTES
from agencies.streets.maps import CREDIT, Overlay, static_map
from agencies.streets.queries import streets_version
from tests.services import shared_file
from tests.support.client import box
from tests.support.extracts import load, village

MARKUP = '<script>alert("x")</script>'
# This tile holds the middle of the village.
TILE = "14/8214/8169.svg"


def words(svg):
    return {"".join(each.itertext()) for each in etree.fromstring(svg).iterfind(".//{*}text")}


def test_a_picture_needs_no_streets_but_needs_somewhere_to_show(cast):
    assert {"ALDER COUNTY", "10 mi"} <= words(static_map())
    assert CREDIT not in words(static_map())
    cast.admin.post(f"jurisdictions/{cast.county}/set-boundary/", boundary=box(5, 5, 6, 6))
    assert "ALDER COUNTY" not in words(static_map([Overlay.pin(0.5, 0.5)]))


def test_an_empty_installation_has_no_picture(db):
    assert static_map() is None


def test_a_picture_draws_its_overlays_and_keeps_text_as_text(db):
    extract = village()
    extract.node((0.506, 0.506), place="town", name="<b>Mill</b> & Co")
    load(extract)
    line = {"type": "LineString", "coordinates": [[0.5, 0.5], [0.508, 0.5]]}
    overlays = [
        Overlay(box(0.5, 0.506, 0.502, 0.508), "Zone\x00A", color="#123456"),
        Overlay(line, color='"><script>'),
        Overlay.pin(0.507, 0.502, "Shelter", symbol="<"),
    ]
    svg = static_map(overlays, title=MARKUP)

    assert {"Mill St", "Oak Ave", "Zone A", "Shelter", "<", "<b>Mill</b> & Co", CREDIT} <= words(
        svg
    )
    assert "<script" not in svg
    assert etree.fromstring(svg).get("aria-label") == MARKUP
    assert len(etree.fromstring(svg).findall(".//{*}path[@fill='#123456']")) == 1


def test_baltimore_is_drawn_with_its_harbor_and_drops_detail_to_fit(db):
    load(shared_file("streets/baltimore-2015.osm.pbf").read_bytes())
    harbor = (-76.61, 39.265, -76.565, 39.295)
    svg = static_map(box=harbor, theme="dark")
    assert {"Boston St", "FELLS POINT", "Northwest Harbor"} <= words(svg)
    assert PALETTES["dark"]["water"] in svg

    small = static_map([Overlay.pin(-76.59, 39.275, "Boat")], box=harbor, max_bytes=12_000)
    assert len(small.encode()) <= 12_000 < len(svg)
    assert {"Boat", CREDIT} <= words(small)


def test_a_tile_is_public_cached_and_follows_the_streets(cast, client, django_assert_num_queries):
    area, _ = load(village())
    address = f"/public/tiles/light/{TILE}?v={streets_version()}"
    reply = client.get(address)
    assert "Oak Ave" in words(reply.content)
    assert reply["Cache-Control"] == "public, max-age=2592000"
    with django_assert_num_queries(1):
        again = client.get(address, headers={"Accept-Encoding": "gzip"})
    assert gzip.decompress(again.content) == reply.content
    assert client.get(f"/picture/tiles/light/{TILE}").status_code == 401
    for absent in ["light/30/0/0", "light/2/4/0", "sepia/2/0/0"]:
        assert client.get(f"/public/tiles/{absent}.svg").status_code == 404

    cast.admin.post(f"street-areas/{area.id}/end/")
    reply = client.get(address)
    assert (words(reply.content), reply["Cache-Control"]) == (set(), "public, max-age=300")


def test_a_crowd_runs_out_of_time_for_new_tiles_and_staff_do_not(
    cast, client, signed_in, monkeypatch
):
    load(village())
    monkeypatch.setattr(tiles, "allowance", tiles.Allowance())
    monkeypatch.setattr(tiles, "PUBLIC_SHARE", 1e-9)
    monkeypatch.setattr(tiles, "PUBLIC_BURST_SECONDS", 0)
    asked = [f"/public/tiles/{theme}/{TILE}" for theme in ("light", "dark", "light")]
    assert [client.get(each).status_code for each in asked] == [200, 503, 200]
    assert signed_in("member").get(f"/picture/tiles/dark/{TILE}").status_code == 200


def test_a_name_on_the_edge_of_a_tile_is_drawn_on_both_sides(db, client):
    extract = village()
    extract.node((0.50537, 0.51), place="town", name="Edgeton")
    load(extract)
    for x in (8214, 8215):
        assert "Edgeton" in words(client.get(f"/public/tiles/light/14/{x}/8168.svg").content)


@pytest.mark.parametrize("document", ["forms/ics-201.pdf", "iap.pdf"])
def test_printed_maps_have_the_streets(cast, document):
    load(village(west=0.497, south=0.497))
    reply = cast.commander.send("GET", f"incidents/{cast.incident}/{document}")
    printed = "".join(page.extract_text() for page in PdfReader(BytesIO(reply.content)).pages)
    assert "Mill St" in printed
    assert "OpenStreetMap" in printed


def test_only_an_administrator_is_told_how_to_get_streets(cast, signed_in):
    admin, member = signed_in("admin"), signed_in("member")
    assert "Load your streets" in admin.get("/picture/", follow=True).text
    assert "Load your streets" not in member.get("/picture/", follow=True).text
    assert member.get("/administration/streets/").status_code == 404
    load(village())
    assert "Load your streets" not in admin.get("/picture/", follow=True).text
