import pytest

from tests.support.client import from_now
from tests.support.information import BLANKS, DRAWN, ON_PHONES, Draft

SPANISH = {"language": "es", "title": "Calles cerradas", "body": "No se acerque."}


def test_every_commander_approves_before_it_goes_out(desk):
    release = desk.draft()
    assert release.refuses("publish") == "approval_required"
    assert release.refuses("approve", version=1) == "forbidden"
    release.approve(desk.first)
    assert release["awaiting"] == [desk.seat_of(desk.second)]
    assert release.refuses("publish") == "approval_required"
    assert release.approve(desk.second).do("publish")["status"] == "published"


@pytest.mark.parametrize(
    "edit",
    [
        lambda release: release.edit(body="Leave now."),
        lambda release: release.edit(kind="advisory"),
        lambda release: release.do("translate", **SPANISH | {"language": "fr"}),
        lambda release: release.do("remove-translation", language="es"),
        lambda release: release.do("set-alert", event="EVI", hours=1),
        lambda release: release.do("remove-alert"),
    ],
)
def test_any_edit_voids_approval(desk, edit):
    release = desk.evacuation().approve()
    read = release["version"]
    assert edit(release)["status"] == "draft"
    assert release.refuses("publish") == "approval_required"
    assert release.refuses("approve", desk.first, version=read) == "version_changed"


def test_saving_the_same_words_and_commenting_void_nothing(desk):
    release = desk.draft().approve()
    release.edit(body="Stay away.")
    desk.first.post("release-comments/", release=release.id, text="Good.")
    assert release.do("publish", version=1)["status"] == "published"


def test_an_approval_lapses_when_its_commander_hands_over(desk):
    release = desk.draft().approve()
    relief = desk.admin.enroll("relief", desk.cast.agency)
    handing = {"commander": desk.seat_of(desk.first), "person": relief.person, "has_arrived": True}
    offer = desk.first.post("command-transfers/", **handing)
    transfer = f"command-transfers/{offer['id']}/"
    desk.first.post(f"{transfer}brief/", briefing=dict.fromkeys(offer["briefing"], "As it stands"))
    relief.post(f"{transfer}accept/")
    relief.post(f"{transfer}announce/")

    assert release.refuses("publish") == "approval_required"
    assert release.refuses("approve", desk.first, version=1) in {"forbidden", "not_found"}
    assert release.approve(relief).do("publish")["status"] == "published"


def test_a_member_who_joins_after_approval_must_approve_too(desk):
    release = desk.draft().approve()
    sheriff = desk.admin.post("agencies/", name="Sheriff", code="S")["id"]
    third = desk.admin.enroll("third", sheriff)
    desk.add("participations", agency=sheriff, role="jurisdictional")
    seat = desk.add("commanders", person=third.person)
    assert (release["status"], release["awaiting"]) == ("submitted", [seat])
    assert release.refuses("publish") == "approval_required"
    assert release.approve(third).do("publish")["status"] == "published"


def test_a_verbal_approval_needs_a_named_recorder_who_is_not_the_author(desk):
    release, aide = desk.draft().approve(desk.second), desk.admin.enroll("aide", desk.cast.agency)
    verbal = {"version": 1, "on_behalf_of": desk.first.person}
    assert release.refuses("approve", desk.admin, **verbal) == "forbidden"
    for each in [desk.pio, aide]:
        desk.first.post("recorders/", commander=desk.seat_of(desk.first), account=each.account)
    assert release.refuses("approve", desk.pio, **verbal) == "own_text"
    assert release.do("approve", aide, **verbal)["status"] == "approved"


def test_a_commander_may_approve_their_own_text(desk):
    release = Draft(desk, desk.add("releases", title="Roads shut", body="Stay away."))
    assert release.approve()["status"] == "approved"


def delegate(desk, commander, to):
    named = {"commander": desk.seat_of(commander), "person": to.person}
    return commander.post("approval-delegations/", **named)["id"]


def test_a_delegate_approves_only_while_every_commander_names_them(desk):
    deputy, release = desk.admin.enroll("deputy", desk.cast.agency), desk.draft()
    for_another = {"commander": desk.seat_of(desk.second), "person": deputy.person}
    assert desk.first.refused("approval-delegations/", **for_another) == "forbidden"
    delegate(desk, desk.first, deputy)
    assert release.refuses("approve", deputy, version=1) == "not_found"
    last = delegate(desk, desk.second, deputy)
    assert release.approve(deputy)["status"] == "approved"

    desk.second.post(f"approval-delegations/{last}/end/")
    assert desk.draft().refuses("approve", deputy, version=1) == "not_found"


def test_a_delegate_neither_approves_their_own_text_nor_overrules_a_commander(desk):
    for each in [desk.first, desk.second]:
        delegate(desk, each, desk.pio)
    assert desk.draft().refuses("approve", version=1) == "own_text"
    copy = Draft(desk, desk.draft(is_template=True).do("use", desk.first)["id"])
    assert copy.refuses("approve", version=1) == "own_text"
    release = Draft(desk, desk.add("releases", title="Roads shut", body="Stay away."))
    release.do("request-changes", desk.second, version=1, comment="Which roads?")
    assert release.approve(desk.pio)["awaiting"] == [desk.seat_of(desk.second)]


@pytest.mark.parametrize(
    ("wording", "topic"),
    [
        ({"body": "It was CAUSED  BY a mower."}, "Cause"),
        ({"body": "La víctima vivía allí."}, "Victims' names"),
        ({"body": "A mower was seen there.", "topics": ["Cause"]}, "Cause"),
        ({"body": "The cause of the arson is unknown."}, "Cause"),
        ({"title": "Damage at Acme Chemical"}, "The plant"),
    ],
)
def test_a_restricted_topic_needs_each_commanders_separate_clearance(desk, wording, topic):
    desk.add("restricted-topics", name="The plant", words=["acme"])
    release = desk.draft(**wording).approve()
    assert release["uncleared"] == [topic]
    assert release.refuses("clear-topics", version=1, topics=[topic]) == "forbidden"
    for each in [desk.first, desk.second]:
        assert release.refuses("publish") == "sensitive_topic"
        release.do("clear-topics", each, version=1, topics=[topic])
    assert release.do("publish")["status"] == "published"


def test_a_clearance_is_for_one_version_and_a_later_restriction_holds_too(desk):
    release = desk.draft(body="Arson is likely at the mill.")
    for each in [desk.first, desk.second]:
        release.do("clear-topics", each, version=1, topics=["Cause"])
    assert release.edit(title="More")["uncleared"] == ["Cause"]
    release.edit(body="The cause is under investigation. Avoid the mill.")
    release.approve()
    topic = desk.add("restricted-topics", name="mill")
    assert release.refuses("publish") == "sensitive_topic"
    desk.first.post(f"restricted-topics/{topic}/end/")
    assert release.do("publish")["status"] == "published"


def test_a_release_goes_out_at_its_time_and_once(desk):
    release = desk.draft()
    assert release.refuses("schedule", publish_at=from_now(hours=1)) == "approval_required"
    release.approve().do("schedule", publish_at=from_now(hours=1))
    desk.wait(minutes=59)
    assert release["status"] == "approved"
    desk.wait(minutes=2)
    desk.wait(minutes=2)
    assert [each["type"] for each in desk.admin.all("events/")].count("release.published") == 1


@pytest.mark.parametrize(
    ("meanwhile", "why"),
    [
        (lambda desk, release: release.edit(body="Leave."), "still needs approval"),
        (lambda desk, release: desk.add("restricted-topics", name="roads"), "not cleared"),
        (lambda desk, release: desk.clock.shift(7200), "not running"),
        (
            lambda desk, release: desk.add(
                "appointments", position="public_information_officer", name="B", relieve_holder=True
            ),
            "no longer has permission to publish",
        ),
    ],
)
def test_everything_is_checked_again_at_the_set_time(desk, meanwhile, why):
    release = desk.draft().approve()
    release.do("schedule", publish_at=from_now(hours=1))
    meanwhile(desk, release)
    desk.wait(minutes=61)
    assert release["published_at"] is None
    assert why in release["held_because"]


def test_a_time_can_be_taken_back(desk):
    release = desk.draft().approve()
    release.do("schedule", publish_at=from_now(minutes=5))
    release.do("unschedule")
    desk.wait(minutes=6)
    assert release["status"] == "approved"


def test_a_life_safety_template_approved_in_advance_goes_out_in_one_step(desk):
    template = desk.draft(standard="evacuation_order", is_template=True)
    template.do("set-alert", event="EVI", **ON_PHONES | DRAWN)
    assert template.flaws["area_left_blank"]
    template.do("fill-in", values={"area": "Larch Hollow"})
    assert template.refuses("issue", version=3, values=BLANKS) == "approval_required"
    assert template.approve().refuses("publish") == "is_a_template"
    for values, code in [
        ({"route": "Mill Road"}, "release_not_ready"),
        (BLANKS | {"route": "x" * 90}, "release_not_ready"),
        (BLANKS | {"route": "the arson"}, "sensitive_topic"),
    ]:
        assert template.refuses("issue", version=3, values=values) == code
    assert len(desk.pio.all("releases/")) == 1

    notice = template.do("issue", version=3, values=BLANKS)
    assert (notice["status"], notice["title"]) == ("published", "Evacuation order for Larch Hollow")
    assert "Mill Fire pone su vida" in notice["translations"][0]["body"]
    assert len(desk.pio.all("alert-messages/")) == 1


def test_no_other_kind_is_approved_in_advance(desk):
    template = desk.draft(body="{{anything}}", is_template=True).approve()
    assert template.refuses("issue", version=1, values={"anything": "x"}) == "approval_required"
    draft = Draft(desk, template.do("use", values={"anything": "Roads are open."})["id"])
    assert draft["body"] == "Roads are open."
    assert draft.refuses("publish") == "approval_required"


def test_a_complex_shares_its_parts_restricted_topics_and_their_center(desk):
    jic, release = desk.open_jic(), desk.draft(body="The mill burned.")
    desk.add("restricted-topics", name="Jane Doe")
    whole = desk.first.post(f"incidents/{desk.id}/form-complex/", name="Basin")["id"]
    drafted = desk.pio.post("releases/", incident=whole, title="News", body="Jane Doe died.")
    assert drafted["uncleared"] == ["Jane Doe"]
    assert [each["jic"] for each in desk.pio.all(f"jic-incidents/?incident={whole}")] == [jic]
    desk.first.post("restricted-topics/", incident=whole, name="mill")
    assert release["uncleared"] == ["mill"]
