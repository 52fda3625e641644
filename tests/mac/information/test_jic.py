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
