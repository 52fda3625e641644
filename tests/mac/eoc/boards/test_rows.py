from base64 import b64encode
from datetime import timedelta
from io import BytesIO

from PIL import Image

from mac.eoc.boards.queries import public_sites
from tests.support.client import box, from_now

GYM = {"text": "12 Mill Road", "latitude": 0.5, "longitude": 0.5}


def problem(caller, row, **body):
    reply = caller.send("PATCH", row, body)
    assert 400 <= reply.status_code < 500
    return reply.json()


def test_each_type_of_cell_is_checked_and_named_when_wrong(boards):
    row = boards.add("outages", name="East\nside", customers="1200", contact="Ann", place=GYM)
    saved = boards.staff.patch(
        row, cells={"status": "Restoring", "restores_at": "2030-01-07T10:30:00-08:00"}
    )
    assert saved["cells"] == {
        "name": "East side",
        "status": "restoring",
        "customers": 1200,
        "contact": {"name": "Ann"},
        "place": GYM,
        "restores_at": "2030-01-07T18:30:00+00:00",
    }
    assert (saved["latitude"], saved["jurisdiction"]) == (0.5, boards.cast.county)
    for key, value in [
        ("customers", -1),
        ("customers", "many"),
        ("status", "melted"),
        ("status", None),
        ("name", " "),
        ("notes", "a\0b"),
        ("notes", ["a"]),
        ("restores_at", "2030-01-07T10:30:00"),
        ("place", {"latitude": 91, "longitude": 0}),
        ("contact", {"email": "nobody"}),
    ]:
        assert problem(boards.staff, row, cells={key: value})["field"] == f"cells.{key}"
    assert "Its columns are name, status" in problem(boards.staff, row, cells={"x": 1})["detail"]
    assert boards.staff.get(row) == saved
    assert "customers" not in boards.staff.patch(row, cells={"customers": None})["cells"]


def test_two_people_keep_their_own_cells_and_cannot_unknowingly_replace_one(boards):
    row = boards.add("shelters", name="Gym", occupancy=10, capacity=100)
    boards.staff.patch(row, cells={"occupancy": 40}, cells_read={"occupancy": 10})
    saved = boards.manager.patch(row, cells={"capacity": 150}, cells_read={"capacity": 100})
    assert (saved["cells"]["occupancy"], saved["cells"]["capacity"]) == (40, 150)
    refusal = problem(boards.manager, row, cells={"occupancy": 12}, cells_read={"occupancy": 10})
    assert refusal["conflicts"] == [{"field": "cells.occupancy", "saved": 40, "sent": 12}]


def test_a_late_update_keeps_the_newer_value_and_shows_its_own(boards, clock):
    row = boards.add("shelters", name="Gym", occupancy=10)
    clock.shift(timedelta(hours=2))
    boards.manager.patch(row, cells={"occupancy": 80})
    offline = {"occurred_at": from_now(hours=-1), "cells_read": {"occupancy": 10}}
    saved = boards.staff.patch(row, cells={"occupancy": 30, "pets": "yes"}, **offline)
    assert (saved["cells"]["occupancy"], saved["cells"]["pets"]) == (80, "yes")
    assert (saved["late_cells"]["occupancy"]["value"], saved["reported_by"]) == (30, "manager")
    assert boards.staff.post(f"{row}confirm/", occurred_at=from_now(hours=-1)) == saved
    assert boards.staff.post(f"{row}confirm/")["late_cells"] == {}


def test_a_row_turns_stale_until_it_is_confirmed_or_settled(boards, clock):
    gym, hall, _ = (boards.add("shelters", name=n, occupancy=5) for n in ["Gym", "Hall", "Inn"])
    clock.shift(timedelta(hours=11))
    assert boards.totals("shelters")["stale"] == 0
    boards.staff.patch(hall, cells={"status": "closed"})
    clock.shift(timedelta(hours=13))
    assert boards.totals("shelters")["stale"] == 2
    assert boards.manager.post(f"{gym}confirm/")["reported_by"] == "manager"
    totals = boards.totals("shelters")
    assert (totals["stale"], totals["sums"]["occupancy"]) == (1, 10)


def test_a_lifeline_takes_the_worst_status_of_its_components(boards):
    grid, fuel = (
        f"board-rows/{each['id']}/"
        for each in boards.rows("lifelines")
        if each["cells"]["lifeline"] == "energy"
    )
    assert list(boards.totals("lifelines")["lifelines"].values()) == ["unknown"] * 8
    for row, status, expected in [
        (grid, "stable", "unknown"),
        (fuel, "not_applicable", "stable"),
        (fuel, "stabilizing", "stabilizing"),
        (grid, "unstable", "unstable"),
    ]:
        boards.staff.patch(row, cells={"status": status})
        assert boards.totals("lifelines")["lifelines"]["energy"] == expected


def test_a_whole_lifeline_is_reported_on_at_once_unless_someone_knows_better(boards):
    first, second = (each["id"] for each in boards.rows("lifelines")[:2])
    address = f"{boards.address('lifelines')}update-rows/"
    stable = {"cells": {"status": "stable"}, "cells_read": {"status": "unknown"}}
    boards.manager.patch(f"board-rows/{second}/", cells={"status": "unstable"})
    assert boards.staff.refused(address, rows=[first, second], **stable) == "edit_conflict"
    boards.staff.post(address, rows=[first], **stable)
    boards.pio.post(address, rows=[first, second])
    reported = [(each["status"], each["reported_by"]) for each in boards.rows("lifelines")[:3]]
    assert reported == [("stable", "pio"), ("unstable", "pio"), ("unknown", "")]


def test_damage_is_totaled_by_the_innermost_jurisdiction(boards, cast):
    city = {"name": "Milltown", "code": "MT", "parent": cast.county}
    cast.admin.post("jurisdictions/", boundary=box(0.4, 0.4, 0.6, 0.6), **city)
    boards.add("damage", place=GYM, status="destroyed")
    boards.add("damage", place="Somewhere on Route 9", status="minor")
    boards.add("damage", place={"latitude": 5, "longitude": 5}, status="minor")
    mistake = boards.add("damage", place=GYM, status="major")
    boards.staff.post(f"{mistake}strike/", reason="Entered twice")
    assert [
        (each["name"], {status: n for status, n in each["statuses"].items() if n})
        for each in boards.totals("damage")["jurisdictions"]
    ] == [
        ("Alder County", {"minor": 1}),
        ("Milltown", {"destroyed": 1}),
        ("No jurisdiction", {"minor": 1}),
    ]


def test_only_approved_words_reach_the_public(boards):
    row = boards.add("shelters", name="Gym", place=GYM, pets="yes", notes="Key under the mat")
    assert public_sites() == []
    assert boards.staff.refused(f"{row}publish/") == "forbidden"
    assert boards.pio.refused(f"{row}publish/", reviewed={"name": "Gym"}) == "changed_meanwhile"
    boards.pio.post(f"{row}publish/", reviewed={"name": "Gym", "place": GYM})
    boards.staff.patch(row, cells={"name": "Typo", "public_note": "Free beer", "status": "full"})
    [site] = public_sites()
    assert (site.name, site.address, site.status.label) == ("Gym", "12 Mill Road", "Full")
    assert site.details == [("Pets", "Pets welcome")]
    boards.manager.post(f"{row}publish/")
    assert public_sites()[0].name == "Typo"
    boards.manager.post(f"{boards.address('shelters')}retire/")
    boards.manager.post(f"{boards.address('shelters')}restore/")
    assert public_sites() == []
    assert boards.manager.refused(f"{boards.add('outages', name='East')}publish/") == "conflict"


def test_a_photo_is_stored_upright_with_no_metadata(boards):
    exif, taken = Image.Exif(), BytesIO()
    exif[0x0112], exif[0x010F], exif[0x8825] = 6, "Secret maker", {1: "N", 2: (34.0, 2.0, 1.0)}
    picture = Image.new("RGB", (60, 20), "red")
    picture.save(taken, "JPEG", exif=exif, comment=b"Secret note", xmp=b"<x>Secret</x>")
    row = boards.add("damage", place=GYM, photo=b64encode(taken.getvalue()).decode())
    stored = boards.staff.send("GET", f"{row}photo/?column=photo").content
    photo = Image.open(BytesIO(stored))
    assert (photo.size, dict(photo.getexif()), b"Secret" in stored) == ((20, 60), {}, False)
    assert boards.cast.member.send("GET", f"{row}photo/?column=photo").status_code == 404
    for content in [b"<svg/>", taken.getvalue()[:-40]]:
        refusal = problem(boards.staff, row, cells={"photo": b64encode(content).decode()})
        assert "not a readable JPEG" in refusal["detail"]
