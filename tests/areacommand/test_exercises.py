"""Whatever an exercise does with a unit, a person or a team, real incidents still have them."""

import pytest
from django.utils import timezone

from areacommand.allocation.optimizer.supply import read_units
from core.access.actor import COMMAND_LINE
from core.problems import Invalid
from incidents.base.incident.actions import update_incident
from incidents.base.incident.models import Incident
from incidents.operations.resources.check_ins.models import CheckIn
from tests.support.client import from_now


@pytest.fixture
def drill(basin):
    return basin.open("Drill", nature="exercise")


@pytest.mark.parametrize("ordered", [False, True])
def test_a_unit_and_its_crew_go_to_a_real_incident(basin, cast, drill, ordered):
    engine, post = basin.unit("Engine 9", kind="engine"), basin.dispatch.post
    cast.admin.post("crew-members/", resource=engine, person=cast.outsider.person)
    if ordered:
        post(f"incidents/{drill}/order-resource/", resource=engine)
    else:
        post("check-ins/", incident=drill, resource=engine)
    real = post("check-ins/", incident=basin.creek, resource=engine)
    assert [each["person"] for each in real["crew"]] == [cast.outsider.person]
    for other in [basin.mesa, basin.open("Second drill", nature="exercise")]:
        refusal = basin.dispatch.refused("check-ins/", incident=other, resource=engine)
        assert refusal == "already_checked_in"


def test_a_check_in_from_before_the_upgrade_holds_only_what_it_should(basin, drill):
    engine = {"resource": basin.unit("Engine 9")}
    for incident in [drill, basin.creek]:
        basin.dispatch.post("check-ins/", incident=incident, **engine)
        CheckIn.objects.update(is_exercise=None)
    assert (
        basin.dispatch.refused("check-ins/", incident=basin.mesa, **engine) == "already_checked_in"
    )


@pytest.mark.parametrize("in_drill", ["check-ins", "representatives"])
@pytest.mark.parametrize("in_reality", ["check-ins", "representatives"])
def test_a_person_goes_to_a_real_incident(basin, cast, drill, in_drill, in_reality):
    for route, incident in [(in_drill, drill), (in_reality, basin.creek)]:
        cast.admin.post(f"{route}/", incident=incident, person=cast.outsider.person)


def test_a_unit_promised_to_an_exercise_is_recommended_and_sent(basin, cast, drill):
    basin.agree(is_automatic=True)
    unit = basin.unit("Copter 1")
    pretend = cast.admin.post("fills/", request=basin.request(drill), resource=unit)["id"]
    cast.admin.post(f"fills/{pretend}/accept/")
    request = basin.request(basin.creek)
    assert basin.sends() == {"Copter 1": basin.creek}
    assert basin.approve(basin.recommend()).status_code == 200
    basin.dispatch.post("check-ins/", incident=basin.creek, resource=unit)
    assert basin.progress(request) == ("closed", 0, 0, 1)
    assert basin.get("fills", pretend)["status"] == "committed"


def test_an_exercise_leaves_home_coverage_alone(basin, cast, drill):
    basin.lender.post("coverage-minimums/", agency=cast.other_agency, kind="engine", units=1)
    basin.dispatch.post("check-ins/", incident=drill, resource=basin.unit("E9", kind="engine"))
    assert basin.advisories(cast.other_agency) == {}


def test_a_team_in_an_exercise_can_be_mobilized(basin, cast, drill):
    post = cast.admin.post
    team = post("teams/", agency=cast.agency, name="Team 1", type=3)["id"]
    post("team-members/", team=team, position="incident_commander", name="Team leader")
    terms = {"agency": cast.agency, "purpose": "Put it out", "expires_at": from_now(hours=9)}
    for incident in [drill, basin.creek]:
        delegation = post("delegations/", scope=incident, **terms)["id"]
        post("mobilizations/", team=team, delegation=delegation, in_briefing="It is windy")


def test_an_exercise_cannot_become_real_or_order_to_a_real_incident(basin, cast, drill):
    unit = basin.dispatch.post("check-ins/", incident=drill, name="Engine 1")["id"]
    plan = {"check_in": unit, "release_at": from_now(hours=1), "reassign_to": basin.creek}
    assert cast.admin.refused("demobilizations/", **plan) == "invalid"
    with pytest.raises(Invalid):
        update_incident(
            actor=COMMAND_LINE, incident=Incident.objects.get(pk=drill), nature="actual"
        )


def test_a_unit_that_an_exercise_makes_up_is_not_chosen_for_a_real_incident(basin, cast, drill):
    named = {"agency": cast.agency, "name": "Engine 99", "kind": "engine"}
    made_up = basin.dispatch.post("check-ins/", incident=drill, **named)["resource"]
    cast.admin.post(f"agencies/{cast.agency}/adjust-profile/", each_alarm_adds={"engine": 1})
    real = cast.admin.post("incidents/", name="Real", agency=cast.agency)["id"]

    cast.admin.post(f"incidents/{real}/set-alarm/", alarm=2)
    assert cast.admin.all(f"check-ins/?incident={real}") == []
    assert read_units(["engine"], timezone.now()) == []

    assert cast.admin.post("check-ins/", incident=real, **named)["resource"] == made_up
    assert cast.admin.get(f"resources/{made_up}/")["is_exercise_only"] is False
    assert [unit.name for unit in read_units(["engine"], timezone.now())] == ["Engine 99"]
