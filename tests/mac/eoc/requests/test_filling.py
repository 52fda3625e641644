from datetime import timedelta

from core.deadlines.sweep import sweep
from tests.support.cast import id_in
from tests.support.client import from_now
from tests.support.planning import pages_of


def test_an_incident_gets_sandbags_from_an_agency_and_a_vendor(cast, county):
    request = cast.add("resource-requests", item="Sandbags", quantity=5000, unit="each")
    made = cast.commander.get(request)
    assert (made["category"], made["kind"], made["handled_by_name"]) == (
        "supplies",
        "",
        "Alder EOC",
    )

    asked = county.ask(request, quantity=4000)
    assert [each["quantity"] for each in county.fills(request)] == [4000]
    county.supplier.post(f"{asked}commit/", quantity=3000)
    assert county.progress(request) == ("partly_filled", 2000, 0, 3000, 0)
    too_many = {"request": id_in(request), "vendor": "Acme", "quantity": 2001}
    assert county.staff.refused("fills/", **too_many) == "more_than_requested"
    bought = county.fill(request, vendor="Acme", cost="900.50")
    assert county.progress(request) == ("filled", 0, 0, 5000, 0)

    cast.commander.post(f"{asked}deliver/", quantity=1000)
    assert cast.member.refused(f"{asked}deliver/") == "forbidden"
    assert cast.commander.refused(f"{asked}deliver/", quantity=2001) == "more_than_requested"
    assert county.progress(request) == ("filled", 0, 0, 4000, 1000)
    county.supplier.post(f"{asked}deliver/")
    assert county.staff.post(f"{bought}deliver/")["cost"] == "900.50"
    assert county.progress(request) == ("closed", 0, 0, 0, 5000)
    assert cast.commander.all("check-ins/") == []

    cast.commander.patch(request, quantity=6000)
    assert county.progress(request) == ("partly_filled", 1000, 0, 0, 5000)


def test_the_catalog_gives_the_unit_and_bad_terms_name_their_field(cast, county):
    def made(**body):
        reply = cast.commander.get(cast.add("resource-requests", **body))
        return reply["category"], reply["kind"], reply["unit"]

    assert made(item="bottled  WATER") == ("supplies", "", "pallets")
    assert made(item="Nurse", kind="other") == ("people", "", "each")
    assert made(item="Pump repair", category="service", unit="hours") == ("service", "", "hours")
    assert made(kind="engine") == ("units", "engine", "")
    for field, body in [
        ("kind", {}),
        ("item", {"unit": "pallets"}),
        ("quantity", {"kind": "engine", "quantity": 501}),
        ("category", {"kind": "engine", "category": "people"}),
        ("eoc", {"item": "Cots", "eoc": county.eoc}),
    ]:
        reply = cast.commander.send(
            "POST", "resource-requests/", {"incident": cast.incident, **body}
        )
        assert (reply.status_code, reply.json()["field"]) == (400, field)


def test_items_and_units_keep_out_of_each_others_way(cast, county):
    cots = cast.add("resource-requests", item="Cots", quantity=200)
    engines = cast.add("resource-requests", kind="engine", quantity=2)
    unit = county.supplier.post("resources/", agency=county.relief, name="E1", kind="engine")["id"]
    cast.add("check-ins", name="Van 1", order_number="R-1")
    assert county.progress(cots) == ("open", 200, 0, 0, 0)
    plan = county.staff.get(f"eocs/{county.eoc}/recommendation/")
    assert id_in(engines) in str(plan)
    assert id_in(cots) not in str(plan)

    ice = {"request": id_in(county.request(item="Ice")), "resource": unit}
    allocating = {"assignments": [ice], "cursor": plan["cursor"]}
    assert cast.admin.refused(f"eocs/{county.eoc}/allocate/", **allocating) == "invalid"

    for_cots, for_engine = county.ask(cots), county.ask(engines, quantity=1)
    assert county.supplier.refused(f"{for_cots}commit/", resource=unit) == "invalid"
    assert county.supplier.refused(f"{for_engine}commit/", resource=unit, quantity=2) == "invalid"
    assert county.staff.refused(f"{for_engine}deliver/") == "out_of_order"
    assert cast.commander.refused(f"{cots}amend/", kind="engine", reason="Wrong") == "invalid"


def test_stock_is_suggested_drawn_down_and_put_back(county):
    stock, request = county.stock(), county.request()
    county.stock(item="Cotton swabs")
    sources = county.staff.all(f"{request}sources/")
    assert [(each["stock"], each["quantity"]) for each in sources] == [(id_in(stock), 300)]
    assert county.clerk.all(f"{request}sources/") == county.staff.all("stock/") == []
    taking = {"request": id_in(request), "stock": id_in(stock)}
    assert county.staff.refused("fills/", **taking) == "forbidden"

    fill = county.ask(request)
    assert county.on_hand(stock) == 300
    county.supplier.post(f"{fill}commit/", is_loan=True, cost="400")
    assert county.on_hand(stock) == 100
    second = county.ask(county.request(), stock=id_in(stock))
    assert county.supplier.refused(f"{second}commit/") == "resource_unavailable"

    county.clerk.post(f"{fill}deliver/", quantity=150)
    short = county.supplier.post(f"{fill}decline/", reason="The truck broke down")
    assert (short["status"], short["quantity"], short["cost"]) == ("arrived", 150, "300.00")
    assert (county.progress(request), county.on_hand(stock)) == (
        ("partly_filled", 50, 0, 0, 150),
        150,
    )
    assert county.clerk.refused(f"{fill}record-return/", quantity=151) == "invalid"
    county.clerk.post(f"{fill}record-return/", quantity=100)
    assert county.on_hand(stock) == 250
    county.staff.post(f"{fill}strike/", reason="It was another shelter's")
    assert (county.progress(request), county.on_hand(stock)) == (("open", 200, 0, 0, 0), 300)


def test_an_exercise_leaves_real_stock_alone(cast, county):
    stock, request = county.stock(), cast.add("resource-requests", item="Cots", quantity=200)
    county.supplier.post(f"{county.ask(request)}commit/")
    assert county.on_hand(stock) == 100
    cast.admin.post(f"incidents/{cast.incident}/amend/", nature="exercise", reason="A drill")
    assert county.on_hand(stock) == 300
    county.supplier.post(f"{county.ask(cast.add('resource-requests', item='Cots'))}commit/")
    assert county.on_hand(stock) == 300


def test_a_loan_is_remembered_after_its_incident_closes(clock, cast, county):
    request = cast.add("resource-requests", item="Pumps", quantity=4, days=3)
    fill = county.ask(request)
    county.supplier.post(f"{fill}commit/", is_loan=True)
    assert cast.commander.post(f"{fill}deliver/", quantity=3)["due_back_at"]
    cast.commander.post(f"incidents/{cast.incident}/close/")
    assert county.progress(request, county.supplier) == ("cancelled", 0, 0, 0, 3)
    clock.shift(timedelta(days=3, minutes=1))
    sweep()
    assert cast.admin.advisories(cast.incident) == ["loan_overdue"]
    assert cast.admin.post(f"{fill}amend/", delivered=2, reason="Recount")["status"] == "arrived"
    county.supplier.post(f"{fill}record-return/", quantity=1)
    assert cast.admin.advisories(cast.incident) == ["loan_overdue"]
    county.staff.patch(fill, is_loan=False)
    assert cast.admin.advisories(cast.incident) == []
    assert county.supplier.send("GET", request).status_code == 404


def test_an_offer_is_cut_to_what_is_needed_and_a_miscount_is_amended(cast, county):
    request = cast.add("resource-requests", item="Cots", quantity=200)
    county.ask(request, quantity=20)
    offer = county.supplier.post("fills/", request=id_in(request), cost="180")
    assert (offer["status"], offer["quantity"]) == ("offered", 180)
    assert county.staff.refused(f"fills/{offer['id']}/deliver/") == "out_of_order"
    bought = county.fill(request, vendor="Acme", quantity=90)
    accepted = county.staff.post(f"fills/{offer['id']}/accept/")
    assert (accepted["quantity"], accepted["cost"]) == (90, "90.00")
    for each in county.fills(request):
        cast.commander.post(f"fills/{each['id']}/deliver/")
    assert county.progress(request) == ("closed", 0, 0, 0, 200)
    assert cast.commander.refused(f"{bought}amend/", delivered=91, reason="Recount") == "invalid"
    cast.commander.post(f"{bought}amend/", delivered=80, reason="Recount")
    assert county.progress(request) == ("filled", 0, 0, 10, 190)


def test_a_restricted_incident_supplies_itself_unseen(cast, county):
    request = cast.add("resource-requests", item="Tents", quantity=4)
    county.staff.post(f"{request}assign/", agency=county.relief)
    assert county.supplier.get(request)
    cast.commander.post(f"incidents/{cast.incident}/restrict/", reason="A crime scene")
    assert cast.commander.get(request)["assigned_agency"] is None
    assert cast.commander.refused(f"{request}ask/", agency=county.relief) == "incident_restricted"
    cast.commander.post("fills/", request=id_in(request), agency=county.relief)
    for caller in (county.staff, county.supplier):
        assert caller.all("resource-requests/") == caller.all("fills/") == []


def test_a_merge_carries_an_item_with_its_deliveries(cast, county):
    place = {"agency": cast.agency, "latitude": 0.5, "longitude": 0.5}
    twin = cast.admin.post("incidents/", name="Ridge again", **place)["id"]
    cast.add("resource-requests", kind="engine")
    made = cast.admin.post("resource-requests/", incident=twin, item="Cots", quantity=200)
    request = f"resource-requests/{made['id']}/"
    fill = county.fill(request, vendor="Acme", is_loan=True, due_back_at=from_now(hours=-1))
    county.staff.post(f"{fill}deliver/", quantity=50)
    cast.admin.post(f"incidents/{twin}/merge/", into=cast.incident)
    assert cast.commander.get(request)["number"] == 2
    assert [cast.admin.advisories(each) for each in (twin, cast.incident)] == [[], ["loan_overdue"]]
    cast.commander.post(f"{fill}deliver/")
    assert county.progress(request) == ("closed", 0, 0, 0, 200)


def test_the_213rr_holds_the_order_and_its_suppliers(cast, county):
    request = county.request(
        report_to="High school gym", contact="Dana 555-0142", needed_by=from_now(hours=4)
    )
    county.fill(request, vendor="Acme #emph[Rentals]", contact="555-0177", cost="1200", quantity=80)
    pdf = county.clerk.send("GET", f"{request}ics-213rr.pdf").content
    (text,) = pages_of(pdf)
    for expected in ["Alder EOC", "EOC-1", "200", "Cots", "High school gym", "Dana 555-0142"]:
        assert expected in text
    assert "Acme #emph[Rentals]: 555-0177" in text
    assert "$1,200.00" in text
    assert cast.outsider.send("GET", f"{request}ics-213rr.pdf").status_code == 404
