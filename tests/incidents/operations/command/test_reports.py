import pytest


def test_progress_report_due(start):
    fire = start("regional")
    fire.units(3)
    fire.wait(9)
    assert "progress_report_due" not in fire.advisories
    fire.wait(2)
    assert "progress_report_due" in fire.advisories
    fire.add("progress-reports", tactics="Two lines in")
    assert "progress_report_due" not in fire.advisories
    fire.add("benchmarks", kind="under_control")
    fire.wait(30)
    assert "progress_report_due" not in fire.advisories


def test_primary_search_overdue(start):
    searched, late, lost = (start(kind="structure_fire") for _ in range(3))
    grass = start(kind="wildland_fire")
    searched.add("progress-reports", search="Under way on floor 2")
    lost.add("initial-reports", unit="Engine 1", conditions="fully_involved")
    late.wait(11)
    overdue = [
        "primary_search_overdue" in each.advisories for each in (searched, late, lost, grass)
    ]
    assert overdue == [False, True, False, False]
    late.add("benchmarks", kind="primary_all_clear")
    assert "primary_search_overdue" not in late.advisories


def test_a_dispatchers_initial_report_never_gives_the_dispatcher_command(start):
    fire = start(command=False)
    fire.add("initial-reports", unit="Engine 1")
    assert (fire.board["command"], "command_not_established" in fire.advisories) == (None, True)
    assert [(each["name"], each["crew"]) for each in fire.board["check_ins"]] == [("Engine 1", [])]


def test_a_recorded_initial_report_gives_command_to_the_units_known_officer(start):
    fire = start(command=False)
    fire.unit("Engine 1", crew=["Captain Ortiz", "Driver"])
    fire.add("initial-reports", unit="engine 1", strategy="offensive")
    assert fire.commander["name"] == "Captain Ortiz"
    assert len(fire.board["check_ins"]) == 1


def test_a_dispatcher_must_say_who_takes_command(start):
    fire, vacant = start("county"), start(command=False)
    seat, arrived = fire.commander["id"], {"has_arrived": True}
    assert vacant.refuses("establish-command", unit="Engine 1") == "required"
    assert fire.refuses_to("commanders", seat, "assume", reason="Lost", **arrived) == "required"
    assert fire.dispatch.refused("command-transfers/", commander=seat, **arrived) == "required"
    passed = fire.act("commanders", seat, "pass-command")["id"]
    assert fire.refuses_to("command-transfers", passed, "accept") == "required"

    vacant.do("establish-command", person=fire.dispatch.person)
    assert vacant.commander["name"] == "dispatcher"


def test_a_dispatcher_who_rides_a_unit_can_take_command(start):
    fire = start(command=False)
    fire.unit("Engine 1", crew=["dispatcher", "Driver"])
    fire.add("initial-reports", unit="Engine 1")
    assert fire.commander["name"] == "dispatcher"


@pytest.mark.parametrize("of_macs", [False, True])
def test_an_administrator_who_records_a_units_report_does_not_take_command(start, cast, of_macs):
    fire = start(command=False)
    clerk = cast.admin if of_macs else cast.admin.enroll("clerk", cast.agency, role="administrator")
    fire.add("initial-reports", clerk, unit="Engine 1")
    assert (fire.board["command"], "command_not_established" in fire.advisories) == (None, True)


def test_an_administrator_who_reports_from_their_own_unit_takes_command(start, cast):
    fire, chief = start(command=False), cast.outsider
    fire.add("participations", agency=cast.other_agency, role="assisting")
    car = chief.post("resources/", agency=cast.other_agency, name="Car 1")["id"]
    chief.post("crew-members/", resource=car, person=chief.person)
    fire.add("initial-reports", chief, unit="Car 1")
    assert fire.commander["name"] == "outsider"
