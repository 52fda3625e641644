def test_not_on_scene(start):
    fire = start()
    chief = fire.person("Chief 1")
    offer = {"commander": fire.commander["id"], "person": chief}
    assert fire.dispatch.refused("command-transfers/", **offer) == "not_on_scene"
    car = fire.do("order-resource", name="Car 1", leader="Chief 1")["id"]
    assert fire.dispatch.refused("command-transfers/", **offer) == "not_on_scene"
    fire.act("check-ins", car, "arrive")
    transfer = fire.dispatch.post("command-transfers/", **offer)["id"]
    fire.act("command-transfers", transfer, "brief", briefing={"objectives": "None yet"})
    fire.act("check-ins", car, "release")
    assert fire.refuses_to("command-transfers", transfer, "accept") == "not_on_scene"


def test_briefing_incomplete(start, cast):
    fire = start("command-team")
    fire.order(fire.unit("Engine 1"), "Fire attack", place="Floor 2")
    offer = fire.offer(cast.member.person)
    assert "Engine 1 (Fire attack, Floor 2)" in offer["briefing"]["deployment"]
    step = ("command-transfers", offer["id"])
    assert fire.refuses_to(*step, "accept", cast.member) == "briefing_incomplete"
    assert fire.refuses_to(*step, "brief") == "briefing_incomplete"
    assert fire.refuses_to(*step, "brief", waived_because="No time") == "briefing_incomplete"
    fire.act(*step, "brief", cast.commander, briefing={"needs": "One more truck"})
    assert fire.commander["person"] == cast.commander.person

    fire.act(*step, "accept", cast.member, next_position="safety_officer")
    old, new = fire.all("commanders")
    assert (new["person"], new["started_at"]) == (cast.member.person, old["ended_at"])
    assert fire.board["appointments"][0]["person"] == cast.commander.person
    assert fire.refuses_to(*step, "announce", cast.commander) == "forbidden"
    assert fire.act(*step, "announce", cast.member)["status"] == "announced"


def test_pass_not_allowed(start):
    never = start()
    assert (
        never.refuses_to("commanders", never.commander["id"], "pass-command") == "pass_not_allowed"
    )

    fire = start("county")
    passer = fire.commander
    fire.act("commanders", passer["id"], "pass-command")
    assert fire.commander == passer
    fire.unit("Engine 2", leader="Captain 2")
    assert fire.commander["name"] == "Captain 2"
    assert fire.refuses_to("commanders", fire.commander["id"], "pass-command") == "pass_not_allowed"


def test_transfer_limit(start):
    fire = start("regional")
    fire.transfer(fire.person("Captain 2", "officer"))
    fire.transfer(fire.person("Chief 1", "chief"))
    fire.transfer(fire.person("Captain 3", "officer"))
    assert "transfer_limit" not in fire.advisories
    fire.transfer(fire.person("Captain 4", "officer"))
    assert "transfer_limit" in fire.advisories


def test_command_does_not_pass_to_a_utilitys_van(start):
    fire = start("county")
    fire.act("commanders", fire.commander["id"], "pass-command")
    fire.unit("Gas van", kind="other", agency_name="Valley Gas", leader="Meter reader")
    assert fire.commander["name"] == "commander"
    fire.unit("Engine 2", leader="Captain 2")
    assert fire.commander["name"] == "Captain 2"
