from tests.support.client import from_now

WHY = {"reason": "A mistake"}


def test_an_issue_goes_back_down_when_its_escalated_copy_is_struck(basin):
    admin = basin.admin
    issue = admin.post("policy-issues/", scope=basin.id, title="Close the highway")["id"]
    admin.post(f"policy-issues/{issue}/escalate/")
    [copy] = admin.all(f"policy-issues/?scope={basin.eoc}")
    admin.post(f"policy-issues/{copy['id']}/decide/", decision="Close it")
    assert admin.refused(f"policy-issues/{issue}/strike/", **WHY) == "in_use"

    admin.post(f"policy-issues/{copy['id']}/strike/", **WHY)

    now = basin.get("policy-issues", issue)
    assert (now["status"], now["decision"]) == ("open", "")


def test_a_commander_cannot_strike_the_delegation_that_binds_them(basin, cast):
    terms = {"agency": cast.agency, "purpose": "Put it out", "expires_at": from_now(days=3)}
    signed = basin.executive.post("delegations/", scope=basin.ridge, **terms)["id"]
    assert cast.commander.refused(f"delegations/{signed}/strike/", **WHY) == "forbidden"
    assert basin.executive.post(f"delegations/{signed}/strike/", **WHY)


def test_a_struck_request_frees_its_unit_and_leaves_the_recommendation(basin):
    basin.agree()
    basin.unit("Copter 1")
    wrong = basin.request(basin.ridge)
    assert basin.approve(basin.recommend()).status_code == 200
    basin.request(basin.creek)

    basin.dispatch.post(f"resource-requests/{wrong}/strike/", **WHY)

    assert basin.sends() == {"Copter 1": basin.creek}


def test_a_restricted_incidents_struck_request_can_no_longer_be_approved(basin, cast):
    cast.commander.post(f"incidents/{basin.ridge}/restrict/", reason="A crime scene")
    request = cast.add("resource-requests", kind="helicopter")
    [asked] = basin.chief.all("restricted-approvals/")
    cast.commander.post(f"{request}strike/", **WHY)
    assert basin.chief.refused(f"restricted-approvals/{asked['id']}/approve/") == "already_ended"
