import pytest

ORGANIZING = {"position_unfilled", "command_post_missing", "mobile_command_overdue", "rit_missing"}


def work_a_car_fire(start, cast, profile="nims", mode="mobile"):
    fire = start(profile, command=False, kind="vehicle_fire")
    size_up = {"unit": "Engine 1", "conditions": "fully_involved", "mode": mode}
    fire.add("initial-reports", cast.commander, **size_up)
    [first] = [each["id"] for each in fire.board["check_ins"]]
    for unit in [first, *fire.units(2, agency=cast.other_agency)]:
        fire.order(unit, "Attack")
    fire.enter(first)
    fire.wait(15)
    return fire


@pytest.mark.parametrize(
    ("profile", "mode"),
    [("nims", "mobile"), ("graded-levels", "combat"), ("regional", "attacking")],
)
def test_a_three_unit_car_fire_raises_no_warnings(start, cast, profile, mode):
    fire = work_a_car_fire(start, cast, profile, mode)
    fire.unit("Battalion 1", kind="command_vehicle")
    fire.add("participations", agency_name="Highway Patrol", role="jurisdictional")
    assert cast.admin.all(f"advisories/?scope={fire.id}") == []


@pytest.mark.parametrize(
    "grow",
    [
        lambda fire: fire.units(1),
        lambda fire: fire.do("set-alarm", alarm=2),
        lambda fire: fire.dispatch.patch(f"commands/{fire.command}/", is_life_hazard=True),
        lambda fire: fire.dispatch.patch(f"incidents/{fire.id}/", kind="structure_fire"),
    ],
    ids=["fourth unit", "second alarm", "life hazard", "structure"],
)
def test_a_car_fire_that_grows_is_a_working_incident(start, cast, grow):
    fire = work_a_car_fire(start, cast)
    grow(fire)
    assert {*ORGANIZING, "no_representative"} <= fire.advisories.keys()
