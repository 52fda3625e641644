import pytest

from agencies.jurisdictions.counties import get_county


@pytest.mark.parametrize(
    ("typed", "first"),
    [
        ("travis", ["Travis County, Texas"]),
        ("Washington County, OR", ["Washington County, Oregon"]),
        ("oregon washington", ["Washington County, Oregon"]),
        ("dona ana", ["Doña Ana County, New Mexico"]),
        ("MAYAGÜEZ", ["Mayagüez Municipio, Puerto Rico"]),
        ("baltimore", ["Baltimore City, Maryland", "Baltimore County, Maryland"]),
        ("Saint Louis county mo", ["St. Louis County, Missouri"]),
        ("city of richmond", ["Richmond City, Virginia"]),
        ("de kalb georgia", ["DeKalb County, Georgia"]),
        ("prince georges", ["Prince George's County, Maryland"]),
        ("orleans la", ["Orleans Parish, Louisiana"]),
        ("06037", ["Los Angeles County, California"]),
        ("valdez", ["Chugach Census Area, Alaska", "Copper River Census Area, Alaska"]),
        ("hartford", ["Hartford County, Connecticut"]),
        ("capitol ct", ["Capitol Planning Region, Connecticut"]),
    ],
)
def test_a_county_is_found_as_people_write_it(cast, typed, first):
    found = cast.outsider.all(f"jurisdictions/counties/?search={typed}")
    assert [f"{each['name']}, {each['state']}" for each in found][: len(first)] == first


def test_a_search_for_nothing_or_nonsense_is_empty(cast):
    for typed in ["", "...", "atlantis"]:
        assert cast.admin.all(f"jurisdictions/counties/?search={typed}") == []


@pytest.mark.parametrize(
    ("code", "zones"),
    [
        ("48453", ["America/Chicago"]),
        ("48141", ["America/Denver"]),
        ("47065", ["America/New_York"]),
        ("41045", ["America/Boise", "America/Los_Angeles"]),
        ("04001", ["America/Phoenix", "America/Denver"]),
        ("12087", ["America/New_York"]),
        ("02063", ["America/Anchorage"]),
        ("09110", ["America/New_York"]),
    ],
)
def test_a_countys_time_zones(code, zones):
    assert get_county(code).time_zones == zones
