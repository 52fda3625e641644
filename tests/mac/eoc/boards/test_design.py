import csv
from io import BytesIO
from zipfile import ZipFile

from django.db import connection
from django.test.utils import CaptureQueriesContext

from core.upgrading import prepare_to_serve
from mac.eoc.boards import followers
from tests.services import shared_file
from tests.support.client import Caller
from tests.support.importing import load

READY_MADE = [
    *("shelters", "lifelines", "facilities", "outages", "distribution", "damage", "declarations")
]


def kinds(caller, scope):
    return [each["kind"] for each in caller.all(f"boards/?scope={scope}")]


def test_every_eoc_has_the_ready_made_boards_even_if_it_is_older(cast, monkeypatch):
    with monkeypatch.context() as earlier_release:
        earlier_release.setattr(followers, "add_missing_boards", lambda eoc: None)
        old = cast.admin.post("eocs/", name="Old EOC")["id"]
    new = cast.admin.post("eocs/", name="New EOC")["id"]
    assert (kinds(cast.admin, old), kinds(cast.admin, f"eoc:{new}")) == ([], READY_MADE)
    prepare_to_serve()
    prepare_to_serve()
    assert kinds(cast.admin, f"eoc:{old}") == kinds(cast.admin, new) == READY_MADE
    cast.admin.post(f"eocs/{new}/strike/", reason="Set up twice")
    assert kinds(cast.admin, new) == []


def test_the_lifelines_are_femas(boards):
    with shared_file("fema/fema-lifelines.csv").open() as file:
        expected = [tuple(each) for each in csv.reader(file)][1:]
    columns = {e["key"]: e for e in boards.staff.get(boards.address("lifelines"))["columns"]}
    names = {each["value"]: each["label"] for each in columns["lifeline"]["choices"]}
    rows = boards.rows("lifelines")
    assert [(names[each["cells"]["lifeline"]], each["name"]) for each in rows] == expected
    assert {(each["status"], each["reported_at"]) for each in rows} == {("unknown", None)}


def test_a_manager_reshapes_a_board_and_loses_nothing(boards, signed_in):
    manager, scope = boards.manager, f"eoc:{boards.eoc}"
    assert boards.staff.refused("boards/", scope=scope, name="Mine") == "forbidden"
    assert manager.refused("boards/", scope=scope, kind="shelters") == "already_exists"
    pk = manager.post("boards/", scope=scope, name="Sandbags")["id"]
    add, change = f"boards/{pk}/add-column/", f"boards/{pk}/change-column/"
    manager.post(add, label="50 lb bags", type="number")
    manager.post(add, label="Gate", type="status", choices=[{"label": "Open"}, {"label": "Shut"}])
    assert manager.refused(add, label="gate") == "already_exists"
    assert manager.refused(add, label="Light", type="status") == "invalid"
    assert manager.refused(change, key="status", is_retired=True) == "invalid"
    assert boards.staff.refused(add, label="Mine") == "forbidden"
    cells = {"name": "Depot", "status": "normal", "item_50_lb_bags": 2.5, "gate": "shut"}
    row = f"board-rows/{boards.staff.post('board-rows/', board=pk, cells=cells)['id']}/"

    manager.post(change, key="item_50_lb_bags", label="Pallets", position=2)
    manager.post(change, key="gate", choices=[{"value": "open", "label": "Unlocked"}])
    columns = manager.post(change, key="gate", is_retired=True)["columns"]
    assert [each["label"] for each in columns] == ["Name", "Pallets", "Status", "Notes", "Gate"]
    choices = [(each["label"], each["is_retired"]) for each in columns[-1]["choices"]]
    assert choices == [("Unlocked", False), ("Shut", True)]
    assert boards.staff.get(row)["cells"] == cells
    assert manager.get(f"boards/{pk}/totals/")["sums"] == {"item_50_lb_bags": 2.5}

    manager.post(f"boards/{pk}/retire/")
    assert manager.refused(f"{row}confirm/") == "conflict"
    page = signed_in("manager").get(f"/boards/{pk}/").text
    assert [each for each in ["Pallets", "2.5", "Gate", "No change"] if each in page] == [
        "Pallets",
        "2.5",
    ]
    manager.post(f"boards/{pk}/restore/")
    manager.post(f"{row}confirm/")


def test_who_reads_and_updates_follows_the_board_and_the_staff_list(boards, cast):
    board, row = boards.address("damage"), boards.add("damage", place="9 Quince Lane")

    def reach(caller):
        found = caller.get("search/?search=quince")["results"]
        events = caller.all(f"events/?scope={boards.ids['damage']}") if found else []
        updated = caller.send("POST", f"{row}confirm/", {}).status_code
        assert bool(found) == bool(events) == (caller.send("GET", row).status_code == 200)
        return updated

    executive = cast.admin.enroll("executive", cast.agency, role="executive")
    boards.manager.post(f"eocs/{boards.eoc}/add-agency/", agency=cast.agency)
    people = [boards.manager, boards.staff, boards.pio, executive, cast.member]
    for settings, expected in [
        ({}, [200, 200, 200, 403, 404]),
        ({"updaters": "everyone"}, [200, 200, 200, 200, 404]),
        ({"readers": "managers"}, [200, 404, 404, 404, 404]),
        ({"readers": "staff"}, [200, 403, 403, 404, 404]),
    ]:
        boards.manager.patch(board, **settings)
        assert list(map(reach, people)) == expected
    [member] = [e for e in cast.admin.all("eoc-members/") if e["person"] == boards.staff.person]
    boards.manager.post(f"eoc-members/{member['id']}/end/")
    assert reach(boards.staff) == 404


def test_an_incidents_board_follows_its_restriction_merge_and_closing(cast, client):
    admin, member = cast.admin, cast.member
    twin = cast.commander.post("incidents/", name="Twin", agency=cast.agency)["id"]
    board = cast.commander.post("boards/", scope=f"incident:{twin}", kind="shelters")["id"]
    row = f"board-rows/{member.post('board-rows/', board=board, cells={'name': 'Gym'})['id']}/"
    assert admin.refused(f"{row}publish/") == "conflict"
    link = admin.post("board-links/", board=board, partner="Relief Society")
    admin.post(f"incidents/{twin}/merge/", into=cast.incident)
    assert kinds(member, cast.incident) == ["shelters"]
    assert client.get(f"/partner/{link['secret']}/").status_code == 200

    cast.commander.post(f"incidents/{cast.incident}/restrict/", reason="Crime scene")
    assert member.all("boards/") == member.all("board-rows/") == []
    assert client.get(f"/partner/{link['secret']}/").status_code == 404
    refusal = cast.commander.refused("board-links/", board=board, partner="Anyone")
    assert refusal == "incident_restricted"
    cast.commander.post(f"{row}confirm/")
    archive = cast.commander.send("GET", f"incidents/{cast.incident}/archive.zip").content
    with ZipFile(BytesIO(archive)) as outer, outer.open(f"boards/shelters-{board}.zip") as inner:
        assert b"Gym" in ZipFile(inner).read("rows.csv")
    cast.commander.post(f"incidents/{cast.incident}/close/")
    assert cast.commander.refused(f"{row}confirm/") == "incident_closed"


def test_a_long_board_takes_no_more_queries_than_a_short_one(boards, signed_in):
    staff, pk = signed_in("staff"), boards.ids["shelters"]
    addresses = [f"/boards/{pk}/", f"/api/v1/board-rows/?board={pk}", "/picture/"]

    def queries_with(count):
        lines = "".join(f"Hall {n},{n},Road {n}\n" for n in range(count))
        load("shelters", f"name,occupancy,address\n{lines}")
        with CaptureQueriesContext(connection) as made:
            pages = [staff.get(each).text for each in addresses]
        assert f"<strong>{sum(range(count)):,}</strong> sheltered" in pages[-1]
        return len(made)

    queries_with(1)
    assert queries_with(3) == queries_with(60)


def test_a_token_for_one_incident_reaches_its_boards_and_no_others(boards, cast):
    secret = cast.commander.post("tokens/", incident=cast.incident)["secret"]
    limited = Caller(cast.commander.http, secret)
    other = cast.commander.post("incidents/", name="Creek", agency=cast.agency)["id"]
    elsewhere = cast.commander.post("boards/", scope=f"incident:{other}", kind="shelters")["id"]
    own = limited.post("boards/", scope=f"incident:{cast.incident}", kind="shelters")["id"]
    row = limited.post("board-rows/", board=own, cells={"name": "Gym"})
    assert [each["id"] for each in limited.all("boards/")] == [own]
    assert [each["id"] for each in cast.admin.all(f"boards/?incident={other}")] == [elsewhere]
    assert limited.all("board-rows/") == [row]
    assert f"board_row:{row['id']}" in limited.send("GET", f"events/?scope=board:{own}").text
    assert limited.refused("board-rows/", board=elsewhere, cells={"name": "Gym"}) == "not_found"
    assert limited.refused("board-links/", board=own, partner="Relief") == "token_limited"

    cast.commander.post(f"incidents/{other}/merge/", into=cast.incident)
    assert {each["id"] for each in limited.all("boards/")} == {own, elsewhere}
