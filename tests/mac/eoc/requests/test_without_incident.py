from datetime import timedelta
from uuid import UUID

from lxml import html

from core.deadlines.sweep import sweep
from tests.support.cast import id_in
from tests.support.client import from_now
from tests.support.planning import pages_of


def test_a_city_follows_its_own_request_and_sees_nothing_else(cast, county):
    own = county.staff.post("resource-requests/", item="Ice", quantity=2)
    assert (own["eoc"], own["agency"], own["requested_for"]) == (county.eoc, None, "Alder EOC")
    request = county.request()
    made = county.clerk.get(request)
    assert (made["number"], made["agency"], made["requested_for"]) == (2, county.city, "Millbrook")
    assert UUID(made["incident"]).int == 0
    assert [each["id"] for each in county.clerk.all("resource-requests/")] == [made["id"]]
    assert county.clerk.all("eocs/") == []
    for stranger in (cast.outsider, county.supplier, county.state_staff):
        assert stranger.all("resource-requests/") == []
        assert "Cots" not in str(stranger.all("events/"))
        assert stranger.send("GET", f"{request}timeline/").status_code == 404

    for verb, body in [
        ("ask", {"agency": county.relief}),
        ("assign", {"esf": 6}),
        ("escalate", {}),
    ]:
        assert county.clerk.refused(f"{request}{verb}/", **body) == "forbidden"
    for_another = {"eoc": county.eoc, "item": "Cots", "agency": county.relief}
    assert county.clerk.refused("resource-requests/", **for_another) == "forbidden"

    fill = county.ask(request)
    assert len(county.supplier.all("resource-requests/")) == 1
    county.supplier.post(f"{fill}commit/")
    county.clerk.post(f"{fill}deliver/")
    story = [each["summary"] for each in county.clerk.all(f"{request}timeline/")]
    assert story[0] == "Requested EOC-2: Cots (200)"
    assert "Relief Society delivered 200 for EOC-2" in story
    assert "Cots" in str(county.clerk.get("search/?search=eoc-2"))
    assert "Millbrook" in county.staff.send("GET", "resource-requests/?format=csv").text


def test_it_is_assigned_handed_back_and_escalated_under_one_number(cast, county):
    request = county.request()
    assigned = county.staff.post(f"{request}assign/", esf=6, agency=county.relief)
    assert (assigned["esf"], assigned["assigned_agency"]) == (6, county.relief)
    assert len(county.staff.all("resource-requests/?esf=6")) == 1
    own = county.supplier.post("fills/", request=id_in(request), quantity=50)
    assert (own["status"], own["agency"]) == ("committed", county.relief)
    assert county.supplier.refused(f"{request}unable/", reason="No more") == "forbidden"
    assert county.supplier.refused(f"{request}assign/", esf=7) == "forbidden"
    assert county.supplier.post(f"{request}assign/", note="That is all")["assigned_agency"] is None

    county.staff.post(f"{request}assign/", esf=7)
    raised = county.staff.post(f"{request}escalate/", reason="None left in the county")
    assert (raised["number"], raised["handled_by_name"], raised["esf"]) == (1, "State EOC", None)
    assert raised["handed_over_at"] > assigned["handed_over_at"]
    assert county.state_staff.refused(f"{request}escalate/") == "nobody_above"
    county.state_staff.post("fills/", request=id_in(request), vendor="Acme", quantity=100)
    assert county.progress(request, county.clerk) == ("partly_filled", 50, 0, 150, 0)

    cast.admin.post(f"eocs/{county.eoc}/set-parent/")
    assert county.clerk.get(request)["handled_by_name"] == "Alder EOC"
    assert county.state_staff.all("resource-requests/") == []


def test_a_struck_number_is_not_issued_again_and_units_are_counted(cast, county):
    county.clerk.post(f"{county.request()}strike/", reason="Sent twice")
    made = county.clerk.post("resource-requests/", eoc=county.eoc, kind="dozer", quantity=2)
    assert (made["number"], made["category"], made["item"]) == (2, "units", "Dozer")
    assert county.clerk.post("resource-requests/", item="Ice")["eoc"] == county.eoc
    assert cast.admin.refused(f"resource-requests/{made['id']}/approve/") == "forbidden"
    cast.admin.post("eocs/", name="Birch EOC")
    assert county.clerk.refused("resource-requests/", item="Ice") == "required"
    cast.admin.post("authorities/", agency=county.city, jurisdiction=cast.county)
    assert county.clerk.post("resource-requests/", item="Ice")["eoc"] == county.eoc


def test_a_late_request_raises_a_warning(clock, county):
    request = county.request(needed_by=from_now(hours=1))
    scope = county.clerk.get(request)["requisition"]
    clock.shift(timedelta(hours=2))
    sweep()
    assert county.staff.advisories(scope) == ["request_overdue"]
    county.clerk.post(f"{request}cancel/")
    assert county.staff.advisories(scope) == []


def test_the_pictures_needs_count_the_requests_that_the_reader_may_see(cast, county, signed_in):
    def needs(username):
        page = html.fromstring(signed_in(username).get("/picture/").text)
        return page.xpath("//dt[.='Needs']/following-sibling::dd")[0].text.strip()

    cast.add("resource-requests", item="Sandbags")
    county.request()
    county.fill(county.request(item="Ice"), vendor="Acme")
    assert (needs("staff"), needs("commander")) == ("2", "1")


def test_a_drills_request_stays_out_of_the_stock_and_the_actual_report(cast, county):
    def reported(is_exercise):
        draft = county.staff.post("eoc-reports/", eoc=county.eoc, is_exercise=is_exercise)
        return county.staff.send("GET", f"eoc-reports/{draft['id']}/content/").text

    cast.commander.post(f"incidents/{cast.incident}/amend/", nature="exercise", reason="A drill")
    stock, made = county.stock(), county.staff.post("resource-requests/", item="Cots", quantity=7)
    drill = f"resource-requests/{made['id']}/"
    county.supplier.post(f"{county.ask(drill)}commit/")
    assert county.on_hand(stock) == 300
    assert "EXERCISE" in pages_of(county.staff.send("GET", f"{drill}ics-213rr.pdf").content)[0]

    # The city may know nothing of the drill.
    county.supplier.post(f"{county.ask(county.request())}commit/")
    assert county.on_hand(stock) == 100
    assert [each["is_exercise"] for each in county.staff.all("requisitions/")] == [True, False]
    assert "Alder EOC (exercise)" in reported(is_exercise=True)
    assert [each in reported(is_exercise=False) for each in ("EOC-1", "EOC-2")] == [False, True]
    of_incident = {"incident": cast.incident, "item": "Ice"}
    assert cast.commander.post("resource-requests/", **of_incident, is_exercise=True)
    assert (
        cast.commander.refused("resource-requests/", **of_incident, is_exercise=False) == "invalid"
    )


def test_a_requester_signs_no_other_name_and_sets_no_suppliers_terms(cast, county):
    forged = {"eoc": county.eoc, "item": "Ice", "on_behalf_of": county.staff.person}
    assert county.clerk.refused("resource-requests/", **forged) == "forbidden"
    assert county.staff.post("resource-requests/", **forged | {"on_behalf_of": county.clerk.person})

    stock, fill = county.stock(), county.ask(county.request(), quantity=50)
    county.supplier.post(f"{fill}commit/", cost="900", is_loan=True)
    county.clerk.post(f"{fill}deliver/")
    for change in [{"cost": "1"}, {"is_loan": False}, {"quantity": 200}]:
        assert county.clerk.send("PATCH", fill, change).status_code == 403
    assert county.on_hand(stock) == 250
    assert county.supplier.patch(fill, cost="950")["cost"] == "950.00"
    assert not county.staff.patch(fill, is_loan=False)["is_loan"]


def test_an_incident_that_took_a_delivery_cannot_be_struck(cast, county):
    asked = {"incident": cast.incident, "item": "Pumps", "agency": cast.agency}
    assert cast.commander.refused("resource-requests/", **asked) == "invalid"
    fill = county.fill(cast.add("resource-requests", item="Pumps"), vendor="Acme", is_loan=True)
    cast.commander.post(f"{fill}deliver/")
    strike = f"incidents/{cast.incident}/strike/"
    assert cast.commander.refused(strike, reason="A mistake") == "in_use"
    cast.commander.post(f"{fill}strike/", reason="A mistake")
    assert cast.commander.post(strike, reason="A mistake")["struck_at"]
