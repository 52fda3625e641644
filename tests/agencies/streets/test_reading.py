"""What is kept of an extract, however the file was saved."""

import bz2
import gzip

import osmium
import pytest
import shapely

from agencies.streets import queries
from agencies.streets.extracts.coast import seas
from agencies.streets.features import Shape, unpack
from agencies.streets.models import StreetArea, StreetBlock
from core.journal.queries import read_cursor
from core.problems import Invalid, TooLarge
from tests.services import shared_file
from tests.support.extracts import Extract, load, village

pytestmark = pytest.mark.django_db

A, B, C, D = (0.5, 0.5), (0.501, 0.5), (0.502, 0.5), (0.503, 0.5)
BALTIMORE = "streets/baltimore-2015.osm.pbf"


def water():
    blocks = StreetBlock.objects.filter(layer="shapes")
    shapes = [Shape(*row) for block in blocks for row in unpack(block.data)]
    return shapely.union_all([shapely.from_wkb(it.geometry) for it in shapes if it.kind == "water"])


def as_pbf(extract, folder):
    (source := folder / "source.osm").write_bytes(extract.as_bytes())
    with osmium.SimpleWriter(str(folder / "converted.osm.pbf")) as writer:
        for each in osmium.FileProcessor(str(source)):
            writer.add(each)
    return (folder / "converted.osm.pbf").read_bytes()


def test_a_road_keeps_its_direction_access_and_speed():
    extract = Extract()
    for name, tags in {
        "plain": {"maxspeed": "signals", "bridge": "no"},
        "one way": {"oneway": "yes", "maxspeed": "25 mph", "tunnel": "yes"},
        "against": {"oneway": "-1", "maxspeed": "50", "bridge": "viaduct"},
        "roundabout": {"junction": "roundabout", "access": "private", "maxspeed": "0"},
        "motorway": {"highway": "motorway", "access": "no", "motor_vehicle": "yes"},
        "two-way motorway": {"highway": "motorway", "oneway": "no", "access": "no"},
        "crossover": {"highway": "service", "access": "no", "emergency": "yes"},
        "sidewalk": {"highway": "footway"},
        "planned": {"highway": "proposed"},
    }.items():
        extract.road(name, A, B, **tags)
    load(extract)

    roads = {each.name: each for each in queries.roads()}
    assert {
        name: (it.is_one_way, it.access, it.speed_kph, it.is_tunnel, it.is_bridge)
        for name, it in roads.items()
    } == {
        "plain": (False, "public", None, False, False),
        "one way": (True, "public", 40.2, True, False),
        "against": (True, "public", 50, False, True),
        "roundabout": (True, "private", None, False, False),
        "motorway": (True, "public", None, False, False),
        "two-way motorway": (False, "no", None, False, False),
        "crossover": (False, "emergency", None, False, False),
    }
    assert (roads["one way"].node_ids, roads["one way"].longitudes) == ([1, 2], [0.5, 0.501])
    assert (roads["against"].node_ids, roads["against"].longitudes) == ([2, 1], [0.501, 0.5])


def test_a_road_is_not_joined_across_a_node_that_the_file_lacks():
    extract = Extract()
    extract.road("Edge Road", A, B, None, C, D)
    load(extract)
    assert [each.longitudes for each in queries.roads()] == [[0.5, 0.501], [0.502, 0.503]]


def test_addresses_and_places_come_from_nodes_buildings_and_relations():
    extract, mill = village(), {"addr__street": "Mill Street"}
    extract.node((0.501, 0.503), addr__housenumber="12;14", **mill)
    extract.node((0.501, 0.502), addr__housenumber="99")
    extract.node((0.504, 0.505), place="town", name="Cañon\tCity")
    extract.square(
        0.502, 0.502, 0.001, amenity="school", name="Mill School", addr__housenumber="20", **mill
    )
    extract.multipolygon(
        extract.square(0.506, 0.506, 0.001), building="yes", addr__housenumber="30", **mill
    )
    load(extract)

    addresses = {each.number: each for each in queries.addresses()}
    assert addresses.keys() == {"12", "14", "20", "30"}
    assert addresses["20"].box[:2] == (0.5025, 0.5025)
    assert {(each.name, each.kind, each.address) for each in queries.places()} == {
        ("Cañon City", "town", ""),
        ("Mill School", "school", "20 Mill Street"),
    }
    assert [each.number for each in queries.addresses((0.505, 0.505, 0.51, 0.51))] == ["30"]


def test_a_lake_is_assembled_from_its_shores_around_its_island():
    extract = village()
    east = extract.way((0.6, 0.6), (0.7, 0.6), (0.7, 0.7))
    west = extract.way((0.6, 0.6), (0.6, 0.7), (0.7, 0.7))
    extract.multipolygon(east, west, extract.square(0.64, 0.64, 0.02), natural="water")
    extract.multipolygon(extract.way((0.8, 0.8), (0.9, 0.8), (0.9, 0.9)), 404, natural="water")
    load(extract)
    assert water().area == pytest.approx(0.1**2 - 0.02**2)


@pytest.mark.parametrize(
    ("shores", "wet", "dry"),
    [
        ([[(-1, 5), (11, 5)]], (5, 2), (5, 8)),
        ([[(11, 5), (-1, 5)]], (5, 8), (5, 2)),
        # Cut short at both ends, with a gap in the middle.
        ([[(1, 5), (4.9, 5)], [(5.1, 5), (9, 5)]], (0.5, 2), (5, 8)),
        # An island.
        ([[(4, 4), (6, 4), (6, 6), (4, 6), (4, 4)]], (1, 1), (5, 5)),
    ],
)
def test_the_sea_is_on_the_right_of_a_coastline(shores, wet, dry):
    sea = shapely.union_all(seas([shapely.LineString(each) for each in shores], (0, 0, 10, 10)))
    assert shapely.contains_xy(sea, *wet)
    assert not shapely.contains_xy(sea, *dry)


def test_a_coastline_far_from_the_roads_makes_no_sea():
    assert seas([shapely.LineString([(20, 20), (30, 20)])], (0, 0, 10, 10)) == []


def test_a_file_reads_the_same_however_it_was_saved(tmp_path):
    plain, ways_first = village().as_bytes(), village()
    ways_first.nodes, ways_first.ways = ways_first.ways, ways_first.nodes[::-1]
    variants = [
        gzip.compress(plain),
        gzip.compress(plain[:100]) + gzip.compress(plain[100:]),
        bz2.compress(plain),
        b"\xef\xbb\xbf" + plain.replace(b"\n", b"\r\n"),
        plain.decode().encode("utf-16"),
        as_pbf(village(), tmp_path),
        ways_first,
    ]
    expected = load(plain, dry_run=True).area
    assert expected.roads == 2
    for each in variants:
        assert (
            load(each, name="download (1)", dry_run=True).area.content_digest
            == expected.content_digest
        )


def test_what_an_editor_added_is_read_and_a_deleted_way_is_not():
    extract = Extract(first_id=-1, step=-1)
    extract.road("New Road", A, B)
    extract.road("Old Road", C, D)
    extract.ways[-1] = extract.ways[-1].replace("<way", '<way visible="false"')
    load(extract)
    assert [(each.name, each.node_ids) for each in queries.roads()] == [("New Road", [-1, -2])]


def test_an_unusable_file_is_named_for_what_it_is_and_changes_nothing(tmp_path):
    xml, pbf, before = village().as_bytes(), as_pbf(village(), tmp_path), read_cursor()
    for content, complaint in [
        (b"", "is empty"),
        (b"PK\x03\x04rest", "a zip file"),
        (b'{"type": "FeatureCollection"}', "GeoJSON"),
        (b"<!DOCTYPE html><title>404</title>", "a web page"),
        (b"name,code\nOak,1", "not an OpenStreetMap extract"),
        (b'<osmChange version="0.6"/>', "file of changes"),
        (b'<osm version="0.6"/>', "no roads"),
        (xml[:-40], "damaged"),
        (xml.replace(b'lat="0.504"', b'lat="north"'), "damaged"),
        (b'<!DOCTYPE osm [<!ENTITY a "b">]><osm version="0.6">&a;</osm>', "damaged"),
        (gzip.compress(xml)[:-20], "damaged"),
        (bz2.compress(xml)[:-20], "damaged"),
        (pbf[:-5], "ends too soon"),
        (pbf + b"\0\0", "damaged"),
        (pbf[:-30] + bytes(30), "damaged"),
    ]:
        with pytest.raises(Invalid, match=complaint):
            load(content)
    assert (read_cursor(), StreetBlock.objects.count()) == (before, 0)


def test_a_file_past_a_limit_is_refused(settings, monkeypatch):
    monkeypatch.setattr("agencies.streets.extracts.blocks.MAX_ROAD_NODES", 5)
    with pytest.raises(TooLarge, match="up to 5 road points"):
        load(village())
    settings.MAX_EXTRACT_BYTES = 100
    with pytest.raises(TooLarge, match="limit of 100 bytes"):
        load(village())
    assert not StreetArea.objects.exists()


def test_baltimore():
    area, _ = load(shared_file(BALTIMORE).read_bytes())

    assert (area.roads, area.addresses) == (3301, 1322)
    assert any(each.is_tunnel and each.ref == "I 95" for each in queries.roads())
    assert "Fells Point" in {each.name for each in queries.places()}
    harbor, boat_lake, canton = (-76.585, 39.275), (-76.58078, 39.28796), (-76.576826, 39.2799915)
    locust_point = (-76.5859711, 39.2662507)
    places = [harbor, boat_lake, canton, locust_point]
    assert shapely.contains_xy(water(), places).tolist() == [True, True, False, False]
