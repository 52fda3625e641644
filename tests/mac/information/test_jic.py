import pytest

from tests.support.client import from_now


def test_each_agency_at_work_should_have_someone_in_the_center(desk):
    assert "jic_agency_missing" not in desk.advisories
    jic = desk.open_jic()
    assert "jic_agency_missing" in desk.advisories
    member = desk.pio.post("jic-members/", jic=jic, name="Birch PIO", agency=desk.cast.other_agency)
    assert "jic_agency_missing" not in desk.advisories
    desk.pio.post(f"jic-members/{member['id']}/end/")
    assert "jic_agency_missing" in desk.advisories


def test_under_unified_command_other_agencies_supply_assistants(desk):
    post = {"position": "public_information_officer", "name": "B", "agency": desk.cast.other_agency}
    assert desk.second.refused("appointments/", incident=desk.id, **post) == "one_pio"
    desk.add("appointments", desk.second, capacity="assistant", **post)


def test_a_member_drafts_at_any_site_and_only_a_lead_publishes(desk):
    jic, writer = desk.open_jic(), desk.admin.enroll("writer", desk.cast.other_agency)
    site = desk.pio.post("jic-sites/", jic=jic, name="School")["id"]
    member = desk.pio.post("jic-members/", jic=jic, person=writer.person, site=site)["id"]
    release = desk.draft()
    writer.patch(release.path, body="Stay off Mill Road.")
    assert release.approve().refuses("publish", writer) == "forbidden"
    desk.pio.post(f"jic-sites/{site}/end/")
    assert desk.pio.patch(f"jic-members/{member}/", role="lead")["site"] is None
    assert release.do("publish", writer)["status"] == "published"


def test_a_center_serves_an_area_commands_incidents_as_they_come(cast):
    admin = cast.admin
    area = admin.post("area-commands/", name="Basin", incidents=[cast.incident])["id"]
    jic = admin.post("jics/", name="Basin JIC")["id"]
    admin.post(f"jics/{jic}/serve-area-command/", area_command=area)
    later = admin.post("incidents/", name="Quarry", agency=cast.agency)["id"]
    admin.post(f"area-commands/{area}/add-incident/", incident=later)
    served = admin.all(f"jic-incidents/?jic={jic}")
    assert {each["incident"] for each in served} == {cast.incident, later}


def test_an_inquiry_is_overdue_until_it_is_answered_and_never_with_a_draft(desk):
    jic, release = desk.open_jic(), desk.draft()
    asked = {"outlet": "Radio", "question": "Which roads?", "due_at": from_now(hours=1)}
    inquiry = desk.pio.post("media-inquiries/", jic=jic, **asked)
    assert inquiry["owner"] == desk.pio.person
    desk.wait(minutes=59)
    assert desk.pio.advisories(jic) == []
    desk.wait(minutes=2)
    assert desk.pio.advisories(jic) == ["inquiry_overdue"]
    answer = f"media-inquiries/{inquiry['id']}/answer/"
    assert desk.pio.refused(answer, release=release.id) == "not_published"
    desk.pio.post(answer, answer="Mill Road")
    assert desk.pio.post(answer, release=release.publish().id)["answer"] == "Mill Road"
    assert desk.pio.advisories(jic) == []


def test_a_rumor_is_tied_to_the_release_that_answers_it(desk):
    rumour = desk.pio.post("rumours/", jic=desk.open_jic(), text="The dam has gone.")["id"]
    release = desk.draft()
    desk.pio.patch(f"rumours/{rumour}/", release=release.id)
    assert [each["id"] for each in desk.first.all(f"rumours/?release={release.id}")] == [rumour]


def test_a_center_stands_down_and_frees_its_incidents(desk):
    jic, writer = desk.open_jic(), desk.admin.enroll("writer", desk.cast.other_agency)
    desk.pio.post("jic-members/", jic=jic, person=writer.person)
    desk.pio.post("jic-sites/", jic=jic, name="School")
    briefing = desk.pio.post("meetings/", scope=jic, title="Media", starts_at=from_now(hours=2))
    inquiry = writer.post("media-inquiries/", jic=jic, outlet="Radio", question="Which roads?")
    release = desk.draft()
    assert writer.refused(f"jics/{jic}/stand-down/") == "forbidden"

    assert desk.pio.post(f"jics/{jic}/stand-down/", reason="Contained")["ended_at"]

    for route in ["jic-members", "jic-sites", "jic-incidents"]:
        assert {bool(each["ended_at"]) for each in desk.pio.all(f"{route}/?jic={jic}")} == {True}
    assert desk.pio.get(f"meetings/{briefing['id']}/")["cancelled_at"]
    assert writer.send("PATCH", release.path, {"body": "Go home."}).status_code in {403, 404}
    writer.post(f"media-inquiries/{inquiry['id']}/answer/", answer="All are open")
    for path, body in [
        (f"jics/{jic}/stand-down/", {}),
        (f"jics/{jic}/add-incident/", {"incident": desk.id}),
        ("jic-members/", {"jic": jic, "person": writer.person}),
        ("jic-sites/", {"jic": jic, "name": "Library"}),
    ]:
        assert desk.pio.refused(path, **body) == "already_ended"
    assert release.approve().do("publish")["status"] == "published"
    desk.open_jic()


def test_a_center_that_stood_down_reopens_with_its_members_and_incidents(desk):
    jic = desk.open_jic()
    for name in ["Stayed", "Left"]:
        last = desk.pio.post("jic-members/", jic=jic, name=name, agency=desk.cast.other_agency)
    desk.pio.post(f"jic-members/{last['id']}/end/")
    assert desk.pio.refused(f"jics/{jic}/reopen/", reason="Flare-up") == "already_open"
    desk.pio.post(f"jics/{jic}/stand-down/")

    assert desk.pio.post(f"jics/{jic}/reopen/", reason="Flare-up")["ended_at"] is None

    members = [each for each in desk.pio.all(f"jic-members/?jic={jic}") if not each["ended_at"]]
    assert {each["name"]: each["role"] for each in members} == {
        "member": "lead",
        "Stayed": "member",
    }
    served = desk.pio.all(f"jic-incidents/?jic={jic}")
    assert [each["incident"] for each in served if not each["ended_at"]] == [desk.id]


@pytest.mark.parametrize(
    "way_out",
    [
        "jics/{jic}/stand-down/",
        "jics/{jic}/stop-serving-area-command/",
        "area-commands/{area}/stand-down/",
    ],
)
def test_a_center_stops_serving_an_area_command(cast, way_out):
    admin = cast.admin
    area = admin.post("area-commands/", name="Basin")["id"]
    jic = admin.post("jics/", name="Basin JIC")["id"]
    admin.post(f"jics/{jic}/serve-area-command/", area_command=area)
    admin.post(way_out.format(jic=jic, area=area))
    assert admin.get(f"jics/{jic}/")["area_command"] is None


def test_the_page_offers_standing_down_and_then_reopening(desk, signed_in):
    jic, browser = desk.open_jic(), signed_in("member")
    assert "stand-down-jic" in browser.get(f"/jics/{jic}/").text
    desk.pio.post(f"jics/{jic}/stand-down/")
    page = browser.get(f"/jics/{jic}/").text
    assert ("reopen-jic" in page, "add-jic-member" in page) == (True, False)
    assert "Stood down" in browser.get("/jic/").text


def test_a_commander_who_opens_a_center_is_told_to_choose_an_incident(cast):
    refusal = cast.commander.send("POST", "jics/", {"name": "Ridge JIC"}).json()
    assert "choose one of your own incidents" in refusal["next_step"]
    cast.commander.post("jics/", name="Ridge JIC", incidents=[cast.incident])
