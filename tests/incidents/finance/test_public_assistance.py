from datetime import datetime
from decimal import Decimal

from django.db import connection
from django.test.utils import CaptureQueriesContext

from core.accounts.models import Account
from tests.support.assistance import at, reasons


def rows_of(sheet):
    return [[cell for cell in row if cell is not None] for row in sheet.values]


def total_of(sheet, label="Total"):
    return next(Decimal(str(row[-1])) for row in rows_of(sheet) if row[:1] == [label])


def test_mutual_aid_is_claimed_by_the_lead_agency_until_someone_says_otherwise(flood, cast):
    flood.rate(scope=cast.other_agency, person_hour="10", unit_hour="100")
    flood.works("Engine 70", "10-27 08:00", "10-27 09:00", agency=cast.other_agency)

    def claims():
        return {
            applicant: {name: amount for name, amount in each["totals"].items() if amount != "0.00"}
            for applicant, each in flood.summaries().items()
        }

    force_account = {"regular_labor": "10.00", "equipment": "100.00"}
    assert claims() == {cast.agency: {"mutual_aid": "110.00"}}
    named = {"agency": cast.other_agency, "applicant": cast.agency, "is_department": True}
    designation = flood.fire.add("applicant-designations", **named)
    assert claims() == {cast.agency: force_account}
    flood.fire.add("applicant-designations", agency=cast.other_agency, applicant=cast.other_agency)
    flood.id = flood.fire.do("merge", into=flood.another().id)["id"]
    assert claims() == {cast.other_agency: force_account}
    flood.fire.act("applicant-designations", designation, "strike", reason="Wrong")
    assert claims() == {cast.agency: {"mutual_aid": "110.00"}}


def test_the_workbook_the_api_and_the_console_agree_to_the_cent(flood, cast, client):
    pay = {"overtime_after_daily_hours": "7.5", "benefits_percent": "33.33"}
    flood.rate(person_hour="21.37", unit_hour="77.77", standby_percent=33, **pay)
    flood.rate(scope=cast.other_agency, kind="engine", person_hour="19.99", unit_hour="55.55")
    for begins, ends in [("10-25 07:07", "10-25 19:01"), ("10-25 19:01", "10-26 07:13")]:
        flood.fire.add("operational-periods", starts_at=at(begins), ends_at=at(ends))
    stay = "10-25 06:11:07", "10-26 09:43:29"
    flood.works("=Engine 1", *stay, waits_until="10-25 07:00:01", personnel=3)
    flood.works("Engine 70", *stay, agency=cast.other_agency, personnel=2)
    flood.works("Boat 70", *stay, agency=cast.other_agency, kind="boat", personnel=None)
    for category, amount in [("materials", "10.01"), ("rentals", "300"), ("contracts", "4000")]:
        bought = {"description": "=1+1", "category": category, "amount": amount, "quantity": 3}
        last = flood.fire.add("purchases", used_from="2025-10-25", **bought)
    backward = {"used_until": "2025-10-24", "reason": "Invoice"}
    assert flood.fire.refuses_to("purchases", last, "amend", **backward) == "invalid"

    own, book = flood.own(), flood.workbook(data_only=True)
    totals = {name: Decimal(amount) for name, amount in own["totals"].items()}
    assert all(totals.values())
    assert reasons(own) == {("Boat 70", "cost_code"), ("Boat 70", "crew_size")}
    labor = book["Force account labor"]
    assert totals == {
        "regular_labor": total_of(labor, "Total regular time"),
        "overtime_labor": total_of(labor, "Total overtime"),
        "equipment": total_of(book["Force account equipment"]),
        "materials": total_of(book["Materials"]),
        "rentals": total_of(book["Rented equipment"]),
        "contracts": total_of(book["Contract work"]),
        "mutual_aid": sum(total_of(book[f"Mutual aid {each}"]) for each in ("labor", "equipment")),
    }
    assert total_of(book["Summary"]) == Decimal(own["total"])
    assert total_of(book["Standby equipment"]) == Decimal(own["standby_total"]) > 0
    assert any(datetime(2025, 10, 26) in row for row in rows_of(labor))  # noqa: DTZ001
    assert ["Boat 70", "Not priced"] in [
        [row[0], row[-1]] for row in rows_of(book["Mutual aid equipment"]) if row
    ]
    assert [row[:1] for row in rows_of(book["Not priced"])].count(["Boat 70"]) == 2
    for row in own["labor"]:
        exact = Decimal(row["quantity"]) * (Decimal(row["price"]) + Decimal(row["benefits"]))
        assert abs(Decimal(row["amount"]) - exact) <= Decimal("0.03")

    # Each total's formula covers its rows, and nothing that a user typed is a formula.
    for sheet in flood.workbook():
        for cell in (cell for row in sheet.rows for cell in row if cell.data_type == "f"):
            assert cell.value.startswith(("=SUM", "=Summary!"))
            if cell.value.startswith("=SUM("):
                added = [each.value for (each,) in book[sheet.title][cell.value[5:-1]]]
                result = book[sheet.title][cell.coordinate].value
                assert round(sum(n for n in added if isinstance(n, int | float)), 2) == result

    client.force_login(Account.objects.get(id=cast.dispatcher.account))
    page = client.get(f"/incidents/{flood.id}/finance/public-assistance/").text
    for amount in [*totals.values(), Decimal(own["total"]), Decimal(own["standby_total"])]:
        assert f"${amount:,.2f}" in page


def test_every_incident_that_is_added_needs_the_right_to_its_costs(flood, cast, client):
    exercise, hidden = flood.another(nature="exercise").id, flood.another()
    hidden.fire.do("establish-command", person=cast.commander.person, post="Lot")
    hidden.fire.do("restrict", cast.commander, reason="A crime")
    executive = cast.admin.enroll("executive", cast.agency, role="executive")
    for route in ["public-assistance/", "public-assistance.xlsx"]:
        address = f"incidents/{flood.id}/{route}"
        assert [
            caller.send("GET", f"{address}?also={also}").status_code
            for caller, also in [
                (executive, flood.id),
                (cast.member, flood.id),
                (executive, hidden.id),
                (executive, exercise),
            ]
        ] == [200, 403, 404, 400]
    client.force_login(Account.objects.get(id=executive.account))
    address = f"/incidents/{flood.id}/finance/public-assistance/"
    assert hidden.id not in client.get(address).text
    assert {client.get(f"{address}?also={each}").status_code for each in (hidden.id, "x")} == {404}


def test_more_units_take_no_more_queries(flood):
    flood.rate(person_hour="20", unit_hour="9", overtime_after_daily_hours=8)

    def queries_with(numbers):
        for number in numbers:
            flood.works(f"Engine {number}", "10-27 08:00", "10-28 09:00")
        with CaptureQueriesContext(connection) as made:
            flood.workbook()
        return len(made)

    assert queries_with([1]) >= queries_with(range(2, 6))


def test_deliveries_count_once_as_materials_rentals_and_contracts(flood, cast):
    def delivered(item, count, category="supplies", **terms):
        request = flood.fire.add("resource-requests", item=item, quantity=10, category=category)
        fill = flood.dispatch.post("fills/", request=request, vendor="Acme", **terms)["id"]
        flood.fire.act("fills", fill, "deliver", quantity=count)
        return fill

    def totals():
        return [flood.own()["totals"][name] for name in ("materials", "rentals", "contracts")]

    bags = delivered("Sandbags", 4, cost="100")
    delivered("Pumps", 10, cost="700", is_loan=True)
    delivered("Hauling", 10, "service", cost="900")
    delivered("Tarps", 10)
    assert totals() == ["40.00", "700.00", "900.00"]
    assert [each["needs"] for each in flood.own()["not_priced"]] == ["cost"]

    invoice = flood.fire.add("purchases", description="Bags", amount="45", fill=bags)
    flood.fire.add(
        "purchases", description="Haul", amount="900", vendor="ACME", category="contracts"
    )
    assert totals() == ["45.00", "700.00", "900.00"]
    assert total_of(flood.workbook(data_only=True)["Summary"]) == Decimal("1645")
    flood.fire.act("purchases", invoice, "strike", reason="Wrong")
    assert totals() == ["40.00", "700.00", "900.00"]
    elsewhere = {"description": "Bags", "amount": "1", "fill": bags}
    assert flood.another().fire.refuses_to_add("purchases", **elsewhere) == "invalid"


def test_an_eocs_staff_and_requests_are_added_for_those_who_may_see_them(flood, cast, client):
    admin, person = cast.admin, cast.dispatcher.person
    flood.rate(person_hour="30", overtime_after_daily_hours=8)
    eoc = admin.post("eocs/", name="Alder EOC")["id"]
    admin.post("eoc-members/", eoc=eoc, person=person)
    for name, begins, ends in [("Water", "06:00", "14:00"), ("Roads", "12:00", "16:00")]:
        seat = admin.post("eoc-seats/", eoc=eoc, name=name, occurred_at=at("10-20 00:00"))["id"]
        signed = {"person": person, "occurred_at": at(f"10-27 {begins}")}
        stay = admin.post(f"eoc-seats/{seat}/sign-in/", **signed)["id"]
        admin.post(f"seat-sign-ins/{stay}/end/", occurred_at=at(f"10-27 {ends}"))
    cots = flood.dispatch.post("resource-requests/", eoc=eoc, item="Cots", quantity=2)["id"]
    fill = flood.dispatch.post("fills/", request=cots, vendor="Acme", cost="80")["id"]
    flood.dispatch.post(f"fills/{fill}/deliver/")

    address = f"incidents/{flood.id}/public-assistance/?eoc={eoc}&eoc={eoc}"
    [own] = admin.get(address)["applicants"]
    found = [own["totals"][name] for name in ("regular_labor", "overtime_labor", "materials")]
    assert found == ["240.00", "90.00", "80.00"]
    [own] = flood.dispatch.get(address)["applicants"]
    assert (own["total"], own["labor"], reasons(own)) == ("80.00", [], {("EOC staff", "access")})
    assert cast.commander.send("GET", address).status_code in {403, 404}
    assert admin.send("GET", address.replace("/?", ".xlsx?")).status_code == 200
    client.force_login(Account.objects.get(is_admin=True))
    assert (
        "$410.00" in client.get(f"/incidents/{flood.id}/finance/public-assistance/?eoc={eoc}").text
    )


def test_an_eocs_order_counts_when_it_arrives_after_the_incident_closes(flood, cast):
    admin = cast.admin
    eoc = admin.post("eocs/", name="Alder EOC")["id"]
    cots = admin.post("resource-requests/", eoc=eoc, item="Cots", quantity=2, agency=cast.agency)
    fill = admin.post("fills/", request=cots["id"], vendor="Acme", cost="80")["id"]
    admin.post(f"incidents/{flood.id}/close/")
    admin.post(f"fills/{fill}/deliver/")
    [own] = admin.get(f"incidents/{flood.id}/public-assistance/?eoc={eoc}")["applicants"]
    assert own["totals"]["materials"] == "80.00"


def test_the_page_offers_the_eocs_costs_and_a_way_to_price_them(flood, cast, client):
    admin = cast.admin
    admin.patch(f"incidents/{flood.id}/", latitude=0.5, longitude=0.5)
    eoc = admin.post("eocs/", name="Alder EOC", jurisdictions=[cast.county])["id"]
    client.force_login(Account.objects.get(is_admin=True))
    address = f"/incidents/{flood.id}/finance/public-assistance/"
    assert "Add the costs of" not in client.get(address).text

    person = cast.dispatcher.person
    admin.post("eoc-members/", eoc=eoc, person=person)
    seat = admin.post("eoc-seats/", eoc=eoc, name="Water", occurred_at=at("10-20 00:00"))["id"]
    admin.post(f"eoc-seats/{seat}/sign-in/", person=person, occurred_at=at("10-27 06:00"))
    cots = admin.post("resource-requests/", eoc=eoc, item="Cots", quantity=2)["id"]
    fill = admin.post("fills/", request=cots, vendor="Acme")["id"]
    admin.post(f"fills/{fill}/deliver/")
    assert "Add the costs of Alder EOC" in client.get(address).text

    page = client.get(f"{address}?eoc={eoc}").text
    assert "Add the costs of" not in page
    assert f"/forms/edit-fill/{fill}/" in page
    assert f"/forms/set-standing-rate/{cast.agency}/" in page
