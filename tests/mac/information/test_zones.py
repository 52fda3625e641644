"""Importing, drawing and editing evacuation zones."""

import orjson
import pytest

from core.access.actor import COMMAND_LINE
from core.imports.actions import import_files
from tests.support.client import box
from tests.support.evacuation import Zones, zone_box
from tests.support.snapshots import reuse

BOW_TIE = {
    "type": "Polygon",
    "coordinates": [
        [[-120.9, 40.1], [-120.8, 40.2], [-120.8, 40.1], [-120.9, 40.2], [-120.9, 40.1]]
    ],
}


@pytest.fixture
def county(cast, clock):
    return reuse(Zones, cast, clock)


def load(*features, content=None, **options):
    listed = [{"type": "Feature", "properties": p, "geometry": g} for p, g in features]
    content = content or orjson.dumps({"type": "FeatureCollection", "features": listed})
    files = [("zones", content)]
    return import_files(actor=COMMAND_LINE, kind="evacuation-zones", files=files, **options)


def zones(county, search):
    return county.admin.all(f"evacuation-zones/?search={search}")


def test_a_countys_file_is_imported_repaired_and_updated(county):
    stray = {"type": "LineString", "coordinates": [[-120, 40], [-120.1, 40.1]]}
    collection = {"type": "GeometryCollection", "geometries": [zone_box(12), stray]}
    features = [
        ({"OBJECTID": 1, "zone_id": "CED-E001", "est_population": 812.6}, BOW_TIE),
        ({"OBJECTID": 2, "zone_id": "CED-E002", "est_population": "1,040"}, collection),
        ({"OBJECTID": 3, "zone_id": "CED-E003", "est_population": 10}, zone_box(14)),
        ({"OBJECTID": 4, "zone_id": "CED-E003", "est_population": 5}, zone_box(16)),
        ({"OBJECTID": 5, "zone_id": "CED-E004", "est_population": -9999}, zone_box(18)),
    ]
    report = load(*features)
    assert (report.created, report.errors) == (4, [])
    assert [each.cause for each in report.warnings] == [
        "The shape was repaired: self-intersection.",
        "The shape was repaired: only its valid polygons were kept.",
        "2 features were joined into one zone. Their populations were added up.",
        "-9999 is not a population and was ignored.",
    ]
    assert [each["population"] for each in zones(county, "CED")] == [813, 1040, 15, None]
    assert load(*features).unchanged == 4

    renamed = {"ZONE_ID": "ced-e002", "ZoneName": "Mill Flat"}
    assert load((renamed, zone_box(13))).updated == 1
    assert load(content=b"Zone ID;Population\r\nCED-E002;77\r\n").updated == 1
    [flat] = zones(county, "Mill Flat")
    assert (flat["population"], flat["geometry"]) == (77, zone_box(13))
    exported = county.admin.send("GET", "evacuation-zones/?format=geojson").content
    assert load(content=exported).unchanged == 8


def test_each_county_has_its_own_zone_a(county):
    dogwood = box(-119.5, 40.2, -119.4, 40.3)
    report = load(
        ({"County_Nam": "Cedar", "EZone": "A"}, zone_box(0, south=40.21)),
        ({"County_Nam": "Dogwood", "EZone": "A"}, dogwood),
    )
    assert (report.updated, report.created) == (1, 1)
    [error] = load(content=b"Zone,Population\nA,5\n").errors
    assert error.cause == "Several zones have this name. Include its polygon."
    again = {"name": "a", "geometry": zone_box(9)}
    assert county.admin.refused("evacuation-zones/", **again) == "already_exists"


def test_a_file_with_a_bad_row_names_the_cause_and_changes_nothing(county):
    report = load(
        ({"name": "Good"}, zone_box(9)),
        ({"name": "In feet"}, box(6_000_000, 2_000_000, 6_000_100, 2_000_100)),
        ({"name": "Nowhere"}, None),
        ({"name": None}, zone_box(10)),
    )
    assert [(each.row, each.cause) for each in report.errors] == [
        (2, "The coordinates are not [longitude, latitude] in degrees (WGS 84)."),
        (3, "A new zone needs a polygon, and this has none."),
        (4, "The name is missing."),
    ]
    assert zones(county, "Good") == []


def test_a_zone_is_kept_by_the_eoc_over_it_and_by_whoever_drew_it(county):
    admin, staff = county.admin, []
    for n, place in enumerate(county.counties):
        eoc = admin.post("eocs/", name=f"EOC {n}", jurisdictions=[place])["id"]
        staff.append(admin.enroll(f"staff{n}", county.cast.agency))
        admin.post("eoc-members/", eoc=eoc, person=staff[n].person, role="staff")
    path = f"evacuation-zones/{county.zones['A']}/"
    assert staff[0].patch(path, population=9)["population"] == 9
    for other in (staff[1], county.pio):
        assert other.send("PATCH", path, {"population": 0}).status_code == 403
        assert other.refused(f"{path}strike/", reason="No") == "forbidden"
    staff[0].post(f"{path}amend/", name="A1", reason="Misread")
    staff[0].post(f"{path}strike/", reason="Drawn twice")

    drawn = county.pio.post("evacuation-zones/", name="Spot fire", geometry=BOW_TIE)
    assert drawn["repair"] == "self-intersection"
    county.pio.patch(f"evacuation-zones/{drawn['id']}/", population=40)
    stranger = admin.enroll("stranger", admin.post("agencies/", name="Scouts", code="S")["id"])
    assert stranger.refused("evacuation-zones/", name="X", geometry=BOW_TIE) == "forbidden"
