"""The Ridge Fire's planning: a plan in force, the next draft, demobilization and costs."""

from decimal import Decimal

from console.demo import incident_map
from console.demo.cast import Agencies, Cast, earlier, hours_from_now, person_of
from core.access.actor import Actor
from incidents.base.incident.models import Incident
from incidents.base.periods.models import OperationalPeriod
from incidents.finance import actions as finance
from incidents.logistics.demobilization.actions import schedule_demobilization
from incidents.logistics.demobilization.checkout import sign_off
from incidents.operations.command.messages.actions import reply, send_message
from incidents.operations.command.situation.actions import report_situation
from incidents.operations.organization.channels.actions import add_channel
from incidents.operations.organization.chart.actions import activate_element, appoint
from incidents.operations.resources.check_ins.actions import update_check_in
from incidents.operations.resources.check_ins.models import CheckIn
from incidents.operations.resources.check_ins.queries import on_scene
from incidents.operations.resources.check_ins.releasing import declare_surplus
from incidents.operations.resources.orders.actions import give_order
from incidents.operations.safety.hazards.actions import report_hazard
from incidents.planning.action_plans import drafting
from incidents.planning.action_plans.approving import approve_plan
from incidents.planning.action_plans.medical import add_service

Units = dict[str, CheckIn]
# Each division's supervisor and channel, and its units' tasks.
DIVISIONS = {
    "A": (
        "Noé Bérard",
        "Tac 1",
        {"Crew 7": "Cut line from Ridge Road to the river", "Dozer 2": "Widen Ridge Road"},
    ),
    "B": (
        "Tess Akana",
        "Tac 2",
        {"Engine 11": "Defend Larch Hollow", "Engine 21": "Defend the substation"},
    ),
}
MEDICAL = [
    ("aid_station", "Fairgrounds aid station", "Gate 2", "Command 2", "Two paramedics", ""),
    ("ambulance", "Medic 4", "Mill Road at Larch Hollow", "Command 2", "ALS", ""),
    ("hospital", "Millbrook General", "1 Infirmary Way", "555-0110", "Trauma 2, helipad", "25 min"),
]


def play(admin: Actor, cast: Cast, agencies: Agencies, fire: Incident) -> None:
    units = {each.name: each for each in on_scene(fire)}
    _organize(cast, fire, units)
    incident_map.draw(earlier(cast["commander"], minutes=100), fire)
    _report(cast, fire)
    _plan(cast, fire)
    _demobilize(cast, fire, units)
    _record_costs(admin, cast, agencies, fire)


def _organize(cast: Cast, fire: Incident, units: Units) -> None:
    chief = earlier(cast["commander"], minutes=260)
    for name, purpose, frequency in [
        ("Command 2", "command", "151.265, tone 103.5"),
        ("Tac 1", "tactical", "154.265"),
        ("Tac 2", "tactical", "154.280"),
    ]:
        add_channel(actor=chief, incident=fire, name=name, purpose=purpose, frequency=frequency)
    for position, name in [
        ("operations_chief", "Hal Mercer"),
        ("safety_officer", "Vera Lund"),
        ("supply_unit_leader", "Omar Said"),
        ("time_unit_leader", "Pia Strom"),
    ]:
        appoint(actor=chief, incident=fire, position=position, name=name)
    for name, (leader, channel, tasks) in DIVISIONS.items():
        division = activate_element(
            actor=chief,
            incident=fire,
            position="division_supervisor",
            name=name,
            leader_name=leader,
            channel_name=channel,
        )
        for unit, task in tasks.items():
            give_order(
                actor=chief, check_in=units[unit], element=division, task=task, is_read_back=True
            )
    wires = {
        "place": "Ridge Road, mile 4 (40.23200, -120.03000)",
        "precaution": "Treat them as live.",
    }
    report_hazard(actor=chief, incident=fire, description="Power lines down", **wires)


def _report(cast: Cast, fire: Incident) -> None:
    for minutes, acres, contained, threatened in [
        (280, 400, 0, 20),
        (210, 2600, 0, 150),
        (120, 7900, 5, 300),
    ]:
        report_situation(
            actor=earlier(cast["commander"], minutes=minutes),
            incident=fire,
            acres=acres,
            percent_contained=contained,
            people_threatened=threatened,
        )
    planner = cast["planner"]
    asked = send_message(
        actor=earlier(planner, minutes=200),
        incident=fire,
        to_person=person_of(cast["liaison"]),
        subject="Power along Ridge Road",
        text="Can Valley Power shut off the line before the dozer gets there?",
    )
    reply(
        actor=earlier(cast["liaison"], minutes=180),
        general_message=asked,
        text="Not yet. Their control room must decide.",
    )
    send_message(
        actor=cast["commander"],
        incident=fire,
        to_person=person_of(planner),
        subject="Night shift",
        text="Plan for another hand crew on Division A.",
    )


def _plan(cast: Cast, fire: Incident) -> None:
    planner, (present, coming) = cast["planner"], OperationalPeriod.unfinished(fire)
    columns = ("kind", "name", "location", "contact", "capability", "travel_time")
    for service in MEDICAL:
        add_service(actor=planner, incident=fire, **dict(zip(columns, service, strict=True)))
    plan = drafting.begin_plan(actor=planner, operational_period=present)
    drafting.edit_plan(
        actor=planner,
        action_plan=plan,
        emphasis="Life safety comes before structures. Keep Mill Road clear for evacuees.",
        weather="91 F, humidity 12%. Wind west at 15, turning southwest and gusting to 30.",
        safety_message="Know your escape route before you go in. Post a lookout on each division.",
        medical_procedures="Call Command 2 and say: medical emergency. The supervisor leads.",
    )
    for commander in (cast["commander"], cast["commander2"]):
        approve_plan(actor=commander, action_plan=plan, version=plan.version)
    draft = drafting.begin_plan(actor=planner, operational_period=coming)
    drafting.edit_assignment(
        actor=planner,
        work_assignment=draft.assignments.get(element__name="Division A"),
        needs={"hand_crew": 2},
        hazards="Snags in the dark",
        mitigations="Flag them before dusk.",
    )


def _demobilize(cast: Cast, fire: Incident, units: Units) -> None:
    planner = cast["planner"]
    update_check_in(actor=planner, check_in=units["Crew 7"], works_until=hours_from_now(4 * 24))
    declare_surplus(actor=planner, check_in=units["Engine 62"])
    going = schedule_demobilization(
        actor=cast["commander"],
        check_in=units["Tender 14"],
        release_at=hours_from_now(2),
        destination="Station 14",
    )
    sign_off(
        actor=planner, demobilization=going, position="supply_unit_leader", remarks="Hose returned"
    )


def _record_costs(admin: Actor, cast: Cast, agencies: Agencies, fire: Incident) -> None:
    for code, unit_hour, person_hour in [
        ("ALF", "95", "48.50"),
        ("BRF", "88", "45"),
        ("TFS", "60", "31.75"),
    ]:
        finance.set_rate(
            actor=admin,
            scope=agencies[code],
            unit_hour=Decimal(unit_hour),
            person_hour=Decimal(person_hour),
            standby_percent=50,
        )
    commander = cast["commander"]
    finance.record_purchase(
        actor=commander,
        incident=fire,
        description="120 meals",
        vendor="Millbrook Diner",
        amount=Decimal("1740.00"),
    )
    acres = {str(agencies["ALF"].id): Decimal(6800), str(agencies["BRF"].id): Decimal(3600)}
    finance.agree_shares(actor=commander, incident=fire, parts=acres, basis="Acres in each county")
    finance.open_claim(
        actor=commander,
        incident=fire,
        kind="damage",
        claimant="Larch Hollow Orchard",
        description="Dozer 2 took out 60 feet of fence.",
        amount=Decimal(900),
    )
