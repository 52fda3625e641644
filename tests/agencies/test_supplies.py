from tests.services import shared_file
from tests.support.importing import attempt, counts, load, places


def test_femas_resource_types_import_and_are_known_to_a_request(cast):
    types = shared_file("fema/fema-rtlt-resource-types.json")
    report = load("resource-types", types)
    assert (counts(report), report.warnings) == ((160, 0, 0, 0), [])
    assert counts(load("resource-types", types)) == (0, 0, 160, 0)
    (team,) = cast.member.all("resource-types/?code=8-508-1020")
    assert (team["name"], team["kind"]) == ("Swiftwater/Flood Search and Rescue Team", "Team")
    listed = cast.member.all("resource-types/")
    assert sum(not each["kind"] for each in listed) == 6
    assert sum("4" in each["types"] for each in listed) == 45
    made = cast.commander.get(cast.add("resource-requests", item=team["name"].lower(), type=2))
    assert (made["category"], made["unit"]) == ("units", "each")


def test_a_stock_count_adds_lots_together_and_replaces_the_last_count(cast):
    count = "Item Name;Qty;UOM;Warehouse\nCots;1200;ea;Depot\ncot;30;each;depot\nIce;0;;\n"
    report = load("stock", count, by=cast.outsider, values={"agency": "Birch"})
    assert (counts(report)[0], places(report.warnings)) == (2, [(3, "Qty")])
    listed = [
        (each["item"], each["quantity"], each["unit"]) for each in cast.outsider.all("stock/")
    ]
    assert listed == [("Cots", 1230, "ea"), ("Ice", 0, "pallets")]
    assert cast.member.all("stock/") == []

    exported = cast.outsider.send("GET", "stock/?format=csv").content
    assert counts(load("stock", exported, by=cast.outsider)) == (0, 0, 2, 0)
    assert counts(load("stock", "agency,item,qty,location\nBirch,COTS,5,Depot")) == (0, 1, 0, 0)
    again = {"agency": cast.other_agency, "item": "cot", "location": "DEPOT", "quantity": 1}
    assert cast.outsider.refused("stock/", **again) == "already_exists"

    bad = "agency,item,qty\nBirch,Tarps,\nBirch,Tents,-2\nBirch,Pumps,1.5\nAlder,Fans,3\n"
    errors = attempt("stock", bad, by=cast.outsider).errors
    assert places(errors) == [(2, "qty"), (3, "qty"), (4, "qty"), (5, "agency")]
