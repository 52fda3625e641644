def test_anyone_on_the_incident_sends_a_mayday_and_it_says_where_they_are(start, cast):
    fire = start()
    unit = fire.unit("Engine 1", crew=["Captain", "member"])
    fire.enter(unit, place="Basement")
    mayday = fire.get("emergencies", fire.add("emergencies", cast.member, kind="mayday"))
    assert (mayday["check_in"], mayday["place"]) == (unit, "Basement")

    fire.act("emergencies", mayday["id"], "acknowledge", cast.commander)
    fire.answer(check_in=unit)
    assert fire.get("emergencies", mayday["id"])["ended_at"] is None
    end = ("emergencies", mayday["id"], "end")
    assert fire.refuses_to(*end, cast.member, reason="I am out") == "forbidden"
    assert fire.act(*end, cast.commander, reason="Rescued")["ended_at"]


def test_only_safety_and_command_stop_work_and_command_is_told(start, cast):
    fire = start()
    assert fire.refuses_to_add("emergencies", cast.member, kind="stop_work") == "forbidden"
    fire.add("appointments", position="safety_officer", person=cast.member.person)
    stop = fire.get("emergencies", fire.add("emergencies", cast.member, kind="stop_work"))
    assert [each["person"] for each in stop["awaiting"]] == [cast.commander.person]


def test_nothing_ends_before_anyone_has_heard_it(start, cast):
    fire = start()
    for kind in ["emergency_traffic", "retreat"]:
        sent = fire.add("emergencies", cast.commander, kind=kind)
        assert fire.get("emergencies", sent)["ended_at"] is None
        assert fire.act("emergencies", sent, "acknowledge")["ended_at"]


def test_a_new_commander_must_acknowledge_too(start, cast):
    fire = start()
    mayday = fire.add("emergencies", cast.commander, kind="mayday")
    lost = {"reason": "Command is the one who is trapped", "has_arrived": True}
    fire.act("commanders", fire.commander["id"], "assume", cast.member, **lost)
    assert [each["name"] for each in fire.get("emergencies", mayday)["awaiting"]] == ["member"]


def test_a_neighbor_cannot_seize_command(start, cast):
    fire = start()
    fire.add("participations", agency=cast.other_agency)
    seizure = {"reason": "I know better", "has_arrived": True}
    seat = fire.commander["id"]
    assert fire.refuses_to("commanders", seat, "assume", cast.outsider, **seizure) == "forbidden"
    assert cast.outsider.refused("command-transfers/", commander=seat) == "forbidden"


def test_a_crew_answers_for_itself_and_not_for_another_agencys(start, cast):
    fire = start()
    theirs, ours = fire.unit("Engine 70", agency=cast.other_agency), fire.unit("Engine 1")
    roll_call = fire.add("roll-calls")
    fire.answer(cast.outsider, check_in=theirs)
    assert fire.refuses_to("roll-calls", roll_call, "answer", cast.outsider, check_in=ours) == (
        "forbidden"
    )


def test_emergency_unacknowledged(start, cast):
    fire = start()
    roof = fire.element("division_supervisor", "Roof", leader_name="Captain 7")
    fire.element("division_supervisor", "Basement", leader_name="Captain 8")
    sent = fire.add("emergencies", cast.member, kind="emergency_traffic", element=roof)
    fire.act("emergencies", sent, "acknowledge", cast.commander)
    assert "emergency_unacknowledged" not in fire.advisories
    fire.wait(2)
    assert fire.advisories["emergency_unacknowledged"].endswith("acknowledged by Captain 7.")
    [silent] = fire.get("emergencies", sent)["awaiting"]
    assert fire.act("emergencies", sent, "acknowledge", on_behalf_of=silent["person"])["ended_at"]
    assert "emergency_unacknowledged" not in fire.advisories
