"""The EOC's status boards on the day of the fire and the flood."""

from typing import Any

from console.demo.cast import earlier, hours_from_now
from core.access.actor import Actor
from mac.eoc.boards.links.actions import open_link, report_by_link
from mac.eoc.boards.models import BoardRow, StatusBoard
from mac.eoc.boards.queries import boards_of
from mac.eoc.boards.rows.actions import add_row, update_row
from mac.eoc.boards.rows.publishing import publish_row
from mac.eoc.staffing.models import Eoc

STABLE = [
    *("Law Enforcement/Security", "Fire Service", "Search and Rescue", "Government Service"),
    *("Community Safety", "Fuel", "Infrastructure", "Responder Communications", "Finance"),
    *("Alerts, Warnings, and Messages", "911 and Dispatch", "Wastewater Management"),
]
IMPACTED = [
    ("Shelter", "stabilizing", "Two shelters are open, and one is full.", "Opening the armory.", 6),
    ("Medical Care", "stabilizing", "One care home is evacuating.", "Buses are on scene.", 4),
    ("Power Grid", "unstable", "A substation is under water.", "A mobile one is on its way.", 20),
    ("Highway/Roadway/Motor Vehicle", "unstable", "Four roads are closed.", "Signing detours.", 30),
]
DAMAGE = [
    ("14 Larch Hollow Road", 40.262, -119.972, "destroyed", "House"),
    ("16 Larch Hollow Road", 40.263, -119.971, "destroyed", "Barn"),
    ("22 Larch Hollow Road", 40.265, -119.969, "minor", "House"),
    ("3 Creek Street", 40.331, -120.418, "major", "House"),
    ("5 Creek Street", 40.332, -120.417, "major", "Store"),
    ("40 Grange Lane", 40.336, -120.421, "affected", "Mobile home"),
]


def play(manager: Actor, eoc: Eoc) -> None:
    boards = {each.kind: each for each in boards_of(eoc)}

    def add(kind: str, minutes: int, **cells: Any) -> BoardRow:
        return add_row(actor=earlier(manager, minutes=minutes), board=boards[kind], cells=cells)

    _report_lifelines(earlier(manager, minutes=40), boards["lifelines"])
    school = add(
        "shelters",
        200,
        name="Willow Creek High School",
        capacity=300,
        occupancy=90,
        pets="yes",
        accessibility="yes",
        place=_place("800 School Street", 40.372, -120.395),
        contact={"name": "Bea Lindgren", "phone": "555-0142"},
        public_note="Use the gym entrance.",
    )
    link = open_link(
        actor=manager, board=school.board, partner="Tamarack Relief Society", rows=[school]
    )
    report_by_link(secret=link.secret, row=school.id, cells={"occupancy": 148})
    church = add(
        "shelters",
        55,
        name="St. Brendan's Hall",
        status="full",
        capacity=80,
        occupancy=80,
        pets="no",
        accessibility="partial",
        place=_place("12 Chapel Road", 40.17, -120.13),
    )
    armory = _place("1 Armory Drive", 40.14, -119.86)
    add("shelters", 30, name="Millbrook Armory", status="standby", capacity=400, place=armory)
    site = add(
        "distribution",
        70,
        name="Grange parking lot",
        supplies="Water and sandbags",
        hours="7 a.m. to 7 p.m.",
        served=212,
        place=_place("2 Grange Lane", 40.36, -120.43),
    )
    for row in (school, church, site):
        publish_row(actor=manager, board_row=row)

    hospital = {"type": "hospital", "power": "grid"}
    add("facilities", 25, name="Alderwick General", status="normal", beds_available=34, **hospital)
    # Nobody has heard from this one since last night, so it is stale.
    add("facilities", 600, name="Brackenmoor Medical", status="limited", **hospital)
    add("facilities", 15, name="Creekside Care", status="evacuating", type="care_home")
    restored = hours_from_now(20)
    add("outages", 20, name="Southside", service="power", customers=3800, restores_at=restored)
    local = {"status": "in_effect", "level": "local", "declared_at": hours_from_now(-3)}
    add("declarations", 170, name="Alderwick County local emergency", **local)
    add("declarations", 60, name="Governor's state of emergency", level="state")
    for address, latitude, longitude, degree, structure in DAMAGE:
        place = _place(address, latitude, longitude)
        add("damage", 45, place=place, status=degree, structure=structure)


def _report_lifelines(actor: Actor, board: StatusBoard) -> None:
    rows = {each.name: each for each in board.rows.all()}
    for name in STABLE:
        update_row(actor=actor, board_row=rows[name], cells={"status": "stable"})
    for name, status, impact, actions, hours in IMPACTED:
        cells = {"status": status, "impact": impact, "actions": actions}
        update_row(
            actor=actor,
            board_row=rows[name],
            cells={**cells, "stabilizes_at": hours_from_now(hours)},
        )


def _place(text: str, latitude: float, longitude: float) -> dict[str, Any]:
    return {"text": text, "latitude": latitude, "longitude": longitude}
