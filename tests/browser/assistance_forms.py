"""The forms for cost codes, miles and applicants."""

from playwright.sync_api import expect

from tests.browser.browsers import act, go, panel, row, visit
from tests.support.client import from_now


def send_all(page, admin, agency):
    admin.post("equipment-rates/", cost_code="9001", equipment="Pumper", rate="150")
    admin.post("equipment-rates/", cost_code="9002", equipment="Pickup", rate="0.7", unit="mile")
    earlier = {"occurred_at": from_now(hours=-1)}
    flood = admin.post("incidents/", name="Costly", agency=agency, **earlier)["id"]
    for name, kind in [("Pumper 90", "engine"), ("Pickup 91", "patrol")]:
        unit = admin.post(
            "check-ins/", incident=flood, name=name, kind=kind, personnel=1, **earlier
        )
        span = {"starts_at": from_now(hours=-3), "ends_at": from_now(hours=-2)}
        admin.post("time-corrections/", check_in=unit["id"], duty="work", reason="Travel", **span)
    admin.post("rates/", scope=flood, agency=agency, person_hour="30")

    visit(page, f"/incidents/{flood}/finance/")
    go(page, "FEMA Public Assistance")
    here = {"Applies at": "Only this incident"}
    act(row(page, "Pumper 90: It has no"), "Code all like it", {"FEMA cost code": ["9001"]} | here)
    act(row(page, "Pickup 91: It has no"), "Code this unit", {"FEMA cost code": ["9002"]})
    act(row(page, "it has no miles"), "Add miles", {"Miles": "100"})
    expect(page.get_by_role("row", name="Force account equipment")).to_contain_text("$220.00")
    claimed = {"The costs of": ["Alder Fire"], "Are claimed by": ["Alder Fire"]}
    act(page, "Change an applicant", claimed)
    expect(panel(page, "All applicants")).to_contain_text("applies for the costs")

    visit(page, f"/agencies/{agency}/")
    act(page, "Assign a code", {"FEMA cost code": ["9001"], "For every": "Air tanker"})
    expect(panel(page, "FEMA cost codes")).to_contain_text("9001 for each air tanker")
