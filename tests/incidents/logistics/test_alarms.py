import pytest

from tests.support.client import from_now


class City:
    """A fire whose every alarm adds two engines, from stations so many kilometers to its north."""

    def __init__(self, cast):
        self.cast, self.admin = cast, cast.admin
        cast.admin.post(f"agencies/{cast.agency}/adjust-profile/", each_alarm_adds={"engine": 2})
        self.fire = self.open(latitude=0.5, longitude=0.5)

    def open(self, **details):
        return self.admin.post("incidents/", name="Mill", agency=self.cast.agency, **details)["id"]

    def engine(self, name, km=None, **details):
        if km is not None:
            details |= {"latitude": 0.5 + km / 111.195, "longitude": 0.5}
        unit = {"agency": self.cast.agency, "name": name, "kind": "engine"}
        return self.admin.post("resources/", **unit, **details)["id"]

    def strike(self, alarm):
        before = self.ordered()
        self.admin.post(f"incidents/{self.fire}/set-alarm/", alarm=alarm)
        return self.ordered() - before

    def ordered(self):
        return {each["name"] for each in self.admin.all(f"check-ins/?incident={self.fire}")}

    def move_ups(self):
        return [each["summary"] for each in self.admin.all(f"incidents/{self.fire}/move-ups/")]


@pytest.fixture
def city(cast):
    return City(cast)


def test_an_alarm_takes_the_closest_units_that_are_ready(city):
    city.engine("A")
    city.engine("B", 0.1, rested_at=from_now(hours=3))
    city.admin.post("check-ins/", incident=city.open(), resource=city.engine("C", 0.1))
    for name, km in [("D", 200), ("E", 0.9), ("F", 0.6), ("G", -0.3)]:
        city.engine(name, km)
    assert [city.strike(alarm) for alarm in (2, 3, 4)] == [{"F", "G"}, {"D", "E"}, {"A", "B"}]


def test_an_alarm_with_no_location_goes_by_name(city):
    city.fire = city.open()
    for name, km in [("A", 9), ("B", 5), ("C", 1)]:
        city.engine(name, km)
    assert city.strike(2) == {"A", "B"}


def test_a_stations_second_unit_moves_up_and_its_last_one_stays(city, cast, signed_in):
    for name, km in [("A", 1), ("B", 2), ("C", 4), ("D", 30), ("E", 30)]:
        city.engine(name, km)
    assert city.move_ups() == []
    city.strike(2)
    proposed = ["Move E up to B's station", "No unit can be spared for A's station"]
    assert sorted(city.move_ups()) == proposed
    [event] = city.admin.all("events/?type=incident.alarm_set")
    assert event["summary"] == f"Alarm 2 (proposed: {proposed[0]})"
    assert "Move E up to B" in signed_in("admin").get(f"/incidents/{city.fire}/command/").text
    assert cast.member.send("GET", f"incidents/{city.fire}/move-ups/").status_code == 403
    assert cast.outsider.send("GET", f"incidents/{city.fire}/move-ups/").status_code == 404

    city.admin.post(f"incidents/{city.fire}/release-all-except/", hold=[])
    assert city.move_ups() == []


def test_a_stations_only_unit_moves_up_if_it_leaves_a_smaller_hole(city):
    for name, km in [("A", 1), ("B", 2), ("C", 20), ("D", 22)]:
        city.engine(name, km)
    city.strike(2)
    assert city.move_ups()[0] == "Move C up to B's station"
