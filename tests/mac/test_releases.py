import pytest

from tests.cast import id_in


@pytest.fixture
def release(cast):
    return cast.add("releases", title="Roads shut", body="Stay away.")


def test_a_member_who_joins_after_approval_must_approve_too(cast, release):
    cast.commander.post(f"{release}approve/", version=1)
    second = cast.unify()
    assert cast.commander.get(release)["awaiting"] == [id_in(second)]
    assert cast.commander.refused(f"{release}publish/") == "approval_required"


def test_an_approval_names_the_version_that_was_read(cast, release):
    cast.commander.patch(release, body="Leave now.")
    assert cast.commander.refused(f"{release}approve/", version=1) == "version_changed"


def test_a_verbal_approval_needs_a_named_recorder_who_is_not_the_author(cast, release):
    verbal = {"version": 1, "on_behalf_of": cast.commander.person}
    assert cast.admin.refused(f"{release}approve/", **verbal) == "forbidden"
    [commander] = cast.commander.all("commanders/")
    cast.commander.post("recorders/", commander=commander["id"], account=cast.member.account)
    assert cast.member.post(f"{release}approve/", **verbal)["status"] == "approved"
    cast.add("appointments", position="public_information_officer", person=cast.member.person)
    cast.member.patch(release, body="Leave now.")
    assert cast.member.refused(f"{release}approve/", **verbal | {"version": 2}) == "own_text"


def test_the_public_sees_words_only_while_they_are_published(cast, release, client):
    assert client.get(f"/public/{release}").status_code == 404
    cast.commander.post(f"{release}approve/", version=1)
    cast.commander.post(f"{release}publish/")
    assert "Stay away." in client.get(f"/public/{release}").text
    assert cast.commander.send("PATCH", release, {"body": "Come back."}).status_code == 409
    cast.commander.post(f"{release}retract/", reason="Wrong road")
    page = client.get("/public/").text
    assert "Retracted" in page
    assert "Stay away." not in page


def test_an_exercise_stays_off_the_page_of_actual_releases(cast, client):
    drill = cast.member.post("incidents/", name="Drill", agency=cast.agency, nature="exercise")[
        "id"
    ]
    cast.member.post(f"incidents/{drill}/establish-command/")
    release = cast.member.post("releases/", incident=drill, title="Evacuate", body="Go.")["id"]
    cast.member.post(f"releases/{release}/approve/", version=1)
    cast.member.post(f"releases/{release}/publish/")
    assert "Evacuate" not in client.get("/public/").text
    assert "EXERCISE: Evacuate" in client.get("/public/exercise/").text
