from datetime import UTC, datetime, timedelta
from math import cos, sin, tau
from zoneinfo import available_timezones

import feedparser
import pytest
import shapely
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from core.geometry import as_shape
from core.markup import NOT_IN_XML
from incidents.base.incident.models import Incident
from mac.information.alerts import terms
from mac.information.alerts.cap import write_cap
from mac.information.alerts.models import AlertMessage, MessageType
from mac.information.received_alerts.reading import entries_in
from mac.information.releases.languages import LANGUAGES
from mac.information.releases.models import Release
from tests.support.client import box
from tests.support.information import DRAWN, ON_PHONES, said_in, valid_cap


def on_the_feed(client, root="/public/"):
    feed = feedparser.parse(client.get(f"{root}alerts.atom").content)
    assert not feed.bozo
    links = [link for entry in feed.entries for link in entry.links]
    assert all(link.type == "application/cap+xml" for link in links)
    return [valid_cap(client.get(link.href).content) for link in links]


def pairs_in(element):
    return dict(zip(said_in(element, "valueName"), said_in(element, "value"), strict=True))


def reference_to(cap):
    return ",".join(said_in(cap, name)[0] for name in ("sender", "identifier", "sent"))


def ring_of(points):
    turns = [tau * n / points for n in range(points)]
    ring = [[-120.5 + cos(each) / 5, 40.5 + sin(each) / 5] for each in turns]
    return {"type": "Polygon", "coordinates": [[*ring, ring[0]]]}


def test_a_wireless_alert_in_two_languages_meets_the_ipaws_profile(desk, client):
    release = desk.evacuation()
    assert on_the_feed(client) == []
    release.publish()
    [cap] = on_the_feed(client)
    assert (said_in(cap, "status"), said_in(cap, "code")) == (["Actual"], ["IPAWSv1.0"])
    assert said_in(cap, "language") == ["en-US", "es-US"]
    assert said_in(cap, "sent")[0][-6:] in {"-07:00", "-08:00"}
    for info, words in zip(cap.iter("{*}info"), ["Leave Larch", "Salga de Larch"], strict=True):
        said = pairs_in(info)
        assert (said["EAS-ORG"], said["WEAHandling"]) == ("CIV", "Imminent Threat")
        assert said["CMAMtext"].startswith(words)
        assert pairs_in(info.find("{*}eventCode")) == {"SAME": "EVI"}
        assert pairs_in(info.find("{*}area")) == {"SAME": "099001"}
        ring = said_in(info, "polygon")[0].split()
        assert (ring[0] == ring[-1], "40.2000,-120.6000" in ring) == (True, True)


def test_an_update_and_a_cancel_refer_to_every_unexpired_message(desk, client):
    release = desk.evacuation(hours=1, **DRAWN).publish()
    [alert] = on_the_feed(client)
    correction = release.correct()
    correction.do("set-alert", event="EVI", hours=5)
    correction.publish()
    [update] = on_the_feed(client)
    assert (said_in(update, "msgType"), said_in(update, "references")) == (
        ["Update"],
        [reference_to(alert)],
    )
    assert client.get(f"/public/alerts/{said_in(alert, 'identifier')[0]}.xml").status_code == 410

    again = correction.correct().publish()
    [second] = on_the_feed(client)
    assert said_in(second, "references") == [f"{reference_to(alert)} {reference_to(update)}"]
    desk.wait(hours=2)
    again.do("retract", reason="It is safe")
    [cancel] = on_the_feed(client)
    assert said_in(cancel, "msgType") == ["Cancel"]
    assert said_in(cancel, "references") == [f"{reference_to(update)} {reference_to(second)}"]
    assert "Leave" not in "".join(cancel.itertext())
    desk.wait(hours=4)
    assert on_the_feed(client) == []


def test_a_correction_with_no_alert_cancels_the_earlier_one(desk, client):
    correction = desk.evacuation().publish().correct()
    correction.do("remove-alert")
    correction.publish()
    assert [said_in(each, "msgType") for each in on_the_feed(client)] == [["Cancel"]]


def test_a_new_event_brings_its_own_instruction(desk):
    assert desk.evacuation().do("set-alert", event="SPW")["alert"]["response"] == "Shelter"


def test_correcting_an_expired_alert_does_not_sound_it_again(desk, client):
    release = desk.evacuation().publish()
    desk.wait(days=3)
    release.correct().publish()
    assert on_the_feed(client) == []


def test_a_merge_changes_nothing_that_is_already_public(desk, client):
    release = desk.evacuation().publish()
    [alert] = on_the_feed(client)
    other = {"name": "Basin", "agency": desk.cast.other_agency, "time_zone": "America/Denver"}
    true = desk.admin.post("incidents/", **other)["id"]
    desk.admin.post(f"incidents/{desk.id}/merge/", into=true)
    release.do("retract", desk.admin, reason="It is safe")
    assert said_in(on_the_feed(client)[0], "references") == [reference_to(alert)]
    assert client.get("/public/releases.json").json()["results"][0]["issuer"] == "Alder Fire"


def test_an_exercise_is_never_actual_nor_the_other_way_about(drill, desk, client):
    release = drill.evacuation()
    assert release.refuses("set-alert", event="EVI", status="Actual") == "exercise_not_actual"
    assert desk.evacuation().refuses("set-alert", event="EVI", status="Exercise") == "invalid"
    release.do("set-alert", event="EVI", status="Exercise")
    release.publish()
    assert on_the_feed(client) == []
    [cap] = on_the_feed(client, "/public/exercise/")
    assert said_in(cap, "status") == ["Exercise"]
    assert pairs_in(cap.find("{*}info"))["CMAMtext"].startswith("EXERCISE: Leave")


def test_whole_counties_are_confirmed_by_name(desk, client):
    release = desk.evacuation(jurisdictions=desk.counties, **ON_PHONES).approve()
    for named in [[], ["Cedar County"], ["Cedar County", "Elm County"]]:
        assert release.refuses("publish", counties=named) == "alert_area_unconfirmed"
    release.do("publish", counties=["dogwood county", "Cedar County"])
    [cap] = on_the_feed(client)
    assert said_in(cap, "polygon") == []
    assert said_in(cap.find(".//{*}area"), "value") == ["099001", "099003"]
    assert desk.evacuation(jurisdictions=desk.counties).publish()["status"] == "published"


def test_an_area_from_a_perimeter_or_a_city_is_simple_and_leaves_nobody_out(desk):
    ragged = ring_of(900)
    desk.add("perimeters", geometry=ragged)
    city = {
        "name": "Town",
        "code": "44000",
        "kind": "city",
        "parent": desk.counties[0],
        "boundary": ragged,
    }
    town = desk.admin.post("jurisdictions/", **city)["id"]
    for area in [{"perimeter_margin_km": 0, "area_description": "Near"}, {"jurisdictions": [town]}]:
        alert = desk.evacuation(**area)["alert"]
        outline = as_shape(alert["geometry"])
        assert outline.contains(as_shape(ragged))
        assert shapely.get_num_coordinates(outline) <= 100
        assert [each["name"] for each in alert["counties"]] == ["Cedar County"]


def test_a_circle_over_a_county_line_names_both(desk, client):
    circle = {"latitude": 40.5, "longitude": -120.01, "radius_km": 2}
    desk.evacuation(circle=circle, area_description="The bridge", **ON_PHONES).publish()
    [cap] = on_the_feed(client)
    assert said_in(cap, "circle")[0] == "40.5000,-120.0100 2.000"
    assert said_in(cap.find(".//{*}area"), "value") == ["099001", "099003"]


@pytest.mark.parametrize(
    ("changed", "flaws"),
    [
        ({"wireless_text": "x" * 90, "wireless_long_text": "x" * 360}, {}),
        ({"wireless_text": "x" * 91}, {"too_long": True}),
        ({"wireless_long_text": "x" * 361}, {"too_long": True}),
        ({"wireless_text": ""}, {"no_wireless_text": True}),
        ({"response": "Shelter"}, {"contrary_response": True}),
        ({"urgency": "Future"}, {"not_imminent": True}),
        ({"severity": "Moderate"}, {"not_imminent": True}),
        ({"certainty": "Possible"}, {"not_imminent": True}),
        ({"certainty": "Possible", "wireless_handling": "Public Safety"}, {}),
        ({"geometry": ring_of(99)}, {}),
        ({"geometry": ring_of(101)}, {"many_points": False}),
        ({"geometry": box(10, 10, 11, 11)}, {"no_county": True}),
    ],
)
def test_the_wireless_checks(desk, changed, flaws):
    release = desk.draft()
    usual = {"event": "EVI", "wireless_text": "Leave.", **ON_PHONES, **DRAWN}
    release.do("set-alert", **usual | changed)
    assert release.flaws == flaws | {"no_spanish": False}


def test_curly_quotes_never_reach_a_phone_and_a_knot_is_no_area(desk):
    release = desk.draft()
    saved = release.do("set-alert", event="CEM", wireless_text="“Don\u2019t”", **DRAWN)
    assert saved["wireless_text"] == '"Don\'t"'
    knot = {"type": "Polygon", "coordinates": [[[0, 0], [1, 1], [1, 0], [0, 1], [0, 0]]]}
    assert release.refuses("set-alert", event="CEM", **DRAWN | {"geometry": knot}) == "invalid"


words = st.text(st.characters(codec="utf-8"), min_size=1, max_size=30)
texts = st.fixed_dictionaries(
    {"language": st.sampled_from(list(LANGUAGES))}
    | dict.fromkeys(["title", "body", "wireless_text", "wireless_long_text"], words)
)
north, east = st.floats(-85, 84), st.floats(-180, 179)
alerts = st.fixed_dictionaries(
    {
        "event": st.sampled_from(list(terms.EVENTS)),
        "response": st.sampled_from(terms.RESPONSES),
        "urgency": st.sampled_from(terms.URGENCIES),
        "severity": st.sampled_from(terms.SEVERITIES),
        "certainty": st.sampled_from(terms.CERTAINTIES),
        "wireless_handling": st.sampled_from(["", *terms.HANDLINGS]),
        "area_description": words,
        "geometry": st.none() | st.builds(lambda x, y: box(x, y, x + 1, y + 1), east, north),
        "circle": st.none()
        | st.fixed_dictionaries(
            {"latitude": north, "longitude": east, "radius_km": st.floats(0.1, 500)}
        ),
        "counties": st.lists(st.just({"name": "Cedar County", "same": "099001"}), max_size=1),
    }
)


@settings(derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
@given(
    st.lists(texts, min_size=1, max_size=3),
    alerts,
    st.sampled_from(MessageType.values),
    st.sampled_from(["UTC", "Europe/London", *sorted(available_timezones())]),
    st.datetimes(datetime(2020, 1, 1), datetime(2090, 1, 1), timezones=st.just(UTC)),  # noqa: DTZ001
    st.booleans(),
)
def test_whatever_is_written_is_valid_cap_and_reads_back(texts, alert, kind, zone, sent, exercise):
    original, *translations = texts
    incident = Incident(time_zone=zone)
    release = Release(incident=incident, alert=alert, translations=translations, **original)
    sent = sent.replace(microsecond=0)
    message = AlertMessage(
        message_type=kind,
        sender="macs@example.org",
        sent_at=sent,
        expires_at=sent + timedelta(hours=1),
        is_exercise=exercise,
    )
    written = write_cap(message, release).encode()
    cap = valid_cap(written)
    if kind != MessageType.CANCEL and not exercise:
        assert said_in(cap, "description") == [NOT_IN_XML.sub(" ", each["body"]) for each in texts]
    reading = entries_in(written)[0].read()
    assert (reading.values["sent_at"], reading.warnings) == (sent, [])
    assert ("geometry" in reading.values) == bool(alert["geometry"] or alert["circle"])


def test_a_perimeter_margin_is_in_miles_or_kilometers_but_not_both(desk):
    desk.add("perimeters", geometry=ring_of(20))
    miles = desk.evacuation(perimeter_margin_miles=2, area_description="Near")
    assert (
        miles["alert"]
        == desk.evacuation(perimeter_margin_km=3.218688, area_description="Near")["alert"]
    )
    both = {"event": "EVI", "perimeter_margin_miles": 0, "perimeter_margin_km": 0}
    reply = desk.pio.send("POST", f"releases/{miles['id']}/set-alert/", both)
    assert reply.status_code == 400
    assert "not both" in reply.text
