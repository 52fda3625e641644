from urllib.parse import quote

import pytest

from agencies.places.coordinates import read_coordinates
from tests.support.harbor_town import at, load_baltimore, load_town

SPELLINGS = [
    "39.2866, -76.6122",
    "39.2866 -76.6122",
    "(39.2866,\u221276.6122)",
    "39.2866N 76.6122W",
    "N39.2866 W76.6122",
    "76.6122° W, 39.2866° N",
    "39°17'12\"N 76°36'44\"W",
    "39°17\u203212\u2033N, 76°36\u203244\u2033W",
    "N 39° 17.196' W 076° 36.732'",
    "39 17.196 -76 36.732",
    "39 17 12 N 76 36 44 W",
    "39-17-12N 076-36-44W",
    "39:17:12 -76:36:44",
    "Longitude: -76.6122, Latitude: 39.2866",
    "39,2866 -76,6122",
    "39 deg 17 min 12 sec north 76 deg 36 min 44 sec west",
    "Behind the barn (39.28660, -76.61220)",
    "18S UJ 6095 4985",
    "18suj6095449848",
]


def search(caller, text):
    return caller.get(f"places/?search={quote(text)}")["results"]


def point_of(place):
    return {name: place[name] for name in ("latitude", "longitude")}


def test_coordinates_need_no_streets(cast):
    for text in SPELLINGS:
        [place] = search(cast.member, text)
        expected = {"latitude": 39.2866, "longitude": -76.6122}
        assert point_of(place) == pytest.approx(expected, abs=4e-4), text
        assert place["is_certain"]
    nowhere = ["", "100 Main St", "91.5, 10.5", "39°75'N 76°W", "39.2N 76.6N", "12 E 25", "1-2"]
    nowhere += ["18T UJ 6095 4985", "18S UJ 609 4985", "UJ 609 498", "nan, nan", "%_'\"<"]
    assert [text for text in nowhere if search(cast.member, text)] == []
    assert read_coordinates("33.9 S, 151.2 E") == (-33.9, 151.2)
    # A dropped minus sign would put the incident in China.
    assert [
        (each["longitude"], each["is_certain"]) for each in search(cast.member, "39.3 76.6")
    ] == [
        (76.6, False),
        (-76.6, False),
    ]
    assert cast.member.send("GET", f"places/?search={'x' * 501}").status_code == 400


def test_search_forgives_spelling(cast, tmp_path):
    load_town(tmp_path)
    for name, where, texts in [
        ("100 Pratt Street", (8, 10.1), ["100 pratt", "100 PRATT ST.", "100 E Pratt St, Apt 4B"]),
        ("100 Pratt Street", (8, 10.1), ["100 Pratt St, Alder, MD 21201-1234, USA"]),
        ("100 Pratt Street", (8, 10.1), ["100 Pratt St Alder Maryland", "Deli, 100 Pratt St"]),
        ("12 Saint Paul Street", (28.1, 5), ["12 St Paul St", "12 st. paul"]),
        ("40 Fifth Avenue", (12, 0.1), ["40 5th Ave", "40 5 av"]),
        ("7 West Shore Road", (0.1, 5), ["7 W Shore Rd", "7 Shore Road W."]),
        ("10 Main Street", (205, 200.1), ["10 Main St Birch Falls", "10 Main St 21777"]),
        ("Pratt Street & Light Street", (18, 10), ["Pratt & Light", "pratt st/light st"]),
        ("Pratt Street & Light Street", (18, 10), ["Pratt at Light, Alder"]),
        ("Pratt Street & Light Street", (18, 10), ["corner of Pratt and Light Streets"]),
        ("I 95 & Pratt Street", (23, 10), ["I-95 at Pratt", "Interstate 95 & Pratt"]),
        ("Peña Elementary School", (17, 15), ["pena elem school"]),
    ]:
        for text in texts:
            first = search(cast.member, text)[0]
            assert (first["name"], first["is_exact"], first["is_certain"]) == (name, True, True), (
                text
            )
            assert point_of(first) == pytest.approx(at(*where)), text

    [between] = search(cast.member, "110 Pratt St")
    assert point_of(between) == pytest.approx(at(9, 10.1))
    assert (between["is_exact"], between["is_certain"]) == (False, True)
    assert between["note"] == "Estimated between numbers 100 and 120. In Alder."


def test_search_is_never_sure_of_a_doubtful_place(cast, tmp_path):
    area = load_town(tmp_path)
    for text, name, note in [
        ("10 Main St", "10 Main Street", "In "),
        ("7 Shore Rd", "7 West Shore Road", "In Alder"),
        ("7 East Shore Rd", "7 East Shore Road (approximate)", "no house numbers"),
        ("5000 Pratt St", "5000 Pratt Street (approximate)", "the nearest that is, 900"),
        ("500 Pratt St", "500 Pratt Street (approximate)", "between numbers 120 and 900"),
        ("100 Pratt Ave", "100 Pratt Street", "In Alder"),
        ("100 Prat St", "100 Pratt Street", "In Alder"),
        ("100 Pratt St, Springfield, IL", "100 Pratt Street", "may not be in the city"),
        ("100 Pratt St 90210", "100 Pratt Street", "may not be in the city"),
        ("Light St", "Light Street", "Near Alder"),
        ("office", "Office", "Building"),
        ("Peña", "Peña Elementary School", "School"),
    ]:
        found = search(cast.member, text)
        assert (found[0]["name"], any(each["is_certain"] for each in found)) == (name, False), text
        assert note in found[0]["note"], text
    assert len(search(cast.member, "10 Main St")) == 2
    assert search(cast.member, "Pratt & Fifth") == search(cast.member, "100 Oak St") == []

    cast.admin.post(f"street-areas/{area.id}/end/")
    assert search(cast.member, "100 Pratt St") == []


def test_an_address_places_an_incident(cast, tmp_path):
    load_town(tmp_path)
    admin = cast.admin

    def opened(location, **details):
        return admin.post(
            "incidents/", name="Fire", agency=cast.agency, location=location, **details
        )

    def edited(incident, **changes):
        return point_of(admin.patch(f"incidents/{incident['id']}/", **changes))

    fire, nowhere = opened("100 Pratt St"), {"latitude": None, "longitude": None}
    assert (point_of(fire), fire["jurisdictions"]) == (at(8, 10.1), [cast.county])
    assert fire["location"] == "100 Pratt St"
    assert edited(fire, location="Pratt & Light") == at(18, 10)
    assert edited(fire, location="Pratt & Light, northeast corner") == at(18, 10)
    assert edited(fire, location="120 Pratt St", **nowhere) == nowhere
    assert edited(fire, location="900 Pratt St") == at(27, 10.1)
    assert edited(fire, location="Somewhere on Oak") == nowhere

    assert point_of(opened("10 Main St")) == point_of(opened("5000 Pratt St")) == nowhere
    elsewhere = admin.post("jurisdictions/", name="Far County", code="FAR")["id"]
    assert point_of(opened("100 Pratt St", origin=elsewhere)) == nowhere
    by_hand = opened("100 Pratt St", **at(9, 12))
    assert edited(by_hand, location="120 Pratt St") == at(9, 12)

    staging = admin.post(
        "elements/", incident=fire["id"], position="staging_manager", location="40 5th Ave"
    )
    assert point_of(staging) == at(12, 0.1)
    assert point_of(admin.patch(f"elements/{staging['id']}/", location="100 Pratt")) == at(8, 10.1)


def test_baltimore(cast):
    load_baltimore()
    for text, name, latitude, longitude in [
        ("1728 fleet st., baltimore, md 21231", "1728 Fleet Street", 39.28473, -76.59217),
        ("290 St Helena Ave", "290 Saint Helena Avenue", 39.26017, -76.52976),
        ("Boston and Clinton", "Boston Street & South Clinton Street", 39.27706, -76.56935),
        ("johns hopkins hospital", "Johns Hopkins Hospital", 39.2964, -76.59244),
        ("UJ 630 490", "18S UJ 630 490", 39.28, -76.58779),
    ]:
        first = search(cast.member, text)[0]
        assert (first["name"], first["is_certain"]) == (name, True)
        assert [*point_of(first).values()] == pytest.approx([latitude, longitude], abs=1e-4)
    assert search(cast.member, "39.28 76.58")[0]["longitude"] == -76.58
