import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from core.access.actor import COMMAND_LINE
from core.problems import Forbidden, Invalid
from mac.eoc.boards.models import StatusBoard
from mac.eoc.boards.queries import totals
from mac.eoc.staffing.actions import create_eoc
from tests.services import shared_file
from tests.support.importing import attempt, counts, load, places
from tests.support.public_site import write_extract

SHELTERS = """Shelter Name,Status,Population,Capacity,Pets,Address,Lat,Lon,Contact,Phone
Gym,OPEN,"1,200",1500,Y,12 Mill Road,0.5,1.5,Ann,555-0100
First Baptist,Standby,,80,No,1 North Street,,,,
First Baptist,Closed,N/A,60,,9 South Street,,,,
"""


def test_a_file_imported_again_updates_its_rows_and_erases_nothing(boards):
    assert counts(load("shelters", SHELTERS, by=boards.staff)) == (3, 0, 0, 0)
    assert counts(load("shelters", SHELTERS)) == (0, 0, 3, 0)
    later = "name,occupancy,address,phone\ngym,90,12 Mill Road,555-0199\n"
    assert counts(load("shelters", f"{later}First Baptist,5,9 South Street,\n")) == (0, 2, 0, 0)
    gym, north, south = (each["cells"] for each in boards.rows("shelters"))
    assert gym == {
        "name": "gym",
        "status": "open",
        "occupancy": 90,
        "capacity": 1500,
        "pets": "yes",
        "place": {"text": "12 Mill Road", "latitude": 0.5, "longitude": 1.5},
        "contact": {"name": "Ann", "phone": "555-0199"},
    }
    assert ("occupancy" in north, south["occupancy"]) == (False, 5)

    report = attempt("shelters", "name,status,capacity\nA,ajar,1\nB,open,-4\n,open,2\nD,open,3\n")
    assert places(report.errors) == [(2, "status"), (3, "capacity"), (4, "name")]
    assert len(boards.rows("shelters")) == 3
    with pytest.raises(Invalid, match="This could go on Shelters at Alder County EOC"):
        load("board-rows", SHELTERS)
    with pytest.raises(Forbidden):
        load("shelters", SHELTERS, by=boards.cast.member)


@pytest.mark.parametrize("extension", ["csv", "xlsx", "geojson"])
def test_an_export_imports_as_it_was_and_never_undoes_a_later_report(boards, extension, clock):
    board = boards.ids["outages"]
    boards.manager.post(f"boards/{board}/add-column/", label="Staging", type="place")
    row = boards.add(
        "outages",
        name="=East",
        customers=40,
        restores_at="2030-01-07T10:30:00-08:00",
        staging={"text": "Yard", "latitude": 0.25, "longitude": 0.75},
        contact={"email": "ann@example.org"},
        notes="Two\nlines",
    )
    exported = boards.staff.send("GET", f"board-rows/?board={board}&format={extension}").content
    assert counts(load("board-rows", exported, values={"board": board})) == (0, 0, 1, 0)
    clock.shift(60)
    cells = boards.staff.patch(row, cells={"customers": 7})["cells"]
    report = load("board-rows", exported, values={"board": "Utility outages"})
    assert "“7” is newer, so “40” is not used" in str(report.warnings[-1])

    boards.staff.post(f"{row}strike/", reason="To load it again")
    load("board-rows", exported, values={"board": board})
    assert [each["cells"] for each in boards.rows("outages")] == [cells | {"customers": 40}]


def test_two_homes_at_one_address_are_both_counted_once(boards):
    homes = "address,damage,jurisdiction\n" + "4 Elm Court,Major damage,ALD\n" * 2
    assert counts(load("damage", homes)) == (2, 0, 0, 0)
    assert counts(load("damage", homes)) == (0, 0, 2, 0)
    [county] = boards.totals("damage")["jurisdictions"]
    assert (county["name"], county["statuses"]["major"]) == ("Alder County", 2)


def test_the_console_previews_a_file_with_the_boards_own_columns(boards, signed_in):
    form = {"kind": "board-rows", "set.board": boards.ids["shelters"]}
    form["file"] = SimpleUploadedFile("list.csv", SHELTERS.encode())
    preview = signed_in("staff").post("/administration/import/preview/", form).text
    assert 'name="map.occupancy"' in preview
    assert f'value="{boards.ids["shelters"]}"' in preview


@pytest.mark.slow
def test_the_palisades_inspections_import_to_the_right_totals(db, macs):
    """It has no `cast`, whose check of every record afterward would take longer than the import."""
    create_eoc(actor=COMMAND_LINE, name="County EOC")
    printed = macs("import", "damage", shared_file("damage/calfire-dins-palisades-2025.geojson"))
    assert "11,988 created" in printed
    assert "percentages, not FEMA's degrees" in printed
    board = StatusBoard.objects.get(kind="damage")
    assert {status: count for status, count in totals(board).statuses.items() if count} == {
        "destroyed": 6823,
        "major": 74,
        "minor": 171,
        "affected": 768,
        "no_damage": 4152,
    }
    assert board.rows.filter(latitude=None).count() == 0


def test_a_place_that_is_certain_gets_its_point_however_it_arrives(boards, tmp_path, macs):
    macs("import", "streets", write_extract(tmp_path), "--whole")
    row = boards.add("shelters", name="Gym", place="100 Mill Rd")
    assert boards.staff.get(row)["longitude"] == -120.59
    # A device that was offline knows only the words that it sent.
    moved = {"cells": {"place": "200 Mill Rd"}, "cells_read": {"place": "100 Mill Rd"}}
    assert boards.staff.patch(row, **moved)["longitude"] == -120.57
    assert boards.staff.patch(row, cells={"place": "Behind the barn"})["longitude"] is None
    assert counts(load("shelters", "name,address\nGym,300 Mill Rd\n")) == (0, 1, 0, 0)
    assert boards.staff.get(row)["longitude"] == -120.55

    damage = "address,status\n100 Mill Rd,Major\n100 Mill Rd,Minor\n"
    assert [counts(load("damage", damage)) for _ in range(2)] == [(2, 0, 0, 0), (0, 0, 2, 0)]
    assert [each["longitude"] for each in boards.rows("damage")] == [-120.59, -120.59]
