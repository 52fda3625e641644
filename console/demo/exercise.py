"""A fictional exercise, played through the real actions by the people who would take them."""

from dataclasses import dataclass
from datetime import timedelta
from uuid import UUID

from django.utils import timezone

from agencies.directory.actions import create_agency, grant_authority
from agencies.directory.models import Agency
from agencies.jurisdictions.actions import create_jurisdiction
from agencies.jurisdictions.models import Jurisdiction
from agencies.people.actions import add_member
from agencies.people.models import Person
from areacommand.oversight import actions as oversight
from areacommand.staff import actions as area_staff
from core.access.actor import COMMAND_LINE, Actor
from core.accounts.actions import create_account
from core.geometry import GeoJSON
from core.journal.work import unit_of_work
from incidents.command.actions import establish_command, join_command
from incidents.demobilization.actions import schedule_demobilization
from incidents.liaison.actions import check_in_representative
from incidents.log.actions import write_entry
from incidents.objectives.actions import concur, propose_objectives
from incidents.organization.actions import appoint
from incidents.planning.actions import schedule_period
from incidents.register.actions import open_incident
from incidents.register.models import Incident
from incidents.resources.actions import check_in
from incidents.situation.actions import record_perimeter, report_situation
from mac.eoc import actions as eocs
from mac.jic.actions import open_jic
from mac.releases import actions as releases

ADMINISTRATOR = "admin"

AGENCIES = {
    "ALF": ("Alderwick County Fire", Agency.Kind.LOCAL),
    "BRF": ("Brackenmoor County Fire", Agency.Kind.LOCAL),
    "ALS": ("Alderwick County Sheriff", Agency.Kind.LOCAL),
    "OES": ("Tamarack Office of Emergency Services", Agency.Kind.STATE),
    "TFS": ("Tamarack Forest Service", Agency.Kind.STATE),
    "VPL": ("Valley Power and Light", Agency.Kind.PRIVATE),
    "FHF": ("Far Harbor Fire", Agency.Kind.LOCAL),
}


@dataclass(frozen=True)
class Player:
    name: str
    agency_code: str
    part: str
    membership: str = "member"


CAST = {
    "dispatcher": Player("Dana Whitlock", "ALF", "Dispatcher, Alderwick Fire", "dispatcher"),
    "commander": Player("Rosa Ibarra", "ALF", "Unified commander, Ridge Fire"),
    "commander2": Player("Tom Okafor", "BRF", "Unified commander, with a release to approve"),
    "commander3": Player("Mei Lindqvist", "BRF", "Incident commander, Quarry Fire"),
    "liaison": Player("Sam Petrakis", "ALF", "Liaison officer, Ridge Fire"),
    "pio": Player("Priya Nandakumar", "ALF", "Public information officer, Ridge Fire"),
    "eoc": Player("Elena Marsh", "OES", "EOC manager"),
    "area": Player("Walter Achebe", "OES", "Area commander"),
    "outsider": Player("Noor Castellan", "FHF", "An agency that takes no part"),
}

Cast = dict[str, Actor]
Agencies = dict[str, Agency]


def build(administrator_id: UUID) -> None:
    """Fill an empty store with the exercise, all of it or none."""
    with unit_of_work():
        admin = Actor(
            create_account(
                actor=COMMAND_LINE, id=administrator_id, username=ADMINISTRATOR, is_admin=True
            )
        )
        agencies = {
            code: create_agency(actor=admin, code=code, name=name, kind=kind)
            for code, (name, kind) in AGENCIES.items()
        }
        state = _draw_map(admin, agencies)
        cast = {username: _enrol(admin, username, agencies) for username in CAST}
        eoc = eocs.create_eoc(actor=admin, name="Tamarack State EOC", jurisdictions=[state])
        eocs.add_member(actor=admin, eoc=eoc, person=_person(cast["eoc"]), role="manager")

        ridge = _ridge_fire(cast, agencies)
        quarry = _quarry_fire(cast, agencies)
        spill = _open(cast["dispatcher"], agencies["ALF"], "Depot Spill", "hazmat", 40.1, -120.4)
        _check_in_help(cast, agencies, ridge)
        _form_area_command(cast, [ridge, quarry])
        eocs.set_priorities(actor=cast["eoc"], eoc=eoc, incidents=[ridge, spill, quarry])
        _inform_public(cast, ridge)


def _draw_map(admin: Actor, agencies: Agencies) -> Jurisdiction:
    state = create_jurisdiction(actor=admin, name="Tamarack", code="DEMO", kind="state")
    for name, west, authorities in [
        ("Alderwick", -120.5, {"ALF": "fire", "ALS": "law_enforcement"}),
        ("Brackenmoor", -120.0, {"BRF": "fire"}),
    ]:
        county = create_jurisdiction(
            actor=admin,
            name=f"{name} County",
            code=f"DEMO-{name.upper()}",
            kind="county",
            parent=state,
            boundary=_box(west, 40.0, west + 0.5, 40.5),
        )
        for code, discipline in authorities.items():
            grant_authority(
                actor=admin, agency=agencies[code], jurisdiction=county, discipline=discipline
            )
    return state


def _enrol(admin: Actor, username: str, agencies: Agencies) -> Actor:
    player = CAST[username]
    account = create_account(actor=admin, username=username, name=player.name)
    add_member(
        actor=admin, agency=agencies[player.agency_code], account=account, role=player.membership
    )
    return Actor(account)


def _ridge_fire(cast: Cast, agencies: Agencies) -> Incident:
    """A fire that crosses the county line, and so comes under a unified command."""
    first, second = cast["commander"], cast["commander2"]
    fire = _open(cast["dispatcher"], agencies["ALF"], "Ridge Fire", "wildland_fire", 40.25, -120.02)
    establish_command(actor=first, incident=fire, radio_name="Ridge Command", post="Fairgrounds")
    record_perimeter(actor=first, incident=fire, geometry=_box(-120.03, 40.24, -119.99, 40.26))
    report_situation(actor=first, incident=fire, acres=1860, percent_contained=10)
    write_entry(actor=first, incident=fire, text="The fire has crossed into Brackenmoor County.")
    join_command(actor=first, incident=fire, person=_person(second))
    proposed = propose_objectives(
        actor=first,
        incident=fire,
        objectives=[
            {"text": "Evacuate Larch Hollow before dark.", "priority": "life_safety"},
            {"text": "Hold the fire south of Ridge Road.", "priority": "stabilization"},
            {"text": "Protect the Millbrook substation.", "priority": "property"},
        ],
    )
    for commander in (first, second):
        concur(actor=commander, objective_set=proposed, version=proposed.version)
    for username, position in [
        ("liaison", "liaison_officer"),
        ("pio", "public_information_officer"),
    ]:
        appoint(actor=first, incident=fire, position=position, person=_person(cast[username]))
    schedule_period(actor=first, incident=fire, ends_at=timezone.now() + timedelta(hours=12))
    return fire


def _quarry_fire(cast: Cast, agencies: Agencies) -> Incident:
    commander = cast["commander3"]
    fire = _open(commander, agencies["BRF"], "Quarry Fire", "wildland_fire", 40.4, -119.7)
    establish_command(actor=commander, incident=fire, radio_name="Quarry Command")
    report_situation(actor=commander, incident=fire, acres=85, percent_contained=40)
    check_in(actor=commander, incident=fire, name="Engine 23", kind="engine", personnel=3)
    return fire


def _check_in_help(cast: Cast, agencies: Agencies, fire: Incident) -> None:
    for code, role, name, has_authority, constraints in [
        ("TFS", "assisting", "Gil Navarro", True, "Crews must rest by 22:00."),
        ("ALS", "cooperating", "June Halloran", True, ""),
        ("VPL", "cooperating", "Arlo Finch", False, "Only the control room can cut power."),
    ]:
        check_in_representative(
            actor=cast["liaison"],
            incident=fire,
            agency=agencies[code],
            role=role,
            name=name,
            has_authority=has_authority,
            constraints=constraints,
            radio="Command 2",
            location="Liaison trailer",
        )
    units = {
        name: check_in(
            actor=cast["liaison"],
            incident=fire,
            agency=agencies[code],
            name=name,
            kind=kind,
            personnel=personnel,
        )
        for code, name, kind, personnel in [
            ("ALF", "Engine 11", "engine", 4),
            ("ALF", "Tender 14", "water_tender", 2),
            ("BRF", "Engine 21", "engine", 4),
            ("TFS", "Crew 7", "hand_crew", 20),
        ]
    }
    schedule_demobilization(
        actor=cast["commander"],
        check_in=units["Tender 14"],
        release_at=timezone.now() + timedelta(hours=2),
        destination="Station 14",
    )


def _form_area_command(cast: Cast, fires: list[Incident]) -> None:
    area = oversight.establish_area_command(
        actor=cast["eoc"], name="Tamarack Area Command", incidents=fires
    )
    area_staff.appoint(
        actor=cast["eoc"],
        area_command=area,
        position="area_commander",
        person=_person(cast["area"]),
    )


def _inform_public(cast: Cast, fire: Incident) -> None:
    """One release is out. Another still needs the second commander's approval."""
    pio = cast["pio"]
    open_jic(actor=pio, name="Ridge Joint Information Center", incidents=[fire])
    evacuation = releases.draft_release(
        actor=pio,
        incident=fire,
        kind="evacuation_notice",
        title="Evacuation order for Larch Hollow",
        body="This is an exercise. Leave Larch Hollow now, by Mill Road.",
    )
    shelter = releases.draft_release(
        actor=pio,
        incident=fire,
        kind="shelter_notice",
        title="Shelter open at Millbrook School",
        body="This is an exercise. Millbrook School has beds and meals, and takes pets.",
    )
    for release in (evacuation, shelter):
        releases.submit_release(actor=pio, release=release)
        releases.approve(actor=cast["commander"], release=release, version=release.version)
    releases.approve(actor=cast["commander2"], release=evacuation, version=evacuation.version)
    releases.publish(actor=pio, release=evacuation)


def _open(
    actor: Actor, agency: Agency, name: str, kind: str, latitude: float, longitude: float
) -> Incident:
    return open_incident(
        actor=actor,
        agency=agency,
        name=name,
        kind=kind,
        nature=Incident.Nature.EXERCISE,
        latitude=latitude,
        longitude=longitude,
    )


def _person(actor: Actor) -> Person:
    return Person.objects.get(pk=str(actor.person_id))


def _box(west: float, south: float, east: float, north: float) -> GeoJSON:
    ring = [[west, south], [east, south], [east, north], [west, north], [west, south]]
    return {"type": "Polygon", "coordinates": [ring]}
