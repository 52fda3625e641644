"""Giving zones a status: the words, the alert and the map change together, and only on approval."""

import math

import pytest
import shapely
from django.utils.html import strip_tags

from core.accounts.models import Account
from mac.information.evacuation import shapes
from mac.information.evacuation.models import ZoneShape
from mac.information.evacuation.queries import published_zones, zones_at
from mac.information.releases.models import Release
from tests.support.client import box
from tests.support.evacuation import Zones, zone_box
from tests.support.information import Draft, said_in
from tests.support.snapshots import reuse


@pytest.fixture
def county(cast, clock):
    return reuse(Zones, cast, clock)


@pytest.fixture
def spill(county):
    """A second incident, with one commander. Calling it drafts a notice there."""
    where = {"latitude": 40.21, "longitude": -120.59}
    made = county.second.post("incidents/", name="Spill", agency=county.cast.other_agency, **where)
    county.second.post(f"incidents/{made['id']}/establish-command/")

    def draft(names, status):
        return county.set(names, status, county.second, incident=made["id"])

    draft.id = made["id"]
    return draft


def area_of(document):
    first = next(document.iter("{*}info"))
    rings = [[p.split(",")[::-1] for p in each.split()] for each in said_in(first, "polygon")]
    return shapely.MultiPolygon(
        [shapely.Polygon([(float(x), float(y)) for x, y in r]) for r in rings]
    )


def covers(document, geometry):
    return area_of(document).covers(shapely.geometry.shape(geometry))


def add_eoc(county, role="staff", place=0):
    admin = county.admin
    eoc = admin.post("eocs/", name=f"EOC {place}", jurisdictions=[county.counties[place]])["id"]
    member = admin.enroll(f"{role}{place}", county.cast.agency)
    admin.post("eoc-members/", eoc=eoc, person=member.person, role=role)
    return eoc, member


def test_the_last_approval_publishes_the_words_the_alert_and_the_map(county):
    notice = county.set("CAB", "order", route="Mill Road")
    assert (notice["status"], notice.flaws) == ("submitted", {})
    assert notice["title"] == "Evacuation order for Zones A, B and C"
    assert notice["wireless_text"] == "Leave Zones A, B and C now by Mill Road. Danger to life."
    [spanish] = notice["translations"]
    assert spanish["body"].startswith("Salga de las Zonas A, B y C ahora. Mill Fire pone")
    assert "Vaya por Mill Road.\n\nLleve" in spanish["body"]
    assert notice.refuses("publish") == "approval_required"
    notice.approve(county.first)
    assert (county.statuses(), county.feed(), county.headlines()) == ({}, [], [])

    notice.approve(county.second)
    assert county.statuses() == dict.fromkeys("ABC", "order")
    assert "Leave Zones A, B and C now." in county.public("").text
    [alert] = county.alerts()
    assert said_in(alert, "language") == ["en-US", "es-US"]
    assert {"EVI", "099001", "Imminent Threat"} <= set(said_in(alert, "value"))
    assert all(covers(alert, zone_box(place)) for place in range(3))
    assert [each.name for each in zones_at(published_zones(exercise=False), 40.21, -120.57)] == [
        "B"
    ]


@pytest.mark.parametrize(
    ("status", "event", "response"),
    [
        ("order", "EVI", "Evacuate"),
        ("warning", "CEM", "Prepare"),
        ("shelter_in_place", "SPW", "Shelter"),
    ],
)
def test_many_ragged_zones_with_long_names_fit_a_wireless_alert(
    cast, clock, status, event, response
):
    drill, outlines = reuse(Zones, cast, clock, nature="exercise"), []
    for n in range(14):
        x, y = -120.9 + n % 7 / 10, 40.5 + n // 7 / 10
        turns = [(k * math.tau / 120, 0.01 + k % 3 / 500) for k in range(120)]
        ring = [[x + r * math.cos(a), y + r * math.sin(a)] for a, r in turns]
        outlines.append({"type": "Polygon", "coordinates": [[*ring, ring[0]]]})
        drill.zones[n] = drill.draw(f"Upper {{{{acres}}}} Canyon Estates {n}", outlines[-1])
    notice = drill.issue(range(14), status, route="the old logging road behind the water tower")

    assert "14 zones" in notice["title"]
    assert "Estates 9, Upper acres Canyon Estates 10" in notice["body"]
    assert "this area" in notice["wireless_text"].lower()
    [alert] = drill.alerts("exercise/")
    assert (said_in(alert, "status"), said_in(alert, "responseType")[0]) == (["Exercise"], response)
    values = dict(zip(said_in(alert, "valueName"), said_in(alert, "value"), strict=True))
    assert event in said_in(alert, "value")
    assert values["CMAMtext"].startswith("SIMULACRO: ")
    assert len(values["CMAMtext"]) <= 90
    assert all(covers(alert, each) for each in outlines)
    assert shapely.get_num_coordinates(area_of(alert)) <= 100
    assert len(area_of(alert).geoms) <= 10
    assert (drill.statuses(), len(drill.statuses("?exercise=true"))) == ({}, 14)


def test_an_approval_covers_the_zones_as_they_were(county):
    notice, path = county.set("A", "order"), f"evacuation-zones/{county.zones['A']}/"
    assert notice["body"].splitlines()[:3:2] == [
        "Leave Zone A now. Mill Fire puts your life in danger.",
        "Take medications, important papers and pets. If you cannot leave without help, call 911.",
    ]
    county.admin.patch(path, name="Z", population=1, geometry=zone_box(9))
    assert county.admin.refused(f"{path}strike/", reason="Wrong") == "cannot_strike"
    notice.approve()

    kept = ZoneShape.objects.get().geometry
    ZoneShape.objects.update(geometry=zone_box(9))
    shapes._kept.clear()
    [shown] = county.pio.all("evacuation-zones/statuses/")
    ZoneShape.objects.update(geometry=kept)
    assert (shown["name"], shown["population"], shown["geometry"]) == ("A", 1200, zone_box(0))

    lifted = county.issue("A", "lifted")
    assert lifted["title"] == "All clear for Zone A"
    assert covers(county.alerts()[0], zone_box(0))
    county.admin.post(f"{path}strike/", reason="Wrong")


def test_a_draft_that_was_edited_outside_or_against_its_zones_does_not_go_out(county):
    notice = county.set("AB", "order")
    rows, terms = Release.objects.filter(id=notice.id), notice["evacuation"]
    stored = rows.get().evacuation
    rows.update(evacuation=stored | {"zones": stored["zones"][:1]})
    assert notice.refuses("approve", county.first, version=1) == "release_altered"
    rows.update(evacuation=stored)

    notice.approve(county.first)
    notice.do("set-alert", event="SPW", geometry=zone_box(0), area_description="Zone A")
    notice.edit(kind="news_release")
    assert {"contrary_response", "zone_not_alerted", "kind_changed"} <= notice.flaws.keys()
    assert notice.refuses("approve", county.second, version=3) == "release_not_ready"
    assert (notice["evacuation"], county.statuses()) == (terms, {})


def test_downgrading_and_lifting_change_every_notice_and_alert_together(county):
    order = county.issue("ABC", "order")
    warning = county.set("C", "warning")
    assert county.statuses() == dict.fromkeys("ABC", "order")
    warning.approve()
    assert county.statuses() == {"A": "order", "B": "order", "C": "warning"}
    assert county.headlines() == [
        "Evacuation order for Zones A and B",
        "Evacuation warning for Zone C",
    ]
    assert county.feed() == [
        ("Update", "Evacuate", "Zones A and B"),
        ("Alert", "Prepare", "Zone C"),
    ]
    narrowed = county.alerts()[0]
    assert not area_of(narrowed).contains(shapely.Point(-120.55, 40.21))
    assert said_in(narrowed, "headline")[1] == "Orden de evacuación para las Zonas A y B"
    assert order["status"] == "corrected"

    lifted = county.issue("ABCD", "lifted")
    assert county.statuses() == dict.fromkeys("ABC", "lifted")
    assert county.headlines() == ["All clear for Zones A, B and C"]
    assert county.feed() == [("Update", "AllClear", "Zones A, B and C")]
    assert len(said_in(county.alerts()[0], "references")[0].split()) == 3
    assert warning["replaced_by"] == lifted.id
    assert lifted.id in county.public(f"releases/{warning.id}/").text

    county.issue("A", "order")
    assert county.headlines() == ["All clear for Zones B and C", "Evacuation order for Zone A"]
    county.wait(days=4)
    assert county.statuses() == {"A": "order"}


def test_normal_cancels_the_alert_and_only_a_zone_with_a_status_can_be_lifted(county):
    body = county.body("A", "lifted")
    assert county.pio.refused("evacuation-zones/set-status/", **body) == "nothing_to_lift"
    county.issue("A", "shelter_in_place")
    county.issue("A", "normal")
    assert (county.statuses(), county.headlines()) == ({}, ["Update for Zone A"])
    assert county.feed() == [("Cancel", "None", "Zone A")]


def test_words_that_someone_edited_stay_when_a_zone_leaves_the_notice(county):
    notice = county.set("AB", "order")
    notice.do("remove-translation", language="es")
    notice.edit(title="Get out of A and B", body="Zone B and Zone A: take the ferry.")
    notice.approve()
    county.issue("B", "lifted")
    [rest] = county.admin.all(f"releases/?corrects={notice.id}")
    assert rest["title"] == "Evacuation order for Zone A"
    assert rest["body"] == (
        "This notice now applies only to Zone A. There is a newer notice for Zone B.\n\n"
        "Zone B and Zone A: take the ferry."
    )


def test_an_order_outlasts_its_alert_a_correction_and_a_stale_lift(county):
    warning = county.issue("AB", "warning")
    stale = county.set("A", "lifted")
    order = county.issue("AB", "order")
    assert stale.refuses("approve", county.first, version=1) == "zones_changed"
    fresh = Draft(county, stale.do("redraft-zones")["id"])
    assert (stale["status"], fresh["evacuation"]["zones"][0]["was"]) == ("discarded", "order")
    assert warning.refuses("redraft-zones") == "not_published"

    county.wait(hours=25)
    assert county.statuses() == dict.fromkeys("AB", "order")
    assert "zone_alert_expired" in county.advisories
    correction = order.correct().approve()
    assert (correction["status"], county.statuses()) == ("published", dict.fromkeys("AB", "order"))
    assert county.feed() == [("Alert", "Evacuate", "Zones A and B")]
    assert "zone_alert_expired" not in county.advisories

    correction.do("retract", reason="Wrong zones")
    assert (county.statuses(), county.feed()[0][0]) == ({}, "Cancel")
    restored = county.admin.all("releases/?status=submitted")[0]
    assert restored["title"] == "Evacuation warning for Zones A and B"


def test_a_contradiction_needs_a_named_override_and_warns_both_incidents(county, spill):
    county.zones["E"] = county.draw("Rail Yard", box(-120.595, 40.205, -120.59, 40.21))
    # Both are drafted before either is published.
    order, shelter = county.set("A", "order"), spill("EB", "shelter_in_place")
    order.approve()
    assert shelter.refuses("approve", county.second, version=1) == "zone_conflict"
    assert county.statuses() == {"A": "order"}

    shelter.do("override-zone-conflict", county.second, reason="Chlorine on the only road")
    assert shelter["evacuation"]["override"]["name"] == "outsider"
    assert shelter["body"].endswith("something else, follow this one.")
    shelter.approve(county.second)
    at_the_yard = zones_at(published_zones(exercise=False), 40.207, -120.592)
    assert [each.status for each in at_the_yard] == ["shelter_in_place", "order"]
    assert "zones_contradict" in county.advisories
    assert "zones_contradict" in county.admin.advisories(spill.id)
    assert order.correct().approve()["status"] == "published"
    assert zones_at(published_zones(exercise=False), 40.207, -120.592)[0].name == "Rail Yard"

    lifted = spill("EB", "lifted").approve(county.second)
    assert "can go outside" not in lifted["body"]
    assert "All or part of Rail Yard is also under a more urgent notice." in lifted["body"]
    assert [each[1] for each in county.feed()] == ["Evacuate", "None"]
    assert "zones_contradict" not in county.advisories + county.admin.advisories(spill.id)


def test_neighbors_agreement_and_exercises_are_not_contradictions(county, spill):
    county.issue("AB", "order")
    assert spill("C", "shelter_in_place")["status"] == "submitted"
    agreeing = spill("A", "order")
    assert (
        agreeing.refuses("override-zone-conflict", county.second, reason="?")
        == "nothing_to_override"
    )
    assert spill("A", "warning")["status"] == "draft"
    agreeing.approve(county.second)
    county.issue("A", "lifted")
    assert county.statuses() == dict.fromkeys("AB", "order")

    own = {"agency": county.cast.other_agency, "nature": "exercise"}
    drill = county.second.post("incidents/", name="Drill", **own)["id"]
    county.second.post(f"incidents/{drill}/establish-command/")
    county.set("B", "shelter_in_place", county.second, incident=drill).approve(county.second)
    assert county.statuses("?exercise=true") == {"B": "shelter_in_place"}
    assert county.statuses()["B"] == "order"


def test_a_new_order_takes_down_another_incidents_all_clear(county, spill):
    county.issue("AB", "order")
    county.issue("AB", "lifted")
    spill("A", "order").approve(county.second)
    assert county.headlines() == ["All clear for Zone B", "Evacuation order for Zone A"]


def test_merged_incidents_keep_their_orders_and_one_notice_lifts_both(county, spill):
    county.issue("A", "order")
    spill("AB", "order").approve(county.second)
    county.admin.post(f"incidents/{spill.id}/merge/", into=county.id)
    assert county.statuses() == dict.fromkeys("AB", "order")
    county.issue("AB", "lifted")
    assert county.headlines() == ["All clear for Zones A and B"]


def test_closing_leaves_an_order_standing_for_the_last_commanders_to_lift(county):
    county.issue("AB", "shelter_in_place")
    county.first.post(f"incidents/{county.id}/close/")
    assert county.statuses() == dict.fromkeys("AB", "shelter_in_place")
    assert "zones_not_lifted" in county.advisories
    body = county.body("C", "order")
    assert county.pio.refused("evacuation-zones/set-status/", **body) == "incident_closed"
    county.issue("A", "lifted")
    county.issue("B", "normal")
    assert county.statuses() == {"A": "lifted"}
    assert "zones_not_lifted" not in county.advisories


def test_a_restricted_incident_is_not_named(county):
    county.first.post(f"incidents/{county.id}/restrict/", reason="Hostages")
    notice = county.set("A", "order")
    wording = county.pio.get(notice.path)
    assert "Leave Zone A now. An emergency puts your life in danger." in wording["body"]
    assert "Mill Fire" not in str(wording)
    stranger = county.admin.enroll("stranger", county.cast.agency)
    assert stranger.all("zone-shapes/") == []
    assert (
        stranger.refused("evacuation-zones/set-status/", **county.body("A", "order")) == "not_found"
    )


def test_an_eoc_drafts_for_command_and_the_usual_authority_applies(county):
    admin = county.admin
    admin.post(
        "authorities/",
        agency=county.cast.agency,
        jurisdiction=county.counties[0],
        discipline="fire",
    )
    (_, staff), (_, manager) = add_eoc(county), add_eoc(county, "manager", 1)
    # The first zone crosses the county line by a few yards, as real ones do.
    county.zones["E"] = county.draw("Edge", box(-120.02, 40.2, -119.9999, 40.22))
    county.zones["F"] = county.draw("Far Side", box(-119.9, 40.2, -119.8, 40.3))
    notice = county.set("E", "order", staff)
    assert notice.refuses("approve", staff, version=1) == "forbidden"
    assert notice.approve()["status"] == "published"
    assert [each["name"] for each in notice["alert"]["counties"]] == ["Cedar County"]

    beyond = county.set("F", "order").approve()
    assert (beyond["status"], beyond.refuses("publish")) == ("approved", "authority_required")
    [waiting] = manager.all("releases/awaiting-eoc/")
    assert waiting["evacuation"]["zones"][0]["name"] == "Far Side"
    beyond.do("approve", manager, version=1)
    assert county.statuses() == {"Edge": "order", "Far Side": "order"}
    county.set("A", "warning", staff).do("discard", staff)


def test_an_incidents_template_adds_its_languages_and_topics_still_need_clearing(county):
    template = county.draft(standard="evacuation_order", is_template=True)
    template.do("translate", language="vi", title="Sơ tán {{area}}", body="Rời {{area}}. Arson.")
    notice = county.set("AB", "order").approve()
    assert [each["title"] for each in notice["translations"]][1] == "Sơ tán A, B"
    assert (notice["template"], notice["status"]) == (template.id, "approved")
    for commander in (county.first, county.second):
        notice.do("clear-topics", commander, version=1, topics=["Cause"])
    assert notice["status"] == "published"
    for status, unsuitable in [("order", notice), ("warning", template), ("lifted", template)]:
        body = county.body("A", status, template=unsuitable.id)
        assert county.pio.refused("evacuation-zones/set-status/", **body) == "invalid"


def test_the_notice_names_the_open_public_shelters_outside_the_zones(county):
    eoc, manager = add_eoc(county, "manager")
    [board] = manager.all(f"boards/?scope={eoc}&kind=shelters")
    rows = {}
    for name, status, east, is_public in [
        ("Far Hall", "open", -120.1, True),
        ("Near School", "open", -120.4, True),
        ("Unapproved Barn", "open", -120.45, False),
        ("Packed Gym", "full", -120.45, True),
        ("Doomed Church", "open", -120.59, True),
    ]:
        place = {"text": "1 Oak St", "latitude": 40.21, "longitude": east}
        cells = {"name": name, "status": status, "place": place}
        rows[name] = manager.post("board-rows/", board=board["id"], cells=cells)["id"]
        if is_public:
            manager.post(f"board-rows/{rows[name]}/publish/")
    notice = county.issue("A", "order")
    assert "You can shelter at Near School (1 Oak St) or Far Hall (1 Oak St).\n" in notice["body"]
    assert "Shelter is at Near School." in notice["wireless_long_text"]
    assert (
        "Puede refugiarse en Near School" in county.set("B", "warning")["translations"][0]["body"]
    )

    manager.patch(f"board-rows/{rows['Near School']}/", cells={"status": "full"})
    assert "notice_shelter_closed" in county.advisories
    updated = Draft(county, notice.do("redraft-zones")["id"]).approve()
    assert "Near School" not in updated["body"]
    assert county.feed() == [("Update", "Evacuate", "Zone A")]
    assert "notice_shelter_closed" not in county.advisories


def test_the_incident_and_the_eoc_see_how_many_people_are_under_each_status(county, client):
    (_, staff), (_, neighbor) = add_eoc(county), add_eoc(county, place=1)
    county.issue("AB", "order")
    county.issue("CD", "warning")
    county.set("CD", "order")

    def people_at(address, caller):
        client.force_login(Account.objects.get(id=caller.account))
        return " ".join(strip_tags(client.get(f"{address}?part=evacuation/_people").text).split())

    counts = (
        "order 1,500 people 2 zones Evacuation warning 45+ people 2 zones, 1 with no population"
    )
    assert counts in people_at(f"/incidents/{county.id}/", county.pio)
    assert people_at("/picture/", neighbor) == ""
    county.first.post(f"incidents/{county.id}/restrict/", reason="Hostages")
    assert counts in people_at("/picture/", staff)


def test_the_public_map_takes_the_same_queries_for_any_number_of_notices(
    county, django_assert_max_num_queries
):
    for name in "ABCD":
        county.issue(name, "order")
    shapes._kept.clear()
    with django_assert_max_num_queries(4):
        assert len(published_zones(exercise=False)) == 4


def test_a_drawn_alert_that_contradicts_a_zone_is_flagged_until_it_expires(county, spill):
    spill("A", "shelter_in_place").approve(county.second)
    drawn = county.evacuation()
    assert drawn.flaws["contrary_alert"] is False
    drawn.publish()
    assert "zones_contradict" in county.admin.advisories(spill.id)
    assert county.set("B", "warning").flaws == {"contrary_alert": False}
    county.wait(hours=13)
    assert "zones_contradict" not in county.admin.advisories(spill.id)
