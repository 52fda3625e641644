"""Delegations of authority, and the teams that act under them."""

from datetime import datetime

import pytest

from tests.support.client import from_now


class Teams:
    def __init__(self, basin):
        self.basin, self.admin, self.executive = basin, basin.admin, basin.executive
        self.leader = self.admin.enroll("leader", basin.state)

    def form(self, name="Team 1", leader=None):
        team = self.admin.post("teams/", agency=self.basin.state, name=name, type=2)["id"]
        self.add(
            team,
            "incident_commander",
            **({"name": leader} if leader else {"person": self.leader.person}),
        )
        return team

    def add(self, team, position, **who):
        return self.admin.post("team-members/", team=team, position=position, **who)

    def terms(self, scope, **terms):
        whose = {} if "source" in terms else {"agency": self.basin.cast.agency}
        return (
            {"scope": scope, "purpose": "Put it out", "expires_at": from_now(days=7)}
            | whose
            | terms
        )

    def delegate(self, scope, by=None, **terms):
        return (by or self.executive).post("delegations/", **self.terms(scope, **terms))["id"]

    def mobilize(self, team, delegation, by=None):
        body = {"team": team, "delegation": delegation, "in_briefing": "Save the mill"}
        return (by or self.executive).send("POST", "mobilizations/", body).json()

    def board(self, incident):
        board = self.admin.get(f"incidents/{incident}/board/")
        posts = {
            (each["position"], each["capacity"]): each["name"] for each in board["appointments"]
        }
        return [each["name"] for each in board["commanders"]], posts


@pytest.fixture
def teams(basin):
    return Teams(basin)


def test_a_team_takes_command_and_fills_the_organization_in_one_step(teams, basin, cast):
    team, admin = teams.form(), teams.admin
    lapsed = teams.add(team, "operations_chief", name="Lapsed", agency=cast.other_agency)
    admin.post(
        "qualifications/",
        person=lapsed["person"],
        position="operations_chief",
        expires_at=from_now(days=-1),
    )
    teams.add(
        team, "operations_chief", name="Stand-in", agency=cast.other_agency, standing="alternate"
    )
    teams.add(team, "operations_chief", name="Learner", standing="trainee")
    away = teams.add(team, "planning_chief", name="Away")
    basin.dispatch.post("check-ins/", incident=basin.mesa, person=away["person"])
    teams.add(team, "safety_officer", name="Marshal")
    cast.add("appointments", position="safety_officer", name="Local marshal")
    places = admin.get(f"teams/{team}/readiness/")["line_up"]
    obstacles = [
        each["obstacle"] for place in places for each in place["candidates"] if each["obstacle"]
    ]
    assert obstacles == ["qualification has lapsed", "at an incident"]
    assert cast.member.get(f"teams/{team}/readiness/")["line_up"] == []

    delegation = teams.delegate(basin.ridge)
    assert teams.mobilize(team, delegation, cast.commander)["code"] == "forbidden"
    assert teams.mobilize(team, delegation)["unfilled"] == ["planning_chief"]
    assert teams.board(basin.ridge) == (
        ["leader"],
        {
            ("safety_officer", "holder"): "Marshal",
            ("operations_chief", "holder"): "Stand-in",
            ("operations_chief", "trainee"): "Learner",
        },
    )
    [transfer] = admin.all("command-transfers/")
    assert "Save the mill" in transfer["briefing"]["situation"]
    assert list(basin.advisories(basin.ridge)) == ["not_qualified"]
    teams.leader.post(f"incidents/{basin.ridge}/set-alarm/", alarm=2)
    assert cast.commander.refused(f"incidents/{basin.ridge}/set-alarm/", alarm=3) == "forbidden"


def test_it_hands_on_to_the_next_team_which_hands_back(teams, basin, cast):
    first, second = teams.form(), teams.form("Team 2", leader="Relief")
    teams.add(first, "logistics_chief", name="Quartermaster")
    delegation = teams.delegate(basin.ridge)
    teams.mobilize(first, delegation)
    relief = teams.mobilize(second, delegation)["id"]
    assert teams.board(basin.ridge) == (["Relief"], {})
    assert not teams.admin.get(f"teams/{first}/readiness/")["is_mobilized"]
    assert teams.executive.refused(f"delegations/{delegation}/end/") == "one_command"

    back = {"person": cast.commander.person, "out_briefing": "Mop-up remains"}
    assert cast.member.refused(f"mobilizations/{relief}/hand-back/", **back) == "forbidden"
    teams.executive.post(f"mobilizations/{relief}/hand-back/", **back)
    assert teams.board(basin.ridge) == (["commander"], {})
    here = teams.admin.all(f"check-ins/?incident={basin.ridge}&status=available")
    assert [each["name"] for each in here] == ["commander"]
    assert teams.admin.all("delegations/?current=true") == []
    seats = teams.admin.all(f"commanders/?incident={basin.ridge}")
    assert [each["ended_at"] for each in seats[:-1]] == [each["started_at"] for each in seats[1:]]


def test_in_a_unified_command_it_takes_the_seat_of_the_agency_that_delegated(teams, basin, cast):
    cast.unify()
    teams.mobilize(teams.form(), teams.delegate(basin.ridge))
    assert teams.board(basin.ridge)[0] == ["outsider", "leader"]
    roles = {
        p["agency"]: p["role"] for p in teams.admin.all(f"participations/?incident={basin.ridge}")
    }
    assert roles[basin.state] == "assisting"


def test_team_unavailable(teams, basin):
    team, here, there = teams.form(), teams.delegate(basin.ridge), teams.delegate(basin.creek)
    teams.admin.patch(f"teams/{team}/", is_available=False)
    assert teams.mobilize(team, here)["code"] == "team_unavailable"
    teams.admin.patch(f"teams/{team}/", is_available=True)
    [own] = teams.leader.all("team-members/")
    teams.leader.patch(f"team-members/{own['id']}/", is_available=False)
    assert "no incident commander" in teams.mobilize(team, here)["detail"]
    teams.add(team, "incident_commander", name="Deputy", standing="alternate")
    assert teams.mobilize(team, here)["team"] == team
    assert teams.mobilize(team, there)["detail"] == "Team 1 is at Ridge."
    basin.dispatch.post(f"incidents/{basin.ridge}/close/", release_all=True)
    assert teams.mobilize(team, there)["team"] == team


def test_a_rotation_keeps_the_wall_clock(teams, basin):
    team = teams.form()
    teams.admin.patch(f"teams/{team}/", on_call_from="2020-01-06T08:00:00-08:00")

    def turn_on(day):
        basin.clock.move_to(datetime.fromisoformat(day))
        now = teams.admin.get(f"teams/{team}/readiness/")
        return now["is_on_call"], datetime.fromisoformat(now["turn"]["starts_at"])

    summer = datetime.fromisoformat("2020-03-09T08:00:00-07:00")
    assert turn_on("2020-03-09T07:59:00-07:00") == (False, summer)
    assert turn_on("2020-03-09T08:01:00-07:00") == (True, summer)
    assert turn_on("2020-03-16T08:01:00-07:00")[0] is False


def test_outside_delegation(teams, basin):
    team, leader, here = teams.form(), teams.leader, {"incident": basin.ridge}
    powers = ["request_resources", "release_resources"]
    early = teams.delegate(
        basin.ridge, powers=powers, cost_ceiling=1000, effective_at=from_now(hours=1)
    )
    assert teams.mobilize(team, early)["code"] == "outside_delegation"
    basin.wait(hours=2)
    teams.mobilize(team, early)

    request = leader.post("resource-requests/", kind="dozer", estimated_cost=600, **here)["id"]
    assert (
        leader.refused("resource-requests/", kind="dozer", estimated_cost=401, **here)
        == "outside_delegation"
    )
    assert (
        leader.send("PATCH", f"resource-requests/{request}/", {"estimated_cost": 1001}).status_code
        == 409
    )
    leader.post(f"resource-requests/{request}/cancel/")
    leader.post("resource-requests/", kind="dozer", estimated_cost=1000, **here)
    aims = {"objectives": [{"text": "Hold the road"}], **here}
    assert leader.refused("objective-sets/", **aims) == "outside_delegation"
    release = leader.post("releases/", title="Roads", body="Shut.", **here)["id"]
    assert leader.refused(f"releases/{release}/approve/", version=1) == "outside_delegation"
    # The agency has kept the right to set objectives.
    proposed = teams.executive.post("objective-sets/", **aims)["id"]
    assert teams.executive.post(f"objective-sets/{proposed}/adopt/")["status"] == "in_effect"

    unit = leader.post("check-ins/", name="Engine 1", **here)["id"]
    basin.wait(days=8)
    assert leader.refused(f"check-ins/{unit}/release/") == "outside_delegation"
    leader.post("orders/", check_in=unit, task="Pull back")
    leader.post("emergencies/", kind="stop_work", **here)
    assert (
        leader.send("PATCH", f"delegations/{early}/", {"expires_at": from_now(days=3)}).status_code
        == 403
    )
    teams.executive.patch(f"delegations/{early}/", expires_at=from_now(days=3))
    leader.post(f"check-ins/{unit}/release/")


def test_a_delegation_is_never_wider_than_its_source(teams, basin, cast):
    assert basin.dispatch.refused("delegations/", **teams.terms(basin.ridge)) == "forbidden"
    foreign = teams.terms(basin.ridge, agency=cast.other_agency)
    assert teams.admin.refused("delegations/", **foreign) == "not_jurisdictional"
    source = teams.delegate(basin.id, powers=["set_objectives"], cost_ceiling=1000)
    within = {"source": source, "cost_ceiling": 600, "expires_at": from_now(days=6)}
    for scope, wider in [
        (basin.ridge, {"powers": ["release_resources"]}),
        (basin.ridge, {"cost_ceiling": None}),
        (basin.ridge, {"expires_at": from_now(days=8)}),
        (basin.ridge, {"effective_at": from_now(days=-1)}),
        (basin.open("Butte"), {}),
    ]:
        assert (
            basin.duty.refused("delegations/", **teams.terms(scope, **within | wider))
            == "outside_delegation"
        )
    assert (
        basin.planner.refused("delegations/", **teams.terms(basin.ridge, **within)) == "forbidden"
    )
    passed_on = teams.delegate(basin.ridge, basin.chief, **within)
    assert (
        basin.chief.refused("delegations/", **teams.terms(basin.creek, **within))
        == "outside_delegation"
    )
    teams.delegate(basin.creek, basin.chief, **within | {"cost_ceiling": 400})
    for who, change in [(basin.chief, 2000), (teams.executive, 999)]:
        reply = who.send("PATCH", f"delegations/{source}/", {"cost_ceiling": change})
        assert reply.json()["code"] == ("forbidden" if who is basin.chief else "outside_delegation")

    teams.mobilize(teams.form(), passed_on, basin.chief)
    basin.chief.post(f"{basin.address}stand-down/")
    [left] = teams.admin.all("delegations/?current=true")
    assert (left["id"], left["source"]) == (passed_on, None)


def test_delegation_expiring(teams, basin):
    delegation = teams.delegate(basin.id)
    basin.wait(days=5, hours=23)
    assert basin.advisories() == {}
    basin.wait(hours=2)
    assert " expires " in basin.advisories()["delegation_expiring"]
    teams.executive.patch(f"delegations/{delegation}/", expires_at=from_now(days=7))
    assert basin.advisories() == {}


def test_a_complex_is_held_to_its_parts_delegation_and_area_command(teams, basin):
    delegation = teams.delegate(basin.ridge, powers=[])
    mobilization = teams.mobilize(teams.form(), delegation)["id"]
    whole = teams.leader.post(f"incidents/{basin.ridge}/form-complex/", name="Basin Complex")["id"]
    wanted = {"incident": whole, "kind": "engine"}
    assert teams.leader.refused("resource-requests/", **wanted) == "outside_delegation"
    assert basin.chief.get(f"incidents/{whole}/")

    back = {"person": basin.cast.commander.person, "out_briefing": "All quiet"}
    basin.executive.post(f"mobilizations/{mobilization}/hand-back/", **back)
    assert [teams.board(each)[0] for each in (whole, basin.ridge)] == [["commander"]] * 2
    direct = basin.dispatch.refused(f"incidents/{whole}/order-resource/", name="Helicopter 1")
    assert direct == "area_approval_required"


def test_neither_restricting_nor_merging_sheds_a_delegation(teams, basin):
    mobilization = teams.mobilize(teams.form(), teams.delegate(basin.ridge))["id"]
    merge = f"incidents/{basin.ridge}/merge/"
    assert basin.dispatch.refused(merge, into=basin.creek) == "cannot_merge"
    teams.leader.post(f"incidents/{basin.ridge}/restrict/", reason="Ours alone")
    back = {"person": basin.cast.commander.person, "out_briefing": "Relieved"}
    assert basin.executive.post(f"mobilizations/{mobilization}/hand-back/", **back)["ended_at"]


def test_a_team_hands_back_command_and_leaves_behind_whoever_is_not_accounted_for(teams, basin):
    team, admin = teams.form(), teams.admin
    lost = teams.add(team, "safety_officer", name="Marshal")["person"]
    mobilization = teams.mobilize(team, teams.delegate(basin.ridge))["id"]
    [stay] = admin.all(f"check-ins/?person={lost}")
    admin.post("emergencies/", incident=basin.ridge, kind="mayday", check_in=stay["id"])
    admin.post(f"mobilizations/{mobilization}/hand-back/", out_briefing="Mayday", name="Chief")
    assert teams.board(basin.ridge)[0] == ["Chief"]
    assert {each["released_at"] for each in admin.all("check-ins/")} == {None}
