"""Delegations, teams and succession, seat by seat in a unified command."""

import pytest

from tests.areacommand.test_teams import Teams
from tests.support.client import from_now

pytestmark = pytest.mark.slow

OUTSIDE = "outside_delegation"


class Seats(Teams):
    """Alder and Birch command the Oak fire, which is under no area command."""

    def __init__(self, basin, unified=True):
        super().__init__(basin)
        cast = self.cast = basin.cast
        self.home, self.partner = cast.commander, cast.outsider
        where = {"latitude": 0.5, "longitude": 0.5}
        self.id = self.home.post("incidents/", name="Oak", agency=cast.agency, **where)["id"]
        self.here = {"incident": self.id}
        self.home.post(f"incidents/{self.id}/establish-command/")
        birch = {"agency": cast.other_agency, "role": "jurisdictional"}
        self.home.post("participations/", **birch, **self.here)
        if unified:
            self.home.post("commanders/", person=self.partner.person, **self.here)

    def send_team(self, *members, takes_command=True, **terms):
        team = self.form()
        for position, member in members:
            self.add(team, position, person=member.person)
        self.delegation = self.delegate(self.id, **terms)
        sent = {"team": team, "delegation": self.delegation, "takes_command": takes_command}
        return self.executive.post("mobilizations/", in_briefing="Save the mill", **sent)["id"]

    def send_partners_team(self, *positions):
        team = self.form("Team 2", leader="Second leader")
        for position in positions:
            self.add(team, position, name=f"Second {position}")
        delegation = self.delegate(self.id, self.admin, agency=self.cast.other_agency)
        return self.mobilize(team, delegation, self.admin)["id"]

    def enroll(self, name):
        return self.admin.enroll(name, self.basin.state)

    @property
    def seats(self):
        return {
            e["agency"]: e for e in self.admin.all(f"commanders/?incident={self.id}&current=true")
        }

    @property
    def names(self):
        """Who commands for Alder, and who for Birch."""
        seats = self.seats
        agencies = [self.cast.agency, self.cast.other_agency]
        assert set(seats) <= set(agencies)
        return [seats.get(each, {}).get("name") for each in agencies]

    @property
    def flag(self):
        return self.basin.advisories(self.id).get("delegation_exceeded")

    def request(self, by, **details):
        wanted = {"kind": "dozer"} | self.here | details
        return by.send("POST", "resource-requests/", wanted).json().get("code")

    def transfer(self, by, to):
        seat = self.seats[self.cast.agency]["id"]
        offer = by.post("command-transfers/", commander=seat, person=to.person, has_arrived=True)
        path = f"command-transfers/{offer['id']}/"
        by.post(f"{path}brief/", briefing=dict.fromkeys(offer["briefing"], "As it stands"))
        to.post(f"{path}accept/")

    def draft(self, by, kind):
        drafted = by.post("releases/", kind=kind, title="Go", body="Now.", **self.here)
        return f"releases/{drafted['id']}/"


@pytest.fixture
def fire(basin):
    return Seats(basin)


@pytest.fixture
def single(basin):
    return Seats(basin, unified=False)


@pytest.mark.parametrize("has_team", [True, False])
def test_a_delegation_binds_its_own_seat_only(fire, basin, cast, has_team):
    fire.send_team(powers=[]) if has_team else fire.delegate(fire.id, powers=[])
    bound = fire.leader if has_team else fire.home
    partners_dispatcher = fire.admin.enroll("theirs", cast.other_agency, "dispatcher")
    patrol = fire.partner.post("check-ins/", name="Patrol 1", **fire.here)["id"]
    assert bound.refused(f"check-ins/{patrol}/release/") == OUTSIDE
    fire.partner.post(f"check-ins/{patrol}/release/")
    callers = [bound, basin.dispatch, fire.partner, partners_dispatcher]
    assert [fire.request(each) for each in callers] == [OUTSIDE, OUTSIDE, None, None]
    for_partner = {"on_behalf_of": fire.partner.person}
    assert fire.request(bound, **for_partner) == OUTSIDE
    assert fire.request(basin.dispatch, **for_partner) is None
    fire.partner.post("objective-sets/", objectives=[{"text": "Hold"}], **fire.here)

    news = fire.draft(fire.partner, "news_release")
    fire.partner.post(f"{news}approve/", version=1)
    assert bound.refused(f"{news}approve/", version=1) == OUTSIDE
    assert fire.flag is None


def test_a_joint_delegate_has_no_more_authority_than_each_seat(fire, cast):
    fire.send_team(powers=[])
    for commander, agency in [(fire.leader, cast.agency), (fire.partner, cast.other_agency)]:
        named = {"commander": fire.seats[agency]["id"], "person": fire.partner.person}
        commander.post("approval-delegations/", **named)
    news = fire.draft(fire.partner, "news_release")
    assert fire.partner.refused(f"{news}approve/", version=1) == OUTSIDE


def test_a_ceiling_counts_its_own_seats_requests(fire):
    logistics = fire.enroll("logistics")
    fire.send_team(("logistics_chief", logistics), cost_ceiling=1000)
    assert fire.request(fire.partner, estimated_cost=5000) is None
    assert fire.request(fire.leader, estimated_cost=600) is None
    assert fire.request(logistics, estimated_cost=401) == OUTSIDE
    assert fire.request(logistics, estimated_cost=400) is None


def test_an_expired_delegation_never_refuses_life_safety(basin, cast):
    cast.admin.post(f"agencies/{cast.agency}/choose-profile/", profile="city")
    fire = Seats(basin)
    basin.unit("Engine 9", kind="engine", own=True)
    fire.send_team(cost_ceiling=10)
    basin.wait(days=8)
    leader, incident = fire.leader, f"incidents/{fire.id}/"
    assert (fire.request(leader), fire.flag) == (OUTSIDE, None)
    assert leader.refused(f"{incident}order-resource/", name="Dozer 1") == OUTSIDE

    leader.post(f"{incident}set-alarm/", alarm=2)
    assert [e["name"] for e in leader.all("check-ins/?status=ordered")] == ["Engine 9"]
    assert "an alarm" in fire.flag
    urgent = {"kind": "ambulance", "urgency": "urgent", "estimated_cost": 900}
    request = leader.post("resource-requests/", **urgent, **fire.here)["id"]
    leader.post(f"resource-requests/{request}/ask/", agency=cast.other_agency)
    assert "an urgent request" in fire.flag
    leader.post(f"{incident}order-resource/", name="Medic 1", kind="ambulance")
    leader.post("emergencies/", kind="mayday", **fire.here)
    leader.post(f"{incident}order-resource/", name="Dozer 1")
    assert "a mayday" in fire.flag

    fire.executive.patch(f"delegations/{fire.delegation}/", expires_at=from_now(days=3))
    assert fire.flag is None


@pytest.mark.parametrize("lapse", ["narrow", "expired"])
def test_a_team_can_always_order_an_evacuation(single, basin, cast, lapse):
    fire = single
    cast.admin.post("authorities/", agency=cast.agency, jurisdiction=cast.county)
    fire.send_team(**{"powers": []} if lapse == "narrow" else {})
    basin.wait(days=8 if lapse == "expired" else 0)
    news, notice = (fire.draft(fire.leader, each) for each in ["advisory", "evacuation_notice"])
    assert fire.leader.refused(f"{news}approve/", version=1) == OUTSIDE
    fire.leader.post(f"{notice}approve/", version=1)
    assert fire.leader.post(f"{notice}publish/")["issuer"] == "Alder Fire"
    assert "public safety notice" in fire.flag


def test_the_delegations_of_a_complex_and_of_its_incident_both_apply(basin):
    teams = Teams(basin)
    whole = basin.dispatch.post(f"incidents/{basin.ridge}/form-complex/", name="All")["id"]
    teams.delegate(basin.ridge)
    teams.delegate(whole, powers=[])
    assert (
        basin.dispatch.refused("resource-requests/", incident=basin.ridge, kind="dozer") == OUTSIDE
    )


def test_an_area_command_is_held_to_its_own_delegation(basin, cast):
    teams, chief, birch = Teams(basin), basin.chief, {"agency": cast.other_agency}
    delegation = teams.delegate(basin.id, powers=["request_resources"], cost_ceiling=1000)
    chief.patch(basin.address, critical_kinds=["helicopter"])
    dear, cheap = (basin.request(basin.ridge, estimated_cost=each) for each in (1001, 600))
    more = basin.request(basin.creek, "dozer", estimated_cost=401)
    assert chief.refused(f"resource-requests/{dear}/approve/") == OUTSIDE
    chief.post(f"resource-requests/{cheap}/approve/")
    assert basin.planner.refused(f"resource-requests/{more}/ask/", **birch) == OUTSIDE
    chief.post(f"resource-requests/{more}/escalate/")
    basin.duty.post(f"resource-requests/{more}/ask/", **birch)

    unit = cast.add("check-ins", name="Copter 1", kind="helicopter").split("/")[1]
    asked = cast.commander.post("demobilization-approvals/", check_in=unit)["id"]
    assert chief.refused(f"demobilization-approvals/{asked}/approve/") == OUTSIDE
    assert chief.send("PATCH", basin.address, {"objectives": ["Hold"]}).json()["code"] == OUTSIDE

    basin.wait(days=8)
    assert chief.refused(f"resource-requests/{cheap}/ask/", **birch) == OUTSIDE
    urgent = basin.request(basin.ridge, urgency="urgent", estimated_cost=5000)
    chief.post(f"resource-requests/{urgent}/approve/")
    chief.post(f"resource-requests/{urgent}/ask/", **birch)
    assert "an urgent request" in basin.advisories()["delegation_exceeded"]
    basin.executive.post(f"delegations/{delegation}/end/")
    assert "delegation_exceeded" not in basin.advisories()


def test_an_area_commander_from_another_responsible_agency_is_not_bound(basin, cast):
    Teams(basin).delegate(basin.id, powers=[])
    cast.unify()
    second = {"position": "area_commander", "person": cast.outsider.person}
    basin.duty.post("area-appointments/", area_command=basin.id, **second)
    ask = f"resource-requests/{basin.request(basin.ridge, 'engine')}/ask/"
    assert basin.chief.refused(ask, agency=cast.other_agency) == OUTSIDE
    cast.outsider.post(ask, agency=cast.other_agency)


@pytest.mark.parametrize("how", ["transfer", "assume", "join"])
def test_a_teams_deputy_succeeds_to_its_seat_and_its_limits(fire, cast, how):
    deputy, stranger = fire.enroll("deputy"), fire.enroll("stranger")
    mobilization = fire.send_team(powers=[])
    post = {"position": "incident_commander", "capacity": "deputy", "person": deputy.person}
    fire.leader.post("appointments/", **post, **fire.here)
    seat, lost = f"commanders/{fire.seats[cast.agency]['id']}/", {"reason": "Taken ill"}
    assert stranger.refused(f"{seat}assume/", has_arrived=True, **lost) == "forbidden"
    if how == "transfer":
        fire.transfer(fire.leader, deputy)
    elif how == "assume":
        deputy.post(f"{seat}assume/", has_arrived=True, **lost)
    else:
        fire.leader.post(f"{seat}leave/", **lost)
        deputy.post("commanders/", person=deputy.person, **fire.here)
    assert fire.names == ["deputy", "outsider"]
    assert fire.board(fire.id)[1] == {}
    assert fire.request(deputy) == OUTSIDE
    roles = {e["agency"]: e["role"] for e in deputy.all(f"participations/?incident={fire.id}")}
    assert roles[fire.basin.state] == "assisting"

    back = {"person": fire.home.person, "out_briefing": "Done"}
    assert fire.partner.refused(f"mobilizations/{mobilization}/hand-back/", **back) == "forbidden"
    deputy.post(f"mobilizations/{mobilization}/hand-back/", **back)
    assert fire.names == ["commander", "outsider"]


def test_nobody_holds_two_seats(fire, cast):
    fire.send_team(("planning_chief", fire.partner))
    seat, both = fire.seats[cast.agency]["id"], {"reason": "Mine", "has_arrived": True}
    assert fire.partner.refused(f"commanders/{seat}/assume/", **both) == "already_exists"
    assert fire.request(fire.partner) is None


@pytest.mark.parametrize("unified", [True, False])
def test_two_agencies_teams_hold_their_own_seats(basin, unified):
    fire = Seats(basin, unified)
    posts = ["operations_chief", "public_information_officer"]
    first = fire.send_team(*((each, fire.enroll(each)) for each in posts), powers=[])
    fire.send_partners_team(*posts)
    assert fire.names == ["leader", "Second leader"]
    assert len(fire.admin.all("mobilizations/?current=true")) == 2
    assert fire.board(fire.id)[1] == {
        ("operations_chief", "holder"): "operations_chief",
        ("operations_chief", "deputy"): "Second operations_chief",
        ("public_information_officer", "holder"): "public_information_officer",
        ("public_information_officer", "assistant"): "Second public_information_officer",
    }
    assert fire.request(fire.leader) == OUTSIDE

    back = {"person": fire.home.person, "out_briefing": "Done"}
    fire.executive.post(f"mobilizations/{first}/hand-back/", **back)
    assert fire.names == ["commander", "Second leader"]
    assert fire.board(fire.id)[1] == {(each, "holder"): f"Second {each}" for each in posts}


def test_a_team_serves_while_the_jurisdiction_keeps_command(single, basin):
    fire, logistics = single, single.enroll("logistics")
    serving = fire.send_team(("logistics_chief", logistics), takes_command=False, cost_ceiling=100)
    assert fire.board(fire.id) == (
        ["commander"],
        {("incident_commander", "deputy"): "leader", ("logistics_chief", "holder"): "logistics"},
    )
    callers = [fire.home, basin.dispatch, fire.leader, logistics]
    codes = [fire.request(each, estimated_cost=101) for each in callers]
    assert codes == [None, None, OUTSIDE, OUTSIDE]
    assert fire.request(logistics, estimated_cost=100) is None

    back = f"mobilizations/{serving}/hand-back/"
    assert fire.leader.refused(back, name="Our choice", out_briefing="Done") == "forbidden"
    fire.executive.post(back, out_briefing="No longer needed")
    assert fire.board(fire.id) == (["commander"], {})
    assert fire.admin.all("command-transfers/") == []


def test_a_team_in_command_must_say_who_takes_it_back(single):
    back = f"mobilizations/{single.send_team()}/hand-back/"
    assert single.executive.refused(back, out_briefing="Done") == "required"
    itself = {"person": single.leader.person, "out_briefing": "No more limits"}
    assert single.leader.refused(back, **itself) == "forbidden"


def test_the_command_page_shows_each_team_and_the_way_to_release_it(fire, signed_in):
    fire.send_team(takes_command=False)
    fire.send_partners_team()
    page = " ".join(signed_in("commander").get(f"/incidents/{fire.id}/command/").text.split())
    assert "serves without command for Alder Fire" in page
    assert "has command for Birch Fire" in page
    offered = ["Release the team", "Record as gone", "Transfer command back"]
    assert [each in page for each in offered] == [True, True, False]


def test_a_partners_costs_do_not_bring_a_seat_near_its_ceiling(basin, cast):
    oak = Seats(basin)
    oak.send_team(cost_ceiling=1000)
    cast.admin.post("rates/", scope=basin.state, kind="dozer", unit_hour="1000")
    oak.partner.post("resource-requests/", kind="dozer", **oak.here)
    dozer = {"name": "Dozer 1", "kind": "dozer", "agency": basin.state, "order_number": "R-1"}
    oak.partner.post("check-ins/", **dozer, **oak.here)
    bought = {"description": "Meals", **oak.here}
    oak.partner.post("purchases/", amount="5000", agency=cast.other_agency, **bought)
    basin.wait(hours=3)
    assert "cost_ceiling_near" not in basin.advisories(oak.id)
    oak.leader.post("purchases/", amount="800", agency=cast.agency, **bought)
    assert "near" in basin.advisories(oak.id)["cost_ceiling_near"]


def test_area_cost_ceiling_near(basin, cast):
    teams = Teams(basin)
    teams.delegate(basin.id, cost_ceiling=1000)
    # Birch is responsible for Mesa alone, so the other fires neither use its ceiling nor gain it.
    birch = {"agency": cast.other_agency, "role": "jurisdictional"}
    basin.dispatch.post("participations/", incident=basin.mesa, **birch)
    teams.delegate(basin.id, cast.admin, agency=cast.other_agency, cost_ceiling=500)

    def spend(incident, amount):
        basin.dispatch.post("purchases/", incident=incident, description="Foam", amount=amount)
        basin.wait(hours=1)
        return basin.advisories().get("area_cost_ceiling_near")

    assert spend(basin.ridge, "700") is None
    alders = "the ceiling of the delegation from Alder Fire."
    assert spend(basin.creek, "100") == f"Cost is near {alders}"
    assert spend(basin.mesa, "201") == f"Cost is over {alders}"
