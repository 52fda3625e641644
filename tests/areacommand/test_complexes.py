"""A team and its delegation follow command into a complex, and out of it again."""

import pytest

from tests.areacommand.test_teams import Teams
from tests.support.snapshots import reuse

pytestmark = pytest.mark.slow

STAFF = {("safety_officer", "holder"): "Marshal", ("operations_chief", "holder"): "Ops"}


class Siege(Teams):
    """A team commands Ridge under a ceiling of $1,000, of which it has requested $600."""

    def __init__(self, basin):
        super().__init__(basin)
        team = self.form()
        for (position, _), name in STAFF.items():
            self.add(team, position, name=name)
        self.delegation = self.delegate(basin.ridge, cost_ceiling=1000)
        self.mobilization = self.mobilize(team, self.delegation)["id"]
        assert self.can_spend(basin.ridge, 600)
        basin.dispatch.post("check-ins/", incident=basin.ridge, name="E1", order_number="R-1")

    def combine(self, *others):
        body = {"name": "Basin Complex", "incidents": others}
        return self.basin.dispatch.post(f"incidents/{self.basin.ridge}/form-complex/", **body)["id"]

    def split(self, incident):
        [part] = self.admin.all(f"complex-incidents/?incident={incident}")
        self.leader.post(f"complex-incidents/{part['id']}/end/")

    def can_spend(self, incident, dollars):
        wanted = {"incident": incident, "kind": "engine", "estimated_cost": dollars}
        reply = self.leader.send("POST", "resource-requests/", wanted).json()
        assert reply.get("code") in {None, "outside_delegation"}
        return "id" in reply

    def on_scene(self, incident):
        return {
            each["name"] for each in self.admin.get(f"incidents/{incident}/board/")["check_ins"]
        }

    def assert_is_at(self, incident):
        assert self.basin.get("delegations", self.delegation)["scope"] == f"incident:{incident}"
        mobilization = self.basin.get("mobilizations", self.mobilization)
        assert (mobilization["incident"], mobilization["ended_at"]) == (incident, None)
        assert STAFF.items() <= self.board(incident)[1].items()
        assert {"leader", *STAFF.values()} <= self.on_scene(incident)


@pytest.fixture
def siege(basin):
    return reuse(Siege, basin)


def test_closing_the_first_incident_leaves_the_team_and_its_ceiling_in_place(siege, basin, cast):
    whole = siege.combine(basin.creek)
    siege.assert_is_at(whole)
    assert siege.board(basin.ridge) == (["leader"], {})
    basin.dispatch.post(f"incidents/{basin.creek}/set-alarm/", alarm=2)
    assert "position_unfilled" not in siege.leader.advisories(basin.creek)

    siege.leader.post(f"incidents/{basin.ridge}/close/", release_all=True)

    siege.assert_is_at(whole)
    assert not siege.can_spend(whole, 401)
    assert not siege.can_spend(basin.creek, 401)
    assert siege.can_spend(basin.creek, 400)

    basin.dispatch.post("check-ins/", incident=basin.creek, person=cast.member.person)
    back = {"person": cast.member.person, "out_briefing": "All quiet"}
    basin.executive.post(f"mobilizations/{siege.mobilization}/hand-back/", **back)
    assert [siege.board(each)[0] for each in (whole, basin.creek)] == [["member"]] * 2
    assert siege.on_scene(whole) == set()


def test_an_added_incident_brings_its_team(siege, basin):
    whole = basin.dispatch.post(f"incidents/{basin.creek}/form-complex/", name="Basin")["id"]
    basin.dispatch.post("complex-incidents/", complex=whole, incident=basin.ridge)
    siege.assert_is_at(whole)
    assert basin.get("mobilizations", siege.mobilization)["takes_command"] is False


def test_a_second_delegation_from_one_agency_does_not_lift_the_first(siege, basin):
    second = siege.delegate(basin.creek)
    whole = siege.combine(basin.creek)
    assert basin.get("delegations", second)["scope"] == f"incident:{basin.creek}"
    assert not siege.can_spend(basin.creek, 401)
    siege.assert_is_at(whole)


@pytest.mark.parametrize("ending", ["close", "restrict"])
def test_the_team_returns_when_the_complex_ends(siege, basin, ending):
    whole = siege.combine(basin.creek)
    assert siege.can_spend(basin.creek, 300)
    siege.leader.post(f"incidents/{whole}/{ending}/", reason="Run them apart")
    siege.assert_is_at(basin.ridge)
    assert not any(siege.can_spend(each, 101) for each in (basin.ridge, basin.creek))

    back = {"name": "Local chief", "out_briefing": "All quiet"}
    basin.executive.post(f"mobilizations/{siege.mobilization}/hand-back/", **back)
    assert [siege.board(each)[0] for each in (basin.ridge, basin.creek)] == [["Local chief"]] * 2


def test_splitting_out_sheds_no_ceiling_and_the_last_incident_takes_the_team(siege, basin, cast):
    whole = siege.combine(basin.creek)
    siege.split(basin.ridge)
    siege.assert_is_at(whole)
    assert not siege.can_spend(basin.ridge, 401)

    [part] = siege.admin.all(f"complex-incidents/?incident={basin.creek}")
    siege.leader.post(f"complex-incidents/{part['id']}/end/", person=cast.member.person)
    siege.assert_is_at(basin.ridge)
    cast.member.post("resource-requests/", incident=basin.creek, kind="dozer", estimated_cost=5000)
    assert siege.can_spend(basin.ridge, 400)


def test_a_member_in_the_hazard_zone_stays_checked_in_there_until_it_closes(siege, basin):
    [marshal] = siege.admin.all(f"check-ins/?incident={basin.ridge}&search=Marshal")
    entry = basin.dispatch.post("zone-entries/", check_in=marshal["id"])["id"]
    whole = siege.combine(basin.creek)
    assert "Marshal" in siege.on_scene(basin.ridge)
    basin.dispatch.post(f"zone-entries/{entry}/end/")
    siege.leader.post(f"incidents/{basin.ridge}/close/", release_all=True)
    siege.assert_is_at(whole)


def test_a_member_in_the_field_stays_there_and_leaves_with_the_team(siege, basin):
    [marshal] = siege.admin.all(f"check-ins/?incident={basin.ridge}&search=Marshal")
    post = {"position": "division_supervisor", "person": marshal["person"]}
    siege.leader.post("appointments/", incident=basin.ridge, **post)
    siege.combine()
    assert "Marshal" in siege.on_scene(basin.ridge)
    back = {"name": "Local chief", "out_briefing": "All quiet"}
    basin.executive.post(f"mobilizations/{siege.mobilization}/hand-back/", **back)
    assert siege.board(basin.ridge) == (["Local chief"], {})
    assert siege.on_scene(basin.ridge) == {"E1"}


def test_a_team_under_another_commanders_complex_keeps_its_commander_and_ceiling(siege, basin):
    formed = {"name": "Basin", "incidents": [basin.ridge]}
    whole = basin.dispatch.post(f"incidents/{basin.creek}/form-complex/", **formed)["id"]
    assert siege.board(whole)[1]["incident_commander", "deputy"] == "leader"

    [part] = siege.admin.all(f"complex-incidents/?incident={basin.ridge}")
    basin.dispatch.post(f"complex-incidents/{part['id']}/end/")

    siege.assert_is_at(basin.ridge)
    assert siege.board(basin.ridge) == (["leader"], STAFF)
    assert basin.get("mobilizations", siege.mobilization)["takes_command"]
    assert not siege.can_spend(basin.ridge, 401)


def test_a_deputy_from_the_teams_agency_moves_with_it(siege, basin):
    deputy = {"position": "incident_commander", "capacity": "deputy", "agency": basin.state}
    siege.leader.post("appointments/", incident=basin.ridge, name="Second", **deputy)
    whole = siege.combine(basin.creek)
    assert siege.board(whole)[1]["incident_commander", "deputy"] == "Second"
    assert siege.board(basin.ridge) == (["leader"], {})


def test_a_second_agencys_team_keeps_its_seat_in_the_complex(siege, basin, cast):
    birch = {"agency": cast.other_agency}
    theirs = cast.outsider.post("incidents/", name="Flood", **birch)["id"]
    team = siege.form("Team 2", leader="Second leader")
    siege.mobilize(team, siege.delegate(theirs, siege.admin, **birch), siege.admin)
    whole = siege.combine()
    siege.admin.post("complex-incidents/", complex=whole, incident=theirs)
    assert siege.board(whole)[0] == ["leader", "Second leader"]
