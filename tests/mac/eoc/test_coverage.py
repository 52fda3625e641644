"""New incidents and agencies inherit the EOC's county, and an incident outside it says so."""

import re

import pytest

from tests.support.client import box

CENTRAL = "America/Chicago"
UNSEEN = "No EOC will see this incident"


@pytest.fixture
def eoc(cast):
    state = cast.admin.post("jurisdictions/", name="Iowa", code="19", time_zone=CENTRAL)["id"]
    cast.admin.patch(f"jurisdictions/{cast.county}/", parent=state, kind="county")
    cast.admin.post("eocs/", name="State EOC", jurisdictions=[state])
    return cast.admin.post("eocs/", name="Alder EOC", jurisdictions=[cast.county])["id"]


def open_incident(cast, opener=None, **details):
    return (opener or cast.commander).post(
        "incidents/", name="Flood", agency=cast.agency, **details
    )


def add_county(cast):
    details = {"name": "Birch County", "code": "BIR", "kind": "county"}
    return cast.admin.post("jurisdictions/", boundary=box(2, 2, 3, 3), **details)["id"]


def test_an_incident_is_in_the_county_until_something_places_it_elsewhere(cast, eoc):
    incident, birch = open_incident(cast), add_county(cast)
    assert (incident["jurisdictions"], incident["time_zone"]) == ([cast.county], CENTRAL)

    address = f"incidents/{incident['id']}/"
    cast.commander.patch(address, latitude=2.5, longitude=2.5)
    assert cast.commander.get(address)["jurisdictions"] == [birch]
    assert open_incident(cast, latitude=9, longitude=9)["jurisdictions"] == []


def test_an_agency_with_authority_only_elsewhere_does_not_inherit_the_county(cast, eoc):
    for place in [add_county(cast), cast.admin.post("jurisdictions/", name="Elm", code="E")["id"]]:
        cast.admin.post("authorities/", agency=cast.agency, jurisdiction=place)
    assert open_incident(cast)["jurisdictions"] == []


def test_among_several_counties_only_an_eocs_own_staff_pass_theirs_on(cast, eoc):
    cast.admin.post("eocs/", name="Birch EOC", jurisdictions=[add_county(cast)])
    assert open_incident(cast)["jurisdictions"] == []
    cast.admin.post("eoc-members/", eoc=eoc, person=cast.outsider.person)
    assert open_incident(cast, cast.outsider)["jurisdictions"] == [cast.county]


@pytest.mark.parametrize(
    ("given", "zone"),
    [
        ({}, CENTRAL),
        ({"state": "IA"}, CENTRAL),
        ({"state": "OR"}, ""),
        ({"time_zone": "America/Denver"}, "America/Denver"),
    ],
)
def test_an_agency_inherits_the_zone_unless_it_is_from_elsewhere(cast, eoc, given, zone):
    assert cast.admin.post("agencies/", name="EMS", code="EMS", **given)["time_zone"] == zone


def test_a_log_of_incidents_in_two_zones_uses_one(cast, eoc, signed_in):
    assert cast.admin.get(f"incidents/{cast.incident}/")["time_zone"] != CENTRAL
    open_incident(cast)
    log = signed_in("admin").get(f"/picture/?eoc={eoc}&part=log/_lines").text
    assert set(re.findall(r"\b(UTC|[CP][SD]T)\b", log)) in [{"CST"}, {"CDT"}]


def test_an_incident_from_before_the_eoc_says_that_none_sees_it(cast, signed_in):
    cast.commander.post(f"incidents/{cast.incident}/close/")
    address = f"incidents/{open_incident(cast)['id']}/"
    admin, member = signed_in("admin"), signed_in("member")
    assert "Set up your county" in admin.get(f"/{address}").text

    eoc = cast.admin.post("eocs/", name="Alder EOC", jurisdictions=[cast.county])["id"]
    cast.admin.post("eoc-members/", eoc=eoc, person=cast.outsider.person)
    assert "Place it in Alder County" in member.get(f"/{address}").text
    assert "Place it in Alder County" in admin.get(f"/picture/?eoc={eoc}").text
    picture = signed_in("outsider").get("/picture/").text
    assert "only the incidents that lie in Alder County" in picture
    assert "Flood" not in picture

    cast.member.patch(address, origin=cast.county)
    assert UNSEEN not in member.get(f"/{address}").text
    assert "no EOC sees" not in admin.get(f"/picture/?eoc={eoc}").text


def test_an_eoc_that_covers_nothing_says_so_and_so_does_an_incident_outside_it(cast, signed_in):
    eoc = cast.admin.post("eocs/", name="Birch EOC")["id"]
    cast.admin.post("eoc-members/", eoc=eoc, person=cast.outsider.person)
    assert "covers no jurisdiction" in signed_in("outsider").get("/picture/").text
    cast.admin.post(f"eocs/{eoc}/add-jurisdiction/", jurisdiction=add_county(cast))
    page = signed_in("admin").get(f"/incidents/{cast.incident}/").text
    assert "Alder County, which no EOC covers" in page
    assert "Add a jurisdiction to Birch EOC" in page


def test_an_incident_with_no_county_takes_that_of_its_duplicate(cast):
    earlier = open_incident(cast)["id"]
    cast.admin.post("eocs/", name="Alder EOC", jurisdictions=[cast.county])
    cast.admin.post(f"incidents/{open_incident(cast)['id']}/merge/", into=earlier)
    assert cast.admin.get(f"incidents/{earlier}/")["jurisdictions"] == [cast.county]
