"""A fictional exercise, built by calling the real actions as the people who would use them."""

from datetime import timedelta
from uuid import UUID

from django.utils import timezone

from agencies.directory.actions import create_agency
from console.demo import (
    eoc_day,
    evacuation,
    fire_siege,
    flood,
    house_fire,
    planning_cycle,
    public_information,
    public_site,
    reimbursement,
    road_closures,
    status_boards,
    supplies,
)
from console.demo.cast import (
    ADMINISTRATOR,
    AGENCIES,
    CAST,
    Agencies,
    Cast,
    add_cast_member,
    earlier,
    open_exercise,
    person_of,
)
from console.demo.geography import QUARRY_PERIMETER, RIDGE_PERIMETER, ZONE, create_jurisdictions
from console.demo.streets import county
from core.access.actor import COMMAND_LINE, Actor
from core.accounts.actions import create_account
from core.journal.work import unit_of_work
from incidents.base.incident.models import Incident
from incidents.base.log.actions import write_entry
from incidents.operations.command.commanders.actions import establish_command, join_command
from incidents.operations.command.objectives.actions import concur, propose_objectives
from incidents.operations.command.situation.actions import record_perimeter, report_situation
from incidents.operations.liaison.arrivals.actions import announce_arrival, open_link
from incidents.operations.liaison.participation.actions import add_agency, check_in_representative
from incidents.operations.organization.chart.actions import appoint
from incidents.operations.resources.check_ins.actions import check_in
from incidents.planning.periods.actions import schedule_period
from mac.eoc.staffing import actions as eocs


def build(administrator_id: UUID) -> None:
    """Load the exercise into an empty database, in one transaction."""
    with unit_of_work():
        admin = Actor(
            create_account(
                actor=COMMAND_LINE, id=administrator_id, username=ADMINISTRATOR, is_admin=True
            )
        )
        agencies = {
            code: create_agency(actor=admin, code=code, name=name, kind=kind, time_zone=ZONE)
            for code, (name, kind) in AGENCIES.items()
        }
        state = create_jurisdictions(admin, agencies)
        county.load(admin)
        cast = {username: add_cast_member(admin, username, agencies) for username in CAST}
        eoc = eocs.create_eoc(actor=admin, name="Tamarack State EOC", jurisdictions=[state])
        eocs.add_member(actor=admin, eoc=eoc, person=person_of(cast["eoc"]), role="manager")

        ridge = _ridge_fire(cast, agencies)
        quarry = _quarry_fire(cast, agencies)
        dispatcher = earlier(cast["dispatcher"], minutes=25)
        spill = open_exercise(dispatcher, agencies["ALF"], "Depot Spill", "hazmat", 40.1, -120.4)
        mill_street = house_fire.play(admin, cast, agencies)
        willow_creek = flood.play(admin, agencies)
        _check_in_responders(cast, agencies, ridge)
        _add_arrivals(cast, agencies, ridge)
        planning_cycle.play(admin, cast, agencies, ridge)
        reimbursement.play(admin, cast, agencies, ridge)
        fire_siege.play(admin, cast, agencies, state, [ridge, quarry])
        fire_siege.run_the_eoc(admin, cast, agencies, eoc, first=[ridge, mill_street, willow_creek])
        eoc_day.open_the_room(cast, agencies, eoc)
        status_boards.play(cast["eoc"], eoc)
        supplies.play(admin, cast, agencies, eoc, willow_creek)
        road_closures.play(cast["eoc"], willow_creek, ridge)
        public_information.play(admin, cast, agencies, ridge)
        evacuation.play(admin, cast, ridge)
        public_site.play(admin)
        for username, incident, text in [
            ("commander3", quarry, "Forward spread has stopped on the east flank."),
            (
                "dispatcher",
                spill,
                "A tank car is leaking at the rail depot. Hazmat 1 is on its way.",
            ),
            ("commander", ridge, "Wind is turning southwest, gusting to 30. Watch Ridge Road."),
        ]:
            write_entry(actor=cast[username], incident=incident, text=text)
        eoc_day.draft_the_next_report(cast, eoc, ridge)


def _ridge_fire(cast: Cast, agencies: Agencies) -> Incident:
    """Open a fire that crosses the county line, and so comes under unified command."""
    first, second = cast["commander"], cast["commander2"]
    dispatcher = earlier(cast["dispatcher"], minutes=310)
    fire = open_exercise(dispatcher, agencies["ALF"], "Ridge Fire", "wildland_fire", 40.22, -120.06)
    establish_command(
        actor=earlier(first, minutes=295),
        incident=fire,
        radio_name="Ridge Command",
        post="Fairgrounds",
    )
    record_perimeter(actor=first, incident=fire, geometry=RIDGE_PERIMETER)
    write_entry(
        actor=earlier(first, minutes=140),
        incident=fire,
        text="The fire has crossed the river into Brackenmoor County.",
    )
    join_command(actor=earlier(first, minutes=120), incident=fire, person=person_of(second))
    report_situation(
        actor=earlier(first, minutes=35),
        incident=fire,
        acres=10_400,
        percent_contained=10,
        growth_potential="extreme",
        people_threatened=340,
        structures_threatened=120,
        infrastructure_threatened=1,
        summary="Running northeast through brush. About 120 homes in Larch Hollow are threatened.",
    )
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
        ("planner", "planning_chief"),
    ]:
        appoint(actor=first, incident=fire, position=position, person=person_of(cast[username]))
    schedule_period(actor=first, incident=fire, ends_at=timezone.now() + timedelta(hours=12))
    return fire


def _quarry_fire(cast: Cast, agencies: Agencies) -> Incident:
    commander = cast["commander3"]
    on_arrival = earlier(commander, minutes=95)
    fire = open_exercise(on_arrival, agencies["BRF"], "Quarry Fire", "wildland_fire", 40.4, -119.7)
    establish_command(actor=on_arrival, incident=fire, radio_name="Quarry Command")
    record_perimeter(actor=commander, incident=fire, geometry=QUARRY_PERIMETER)
    report_situation(
        actor=commander,
        incident=fire,
        acres=85,
        percent_contained=40,
        growth_potential="moderate",
        people_threatened=0,
        structures_threatened=4,
    )
    check_in(actor=commander, incident=fire, name="Engine 23", kind="engine", personnel=3)
    return fire


def _check_in_responders(cast: Cast, agencies: Agencies, fire: Incident) -> None:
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
    for code, name, kind, personnel in [
        ("ALF", "Engine 11", "engine", 4),
        ("ALF", "Tender 14", "water_tender", 2),
        ("BRF", "Engine 21", "engine", 4),
        ("BRF", "Dozer 2", "dozer", 1),
        ("TFS", "Crew 7", "hand_crew", 20),
        ("TFS", "Engine 62", "engine", 3),
    ]:
        check_in(
            actor=earlier(cast["dispatcher"], minutes=280),
            incident=fire,
            agency=agencies[code],
            name=name,
            kind=kind,
            personnel=personnel,
        )


def _add_arrivals(cast: Cast, agencies: Agencies, fire: Incident) -> None:
    """Add an agency that is en route, and a representative who scanned the check-in poster."""
    add_agency(
        actor=cast["liaison"],
        incident=fire,
        agency=agencies["MWD"],
        role="cooperating",
        status="expected",
        expected_at=timezone.now() + timedelta(minutes=45),
    )
    announce_arrival(
        secret=open_link(actor=cast["liaison"], incident=fire).secret,
        name="Bea Lindgren",
        agency_name=agencies["TRS"].name,
        title="Shelter manager",
        phone="555-0142",
        has_authority=True,
    )
