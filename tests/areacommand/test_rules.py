"""Each rule of what is above the incident, where it fires and where it does not."""

from tests.support.client import from_now


def test_one_area_command(basin):
    other = basin.duty.post("area-commands/", name="North")["id"]
    add = f"area-commands/{other}/add-incident/"
    assert basin.duty.refused(add, incident=basin.mesa) == "one_area_command"
    basin.duty.post(add, incident=basin.open("Butte"))

    first = basin.dispatch.post(f"incidents/{basin.mesa}/form-complex/", name="South")["id"]
    second = basin.dispatch.post(f"incidents/{basin.creek}/form-complex/", name="West")["id"]
    join = {"complex": second, "incident": basin.mesa}
    assert basin.dispatch.refused("complex-incidents/", **join) == "one_area_command"
    basin.dispatch.post("complex-incidents/", complex=first, incident=basin.ridge)


def test_tactics_belong_to_incident(basin, cast):
    unit = cast.add("check-ins", name="Engine 1")
    command = cast.commander.all(f"commands/?incident={basin.ridge}")[0]["id"]
    tactics = {
        f"{unit}assign/": {},
        "orders/": {"check_in": unit.split("/")[1], "task": "Hold the road"},
        "elements/": {"incident": basin.ridge, "position": "division_supervisor"},
        f"commands/{command}/set-strategy/": {"strategy": "offensive"},
    }
    for address, body in tactics.items():
        for overseer in (basin.chief, basin.duty):
            assert overseer.refused(address, **body) == "tactics_belong_to_incident"
        assert cast.member.refused(address, **body) == "forbidden"
        cast.commander.post(address, **body)


def test_area_approval_required_for_critical_requests(basin, cast):
    ask = {"agency": cast.other_agency}
    critical, ordinary = basin.request(basin.ridge), basin.request(basin.ridge, kind="dozer")
    basin.planner.post(f"resource-requests/{ordinary}/ask/", **ask)
    address = f"resource-requests/{critical}/"
    assert basin.planner.refused(f"{address}ask/", **ask) == "area_approval_required"
    assert basin.planner.refused(f"{address}escalate/") == "area_approval_required"
    assert basin.planner.refused(f"{address}approve/") == "forbidden"
    assert cast.commander.refused(f"{address}approve/") == "forbidden"
    basin.chief.post(f"{address}approve/")
    basin.planner.post(f"{address}ask/", **ask)
    assert basin.dispatch.patch(address, quantity=5)["awaits_approval"]
    basin.chief.patch(basin.address, critical_kinds=["dozer"])
    assert not basin.dispatch.get(address)["awaits_approval"]


def test_area_approval_required_to_go_past_the_base(basin, cast):
    order = {"name": "Engine 9"}
    assert (
        cast.commander.refused(f"incidents/{basin.ridge}/order-resource/", **order)
        == "area_approval_required"
    )
    ask = f"resource-requests/{basin.request(basin.ridge, kind='dozer')}/ask/"
    assert cast.commander.refused(ask, agency=cast.other_agency) == "area_approval_required"
    # What has arrived is always recorded.
    cast.add("check-ins", name="Copter 1", kind="helicopter")
    basin.dispatch.post(f"incidents/{basin.open('Butte')}/order-resource/", **order)


def test_an_alarm_under_area_command_becomes_a_request(basin, cast):
    cast.admin.post(f"agencies/{cast.agency}/choose-profile/", profile="city")
    fire = basin.open("Mill")
    basin.duty.post(f"{basin.address}add-incident/", incident=fire)
    basin.dispatch.post(f"incidents/{fire}/set-alarm/", alarm=2)
    [request] = basin.chief.all(f"resource-requests/?handled_by=area_command:{basin.id}")
    assert (request["kind"], request["quantity"]) == ("engine", 2)


def test_area_approval_required_for_releases_and_plans(basin, cast):
    def approve():
        [asked] = basin.chief.all("demobilization-approvals/?status=asked")
        assert (
            cast.commander.refused(f"demobilization-approvals/{asked['id']}/approve/")
            == "forbidden"
        )
        basin.chief.post(f"demobilization-approvals/{asked['id']}/approve/")

    cast.commander.post(f"{cast.add('check-ins', name='Engine 1', kind='engine')}release/")
    copter = cast.add("check-ins", name="Copter 1", kind="helicopter")
    assert cast.commander.refused(f"{copter}release/") == "area_approval_required"
    assert basin.dispatch.refused(f"{copter}move/", incident=basin.mesa) == "area_approval_required"
    cast.commander.post("demobilization-approvals/", check_in=copter.split("/")[1])
    approve()
    cast.commander.post(f"{copter}release/")

    engine = cast.add("check-ins", name="Engine 2", kind="engine")
    plan = cast.commander.post(
        "demobilizations/", check_in=engine.split("/")[1], release_at=from_now(hours=9)
    )
    approve()
    cast.commander.patch(f"demobilizations/{plan['id']}/", release_at=from_now(hours=1))
    assert cast.commander.refused(f"{engine}release/") == "area_approval_required"
    approve()
    cast.commander.post(f"{engine}release/")


def test_resource_conflict(basin, cast):
    basin.agree()
    copter = basin.unit("Copter 1")
    basin.request(basin.ridge)
    basin.request(basin.ridge, kind="dozer")
    assert basin.advisories() == {}
    basin.request(basin.creek)
    assert basin.advisories() == {
        "resource_conflict": "Resource shortage: 2 helicopters requested and 1 available."
    }
    basin.unit("Copter 2")
    assert basin.advisories() == {}
    stay = basin.dispatch.post("check-ins/", incident=basin.open("Butte"), resource=copter)["id"]
    assert "resource_conflict" in basin.advisories()
    basin.dispatch.post(f"check-ins/{stay}/release/")
    assert basin.advisories() == {}
    basin.lender.post("coverage-minimums/", agency=cast.other_agency, kind="helicopter", units=2)
    assert "none available" in basin.advisories()["resource_conflict"]
    basin.chief.post(f"{basin.address}stand-down/")
    assert (basin.advisories(), list(basin.advisories(basin.eoc))) == ({}, ["resource_conflict"])


def test_channel_conflict(basin):
    def add(route, incident, **body):
        return f"{route}/{basin.dispatch.post(f'{route}/', incident=incident, **body)['id']}/"

    for fire in (basin.ridge, basin.creek):
        add("channels", fire, name="Command 1", purpose="command")
    add("channels", basin.ridge, name="Tac 2", frequency="154.280")
    add("channels", basin.open("Butte"), name="Tac 2")
    assert basin.advisories() == {}
    channel = add("channels", basin.creek, name="TAC-2")
    assert basin.advisories() == {"channel_conflict": "Ridge and Creek both use Tac 2 (TAC-2)."}
    basin.dispatch.patch(channel, frequency="154.295")
    assert basin.advisories() == {}
    basin.dispatch.patch(channel, name="Red", frequency="154.28 MHz")
    assert "channel_conflict" in basin.advisories()
    basin.dispatch.patch(channel, frequency="")

    add("flight-restrictions", basin.ridge, latitude=0.5, longitude=0.5)
    # Eleven nautical miles to the north, and each reaches five.
    other = add("flight-restrictions", basin.mesa, latitude=0.5 + 11 / 60, longitude=0.5)
    assert basin.advisories() == {}
    basin.dispatch.patch(other, radius_nautical_miles=6.5)
    assert "Ridge and Mesa overlap" in basin.advisories()["channel_conflict"]
    basin.dispatch.post(f"{other}end/")
    assert basin.advisories() == {}


def test_coverage_below_minimum(basin, cast):
    birch = cast.other_agency
    engines = [basin.unit(f"Engine {n}", kind="engine") for n in range(3)]
    basin.lender.post("coverage-minimums/", agency=birch, kind="engine", units=3)
    own = basin.lender.post("incidents/", name="Car fire", agency=birch)["id"]
    basin.lender.post("check-ins/", incident=own, resource=engines[0])
    assert basin.advisories(birch) == {}
    basin.lender.post("coverage-minimums/", agency=birch, kind="engine", units=1)
    basin.dispatch.post("check-ins/", incident=basin.ridge, resource=engines[1])
    assert basin.advisories(birch) == {}
    last = basin.dispatch.post("check-ins/", incident=basin.ridge, resource=engines[2])["id"]
    assert basin.advisories(birch) == {
        "coverage_below_minimum": "Birch Fire has 0 engines at home, below its minimum of 1."
    }
    basin.dispatch.post(f"check-ins/{last}/release/")
    assert basin.advisories(birch) == {}


def test_request_overdue(basin):
    late, met = (basin.request(fire, kind="dozer", hours=1) for fire in (basin.ridge, basin.creek))
    basin.agree(is_automatic=True)
    plan = basin.recommend() | {
        "assignments": [{"request": met, "resource": basin.unit("D1", kind="dozer")}]
    }
    basin.approve(plan)
    assert "request_overdue" not in basin.advisories(basin.ridge)
    basin.wait(hours=2)
    assert "request_overdue" in basin.advisories(basin.ridge)
    assert "request_overdue" not in basin.advisories(basin.creek)
    basin.planner.post(f"resource-requests/{late}/unable/", reason="None in the state")
    assert "request_overdue" not in basin.advisories(basin.ridge)


def test_working_agreement_missing(basin):
    def agree(who, version):
        return who.send("POST", f"{basin.address}agree/", {"version": version}).status_code

    assert basin.advisories() == {}
    second = basin.executive
    basin.duty.post(
        "area-appointments/", area_command=basin.id, position="area_commander", person=second.person
    )
    assert basin.chief.get(basin.address)["is_unified"]
    assert "chief and executive" in basin.advisories()["working_agreement_missing"]
    basin.chief.post(f"{basin.address}propose-agreement/", working_agreement="We alternate.")
    assert [agree(who, 1) for who in (basin.chief, basin.duty, second)] == [200, 403, 200]
    assert basin.advisories() == {}
    second.post(f"{basin.address}propose-agreement/", working_agreement="I decide.")
    assert (agree(basin.chief, 1), list(basin.advisories())) == (409, ["working_agreement_missing"])


def test_task_overdue(basin, cast):
    task = {"scope": basin.eoc, "text": "Call the railway", "owner": cast.member.person}
    address = f"tasks/{basin.duty.post('tasks/', due_at=from_now(hours=1), **task)['id']}/"
    assert basin.advisories(basin.eoc) == {}
    basin.wait(hours=2)
    assert basin.advisories(basin.eoc) == {"task_overdue": "Overdue from member: Call the railway"}
    assert cast.member.refused(f"{address}cancel/") == "forbidden"
    assert cast.member.post(f"{address}complete/", outcome="Trains held")["status"] == "done"
    assert basin.advisories(basin.eoc) == {}
    assert cast.member.send("GET", f"eocs/{basin.eoc}/").status_code == 404


def test_a_question_to_area_command_follows_its_unit_through_a_merge(basin, cast):
    copter = cast.add("check-ins", name="Copter 1", kind="helicopter")
    asked = cast.commander.post("demobilization-approvals/", check_in=copter.split("/")[1])["id"]
    basin.dispatch.post(f"incidents/{basin.ridge}/merge/", into=basin.creek)
    basin.chief.post(f"demobilization-approvals/{asked}/approve/")
    basin.dispatch.post(f"{copter}release/")


def test_a_merge_keeps_an_incident_under_its_area_command(basin):
    true = basin.open("Creek Road")
    basin.dispatch.post(f"incidents/{basin.creek}/merge/", into=true)
    assert basin.get("resource-requests", basin.request(true))["handled_by_name"] == "Basin"


def test_calling_a_helicopter_an_engine_does_not_free_its_release(basin):
    stay = basin.dispatch.post("check-ins/", incident=basin.ridge, resource=basin.unit("H1"))
    basin.dispatch.patch(f"check-ins/{stay['id']}/", kind="engine")
    assert basin.dispatch.refused(f"check-ins/{stay['id']}/release/") == "area_approval_required"


def test_area_commander_missing(basin, cast, signed_in):
    def appoint(who):
        post = {"area_command": basin.id, "position": "area_commander", "person": who.person}
        return basin.duty.post("area-appointments/", **post)["id"]

    [first] = basin.duty.all("area-appointments/?position=area_commander")
    second = appoint(basin.executive)
    basin.duty.post(f"area-appointments/{first['id']}/end/")
    assert basin.advisories() == {}
    basin.executive.post(f"area-appointments/{second}/end/")
    assert "executive was its last" in basin.advisories()["area_commander_missing"]
    assert "Appoint a commander" in signed_in("duty").get(f"/area-commands/{basin.id}/").text
    third = appoint(basin.chief)
    assert basin.advisories() == {}
    basin.duty.post(f"area-appointments/{third}/end/")
    basin.duty.post(f"{basin.address}stand-down/")
    assert basin.advisories() == {}


def test_an_area_command_with_no_incidents_keeps_the_time_of_its_founders_agency(cast):
    cast.admin.patch(f"agencies/{cast.other_agency}/", time_zone="America/Denver")
    assert cast.outsider.post("area-commands/", name="Basin")["time_zone"] == "America/Denver"
