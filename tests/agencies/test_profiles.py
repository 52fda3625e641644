from dataclasses import fields

from agencies.profiles.profile import Profile
from agencies.profiles.serializers import ProfileSerializer


def test_every_setting_can_be_adjusted():
    assert {each.name for each in fields(Profile)} == ProfileSerializer().fields.keys()


def test_an_incident_keeps_its_copy_of_the_profile(cast):
    agency = f"agencies/{cast.agency}/"
    cast.admin.post(f"{agency}choose-profile/", profile="county")
    adjusted = cast.admin.post(f"{agency}adjust-profile/", largest_span=6, roll_call_minutes=20)
    assert adjusted["profile_adjustments"] == {"largest_span": 6}
    running = cast.commander.post("incidents/", name="Mill", agency=cast.agency)["id"]

    cast.admin.post(f"{agency}adjust-profile/", largest_span=9, roll_call_minutes=None)

    def settings(address):
        profile = cast.commander.get(f"{address}profile/")
        return profile["name"], profile["largest_span"], profile["roll_call_minutes"]

    assert settings(f"incidents/{running}/") == ("county", 6, 20)
    assert settings(agency) == ("county", 9, None)
    assert settings(f"incidents/{cast.incident}/") == ("nims", 7, 20)


def test_only_an_agencys_administrator_adjusts_it_and_only_sensibly(cast):
    ours, theirs = (f"agencies/{each}/adjust-profile/" for each in (cast.other_agency, cast.agency))
    assert cast.outsider.refused(theirs, largest_span=6) == "forbidden"
    for nonsense in [{"largest_span": 3}, {"modes": ["fixed"]}, {"each_alarm_adds": {"tank": 1}}]:
        assert cast.outsider.refused(ours, **nonsense) in {"invalid", "unknown_field"}
