"""Who may speak to the public, and who can take it back."""

from base64 import b64encode

import pytest

from tests.support.client import box, from_now
from tests.support.information import BLANKS, DRAWN
from tests.support.planning import blank_pdf

IN_DOGWOOD = {"geometry": box(-119.6, 40.2, -119.5, 40.3), "area_description": "Elm Flat"}
ACROSS_THE_LINE = {"geometry": box(-120.1, 40.2, -119.9, 40.3), "area_description": "The pass"}


def new_agency(desk, name, county=None):
    agency = desk.admin.post("agencies/", name=name, code=name)["id"]
    if county:
        desk.admin.post("authorities/", agency=agency, jurisdiction=county)
    return agency


def give_authority(desk):
    held = {"agency": desk.cast.agency, "jurisdiction": desk.counties[0]}
    return desk.admin.post("authorities/", **held)["id"]


def eoc_member(desk, county, name="manager", role="manager"):
    member = desk.admin.enroll(name, new_agency(desk, name))
    eoc = desk.admin.post("eocs/", name=f"EOC of {name}", jurisdictions=[county])["id"]
    member.post_id = desk.admin.post("eoc-members/", eoc=eoc, person=member.person, role=role)["id"]
    return member


class Loner:
    """A plain member of an agency with no authority, in command of their own incident."""

    def __init__(self, desk, **details):
        self.agency = new_agency(desk, "Club")
        self.caller = caller = desk.admin.enroll("loner", self.agency)
        where = {"latitude": 40.25, "longitude": -120.55}
        self.id = caller.post("incidents/", name="Hush", agency=self.agency, **where | details)[
            "id"
        ]
        caller.post(f"incidents/{self.id}/establish-command/")

    def approved(self, **terms):
        drafted = self.caller.post("releases/", incident=self.id, title="Go", body="Now.")
        path = f"releases/{drafted['id']}/"
        if terms:
            drafted = self.caller.post(f"{path}set-alert/", event="EVI", **terms)
        self.caller.post(f"{path}approve/", version=drafted["version"])
        return path


def ids_in(caller, route):
    return [each["id"] for each in caller.all(f"releases/{route}/")]


@pytest.mark.parametrize("nature", ["actual", "exercise"])
def test_an_agency_without_authority_publishes_only_if_allowed(desk, nature):
    give_authority(desk)
    loner = Loner(desk, nature=nature)
    caller, allow = loner.caller, f"agencies/{loner.agency}/allow-publishing/"
    news, alert = loner.approved(), loner.approved(jurisdictions=desk.counties[:1])
    assert caller.refused(f"{alert}publish/") == "agency_cannot_publish"
    caller.post(f"incidents/{loner.id}/assign-lead/", agency=desk.cast.agency)
    assert caller.refused(f"{news}publish/") == "agency_cannot_publish"
    assert desk.admin.enroll("boss", loner.agency, "administrator").refused(allow) == "forbidden"
    desk.admin.post(allow)
    # The lead agency has had no part in it, so it does not go out in that agency's name.
    assert caller.post(f"{news}publish/")["issuer"] == "Club"
    desk.first.post("log-entries/", incident=loner.id, text="We have the lead")
    assert caller.post(f"{loner.approved()}publish/")["issuer"] == "Alder Fire"
    assert caller.refused(f"{alert}publish/") == "authority_required"


def test_a_made_up_commander_lends_no_authority(desk):
    give_authority(desk)
    loner = Loner(desk)
    caller, friend = loner.caller, desk.admin.enroll("friend", loner.agency)
    seat = caller.post("commanders/", incident=loner.id, name="Chief", agency=desk.cast.agency)
    caller.post("recorders/", commander=seat["id"], account=friend.account)
    alert = loner.approved(**DRAWN)
    friend.post(f"{alert}approve/", version=2, on_behalf_of=seat["person"])
    assert caller.refused(f"{alert}publish/") == "agency_cannot_publish"


def test_a_delegation_lends_authority_while_it_is_in_force(desk):
    give_authority(desk)
    loner, executive = Loner(desk), desk.admin.enroll("chief", desk.cast.agency, "executive")
    terms = {"agency": desk.cast.agency, "purpose": "Run it", "expires_at": from_now(hours=1)}
    executive.post("delegations/", scope=loner.id, **terms)
    now, later = loner.approved(**DRAWN), loner.approved(**DRAWN)
    assert loner.caller.post(f"{now}publish/")["issuer"] == "Alder Fire"
    loner.caller.post(f"{later}schedule/", publish_at=from_now(minutes=70))
    desk.wait(minutes=71)
    assert "No agency in command" in loner.caller.get(later)["held_because"]


def test_an_alert_beyond_commands_authority_needs_the_eoc_manager(desk):
    give_authority(desk)
    manager = eoc_member(desk, desk.counties[1])
    staff = eoc_member(desk, desk.counties[1], "staff", "staff")
    elsewhere = eoc_member(desk, desk.counties[0], "elsewhere")
    assert "authority_required" not in desk.evacuation().flaws
    notice = desk.evacuation(**ACROSS_THE_LINE)
    (*_, flaw) = desk.pio.get(f"{notice.path}check/")["flaws"]
    assert "in Dogwood County" in flaw["message"]
    assert "(manager)" in flaw["message"]
    assert notice.refuses("approve", manager, version=2) == "not_found"
    assert notice.approve().refuses("publish") == "authority_required"
    assert notice.refuses("approve", staff, version=2) == "not_found"
    assert notice.refuses("approve", elsewhere, version=2) == "forbidden"
    assert ids_in(manager, "awaiting-eoc") == [notice.id]
    notice.do("approve", manager, version=2)
    assert ids_in(manager, "awaiting-eoc") == []
    assert notice.do("publish")["status"] == "published"
    assert notice.do("retract", staff, reason="Wrong side")["status"] == "retracted"


def test_a_managers_approval_lapses_with_their_post_and_their_refusal_does_not(desk):
    give_authority(desk)
    manager = eoc_member(desk, desk.counties[1])
    approved, returned = (desk.evacuation(**IN_DOGWOOD).approve() for _ in range(2))
    for each in [approved, returned]:
        each.approve(manager).do("schedule", publish_at=from_now(minutes=5))
    returned.do("request-changes", manager, version=2, comment="No.")
    assert (returned["status"], returned["publish_at"]) == ("draft", None)
    desk.admin.post(f"eoc-members/{manager.post_id}/end/")
    desk.admin.post("authorities/", agency=desk.cast.agency, jurisdiction=desk.cast.county)
    desk.wait(minutes=6)
    assert "Dogwood County" in approved["held_because"]
    desk.admin.post("authorities/", agency=desk.cast.agency, jurisdiction=desk.counties[1])
    assert returned.refuses("publish") == "authority_required"


def test_ending_the_last_authority_holds_what_was_scheduled(desk):
    authority, release = give_authority(desk), desk.draft().approve()
    release.do("schedule", publish_at=from_now(minutes=5))
    desk.admin.post(f"authorities/{authority}/end/")
    desk.wait(minutes=6)
    assert "No agency in command" in release["held_because"]


def test_a_notice_from_a_template_is_judged_by_the_places_that_it_names(desk):
    give_authority(desk)
    template = desk.draft(standard="evacuation_order", is_template=True).approve()
    beyond = BLANKS | {"area": "Dogwood County"}
    assert template.refuses("issue", version=1, values=beyond) == "authority_required"
    assert template.do("issue", version=1, values=BLANKS)["status"] == "published"


def test_a_jurisdiction_is_named_however_the_headline_is_capitalized(desk):
    give_authority(desk)
    desk.admin.post("jurisdictions/", name="Mill", code="MIL", kind="city")
    notice = desk.draft(kind="evacuation_notice")
    for title, is_named in {
        "EVACUATE DOGWOOD COUNTY NOW": True,
        "Evacuate dogwood county": True,
        "Dogwood County Evacuation Order": True,
        "Evacuate Mill Now": True,
        "Go to Dogwood County Fairgrounds": False,
        "EVACUATE MILL ROAD": False,
        "Leave the old mill now": False,
    }.items():
        notice.edit(title=title)
        assert ("authority_required" in notice.flaws) == is_named, title


def test_a_city_can_alert_itself_but_not_its_county(desk):
    outline = box(-120.6, 40.2, -120.5, 40.3)
    made = {"name": "Oak", "code": "OAK", "kind": "city", "parent": desk.counties[0]}
    city = desk.admin.post("jurisdictions/", boundary=outline, **made)["id"]
    desk.admin.post("authorities/", agency=desk.cast.agency, jurisdiction=city)
    own = desk.evacuation(jurisdictions=[city], area_description="Oak, Cedar County")
    assert "authority_required" not in own.flaws
    assert desk.evacuation(jurisdictions=desk.counties[:1]).flaws["authority_required"]


@pytest.mark.parametrize("who", ["admin", "eoc", "pio", "commander"])
def test_retraction_survives_closing_and_restriction(desk, who):
    staff = eoc_member(desk, desk.counties[0], "staff", "staff")
    caller = {"admin": desk.admin, "eoc": staff, "pio": desk.pio, "commander": desk.second}[who]
    release, unpublished = desk.draft().publish(), desk.draft()
    desk.first.patch(f"incidents/{desk.id}/", latitude=10, longitude=10)
    desk.first.post(f"incidents/{desk.id}/restrict/", reason="Crime scene")
    desk.first.post(f"incidents/{desk.id}/close/")
    bystander = desk.admin.enroll("bystander", desk.cast.agency)
    assert release.refuses("retract", bystander, reason="No") == "not_found"
    assert unpublished.refuses("retract", caller, reason="No") == "not_found"
    assert ids_in(caller, "retractable") == [release.id]
    assert desk.id not in caller.send("GET", "releases/retractable/").text
    assert release.do("retract", caller, reason="Wrong")["status"] == "retracted"
    # The last commanders keep the incident's costs, so they still see it.
    if who != "commander":
        assert caller.send("GET", f"incidents/{desk.id}/").status_code == 404


def test_those_who_published_can_retract_after_a_merge(desk):
    release, other = desk.draft().publish(), desk.cast.incident
    desk.first.post(f"incidents/{desk.id}/merge/", into=other)
    assert release.do("retract", reason="Wrong")["status"] == "retracted"


def test_closing_warns_of_an_alert_and_an_all_clear_can_follow(desk):
    give_authority(desk)
    notice, scheduled = desk.evacuation().publish(), desk.draft().approve()
    scheduled.do("schedule", publish_at=from_now(minutes=5))
    desk.first.post(f"incidents/{desk.id}/close/")
    desk.wait(minutes=6)
    assert scheduled["published_at"] is None
    assert scheduled.refuses("publish") == "approval_required"
    assert desk.advisories == ["alert_in_force"]
    all_clear = notice.correct()
    assert all_clear.refuses("approve", desk.first, version=1) == "release_not_ready"
    all_clear.do("set-alert", event="EVI", response="AllClear")
    assert all_clear.refuses("publish") == "approval_required"
    assert all_clear.publish()["status"] == "published"
    assert desk.advisories == []
    assert desk.pio.refused("releases/", incident=desk.id, title="More", body="x") == "forbidden"


def test_the_warning_ends_when_the_alert_expires(desk):
    desk.evacuation().publish()
    desk.first.post(f"incidents/{desk.id}/close/")
    desk.wait(hours=13)
    assert desk.advisories == []


def test_leaving_ends_the_rights_that_outlast_closing(desk):
    notice = desk.evacuation().publish()
    desk.first.post(f"incidents/{desk.id}/close/")
    memberships = desk.admin.all(f"memberships/?agency={desk.cast.agency}")
    (own,) = (each["id"] for each in memberships if each["account"] == desk.pio.account)
    desk.admin.post(f"memberships/{own}/end/")
    for verb, body in [("correct", {}), ("retract", {"reason": "Spite"})]:
        assert desk.pio.send("POST", f"{notice.path}{verb}/", body).status_code in {401, 404}


def test_no_departure_turns_a_refusal_into_approval(desk):
    release = desk.draft().approve()
    release.do("schedule", publish_at=from_now(minutes=5))
    assert (
        release.do("request-changes", desk.second, version=1, comment="Unsafe")["publish_at"]
        is None
    )
    aims = f"objective-sets/{desk.add('objective-sets', objectives=[{'text': 'Hold'}])}/"
    desk.first.post(f"{aims}concur/", version=1)
    desk.second.post(f"{aims}dissent/", version=1, comment="Unsafe")
    desk.second.post(f"commanders/{desk.seat_of(desk.second)}/leave/")
    desk.wait(minutes=6)
    assert (release["status"], release.refuses("publish")) == ("draft", "approval_required")
    assert desk.admin.refused(f"{aims}adopt/") == "concurrence_missing"

    deputy = desk.admin.enroll("deputy", desk.cast.agency)
    named = {"commander": desk.seat_of(desk.first), "person": deputy.person}
    desk.first.post("approval-delegations/", **named)
    assert release.refuses("approve", deputy, version=1) == "approval_required"
    assert release.approve(desk.first).do("publish")["status"] == "published"
    assert desk.first.post(f"{aims}adopt/")["status"] == "in_effect"


def test_someone_outside_the_incident_is_answered_with_only_the_wording(desk):
    give_authority(desk)
    manager = eoc_member(desk, desk.counties[1])
    desk.first.post(f"incidents/{desk.id}/restrict/", reason="Crime scene")
    notice = desk.evacuation(**IN_DOGWOOD)
    version = notice.edit(topics=["Cause"])["version"]
    notice.do("submit")
    inside = notice.do("approve", desk.first, version=version)
    assert (inside["incident"], inside["uncleared"]) == (desk.id, ["Cause"])
    replies = [
        notice.do("request-changes", manager, version=version, comment="Wait."),
        notice.do("approve", manager, version=version),
    ]
    for commander in (desk.first, desk.second):
        notice.do("clear-topics", commander, version=version, topics=["Cause"])
        notice.do("approve", commander, version=version)
    notice.do("publish")
    replies.append(notice.do("retract", desk.admin, reason="Wrong side"))
    for reply in replies:
        assert reply["title"] == inside["title"]
        assert [
            each for each in [desk.id, "Cause", *inside["awaiting"]] if each in str(reply)
        ] == []


def test_a_manager_opens_the_attachments_of_only_what_they_must_decide(desk):
    give_authority(desk)
    manager, notice = eoc_member(desk, desk.counties[1]), desk.evacuation(**IN_DOGWOOD)
    staff = eoc_member(desk, desk.counties[1], "staff", "staff")
    file = {"title": "Map", "content": b64encode(blank_pdf()).decode()}
    enclosed, other = (desk.add("attachments", **file) for _ in range(2))

    def opens(caller, attachment):
        return caller.send("GET", f"attachments/{attachment}/content/").status_code == 200

    notice.do("enclose", attachment=enclosed)
    assert not opens(manager, enclosed)
    notice.do("submit")
    assert opens(manager, enclosed)
    assert (opens(manager, other), opens(staff, enclosed)) == (False, False)
    assert manager.send("GET", f"attachments/{enclosed}/").status_code == 404
    notice.do("discard")
    assert not opens(manager, enclosed)
