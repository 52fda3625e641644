from tests.support.client import box


def test_a_fire_inside_a_city_is_the_citys_until_it_is_moved(cast):
    town = {"name": "Town", "code": "T", "parent": cast.county, "boundary": box(0.4, 0.4, 0.6, 0.6)}
    city = cast.admin.post("jurisdictions/", **town)["id"]
    cast.admin.post("authorities/", agency=cast.other_agency, jurisdiction=city)
    address = f"incidents/{cast.incident}/"
    assert cast.outsider.get(address)["jurisdictions"] == [city]
    assert cast.commander.patch(address, latitude=0.9)["jurisdictions"] == [cast.county]
    assert cast.outsider.send("GET", address).status_code == 404
