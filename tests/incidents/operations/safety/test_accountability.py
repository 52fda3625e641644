"""Nobody who is missing is forgotten, and "all accounted for" is never said falsely."""

import pytest

from tests.support.client import from_now


class Inside:
    """Two crews of one division are in the hazard zone. The member rides Engine 1."""

    def __init__(self, fire):
        self.fire = fire
        self.division = fire.element("division_supervisor", "2")
        self.first = fire.unit("Engine 1", crew=["Captain", "member"], element=self.division)
        self.second = fire.unit("Engine 2", element=self.division)
        self.entries = [fire.enter(unit, place="Floor 2") for unit in (self.first, self.second)]
        fire.wait(3)

    @property
    def missing(self):
        return [each["name"] for each in self.fire.board["missing_persons"]]

    def come_out(self):
        for entry in self.entries:
            self.fire.act("zone-entries", entry, "end")

    def stands(self, emergency):
        return self.fire.get("emergencies", emergency)["ended_at"] is None


@pytest.fixture
def fire(start):
    return start()


@pytest.fixture
def inside(fire):
    return Inside(fire)


def test_only_word_that_they_are_found_clears_the_missing(fire, inside):
    roll_call = fire.add("roll-calls")
    fire.answer(check_in=inside.first, missing=["captain"])
    fire.answer(check_in=inside.first)
    fire.answer(element=inside.division)
    fire.act("roll-calls", roll_call, "abandon", reason="No time")
    assert "Captain of Engine 1" in fire.advisories["par_due"]
    fire.add("emergencies", kind="evacuation")
    assert [each["name"] for each in fire.answer(element=inside.division)["missing"]] == ["Captain"]
    inside.come_out()
    assert fire.refuses_to("check-ins", inside.first, "release") == "not_accounted_for"
    assert fire.refuses("close", release_all=True) == "cannot_terminate"

    late = fire.unit("Engine 9")
    fire.answer(check_in=inside.first)
    fire.find_everyone()
    assert fire.answer(fire.cast.commander, check_in=late)["outcome"] == "complete"


def test_they_are_found_by_those_who_could_know(fire, inside, cast):
    at_the_station = cast.admin.enroll("clerk", cast.agency)
    fire.act("check-ins", inside.first, "report-missing", missing=["Captain"])
    found = ("missing-persons", fire.board["missing_persons"][0]["id"], "found")
    assert fire.refuses_to(*found, at_the_station) == "forbidden"
    assert fire.refuses_to(*found, occurred_at=from_now(minutes=-2)) == "out_of_order"
    assert fire.act(*found, cast.member)["ended_at"]


@pytest.mark.parametrize("meanwhile", ["completed", "restarted", "closed"])
def test_a_report_of_someone_missing_is_never_too_late(fire, inside, cast, meanwhile):
    roll_call, spoken_at = fire.add("roll-calls"), from_now()
    fire.wait(1)
    if meanwhile == "restarted":
        fire.add("emergencies", kind="evacuation")
    else:
        fire.answer(cast.commander, element=inside.division)
    if meanwhile == "closed":
        inside.come_out()
        fire.do("close", release_all=True)
    said = {"check_in": inside.first, "missing": ["Captain"], "occurred_at": spoken_at}
    assert fire.act("roll-calls", roll_call, "answer", cast.member, **said)["ended_at"] is None
    assert "MISSING: Captain" in fire.advisories["par_due"]


def test_head_counts_lose_nobody_and_count_nobody_twice(fire, inside):
    uncounted = fire.unit("Engine 3", personnel=None)
    for _ in range(2):
        fire.act("check-ins", inside.second, "report-missing", missing=["Unknown", "Unknown"])
        fire.act("check-ins", inside.first, "report-missing", missing=["captain", "Captain"])
    fire.answer(check_in=uncounted, present=0)
    assert inside.missing == ["Unknown", "Unknown", "Captain", *["Someone not named"] * 2]


def test_a_supervisors_word_covers_neither_a_mayday_nor_a_later_arrival(fire, inside, cast):
    fire.add("emergencies", cast.member, kind="mayday")
    spoken_at = from_now()
    fire.wait(1)
    fire.unit("Engine 3", element=inside.division)
    fire.answer_for_post_holders()
    assert fire.answer(element=inside.division, occurred_at=spoken_at)["unanswered"] == 2


def test_no_unit_answers_for_a_mayday_from_no_known_unit(fire, inside, cast):
    mayday = fire.add("emergencies", cast.commander, kind="mayday")
    assert fire.answer(cast.commander, element=inside.division)["outcome"] == ""
    fire.act("emergencies", mayday, "end", reason="A civilian's radio")
    assert fire.board["roll_call"] is None


def test_a_release_is_no_answer(fire):
    held, silent = fire.units(2)
    fire.add("emergencies", kind="evacuation")
    fire.answer(check_in=held)
    assert fire.refuses("release-all-except", hold=[held]) == "not_accounted_for"
    fire.answer(check_in=silent)
    fire.do("release-all-except", hold=[held])


@pytest.mark.parametrize("last", [0, 1, 2])
def test_an_evacuation_ends_when_all_have_answered_come_out_and_heard(fire, inside, cast, last):
    sent = fire.add("emergencies", kind="evacuation")
    steps = [
        lambda: fire.answer(cast.commander, element=inside.division),
        inside.come_out,
        lambda: fire.act("emergencies", sent, "acknowledge", cast.commander),
    ]
    for step in [*steps[:last], *steps[last + 1 :], steps[last]]:
        assert inside.stands(sent)
        step()
    assert not inside.stands(sent)


def test_a_crew_with_no_supervisor_must_acknowledge_for_itself(fire, cast):
    fire.enter(fire.unit("Engine 1", crew=["member", "Nozzle"]))
    sent = fire.add("emergencies", cast.commander, kind="stop_work")
    assert fire.act("emergencies", sent, "acknowledge")["ended_at"] is None
    assert fire.act("emergencies", sent, "acknowledge", cast.member)["ended_at"]


def test_a_merge_does_not_end_an_evacuation_on_another_roll_call(start, fire, inside, cast):
    true = start()
    true.add("roll-calls", cast.commander)
    sent = fire.add("emergencies", cast.commander, kind="evacuation")
    fire.act("roll-calls", fire.board["roll_call"]["id"], "abandon", reason="To merge")
    inside.come_out()
    fire.do("merge", into=true.id)
    assert true.board["roll_call"]["unanswered"] == 3
    assert inside.stands(sent)


def test_a_complex_passes_an_emergency_to_its_parts_and_waits_for_them(fire, inside, cast):
    whole = fire.do("form-complex", name="Mill Complex")["id"]

    def roll_call():
        return cast.admin.get(f"incidents/{whole}/board/")["roll_call"]

    cast.commander.post("emergencies/", incident=whole, kind="retreat")
    assert [each["kind"] for each in fire.board["emergencies"]] == ["retreat"]
    assert roll_call()["unanswered"] == 2
    fire.answer(element=inside.division)
    assert roll_call() is None
    mayday = cast.member.post("emergencies/", incident=whole, kind="mayday")
    assert (mayday["incident"], mayday["check_in"]) == (fire.id, inside.first)


def test_a_restricted_incident_keeps_its_crews_and_they_can_let_nobody_in(fire, inside, cast):
    fire.do("restrict", cast.commander, reason="A crime scene")
    fire.add("emergencies", cast.member, kind="mayday")
    assert fire.refuses_to_add("check-ins", cast.member, name="Engine 8") == "forbidden"


def test_a_mayday_is_not_refused_for_a_detail(start, fire, cast):
    true, division = start(), fire.element("division_supervisor", "Roof")
    fire.do("merge", into=true.id)
    true.do("close")
    sent = fire.add("emergencies", kind="mayday", element=division, occurred_at=from_now(hours=1))
    [mayday] = true.board["emergencies"]
    assert (mayday["id"], mayday["place"]) == (sent, "Roof Division")


def test_others_add_to_a_mayday_and_erase_nothing(fire, inside, cast):
    sent = fire.add("emergencies", cast.member, kind="mayday", message="Trapped")
    clerk = cast.admin.enroll("clerk", cast.agency)
    after = clerk.patch(f"emergencies/{sent}/", message="Low air", place="", check_in=None)
    assert [after[name] for name in ("message", "place", "check_in")] == [
        "Trapped; Low air",
        "Floor 2",
        inside.first,
    ]


def test_a_commander_outside_is_not_taken_for_the_one_in_trouble(fire, cast):
    fire.unit("Engine 1", crew=["commander", "Driver"])
    relayed = fire.add("emergencies", cast.commander, kind="mayday", message="Ladder 2, man down")
    assert fire.get("emergencies", relayed)["check_in"] is None


def test_going_defensive_from_no_stated_strategy_calls_the_roll(fire, inside):
    declared = fire.act("commands", fire.command, "set-strategy", strategy="defensive")
    assert (declared["strategy"], fire.board["roll_call"]["cause"]) == ("transition", "defensive")


def test_a_routine_roll_call_that_is_not_answered_is_flagged(fire, inside):
    fire.add("roll-calls")
    fire.wait(4)
    assert "par_due" not in fire.advisories
    fire.wait(2)
    assert "has not accounted for everyone" in fire.advisories["par_due"]


def test_the_last_assignment_is_not_a_place_that_the_crew_has_left(fire, inside):
    inside.come_out()
    fire.order(inside.first, "Vent", place="Roof")
    [missing] = fire.act("check-ins", inside.first, "report-missing", missing=["Captain"])[
        "missing"
    ]
    assert missing["assignment"] == "Division 2, Vent, Roof"
