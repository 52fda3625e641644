from tests.support.client import from_now


def test_activation_is_the_managers_and_is_journaled(basin, cast):
    cast.admin.post("eoc-members/", eoc=basin.eoc, person=basin.planner.person)
    address = f"eocs/{basin.eoc}/activate/"
    assert basin.planner.refused(address, activation="full") == "forbidden"
    assert basin.duty.post(address, activation="full", reason="Three fires")["activation_since"]
    [event] = basin.planner.all("events/?type=eoc.activation_changed")
    assert event["summary"] == "County EOC: full activation: Three fires"


def test_member_agencies_executives_see_the_incidents_and_decide_policy(basin, cast):
    mayor = cast.admin.enroll("mayor", cast.other_agency, role="executive")
    issue = basin.duty.post("policy-issues/", scope=basin.eoc, title="Curfew")["id"]
    assert mayor.all("incidents/") == mayor.all("policy-issues/") == []
    basin.duty.post(f"eocs/{basin.eoc}/add-agency/", agency=cast.other_agency)
    deputy = cast.admin.enroll("deputy", cast.other_agency, role="executive")
    assert len(deputy.all("incidents/")) == 3
    assert (
        mayor.post(f"policy-issues/{issue}/decide/", decision="From 2100")["decided_by"] == "mayor"
    )
    assert mayor.refused(f"policy-issues/{issue}/decide/", decision="None") == "already_ended"
    basin.duty.post(f"eocs/{basin.eoc}/remove-agency/", agency=cast.other_agency)
    assert mayor.all("incidents/") == []


def test_an_issue_goes_up_from_a_department_and_its_decision_comes_down(basin, cast):
    state = cast.admin.post("eocs/", name="State EOC")["id"]
    cast.admin.post(f"eocs/{basin.eoc}/set-parent/", parent=state)
    doc = basin.duty.post(f"eocs/{basin.eoc}/open-doc/", department=cast.other_agency)
    assert (doc["name"], doc["parent"]) == ("Birch Fire DOC", basin.eoc)
    department = cast.outsider
    department.post("eoc-members/", eoc=doc["id"], person=department.person)
    assert {each["name"] for each in department.all("eocs/")} == {"Birch Fire DOC", "County EOC"}

    issue = department.post("policy-issues/", scope=doc["id"], title="Close the highway")["id"]
    department.post(f"policy-issues/{issue}/escalate/")
    for who, eoc, verb, body in [
        (basin.duty, basin.eoc, "escalate", {}),
        (cast.admin, state, "decide", {"decision": "Close it"}),
    ]:
        [waiting] = who.all(f"policy-issues/?scope={eoc}&status=open")
        who.post(f"policy-issues/{waiting['id']}/{verb}/", **body)
    answer = department.get(f"policy-issues/{issue}/")
    assert (answer["decision"], answer["decided_by"]) == ("Close it", "admin, State EOC")


def test_a_shift_takes_over_with_a_summary_of_how_things_stand(basin, cast):
    [member] = basin.duty.all("eoc-members/")
    day, night = (
        basin.duty.post(
            "shifts/",
            eoc=basin.eoc,
            name=name,
            members=[member["id"]],
            starts_at=from_now(hours=n),
            ends_at=from_now(hours=n + 12),
        )["id"]
        for name, n in [("Day", 0), ("Night", 12)]
    )
    basin.duty.post("policy-issues/", scope=basin.eoc, title="Old matter", decision="Settled")
    basin.duty.post(f"shifts/{day}/take-over/")
    basin.report(basin.mesa, acres=40, people_threatened=5)
    basin.duty.post(f"eocs/{basin.eoc}/set-priorities/")
    basin.planner.post(f"resource-requests/{basin.request(basin.creek, kind='dozer')}/escalate/")
    basin.duty.post("tasks/", scope=basin.eoc, text="Call the railway", owner=cast.member.person)
    basin.duty.post("policy-issues/", scope=basin.eoc, title="Curfew", decision="From 2100")
    cast.commander.post(f"incidents/{basin.ridge}/restrict/", reason="A crime scene")

    taken = basin.duty.post(f"shifts/{night}/take-over/", notes="The wind drops at dusk")
    assert taken["handover"].split("\n\n") == [
        "Normal operations.",
        "Incidents, by priority:\n- Mesa: 5 people threatened, 40 acres\n- Creek: no report",
        "Requests to fill:\n- Creek, R-1: 1 dozer; 1 still needed",
        "Open tasks:\n- member: Call the railway",
        "Decided in the last shift:\n- Curfew: From 2100",
    ]
    assert [each["status"] for each in basin.duty.all("shifts/")] == ["over", "on_duty"]
