"""A second-alarm fire under the command-team profile, with an active command board."""

from datetime import timedelta
from typing import Any

from django.utils import timezone

from agencies.inventory.actions import add_resource, join_crew
from agencies.people.actions import add_person, update_person
from agencies.profiles.actions import choose_profile
from console.demo.cast import Agencies, Cast, earlier, person_of
from core.access.actor import Actor
from incidents.base.incident.actions import open_incident
from incidents.base.incident.models import Incident
from incidents.logistics.alarms import set_alarm
from incidents.operations.command.commanders.actions import update_command
from incidents.operations.command.commanders.queries import commanders_of, established_command
from incidents.operations.command.reports.actions import give_initial_report, mark_benchmark
from incidents.operations.command.transfers import actions as transfers
from incidents.operations.organization.chart.actions import activate_element, appoint
from incidents.operations.resources.callouts.actions import answer, call_out
from incidents.operations.resources.check_ins.actions import check_in, order_resource
from incidents.operations.resources.check_ins.queries import on_scene
from incidents.operations.resources.orders.actions import give_order
from incidents.operations.safety.accountability.zone import enter_zone, report_air
from incidents.operations.safety.casualties.actions import add_hospital, transport, triage
from incidents.operations.safety.hazards.actions import report_hazard
from incidents.planning.improvements.actions import add_item

# Each unit's kind and crew. The officer is listed first.
UNITS = {
    "Engine 31": ("engine", ["Owen Tarrant", "Ivy Marlowe", "Ben Sato"]),
    "Engine 32": ("engine", ["Cora Whitfield", "Luis Amaral", "Tess Odum"]),
    "Engine 33": ("engine", ["Hugh Barlow", "Nina Kessler", "Raj Pillai"]),
    "Engine 34": ("engine", ["Ada Fenwick", "Joel Brandt", "Kim Aldous"]),
    "Truck 31": ("truck", ["Marta Quill", "Eli Rooker", "Zoe Lanner"]),
    "Medic 31": ("ambulance", ["Theo Vance", "Uma Reddick"]),
}


def play(admin: Actor, cast: Cast, agencies: Agencies) -> Incident:
    agency, chief = agencies["MFD"], cast["chief"]
    _staff_the_department(admin, cast, agencies)
    fire = open_incident(
        actor=earlier(chief, minutes=19),
        agency=agency,
        name="Mill Street Fire",
        kind=Incident.Kind.STRUCTURE_FIRE,
        nature=Incident.Nature.EXERCISE,
        location="212 Mill Street, Millbrook",
        latitude=40.38,
        longitude=-120.22,
    )
    give_initial_report(
        actor=earlier(cast["captain"], minutes=15),
        incident=fire,
        unit="Engine 31",
        occupancy="Three-story apartments",
        construction="wood frame",
        conditions="working",
        description="fire from two windows on floor 2",
        water_supply="Hydrant at Mill and Third",
        mode="forward",
        strategy="offensive",
        radio_name="Mill Street Command",
    )
    for name in list(UNITS)[1:]:
        check_in(actor=earlier(cast["captain"], minutes=12), incident=fire, name=name)
    _transfer_command_to_chief(cast, fire)
    _assign_units(earlier(chief, minutes=6), fire, agencies)
    return fire


def _staff_the_department(admin: Actor, cast: Cast, agencies: Agencies) -> None:
    agency = agencies["MFD"]
    choose_profile(actor=admin, agency=agency, profile="command-team")
    for username, grade in [("captain", "officer"), ("chief", "chief")]:
        update_person(actor=admin, person=person_of(cast[username]), grade=grade)
    for name, (kind, crew) in UNITS.items():
        unit = add_resource(actor=admin, agency=agency, name=name, kind=kind, personnel=len(crew))
        for member in crew:
            join_crew(actor=admin, resource=unit, name=member, is_leader=member == crew[0])
    for name in ["Greta Holm", "Felix Arundel"]:
        add_person(actor=admin, agency=agency, name=name, rank="Battalion chief", grade="chief")


def _transfer_command_to_chief(cast: Cast, fire: Incident) -> None:
    captain, chief = earlier(cast["captain"], minutes=10), earlier(cast["chief"], minutes=9)
    transfer = transfers.offer_command(
        actor=captain,
        commander=commanders_of(fire).get(),
        person=person_of(chief),
        has_arrived=True,
    )
    transfers.brief(actor=captain, command_transfer=transfer, briefing={"needs": "A second alarm."})
    transfers.accept(actor=chief, command_transfer=transfer, next_assignment="back with Engine 31")
    transfers.announce(actor=chief, command_transfer=transfer)
    update_command(
        actor=chief, command=established_command(fire), mode="fixed", post="Mill and Third"
    )
    set_alarm(actor=chief, incident=fire, alarm=2)


def _assign_units(chief: Actor, fire: Incident, agencies: Agencies) -> None:
    def set_up(position: str, *names: str, **details: Any) -> None:
        units = list(on_scene(fire).filter(name__in=names))
        activate_element(actor=chief, incident=fire, position=position, units=units, **details)

    set_up(
        "division_supervisor",
        "Engine 31",
        "Engine 32",
        name="2",
        leader_name="Cora Whitfield",
        channel_name="Tac 2",
    )
    set_up("ventilation_supervisor", "Truck 31", leader_name="Marta Quill")
    set_up("rapid_intervention_leader", "Engine 33")
    set_up("staging_manager", "Engine 34", location="School parking lot", minimum=1)
    set_up("rehab_manager")
    for name, task, place, air in [
        ("Engine 31", "Fire attack", "Floor 2", 2600),
        ("Engine 32", "Primary search", "Floor 2", 3400),
        ("Truck 31", "Open the roof", "Roof", None),
    ]:
        unit = on_scene(fire).get(name=name)
        give_order(actor=chief, check_in=unit, task=task, place=place, is_read_back=True)
        if air:
            enter_zone(actor=chief, check_in=unit)
            report_air(actor=chief, check_in=unit, air_psi=air)
    appoint(actor=chief, incident=fire, position="safety_officer", name="Theo Vance")
    mark_benchmark(actor=chief, incident=fire, kind="primary_all_clear")
    report_hazard(
        actor=chief,
        incident=fire,
        description="Service wire is down",
        place="Side Bravo",
        precaution="Treat it as live, and keep clear.",
    )
    soon = timezone.now() + timedelta(minutes=8)
    order_resource(actor=chief, incident=fire, name="Engine 35", kind="engine", expected_at=soon)

    hospital = add_hospital(
        actor=chief, incident=fire, name="Alderwick General", immediate=2, minor=8
    )
    burned = triage(actor=chief, incident=fire, tag="M-101", category="immediate")
    transport(actor=chief, patient=burned, hospital=hospital, ambulance="Medic 32")
    triage(actor=chief, incident=fire, tag="M-102", category="minor")
    officers = list(agencies["MFD"].people.filter(rank="Battalion chief"))
    call = call_out(actor=chief, incident=fire, people=officers, message="For the command team.")
    answer(actor=chief, call_out_answer=call.answers.earliest("name"), minutes=12)
    add_item(
        actor=chief,
        incident=fire,
        observation="The hydrant at Mill and Third was hidden by a parked van.",
        corrective_action="Ask the city to paint the curb.",
        owner="Millbrook Fire, prevention",
    )
