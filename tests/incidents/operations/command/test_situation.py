from tests.support.client import from_now


def test_sitrep_due(start, cast):
    fire = start()
    fire.wait(24 * 60)
    assert "sitrep_due" not in fire.advisories
    fire.do("require-reports", hours=6)
    fire.wait(6 * 60 + 1)
    report = fire.add("situation-reports", acres=40)
    assert "sitrep_due" in fire.advisories
    assert fire.refuses_to("situation-reports", report, "approve") == "forbidden"
    fire.act("situation-reports", report, "approve", cast.commander)
    assert "sitrep_due" not in fire.advisories
    fire.wait(6 * 60 + 1)
    assert "sitrep_due" in fire.advisories


def test_an_approved_209_never_changes(planning):
    fire, address = planning.fire, f"incidents/{planning.fire.id}/forms/ics-209.json"
    report = fire.add("situation-reports", planning.commander, acres=40)
    approved = planning.commander.get(address)["sheets"]
    fire.dispatch.patch(f"incidents/{fire.id}/", location="Elsewhere")
    fire.add("situation-reports", acres=5, as_of=from_now(hours=-1))
    assert planning.commander.get(f"{address}?situation_report={report}")["sheets"] == approved
