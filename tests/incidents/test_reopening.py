import pytest

pytestmark = pytest.mark.slow

EVERYTHING = ["command", "area_command", "requests"]


@pytest.fixture
def closed(start, cast):
    """An incident that closed under a unified command and an area command, with a request open."""
    fire = start()
    fire.add("participations", agency=cast.other_agency, role="jurisdictional")
    fire.add("commanders", person=cast.outsider.person)
    fire.area = cast.admin.post("area-commands/", name="Basin", incidents=[fire.id])["id"]
    unwanted = fire.add("resource-requests", kind="dozer")
    fire.act("resource-requests", unwanted, "cancel", reason="incident closed")
    fire.request = fire.add("resource-requests", kind="engine", quantity=3)
    fire.unit("Engine 1", order_number="R-2")
    fire.do("close", release_all=True)
    return fire


def restored(fire):
    found = {
        "command": fire.board["commanders"],
        "area_command": [each for each in fire.all("area-incidents") if not each["ended_at"]],
        "requests": [each for each in fire.all("resource-requests") if each["outstanding"]],
    }
    return [name for name, records in found.items() if records]


@pytest.mark.parametrize("choice", [[], *([each] for each in EVERYTHING)], ids=str)
def test_reopening_restores_only_what_is_chosen(closed, choice):
    closed.do("reopen", reason="Rekindle", restore=choice)
    assert restored(closed) == choice


def test_everything_comes_back_as_it_was(closed, cast, signed_in):
    form = signed_in("commander").get(f"/forms/reopen-incident/{closed.id}/").text
    for offer in ["commander and outsider", "Basin", "R-2: 3 engines"]:
        assert offer in form
    assert closed.refuses("reopen", reason="Rekindle", restore=["units"]) == "invalid_choice"

    closed.do("reopen", cast.commander, reason="Rekindle", restore=EVERYTHING[::-1])

    command = closed.board["command"]
    assert (command["is_unified"], command["post"]) == (True, "Lot")
    assert [each["name"] for each in closed.board["commanders"]] == ["commander", "outsider"]
    unwanted, request = sorted(closed.all("resource-requests"), key=lambda each: each["number"])
    assert unwanted["status"] == "cancelled"
    assert (request["status"], request["outstanding"]) == ("partly_filled", 2)
    assert (request["handled_by"], request["reason"]) == (f"area_command:{closed.area}", "")


def test_a_named_commander_takes_their_own_agencys_seat(closed, cast):
    closed.do("reopen", reason="Rekindle", person=cast.member.person, restore=["command"])
    assert {each["name"] for each in closed.board["commanders"]} == {"member", "outsider"}


def test_only_what_the_latest_closing_ended_comes_back(closed):
    closed.do("reopen", reason="Paperwork")
    closed.do("close")
    closed.do("reopen", reason="Rekindle", restore=["area_command", "requests"])
    assert restored(closed) == []


def test_what_has_since_gone_does_not_block_reopening(closed, cast):
    cast.admin.post(f"area-commands/{closed.area}/stand-down/")
    cast.admin.patch(f"people/{cast.outsider.person}/", is_active=False)
    closed.do("reopen", reason="Rekindle", restore=EVERYTHING)
    assert restored(closed) == ["command", "requests"]
    assert [each["name"] for each in closed.board["commanders"]] == ["commander"]
